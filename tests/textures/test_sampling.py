"""Filters, wraps, levels of detail and texture environments, with values worked out from the rules."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *


@pytest.fixture
def sample(ctx):
    """A function that returns the colour of a fragment with the given texture coordinates."""
    use_window_coordinates()

    def color_at(s=0.5, t=0.5, r=0.0):
        glTexCoord3f(s, t, r)
        glRecti(0, 0, 2, 2)
        return ctx.color[0, 0].copy()

    return color_at


def test_an_incomplete_texture_is_ignored_with_a_warning(sample):
    upload([[GREEN] * 2] * 2)
    glEnable(GL_TEXTURE_2D)
    with pytest.warns(softgl.GLWarning, match="incomplete"):
        assert_close(sample(), WHITE)
    upload([[GREEN]], level=1)
    assert_close(sample(), GREEN)


@pytest.mark.parametrize(
    ("wrap", "filter", "expected"),
    [
        (GL_REPEAT, GL_NEAREST, [200, 40, 200]),
        (GL_MIRRORED_REPEAT, GL_NEAREST, [40, 200, 40]),
        (GL_CLAMP, GL_NEAREST, [40, 200, 200]),
        (GL_CLAMP_TO_BORDER, GL_NEAREST, [102, 102, 102]),
        (GL_CLAMP_TO_EDGE, GL_LINEAR, [40, 200, 200]),
        (GL_CLAMP, GL_LINEAR, [71, 151, 151]),
        (GL_CLAMP_TO_BORDER, GL_LINEAR, [102, 102, 102]),
    ],
)
def test_coordinates_outside_the_image_are_wrapped(sample, wrap, filter, expected):
    upload([[40, 200]], format=GL_RED)
    enable_texture(filter)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap)
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (0.4, 0, 0, 1))
    assert [sample(s)[0] for s in (-0.25, 1.25, 1.75)] == expected


def test_a_linear_filter_weights_texels_by_their_distance(sample):
    upload([[40, 200]], format=GL_RED)
    enable_texture(GL_LINEAR)
    assert [sample(s)[0] for s in (0, 0.25, 0.375, 0.75)] == [120, 40, 80, 200]


def test_the_images_own_border_replaces_the_border_color(sample):
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 4, 1, GL_RED, GL_UNSIGNED_BYTE, [10, 40, 200, 100])
    enable_texture(GL_LINEAR, GL_TEXTURE_1D)
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP)
    assert [sample(s)[0] for s in (0, 1)] == [25, 150]


@pytest.mark.parametrize(
    ("size", "parameters", "expected"),
    [
        (16, {}, 0),
        (4, {}, 2),
        (1, {}, 4),
        (4, {GL_TEXTURE_LOD_BIAS: 1}, 3),
        (4, {GL_TEXTURE_LOD_BIAS: -0.75}, 1.25),
        (16, {GL_TEXTURE_MIN_LOD: 2.5}, 2.5),
        (1, {GL_TEXTURE_MAX_LOD: 1}, 1),
        (16, {GL_TEXTURE_BASE_LEVEL: 2}, 2),
        (1, {GL_TEXTURE_MAX_LEVEL: 3}, 3),
    ],
)
def test_the_level_follows_the_scale_within_its_limits(ctx, size, parameters, expected):
    use_window_coordinates()
    for level in range(5):
        upload(np.full((16 >> level, 16 >> level, 4), 40 * level), level=level)
    enable_texture(GL_NEAREST_MIPMAP_LINEAR)
    for name, value in parameters.items():
        glTexParameterf(GL_TEXTURE_2D, name, value)
    quad(0, 0, size, size)
    assert_close(ctx.color[:size, :size], 40 * expected, 1)


def test_the_enabled_target_of_most_dimensions_wins(sample):
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, RED)
    upload([[GREEN]])
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, BLUE)
    for target, color in (GL_TEXTURE_1D, RED), (GL_TEXTURE_2D, GREEN), (GL_TEXTURE_3D, BLUE):
        glEnable(target)
        assert_close(sample(), color)


def test_the_major_axis_chooses_the_cube_face(sample):
    for face, image in enumerate(noise(6, 1, 1, 4)):
        upload(image, target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
    glEnable(GL_TEXTURE_CUBE_MAP)
    directions = [sign * axis + 0.2 for axis in np.eye(3) for sign in (1, -1)]
    assert_close([sample(*direction) for direction in directions], noise(6, 1, 1, 4)[:, 0, 0])


@pytest.mark.parametrize("mode", [GL_REPLACE, GL_MODULATE, GL_BLEND, GL_ADD])
@pytest.mark.parametrize(
    ("internal", "channels"),
    [
        (GL_ALPHA, "---a"),
        (GL_LUMINANCE, "rrr-"),
        (GL_LUMINANCE_ALPHA, "rrra"),
        (GL_INTENSITY, "rrrr"),
        (GL_RGB, "rgb-"),
        (GL_RGBA, "rgba"),
    ],
)
def test_each_environment_combines_the_components_that_the_format_has(sample, mode, internal, channels):
    texel, fragment, constant = (200, 30, 120, 80), np.array([1, 0.5, 0.1, 0.5]), np.array([0.2, 0.9, 0.6, 0.3])
    upload([[texel]], internal)
    glEnable(GL_TEXTURE_2D)
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode)
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, constant)
    glColor4fv(fragment)
    t = np.array([texel["rgba".find(c)] for c in channels]) / 255
    results = {
        GL_REPLACE: t,
        GL_MODULATE: fragment * t,
        GL_ADD: fragment + t,
        GL_BLEND: fragment * (1 - t) + constant * t,
    }
    expected = results[mode]
    if mode != GL_REPLACE and internal != GL_INTENSITY:
        expected[3] = fragment[3] * t[3]
    assert_close(sample(), 255 * np.where([c == "-" for c in channels], fragment, expected.clip(0, 1)), 0.51)


def test_all_eight_units_apply_in_turn(sample):
    glColor4f(0, 0, 0, 1)
    for unit in range(8):
        glActiveTexture(GL_TEXTURE0 + unit)
        glBindTexture(GL_TEXTURE_2D, unit + 1)
        upload([[(1 << unit, 0, 0, 255)]])
        glEnable(GL_TEXTURE_2D)
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD)
    assert_close(sample(), RED)


@pytest.mark.parametrize(("function", "expected"), [(GL_LEQUAL, [255, 0]), (GL_GEQUAL, [0, 255]), (GL_NEVER, [0, 0])])
def test_a_depth_texture_compares_r_with_the_texel(sample, function, expected):
    upload([[0.5]], GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_FLOAT)
    enable_texture()
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, function)
    assert [sample(r=r)[0] for r in (0.4, 0.6)] == expected


def test_a_dot_product_in_alpha_takes_the_alpha_scale(ctx):
    upload([[(255, 128, 128, 0)]]), enable_texture()
    for name, value in (GL_TEXTURE_ENV_MODE, GL_COMBINE), (GL_COMBINE_RGB, GL_DOT3_RGBA), (GL_RGB_SCALE, 4):
        glTexEnvi(GL_TEXTURE_ENV, name, value)
    glColor3f(0.6, 0.5, 0.5), quad(-1, -1, 1, 1)  # 4 * 0.5 * 0.1
    assert_close(ctx.color, (204, 204, 204, 51))
