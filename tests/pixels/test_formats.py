"""Formats and types, and which of them go together."""

import numpy as np
import pytest

from conformance.reference import memory
from softgl.gl import *
from tests.drawing import *

IMAGE_COMMANDS = {
    "glDrawPixels": lambda *data: glDrawPixels(1, 1, *data),
    "glReadPixels": lambda *data: glReadPixels(0, 0, 1, 1, *data),
}
COLOR_COMMANDS = {
    "glTexImage2D": lambda *data: glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, *data),
    "glTexSubImage2D": lambda *data: glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, *data),
    "glGetTexImage": lambda *data: glGetTexImage(GL_TEXTURE_2D, 0, *data),
    "glColorTable": lambda *data: glColorTable(GL_COLOR_TABLE, GL_RGBA, 1, *data),
    "glConvolutionFilter2D": lambda *data: glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGBA, 1, 1, *data),
    "glGetMinmax": lambda *data: glGetMinmax(GL_MINMAX, GL_FALSE, *data),
}
COMMANDS = IMAGE_COMMANDS | COLOR_COMMANDS


@pytest.mark.parametrize(
    ("format", "kind", "color"),
    [
        (GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (0x10, 0x20, 0x30, 0x40)),
        (GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, (0x40, 0x30, 0x20, 0x10)),
        (GL_BGRA, GL_UNSIGNED_INT_8_8_8_8, (0x30, 0x20, 0x10, 0x40)),
        (GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, (0x20, 0x30, 0x40, 0x10)),
    ],
)
def test_the_first_component_is_in_the_high_bits_unless_the_type_is_reversed(ctx, format, kind, color):
    draw(np.array([[0x10203040]], np.uint32), format, kind)
    assert_only(ctx.color, [[color]])
    assert_close(glReadPixels(0, 0, 1, 1, format, kind), 0x10203040)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_pair_of_format_and_type_is_accepted_or_gives_its_error(new_context, command):
    new_context(errors="record")
    upload([[RED]])
    formats = [*memory.COLOR_FORMATS, *(["STENCIL_INDEX", "DEPTH_COMPONENT"] if command in IMAGE_COMMANDS else [])]
    for format in formats:
        for kind in memory.TYPES:
            COMMANDS[command](enum(format), enum(kind), bytearray(64))
            refusal = GL_INVALID_ENUM if kind == "BITMAP" else GL_INVALID_OPERATION
            assert glGetError() == (GL_NO_ERROR if memory.is_legal(format, kind) else refusal), (format, kind)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "pair", [(GL_INTENSITY, GL_FLOAT), (GL_RGBA8, GL_FLOAT), (GL_RGBA, GL_DOUBLE), (GL_FLOAT, GL_RGBA)]
)
def test_an_unknown_format_or_type_is_an_invalid_enum(ctx, command, pair):
    upload([[RED]])
    with gl_error(GL_INVALID_ENUM):
        COMMANDS[command](*pair, bytearray(64))


@pytest.mark.parametrize(
    ("option", "format", "kind"),
    [("depth_bits", GL_DEPTH_COMPONENT, GL_DEPTH), ("stencil_bits", GL_STENCIL_INDEX, GL_STENCIL)],
)
def test_a_missing_buffer_cannot_be_drawn_read_or_copied(new_context, option, format, kind):
    new_context(**{option: 0})
    for command in IMAGE_COMMANDS.values():
        with gl_error(GL_INVALID_OPERATION):
            command(format, GL_UNSIGNED_BYTE, bytearray(4))
    with gl_error(GL_INVALID_OPERATION):
        glCopyPixels(0, 0, 1, 1, kind)


@pytest.mark.parametrize("format", memory.COLOR_FORMATS)
def test_colors_cannot_be_drawn_into_an_index_buffer(new_context, format):
    new_context(color_mode="index")
    with gl_error(GL_INVALID_OPERATION):
        glDrawPixels(1, 1, enum(format), GL_UNSIGNED_BYTE, bytes(4))


def test_indices_cannot_be_read_from_an_rgba_buffer(ctx):
    with gl_error(GL_INVALID_OPERATION):
        glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE)


@pytest.mark.parametrize("size", [(-1, 1), (1, -1)])
def test_a_negative_size_is_an_invalid_value(ctx, size):
    data = GL_RGBA, GL_UNSIGNED_BYTE, bytearray(4)
    for command, arguments in (
        (glDrawPixels, (*size, *data)),
        (glReadPixels, (0, 0, *size, *data)),
        (glCopyPixels, (0, 0, *size, GL_COLOR)),
        (glBitmap, (*size, 0, 0, 0, 0, data[2])),
    ):
        with gl_error(GL_INVALID_VALUE):
            command(*arguments)


@pytest.mark.parametrize("size", [(0, 3), (3, 0)])
def test_an_empty_rectangle_needs_no_memory_and_does_nothing(ctx, size):
    glDrawPixels(*size, GL_RGBA, GL_UNSIGNED_BYTE, b"")
    glCopyPixels(0, 0, *size, GL_COLOR)
    assert glReadPixels(0, 0, *size, GL_RGBA, GL_UNSIGNED_BYTE) == b""
    assert not ctx.color.any()


def test_only_color_depth_and_stencil_can_be_copied(ctx):
    with gl_error(GL_INVALID_ENUM):
        glCopyPixels(0, 0, 1, 1, GL_RGBA)
