"""Defining texture images: sizes, borders, proxies, cube faces and generated mipmaps."""

import numpy as np
import pytest

from conformance.reference import textures
from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")
BYTES = GL_RGBA, GL_UNSIGNED_BYTE
FACES = range(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_POSITIVE_X + 6)


def level(name, target=GL_TEXTURE_2D, number=0):
    return glGetTexLevelParameteriv(target, number, enum(f"TEXTURE_{name}"))


def test_an_undefined_level_is_empty():
    assert [level(name) for name in ("WIDTH", "HEIGHT", "BORDER", "RED_SIZE", "COMPRESSED")] == [0] * 5
    assert level("INTERNAL_FORMAT") == 1


@pytest.mark.parametrize(("name", "base"), textures.BASE_FORMATS.items())
def test_a_level_reports_its_format_and_the_bits_of_its_components(name, base):
    upload(noise(3, 5, 4), enum(name))
    present = {"RGB": CHANNELS[:3], "RGBA": CHANNELS}.get(base, base.split("_"))
    assert (level("WIDTH"), level("HEIGHT"), level("INTERNAL_FORMAT")) == (5, 3, enum(name))
    for component in *CHANNELS, "LUMINANCE", "INTENSITY", "DEPTH":
        assert level(f"{component}_SIZE") == textures.bits(name) * (component in present)


@pytest.mark.parametrize(
    ("count", "expected"), [(1, (9, 0, 0, 255)), (2, (9, 0, 0, 6)), (3, (9, 8, 7, 255)), (4, (9, 8, 7, 6))]
)
def test_a_number_of_components_is_an_internal_format(count, expected):
    upload([[(9, 8, 7, 6)]], count)
    assert_close(texels(), expected)


def test_luminance_is_got_from_red_alone():
    upload([[(10, 20, 30, 40)]])
    assert glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE) == bytes([10])


def test_every_sixteen_bit_value_survives():
    values = np.arange(65536, dtype=np.uint16).reshape(256, 256)
    upload(values, GL_LUMINANCE16, GL_LUMINANCE, GL_UNSIGNED_SHORT)
    assert_close(glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_SHORT), values)


def test_a_border_is_part_of_the_image_and_has_offset_minus_one():
    image = noise(4, 6, 4)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 6, 4, 1, *BYTES, image)
    glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 0, 1, 1, *BYTES, RED)
    image[1, 0] = RED
    assert level("BORDER") == 1
    assert_close(texels(), image)


def test_an_image_can_be_made_without_data_and_filled_later():
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 5, 3, 0, *BYTES, None)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 3, *BYTES, noise(3, 5, 4))
    assert_close(texels(), noise(3, 5, 4))


def test_each_cube_face_has_its_own_square_image():
    for face, image in zip(FACES, noise(6, 2, 2, 4), strict=True):
        upload(image, target=face)
    assert_close([texels(target=face) for face in FACES], noise(6, 2, 2, 4))
    with gl_error(GL_INVALID_VALUE):
        upload(noise(2, 4, 4), target=FACES[0])


@pytest.mark.parametrize(
    ("command", "proxy", "sides", "limit", "size"),
    [
        (glTexImage1D, GL_PROXY_TEXTURE_1D, 1, GL_MAX_TEXTURE_SIZE, 8192),
        (glTexImage2D, GL_PROXY_TEXTURE_2D, 2, GL_MAX_TEXTURE_SIZE, 8192),
        (glTexImage2D, GL_PROXY_TEXTURE_CUBE_MAP, 2, GL_MAX_CUBE_MAP_TEXTURE_SIZE, 8192),
        (glTexImage3D, GL_PROXY_TEXTURE_3D, 3, GL_MAX_3D_TEXTURE_SIZE, 2048),
        (glTexImage2D, GL_PROXY_TEXTURE_RECTANGLE, 2, GL_MAX_RECTANGLE_TEXTURE_SIZE, 8192),
    ],
)
def test_a_proxy_accepts_sizes_up_to_the_limit_and_is_zeroed_past_it(command, proxy, sides, limit, size):
    assert glGetIntegerv(limit) == size
    for side, expected in (size, size), (2 * size, 0):
        command(proxy, 0, GL_RGBA, *[side] * sides, 0, *BYTES, None)
        assert level("WIDTH", proxy) == expected
    assert level("WIDTH") == 0


def test_generated_mipmaps_are_averages_and_follow_the_base_level():
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE)
    image = noise(2, 4, 4) // 8 * 8
    upload(image)
    assert_close(texels(1), image.reshape(1, 2, 2, 2, 4).mean((1, 3)))
    assert_close(texels(2), image.mean((0, 1)))
    assert level("WIDTH", number=3) == 0
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, *BYTES, [RED] * 4)
    assert_close(texels(1)[0, 0], RED)


def test_a_depth_texture_is_copied_from_the_depth_buffer():
    glClearDepth(0.25)
    glClear(GL_DEPTH_BUFFER_BIT)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 2, 2, 0)
    assert level("DEPTH_SIZE") >= 16
    assert_close(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT), 0.25, 2**-16)


DATA = (*BYTES, bytes(1024))


@pytest.mark.parametrize(
    ("code", "command", "arguments"),
    [
        (GL_INVALID_ENUM, glTexImage2D, (GL_TEXTURE_1D, 0, GL_RGBA, 2, 2, 0, *DATA)),
        (GL_INVALID_ENUM, glTexImage2D, (GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 2, 2, 0, *DATA)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, -1, GL_RGBA, 2, 2, 0, *DATA)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, 14, GL_RGBA, 1, 1, 0, *DATA)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, 0, 5, 2, 2, 0, *DATA)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, 0, GL_RGBA, -2, 2, 0, *DATA)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, 0, GL_RGBA, 8193, 1, 0, *BYTES, None)),
        (GL_INVALID_VALUE, glTexImage2D, (GL_TEXTURE_2D, 0, GL_RGBA, 6, 6, 2, *DATA)),
        (GL_INVALID_ENUM, glTexImage2D, (GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_STENCIL_INDEX, *DATA[1:])),
        (GL_INVALID_OPERATION, glTexImage2D, (GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 2, 2, 0, *DATA)),
        (GL_INVALID_OPERATION, glTexImage2D, (GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_DEPTH_COMPONENT, *DATA[1:])),
        (GL_INVALID_OPERATION, glTexSubImage2D, (GL_TEXTURE_2D, 1, 0, 0, 1, 1, *DATA)),
        (GL_INVALID_VALUE, glTexSubImage2D, (GL_TEXTURE_2D, 0, -1, 0, 1, 1, *DATA)),
        (GL_INVALID_VALUE, glTexSubImage2D, (GL_TEXTURE_2D, 0, 0, 1, 2, 2, *DATA)),
        (GL_INVALID_VALUE, glCopyTexSubImage2D, (GL_TEXTURE_2D, 0, 1, 0, 0, 0, 2, 2)),
        (GL_INVALID_ENUM, glGetTexImage, (GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, bytearray(64))),
        (GL_INVALID_ENUM, glCompressedTexImage2D, (GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 2, 2, 0, 8, bytes(8))),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_bad_call_is_refused_and_leaves_the_image(code, command, arguments):
    upload(noise(2, 2, 4))
    with gl_error(code):
        command(*arguments)
    assert_close(texels(), noise(2, 2, 4))
