"""Vertex and pixel buffer objects."""

import ctypes

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")


def bind(target, data, name=1):
    glBindBuffer(target, name)
    glBufferData(target, data, GL_STREAM_DRAW)


def contents(target=GL_ARRAY_BUFFER):
    return glGetBufferSubData(target, 0, glGetBufferParameteriv(target, GL_BUFFER_SIZE)).tobytes()


def test_a_name_is_an_empty_buffer_from_its_first_binding_until_it_is_deleted():
    name = glGenBuffers(1)
    assert not glIsBuffer(name)
    glBindBuffer(GL_ARRAY_BUFFER, name)
    initial = {GL_BUFFER_SIZE: 0, GL_BUFFER_USAGE: GL_STATIC_DRAW, GL_BUFFER_ACCESS: GL_READ_WRITE, GL_BUFFER_MAPPED: 0}
    assert {key: glGetBufferParameteriv(GL_ARRAY_BUFFER, key) for key in initial} == initial
    glDeleteBuffers(1, [name])
    assert (glIsBuffer(name), glGetIntegerv(GL_ARRAY_BUFFER_BINDING)) == (0, 0)


def test_data_is_copied_and_can_be_replaced_in_part():
    data = bytearray(b"abcdef")
    bind(GL_ARRAY_BUFFER, data)
    data[0] = 0
    glBufferSubData(GL_ARRAY_BUFFER, 2, b"XY")
    with gl_error(GL_INVALID_VALUE):
        glBufferSubData(GL_ARRAY_BUFFER, 5, b"XY")
    assert contents() == b"abXYef"


def test_a_mapping_is_the_address_of_the_data():
    bind(GL_ARRAY_BUFFER, b"abcd")
    address = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE)
    assert ctypes.string_at(address, 4) == b"abcd"
    ctypes.memmove(address + 1, b"XY", 2)
    assert glUnmapBuffer(GL_ARRAY_BUFFER)
    assert contents() == b"aXYd"


def test_a_mapped_buffer_cannot_be_used():
    bind(GL_ARRAY_BUFFER, bytes(8))
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY)
    for command, arguments in (
        (glMapBuffer, (GL_ARRAY_BUFFER, GL_READ_ONLY)),
        (glBufferSubData, (GL_ARRAY_BUFFER, 0, b"a")),
        (glDrawArrays, (GL_POINTS, 0, 1)),
        (glDrawPixels, (1, 1, GL_RGBA, GL_UNSIGNED_BYTE, None)),
    ):
        with gl_error(GL_INVALID_OPERATION):
            command(*arguments)


def test_there_is_nothing_to_fill_without_a_binding_or_to_unmap_without_a_mapping():
    with gl_error(GL_INVALID_OPERATION):
        glBufferData(GL_ARRAY_BUFFER, b"a", GL_STATIC_DRAW)
    bind(GL_ARRAY_BUFFER, b"a")
    with gl_error(GL_INVALID_OPERATION):
        glUnmapBuffer(GL_ARRAY_BUFFER)


@pytest.mark.parametrize("offset", [8, ctypes.c_void_p(8)], ids=["int", "pointer"])
def test_an_array_keeps_the_buffer_that_was_bound_and_sees_its_later_data(ctx, offset):
    use_window_coordinates()
    bind(GL_ARRAY_BUFFER, np.float32([9, 9, 0.5, 0.5]))
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, offset)
    glDrawArrays(GL_POINTS, 0, 1)
    glBufferData(GL_ARRAY_BUFFER, np.float32([9, 9, 1.5, 0.5]), GL_STATIC_DRAW)
    bind(GL_ARRAY_BUFFER, bytes(16), name=2)
    bind(GL_ELEMENT_ARRAY_BUFFER, np.uint16([7, 0]), name=3)
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, ctypes.c_void_p(2))
    assert_only(ctx.color, [[WHITE, WHITE]])


def test_coming_back_to_the_same_pointer_finds_what_the_buffer_now_is(ctx):
    def point_drawn():
        glClear(GL_COLOR_BUFFER_BIT), glVertexPointer(2, GL_FLOAT, 0, None), glDrawArrays(GL_POINTS, 0, 1)
        return np.argwhere(ctx.color[..., 0]).tolist()

    use_window_coordinates(), glEnableClientState(GL_VERTEX_ARRAY), bind(GL_ARRAY_BUFFER, np.float32([1.5, 1.5]))
    assert point_drawn() == [[1, 1]]
    bind(GL_ARRAY_BUFFER, np.float32([2.5, 2.5]))
    assert point_drawn() == [[2, 2]]
    glDeleteBuffers(1, [1]), bind(GL_ARRAY_BUFFER, np.float32([3.5, 3.5]))
    assert point_drawn() == [[3, 3]]
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY)
    with gl_error(GL_INVALID_OPERATION, "mapped"):
        point_drawn()


def test_pixels_are_unpacked_from_and_packed_into_buffers_at_an_offset(ctx):
    bind(GL_PIXEL_UNPACK_BUFFER, bytes([*BLANK, *RED, *GREEN]))
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, 4)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, ctypes.c_void_p(8))
    assert_only(ctx.color, [[RED, GREEN]])
    assert_close(texels(), GREEN)
    bind(GL_PIXEL_PACK_BUFFER, b"abcdef", name=2)
    glReadPixels(0, 0, 2, 1, GL_RED, GL_UNSIGNED_BYTE, 3)
    assert contents(GL_PIXEL_PACK_BUFFER) == b"abc\xff\0f"


@pytest.mark.parametrize("offset", [8, 1], ids=["past the end", "not a multiple of the type"])
def test_pixels_must_lie_squarely_inside_the_buffer(offset):
    bind(GL_PIXEL_UNPACK_BUFFER, bytes(8))
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1)
    with gl_error(GL_INVALID_OPERATION):
        glDrawPixels(1, 1, GL_RED, GL_FLOAT, offset)
    with gl_error(GL_INVALID_OPERATION):
        glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, offset)


def test_a_list_takes_pixels_from_the_buffer_when_it_is_compiled(ctx):
    bind(GL_PIXEL_UNPACK_BUFFER, bytes(RED))
    with display_list() as name:
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, bytes(GREEN))
    glCallList(name)
    assert_only(ctx.color, [[RED]])
