"""Float, sRGB, rectangle and depth textures, and glGenerateMipmap."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")
FACES = range(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_POSITIVE_X + 6)


def level(name, target=GL_TEXTURE_2D, number=0):
    return glGetTexLevelParameteriv(target, number, enum(f"TEXTURE_{name}"))


def floats(number=0, target=GL_TEXTURE_2D, format=GL_RGBA):
    return glGetTexImage(target, number, format, GL_FLOAT).ravel()


def test_a_float_texture_is_clamped_only_when_read_as_integers(both_paths):
    glPixelTransferf(GL_RED_SCALE, 4)
    upload([[(3, -2, 1e9, 0.5)]], GL_RGBA32F, kind=GL_FLOAT)
    assert_close(floats(), (12, -2, 1e9, 0.5))
    assert_close(texels(), (255, 0, 255, 128))
    assert [level("RED_TYPE"), level("RED_SIZE"), level("LUMINANCE_TYPE")] == [GL_FLOAT, 32, GL_NONE]


def test_only_a_float_texture_has_a_border_colour_outside_0_to_1():
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (2, -1, 0.5, 1))
    for format, expected in (GL_RGBA8, (1, 0, 0.5, 1)), (GL_RGBA16F, (2, -1, 0.5, 1)):
        upload(noise(1, 1, 4), format)
        assert_close(glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR), expected)


def test_an_srgb_texture_is_stored_as_given_and_sampled_as_light(ctx):
    upload(np.uint8([[(188, 0, 255, 188)]]), GL_COMPRESSED_SRGB_ALPHA)
    assert level("INTERNAL_FORMAT") == GL_SRGB_ALPHA
    assert_close(texels(), (188, 0, 255, 188))
    enable_texture(), quad(-1, -1, 1, 1)
    assert_close(ctx.color, (128, 0, 255, 188))


def test_a_rectangle_texture_is_addressed_in_texels_and_outranks_a_2d_one(ctx):
    image = noise(3, 5, 4)
    upload(noise(1, 1, 4)), enable_texture()
    upload(image, target=GL_TEXTURE_RECTANGLE), enable_texture(target=GL_TEXTURE_RECTANGLE)
    glTexCoord2f(3.5, 1.5), glRectf(-1, -1, 1, 1)
    assert_close(ctx.color, image[1, 3])


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda target: glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_REPEAT), GL_INVALID_ENUM),
        (lambda target: glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR), GL_INVALID_ENUM),
        (lambda target: glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, 1), GL_INVALID_OPERATION),
        (lambda target: upload(noise(1, 1, 4), level=1, target=target), GL_INVALID_VALUE),
        (lambda target: glTexImage2D(target, 0, GL_RGB, 3, 3, 1, GL_RGB, GL_FLOAT, None), GL_INVALID_VALUE),
        (glGenerateMipmap, GL_INVALID_ENUM),
    ],
)
def test_a_rectangle_texture_has_no_levels_border_or_repeats(call, code):
    with gl_error(code):
        call(GL_TEXTURE_RECTANGLE)


def test_a_cube_map_can_hold_depths_and_a_3d_texture_cannot():
    upload([[0.25]], GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, target=FACES[3])
    assert_close(floats(target=FACES[3], format=GL_DEPTH_COMPONENT), 0.25)
    assert [level("DEPTH_SIZE", FACES[3]), level("DEPTH_TYPE", FACES[3])] == [32, GL_FLOAT]
    with gl_error(GL_INVALID_OPERATION):
        glTexImage3D(GL_TEXTURE_3D, 0, GL_DEPTH_COMPONENT, 1, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, None)


def test_depths_alone_leave_the_stencil_values_of_a_packed_texture():
    words = noise(2, 3, 4).view(np.uint32)[..., 0]
    upload(words, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 1, GL_DEPTH_COMPONENT, GL_FLOAT, np.ones(3))
    words[0] |= 0xFFFFFF00
    assert_close(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8).ravel(), words.ravel())
    assert [level("DEPTH_SIZE"), level("STENCIL_SIZE")] == [24, 8]


def test_a_scan_of_600_slices_fits():
    scan = noise(600, 2, 2, 4)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 600, 0, GL_RGBA, GL_UNSIGNED_BYTE, scan)
    assert_close(texels(target=GL_TEXTURE_3D), scan)


def test_an_image_that_is_defined_again_keeps_nothing_of_the_old_one():
    upload(noise(4, 4, 4))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_FLOAT, None)
    assert not texels().any()
    upload(noise(4, 4, 4))
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, -2, -2, 4, 4, 0)
    assert not texels().any()


def test_generated_levels_run_from_the_base_to_the_maximum_and_take_no_transfer():
    image = np.float32(noise(8, 8, 4))
    upload(image, GL_RGBA32F, kind=GL_FLOAT, level=1)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 3)
    glPixelTransferf(GL_RED_SCALE, 0)
    glGenerateMipmap(GL_TEXTURE_2D)
    assert [level("WIDTH", number=number) for number in range(5)] == [0, 8, 4, 2, 0]
    assert_close(floats(3), image.reshape(2, 4, 2, 4, 4).mean((1, 3)).ravel())


def test_levels_of_an_srgb_texture_average_light():
    upload(np.uint8([[(0, 0, 0, 0), WHITE]]), GL_SRGB8_ALPHA8)
    glGenerateMipmap(GL_TEXTURE_2D)
    assert_close(texels(1), (188, 188, 188, 128))


def test_a_cube_map_needs_all_its_faces_for_levels_to_be_generated():
    for face in FACES:
        with gl_error(GL_INVALID_OPERATION, "has no image"):
            glGenerateMipmap(GL_TEXTURE_CUBE_MAP)
        upload(np.full((2, 2, 4), face % 256, np.uint8), target=face)
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP)
    assert [texels(1, face)[0, 0, 0] for face in FACES] == [face % 256 for face in FACES]
