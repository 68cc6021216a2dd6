import ctypes
import threading
from types import SimpleNamespace

import numpy as np
import pytest

from softgl._hosting.libraries.modules import contents_of
from softgl.gl import *

mesa = SimpleNamespace(**contents_of("OpenGL.osmesa"))


@pytest.fixture
def create():
    made = []

    def create(format=mesa.OSMESA_RGBA, share=None):
        made.append(mesa.OSMesaCreateContext(format, share))
        return made[-1]

    yield create
    for context in made:
        mesa.OSMesaDestroyContext(context)
    assert not mesa.OSMesaGetCurrentContext()


def paint_lower_half():
    glClear(GL_COLOR_BUFFER_BIT)
    glColor4ub(255, 102, 0, 51)
    glRectf(-1, -1, 1, 0)
    glFinish()


@pytest.mark.parametrize(
    ("format", "type", "dtype", "pixel"),
    [
        (mesa.OSMESA_RGBA, GL_UNSIGNED_BYTE, "u1", [255, 102, 0, 51]),
        (mesa.OSMESA_BGRA, GL_UNSIGNED_BYTE, "u1", [0, 102, 255, 51]),
        (mesa.OSMESA_ARGB, GL_UNSIGNED_BYTE, "u1", [51, 255, 102, 0]),
        (mesa.OSMESA_RGB, GL_UNSIGNED_BYTE, "u1", [255, 102, 0]),
        (mesa.OSMESA_BGR, GL_UNSIGNED_SHORT, "u2", [0, 26214, 65535]),
        (mesa.OSMESA_RGBA, GL_FLOAT, "f4", [1, 0.4, 0, 0.2]),
        (mesa.OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, "u2", [31 << 11 | 25 << 5]),
    ],
)
def test_the_picture_is_in_the_programs_array_after_finish(create, format, type, dtype, pixel):
    canvas = np.ones((4, 5, len(pixel)), dtype)
    assert mesa.OSMesaMakeCurrent(create(format), canvas, type, 5, 4)
    paint_lower_half()
    assert (canvas[:2] == np.array(pixel, dtype)).all() and not canvas[2:].any()


def test_rows_can_be_long_and_run_downwards(create):
    canvas = np.full((4, 8, 4), 7, np.uint8)
    mesa.OSMesaMakeCurrent(create(), canvas, GL_UNSIGNED_BYTE, 5, 4)
    mesa.OSMesaPixelStore(mesa.OSMESA_ROW_LENGTH, 8)
    mesa.OSMesaPixelStore(mesa.OSMESA_Y_UP, 0)
    paint_lower_half()
    assert canvas[..., 0].tolist() == [[0] * 5 + [7] * 3] * 2 + [[255] * 5 + [7] * 3] * 2
    assert [mesa.OSMesaGetIntegerv(name) for name in (mesa.OSMESA_WIDTH, mesa.OSMESA_Y_UP)] == [5, 0]


def test_a_new_buffer_changes_the_size_but_not_the_viewport(create):
    context, large = create(), np.zeros((8, 8, 4), np.uint8)
    mesa.OSMesaMakeCurrent(context, (ctypes.c_ubyte * 64)(), GL_UNSIGNED_BYTE, 4, 4)
    mesa.OSMesaMakeCurrent(context, large.ctypes.data_as(ctypes.c_void_p), GL_UNSIGNED_BYTE, 8, 8)
    paint_lower_half()
    assert np.argwhere(large[..., 0]).max(axis=0).tolist() == [1, 3]
    assert mesa.OSMesaGetColorBuffer(context)[3].value == large.ctypes.data


def test_the_depth_buffer_can_be_read(create):
    mesa.OSMesaMakeCurrent(context := create(), bytearray(16), GL_UNSIGNED_BYTE, 2, 2)
    glClearStencil(3)
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
    *shape, words = mesa.OSMesaGetDepthBuffer(context)
    assert (shape, words[:4]) == ([2, 2, 4], [0x03FFFFFF] * 4)


def test_a_buffer_that_cannot_hold_the_picture_is_refused(create):
    context = create()
    for buffer in bytearray(63), bytes(64), np.zeros((4, 8, 4), np.uint8)[:, ::2]:
        with pytest.raises(ValueError):
            mesa.OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 4, 4)
    for buffer, type, width in (None, GL_UNSIGNED_BYTE, 4), (bytearray(64), GL_INT, 4), (bytearray(64), GL_FLOAT, 0):
        assert not mesa.OSMesaMakeCurrent(context, buffer, type, width, 4)
    assert not mesa.OSMesaGetCurrentContext()
    mesa.OSMesaMakeCurrent(context, bytearray(64), GL_UNSIGNED_BYTE, 4, 4)
    with pytest.raises(ValueError, match="holds 64 bytes, but 80"):
        mesa.OSMesaPixelStore(mesa.OSMESA_ROW_LENGTH, 5)


def test_contexts_that_softgl_cannot_give_are_null():
    assert not mesa.OSMesaCreateContext(mesa.OSMESA_COLOR_INDEX, None)
    assert not mesa.OSMesaCreateContextAttribs([mesa.OSMESA_PROFILE, mesa.OSMESA_CORE_PROFILE, 0], None)
    assert not mesa.OSMesaCreateContextAttribs([mesa.OSMESA_CONTEXT_MAJOR_VERSION, 3], None)


def test_a_context_moves_between_threads(create):
    context, canvas = create(), np.zeros((2, 2, 4), np.uint8)
    mesa.OSMesaMakeCurrent(context, canvas, GL_UNSIGNED_BYTE, 2, 2)
    glClearColor(0, 1, 0, 1)
    assert mesa.OSMesaGetCurrentContext() == context
    assert mesa.OSMesaMakeCurrent(None, None, GL_UNSIGNED_BYTE, 0, 0) and not mesa.OSMesaGetCurrentContext()

    def draw():
        mesa.OSMesaMakeCurrent(context, canvas, GL_UNSIGNED_BYTE, 2, 2)
        glClear(GL_COLOR_BUFFER_BIT)
        glFinish()

    thread = threading.Thread(target=draw)
    thread.start()
    thread.join()
    assert (canvas == (0, 255, 0, 255)).all()


def test_a_list_is_shared_and_outlives_the_context_that_made_it(create):
    first, canvas = create(), np.zeros((2, 2, 4), np.uint8)
    second = create(share=first)
    mesa.OSMesaMakeCurrent(first, bytearray(16), GL_UNSIGNED_BYTE, 2, 2)
    glNewList(1, GL_COMPILE)
    glRectf(-1, -1, 1, 1)
    glEndList()
    mesa.OSMesaDestroyContext(first)
    mesa.OSMesaMakeCurrent(second, canvas, GL_UNSIGNED_BYTE, 2, 2)
    glCallList(1)
    glFlush()
    assert canvas.min() == 255
