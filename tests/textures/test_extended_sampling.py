"""Float, sRGB and rectangle textures, seamless and depth cube maps, and anisotropy, against their specifications."""

import itertools

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *
from tests.offscreen.targets import framebuffer

CUBE = GL_TEXTURE_CUBE_MAP


def colors_at(coordinates):
    """The colour of one point for each set of texture coordinates."""
    glViewport(0, 0, len(coordinates), 1)
    with primitive(GL_POINTS):
        for x, point in enumerate(coordinates):
            glTexCoord4f(*(*point, 0, 0)[:3], point[3] if len(point) == 4 else 1)
            glVertex2f((2 * x + 1) / len(coordinates) - 1, 0)
    return read(len(coordinates))[0]


@pytest.fixture
def strip():
    with softgl.GLContext(1024, 1) as ctx:
        yield ctx


def upload_greys(values, internal):
    upload(np.float32([values]), internal, GL_LUMINANCE, GL_FLOAT)


@pytest.mark.parametrize("internal", [GL_RGBA32F, GL_RGB16F, GL_LUMINANCE32F_ARB])
def test_a_float_texture_is_not_clamped_until_its_environment_has_been_applied(strip, internal):
    upload_greys([-1, 3], internal), enable_texture(GL_LINEAR)
    glColor3f(0.2, 0.4, 0)
    assert_close(colors_at([(s,) for s in (0.25, 0.5, 0.75)])[:, :2], [(0, 0), (51, 102), (153, 255)])


@pytest.mark.parametrize("combined", [False, True])
@pytest.mark.parametrize(
    ("function", "expected"), [(GL_REPLACE, [-2, 300]), (GL_MODULATE, [-1, 150]), (GL_ADD, [0, 1])]
)
def test_a_float_buffer_takes_a_float_textures_values_unless_they_are_added(ctx, combined, function, expected):
    framebuffer(2, 1, color=GL_RGBA32F), upload_greys([-2, 300], GL_RGBA32F), enable_texture()
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE if combined else function)
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, function)
    glColor3f(0.5, 0.5, 0.5), quad(-1, -1, 1, 1)
    assert_close(read(2, format=GL_RED, kind=GL_FLOAT), [expected])


def test_a_texel_that_is_not_finite_spoils_only_the_fragments_that_weigh_it(strip):
    upload_greys([0.2, np.nan, 0.4, np.inf], GL_RGBA32F), enable_texture(GL_LINEAR)
    assert_close(colors_at([(0.125, 0.5), (0.625, 0.5)])[:, 0], [51, 102])


def linear(encoded):
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def test_srgb_colors_are_decoded_before_filtering_and_alpha_is_not(strip):
    image = noise(2, 256, 4)
    image[0, :, 0] = range(256)
    upload(image, GL_SRGB8_ALPHA8), enable_texture(GL_LINEAR)
    values = np.dstack([linear(image[..., :3] / 255), image[..., 3] / 255]) * 255
    for t, expected in (0.25, values[0]), (0.5, values.mean(0)):
        assert_close(colors_at([((x + 0.5) / 256, t) for x in range(256)]), expected, 0.51)


@pytest.mark.parametrize(
    ("wrap", "filter", "expected"),
    [
        (GL_CLAMP_TO_EDGE, GL_NEAREST, [40, 80, 200, 200, 200]),
        (GL_CLAMP_TO_EDGE, GL_LINEAR, [40, 60, 170, 200, 200]),
        (GL_CLAMP, GL_LINEAR, [20, 60, 170, 100, 100]),
        (GL_CLAMP_TO_BORDER, GL_LINEAR, [0, 60, 170, 100, 0]),
        (GL_CLAMP_TO_BORDER, GL_NEAREST, [0, 80, 200, 0, 0]),
    ],
)
def test_a_rectangles_coordinates_count_texels(strip, wrap, filter, expected):
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    upload([[0, 0, 0], [40, 80, 200]], format=GL_RED, target=GL_TEXTURE_RECTANGLE)
    enable_texture(filter, GL_TEXTURE_RECTANGLE)
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, wrap)
    assert_close(colors_at([(s, 1.5) for s in (-7, 1, 2.25, 3, 9)])[:, 0], expected)


@pytest.mark.parametrize(("width", "expected"), [(8, [0, 0, 200, 200]), (2, [100, 100])])
def test_a_rectangle_is_minified_when_a_pixel_spans_more_than_a_texel(ctx, width, expected):
    upload([[0, 200, 0, 200]], format=GL_RED, target=GL_TEXTURE_RECTANGLE)
    enable_texture(GL_LINEAR, GL_TEXTURE_RECTANGLE)
    glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
    use_window_coordinates(), glMatrixMode(GL_TEXTURE), glScalef(4, 1, 1)
    quad(0, 0, width, 1)
    assert_close(ctx.color[0, : len(expected), 0], expected)


def texel_centres(size):
    """[face, t, s, xyz] on the cube from -1 to 1, by table 3.19."""
    t, s = (np.indices((size, size)) * 2 + 1) / size - 1
    one = np.ones_like(s)
    faces = (one, -t, -s), (-one, -t, s), (s, one, t), (s, -one, -t), (s, -t, one), (-s, -t, -one)
    return np.array([np.dstack(face) for face in faces])


def upload_cube(images, **options):
    for face, image in enumerate(images):
        upload(image, target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, **options)


def seamlessly_filtered(images, direction):
    """A tap off the face takes the texel whose centre is nearest to it in space. One off a corner is left out."""
    size = images.shape[1]
    centres, major = texel_centres(size).reshape(-1, 3), np.argmax(abs(direction))
    point, minor = direction / abs(direction[major]), np.arange(3) != major
    place = (point[minor] + 1) / 2 * size - 0.5
    total, weights = 0, 0
    for corner in itertools.product((0, 1), repeat=2):
        texel, tap = np.floor(place) + corner, point.copy()
        tap[minor] = (texel * 2 + 1) / size - 1
        if (abs(tap) > 1).sum() < 2:
            tap[major] *= 1 - (abs(tap) > 1).any() / size
            weight = np.prod(1 - abs(place - texel))
            total += weight * images.reshape(-1, 4)[np.linalg.norm(centres - tap.clip(-1, 1), axis=1).argmin()]
            weights += weight
    return total / weights


@pytest.mark.parametrize("size", [1, 2, 5])
def test_a_seamless_filter_reaches_into_the_neighbouring_faces(strip, size):
    images, directions = noise(6, size, size, 4), np.random.default_rng(size).uniform(-1.4, 1.4, (300, 3)).clip(-1, 1)
    directions *= np.random.default_rng(0).uniform(0.9, 1, directions.shape)
    upload_cube(images), enable_texture(GL_LINEAR, CUBE), glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS)
    glTexParameterfv(CUBE, GL_TEXTURE_BORDER_COLOR, (1, 1, 1, 1))
    assert_close(colors_at(directions), [seamlessly_filtered(images, direction) for direction in directions], 0.51)


def test_seamless_filtering_ignores_the_wrap_mode_and_can_be_turned_off_again(strip):
    upload_cube(np.arange(1, 7).reshape(6, 1, 1, 1) * np.full(4, 40))
    enable_texture(GL_NEAREST, CUBE), glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS)
    glTexParameteri(CUBE, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER)
    assert_close(colors_at([(1, 0, -1)]), 40)
    enable_texture(GL_LINEAR, CUBE)
    assert_close(colors_at([(1, 0, -1)]), (40 + 240) / 2)
    glDisable(GL_TEXTURE_CUBE_MAP_SEAMLESS)
    assert_close(colors_at([(1, 0, -1)]), 20)


def test_a_depth_cube_map_gives_its_depths_or_compares_them_with_q(strip):
    depths, directions = np.arange(6) / 5, texel_centres(1).reshape(6, 3)
    upload_cube(
        np.float32(depths).reshape(6, 1, 1), internal=GL_DEPTH_COMPONENT, format=GL_DEPTH_COMPONENT, kind=GL_FLOAT
    )
    enable_texture(GL_NEAREST, CUBE)
    assert_close(colors_at(directions)[:, 0], 255 * depths, 0.5)
    glTexParameteri(CUBE, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
    assert_close(colors_at([(*direction, 0.5) for direction in directions])[:, 0], 255 * (depths >= 0.5))


def upload_mipmapped(image, anisotropy):
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, True)
    upload(image), enable_texture(GL_LINEAR)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, anisotropy)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("anisotropy", "level"), [(1, 3), (2, 2), (4, 1), (8, 0), (16, 0), (1000, 0)])
def test_an_anisotropic_filter_averages_samples_along_the_longer_axis(anisotropy, level, turned):
    image, count = noise(32, 32, 4), min(anisotropy, 8)
    with softgl.GLContext(32, 32) as ctx:
        upload_mipmapped(image.swapaxes(0, 1) if turned else image, anisotropy)
        use_window_coordinates(), quad(0, 0, *((32, 4) if turned else (4, 32)))
        drawn, source = (a.swapaxes(0, 1) if turned else a for a in (ctx.color.copy(), texels(level)))

    def along(values, places):
        """Linear filtering along the first axis, repeated."""
        place = places / 2**level - 0.5
        low, fraction = np.floor(place).astype(int), (place % 1)[:, None, None]
        return values[low % len(values)] * (1 - fraction) + values[(low + 1) % len(values)] * fraction

    columns = along(source, np.arange(32) + 0.5).swapaxes(0, 1)
    samples = [along(columns, 8 * (np.arange(4) + i / (count + 1))) for i in range(1, count + 1)]
    assert_close(drawn[:, :4], np.mean(samples, 0).swapaxes(0, 1), 0.6)


@pytest.mark.parametrize("size", [(8, 8), (32, 32), (64, 40)])
def test_anisotropy_changes_nothing_where_a_texture_is_evenly_minified_or_is_magnified(size):
    def drawn(anisotropy):
        with softgl.GLContext(*size) as ctx:
            upload_mipmapped(noise(32, 32, 4), anisotropy), quad(-1, -1, 1, 1)
            return ctx.color.copy()

    assert_close(drawn(16), drawn(1))


def test_a_volume_may_have_2048_slices(strip):
    volume = noise(2048, 2, 2, 4)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 2048, 0, GL_RGBA, GL_UNSIGNED_BYTE, volume)
    enable_texture(GL_LINEAR, GL_TEXTURE_3D)
    between_pairs = [(0.5, 0.5, z / 2048) for z in range(1, 2048, 2)]
    assert_close(colors_at(between_pairs), volume.reshape(1024, 8, 4).mean(1), 0.51)


@pytest.mark.parametrize("internal", [GL_RGBA8, GL_RGBA16, GL_RGBA32F, GL_SRGB8_ALPHA8])
def test_no_coordinate_takes_a_filter_off_a_plain_cube_map(ctx, internal):
    glTexParameteri(CUBE, GL_GENERATE_MIPMAP, True), upload_cube(np.full((6, 4, 4, 4), 255), internal=internal)
    glTexParameteri(CUBE, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
    glTexParameterf(CUBE, GL_TEXTURE_MAX_ANISOTROPY, 16)
    glEnable(CUBE), glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS)
    values = [0, 1, -1, 1e-40, 30, 3e38, -np.inf, np.nan]
    for corners in np.random.default_rng(0).choice(values, (40, 3, 3)):
        glClear(GL_COLOR_BUFFER_BIT)
        with primitive(GL_TRIANGLES):
            for direction, vertex in zip(corners, ((-1, -1), (3, -1), (-1, 3)), strict=True):
                glTexCoord3f(*direction), glVertex2f(*vertex)
        assert_close(ctx.color, WHITE)
