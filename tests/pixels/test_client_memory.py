"""Storage modes, and how much client memory a command needs and touches."""

import warnings

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")
RGB, RGBA = (GL_RGB, GL_UNSIGNED_BYTE), (GL_RGBA, GL_UNSIGNED_BYTE)
# Each command with the bytes that it needs. Three rows of five RGB pixels take 16 + 16 + 15.
INPUTS = {
    "glDrawPixels": (47, lambda data: glDrawPixels(5, 3, *RGB, data)),
    "glBitmap": (10, lambda data: glBitmap(9, 3, 0, 0, 0, 0, data)),
    "glPolygonStipple": (128, glPolygonStipple),
    "glPixelMapfv": (16, lambda data: glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 4, data)),
    "glTexImage1D": (15, lambda data: glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 5, 0, *RGB, data)),
    "glTexImage2D": (47, lambda data: glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 3, 0, *RGB, data)),
    "glTexImage3D": (95, lambda data: glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 5, 3, 2, 0, *RGB, data)),
    "glTexSubImage2D": (47, lambda data: glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 3, *RGB, data)),
    "glColorTable": (12, lambda data: glColorTable(GL_COLOR_TABLE, GL_RGB, 4, *RGB, data)),
    "glConvolutionFilter2D": (47, lambda data: glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 5, 3, *RGB, data)),
    "glSeparableFilter2D": (9, lambda data: glSeparableFilter2D(GL_SEPARABLE_2D, GL_RGB, 1, 3, *RGB, bytes(3), data)),
}
OUTPUTS = {
    "glReadPixels": (47, lambda out: glReadPixels(0, 0, 5, 3, *RGB, out)),
    "glGetTexImage": (47, lambda out: glGetTexImage(GL_TEXTURE_2D, 0, *RGB, out)),
    "glGetPolygonStipple": (128, glGetPolygonStipple),
    "glGetPixelMapfv": (4, lambda out: glGetPixelMapfv(GL_PIXEL_MAP_R_TO_R, out)),
    "glGetMinmax": (6, lambda out: glGetMinmax(GL_MINMAX, GL_FALSE, *RGB, out)),
    "glGetFloatv": (64, lambda out: glGetFloatv(GL_MODELVIEW_MATRIX, out)),
}


@pytest.mark.parametrize("name", INPUTS | OUTPUTS)
def test_memory_must_reach_the_last_pixel_and_no_further(name):
    needed, command = (INPUTS | OUTPUTS)[name]
    upload(noise(3, 5, 4))
    command(bytearray(needed))
    short = bytearray(b"\x07" * (needed - 1))
    with gl_error(GL_INVALID_OPERATION, name):
        command(short)
    assert set(short) == {7}


@pytest.mark.parametrize("name", INPUTS)
def test_a_short_buffer_is_refused_while_a_list_is_compiled(name):
    needed, command = INPUTS[name]
    with display_list(), gl_error(GL_INVALID_OPERATION):
        command(bytes(needed - 1))


@pytest.mark.parametrize("name", OUTPUTS)
def test_read_only_output_is_refused(name):
    needed, command = OUTPUTS[name]
    upload(noise(3, 5, 4))
    memory = b"\x07" * needed
    for out in memory, np.frombuffer(memory, np.uint8):
        with pytest.raises((softgl.GLError, TypeError, ValueError), match=r"read-only|writ"):
            command(out)
    assert set(memory) == {7}


@pytest.mark.parametrize(
    ("name", "mode"), [("glDrawPixels", "GL_UNPACK_ALIGNMENT"), ("glReadPixels", "GL_PACK_ALIGNMENT")]
)
def test_the_message_gives_both_sizes_and_blames_alignment_only_when_it_is_the_cause(name, mode):
    for size, blamed in (45, True), (44, False):
        with gl_error(GL_INVALID_OPERATION) as caught:
            (INPUTS | OUTPUTS)[name][1](bytearray(size))
        message = str(caught.value)
        assert "47" in message
        assert str(size) in message
        assert (mode in message) == blamed


def test_an_array_with_the_images_shape_is_used_by_its_shape_with_one_warning(ctx):
    image = noise(3, 5, 3)
    with pytest.warns(softgl.GLWarning, match="ALIGNMENT"):
        draw(image, GL_RGB)
    with warnings.catch_warnings(action="error"):
        draw(image, GL_RGB)
    assert_only(ctx.color[..., :3], image)


def test_an_output_array_with_the_images_shape_is_filled_by_its_shape():
    draw(noise(3, 5, 4))
    out = np.zeros((3, 5), np.uint8)
    with pytest.warns(softgl.GLWarning, match="ALIGNMENT"):
        glReadPixels(0, 0, 5, 3, GL_GREEN, GL_UNSIGNED_BYTE, out)
    assert_close(out, noise(3, 5, 4)[..., 1])


@pytest.mark.parametrize("shape", [(45,), (5, 3, 3)])
def test_an_array_of_any_other_shape_gets_no_such_favor(shape):
    with gl_error(GL_INVALID_OPERATION):
        glDrawPixels(5, 3, *RGB, np.zeros(shape, np.uint8))


@pytest.mark.parametrize(("alignment", "stride"), [(1, 15), (2, 16), (4, 16), (8, 16)])
def test_read_rows_are_padded_and_the_padding_is_not_written(alignment, stride):
    image, out = noise(3, 5, 4), np.zeros(4 * stride, np.uint8)
    draw(image)
    glPixelStorei(GL_PACK_ALIGNMENT, alignment)
    glReadPixels(0, 0, 5, 3, *RGB, out)
    assert_only(out.reshape(4, stride), image[..., :3].reshape(3, 15))


def test_grey_rows_start_every_four_bytes_until_alignment_is_one():
    data = noise(16)
    for alignment, expected in (4, data.reshape(4, 4)[:, :2]), (1, data[:8].reshape(4, 2)):
        glPixelStorei(GL_UNPACK_ALIGNMENT, alignment)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 4, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, data)
        assert_close(texels()[..., :3], expected[..., None])


def test_a_row_length_stays_in_force_for_later_textures():
    data = noise(4, 8, 4)
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 8)
    upload(data)
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, *RGBA, data)
    assert_close(texels(), data[:, :4])
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, *RGBA, data)
    assert_close(texels(), data[:2].reshape(4, 4, 4))


@pytest.mark.parametrize(
    "view",
    [
        lambda a: a[:4, :4][::-1],
        lambda a: a[::2, 1::2],
        lambda a: a[:4, :4].transpose(1, 0, 2),
        lambda a: a[:4, :4, ::-1],
    ],
    ids=["flipped", "strided", "transposed", "reversed components"],
)
def test_an_output_view_is_filled_in_place(view):
    draw(noise(4, 4, 4))
    base = np.zeros((8, 8, 4), np.uint8)
    glReadPixels(0, 0, 4, 4, *RGBA, view(base))
    assert_close(view(base), noise(4, 4, 4))
    assert np.count_nonzero(base) == 64


def test_a_big_endian_output_gets_the_right_values():
    draw([[RED, (51, 0, 0, 0)]])
    out = np.zeros(2, ">f4")
    glReadPixels(0, 0, 2, 1, GL_RED, GL_FLOAT, out)
    assert_close(out, [1, 0.2], 1e-7)


@pytest.mark.parametrize(("x", "y", "inside"), [(-2, -1, np.s_[1:, 2:]), (61, 62, np.s_[:2, :3]), (70, 0, np.s_[:0])])
def test_pixels_outside_the_window_are_left_as_they_were(x, y, inside):
    glClearColor(1, 1, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    out, expected = noise(4, 4, 4), noise(4, 4, 4)
    glReadPixels(x, y, 4, 4, *RGBA, out)
    expected[inside] = 255
    assert_close(out, expected)


@pytest.mark.parametrize("direction", ["PACK", "UNPACK"])
def test_store_modes_refuse_values_out_of_range(direction):
    counts = ["ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES"]
    for name, value in [("ALIGNMENT", bad) for bad in (0, 3, 16)] + [(name, -1) for name in counts]:
        with gl_error(GL_INVALID_VALUE):
            glPixelStorei(enum(f"{direction}_{name}"), value)


def test_store_modes_convert_floats_as_transfer_modes_do():
    glPixelStoref(GL_PACK_ROW_LENGTH, 6.7)
    glPixelStoref(GL_PACK_SWAP_BYTES, 0.1)
    assert (glGetIntegerv(GL_PACK_ROW_LENGTH), glGetIntegerv(GL_PACK_SWAP_BYTES)) == (7, 1)
    with gl_error(GL_INVALID_ENUM):
        glPixelStoref(GL_RED_SCALE, 1)
