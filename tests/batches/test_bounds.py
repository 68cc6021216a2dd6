"""However long a program goes without flushing, little waits; and no number takes a kernel out of bounds."""

import itertools
import tracemalloc

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import WHITE, assert_close, draw, noise, shape

BIG, WILD = 2**31 - 1, (np.nan, np.inf, -np.inf, 3e38, -3e38, 2.0**31, -(2.0**31), 1e-45)


def _new_array(number):
    glVertexPointer(4, GL_FLOAT, 0, np.zeros(1 << 16, np.float32)), glDrawArrays(GL_POINTS, 0, 1)


def _new_buffer(number):
    glBindBuffer(GL_ARRAY_BUFFER, 1), glBufferData(GL_ARRAY_BUFFER, 1 << 20, None, GL_STREAM_DRAW)
    glVertexPointer(4, GL_FLOAT, 0, None), glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, None)


LOOPS = {
    "small arrays": (lambda n: glDrawArrays(GL_POINTS, 0, 1), 9000),
    "new arrays": (_new_array, 40),
    "new buffers": (_new_buffer, 40),
    "large bitmaps": (lambda n: glBitmap(2048, 1024, 0, 0, 0, 0, bytes(1 << 18)), 40),
    "matrices": (lambda n: glLoadIdentity(), 20_000),
}


@pytest.mark.parametrize("name", LOOPS)
def test_memory_is_bounded_in_a_loop_that_never_flushes(ctx, name):
    step, count = LOOPS[name]
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(4, GL_FLOAT, 0, np.zeros(4, np.float32))
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 4, np.array([0, 65535], np.uint16), GL_STATIC_DRAW)
    step(0), glFinish()
    tracemalloc.start()
    try:
        for number in range(count):
            step(number)
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held < (4 << 20 if name == "new buffers" else 1 << 20)


def _draw_everything():
    for mode in GL_POINTS, GL_LINE_LOOP, GL_TRIANGLES:
        shape(mode, [(-0.5, -0.5, 0), (0.5, -0.5, 0.5), (0, 0.5, -0.5)])
    glRasterPos2f(0, 0), _stamp()


def _stamp(*moves):
    glBitmap(9, 3, *moves or (0, 0, 0, 0), noise(3, 4)), glBitmap(9, 3, 0, 0, 0, 0, noise(3, 4)), draw(noise(3, 9, 4))


@pytest.mark.filterwarnings("ignore::softgl.GLWarning")
@pytest.mark.parametrize("size", [(1, 1), (16384, 1), (1, 16384), (37, 19)])
def test_wild_numbers_leave_a_context_that_draws(new_context, size):
    ctx = new_context(*size)
    glPushAttrib(GL_ALL_ATTRIB_BITS), glEnable(GL_DEPTH_TEST), glEnable(GL_LINE_STIPPLE), glLineStipple(3, 0x1234)
    for value, place in itertools.product(WILD, (0, 5, 11, 12, 13, 14, 15)):
        matrix = np.identity(4).ravel()
        matrix[place] = value
        glLoadMatrixd(matrix), _draw_everything()
    glLoadIdentity()
    for value in WILD:
        glWindowPos3f(value, 0, value), _stamp(), glWindowPos2f(0, value), _stamp()
        glWindowPos2f(0, 0), _stamp(value, 0, 0, value), glWindowPos2f(0, 0), _stamp(0, value, value, 0)
    for x, y, side in itertools.product((-BIG, 0, BIG), (-BIG, 0, BIG), (0, BIG)):
        glViewport(x, y, side, side), _draw_everything(), glViewport(0, 0, *size), glEnable(GL_SCISSOR_TEST)
        glScissor(x, y, side, side), glClear(GL_COLOR_BUFFER_BIT), _draw_everything(), glDisable(GL_SCISSOR_TEST)
        glFinish()
    glPopAttrib(), glRectf(-1, -1, 1, 1)
    assert_close(ctx.color, WHITE)


def test_a_stride_of_one_reads_overlapping_elements(ctx):
    glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_COLOR_ARRAY), glShadeModel(GL_FLAT)
    glVertexPointer(2, GL_SHORT, 0, np.array([-1, -1, 3, -1, -1, 3], np.int16))
    glColorPointer(4, GL_UNSIGNED_BYTE, 1, bytes([1, 2, 3, 4, 5, 6])), glDrawArrays(GL_TRIANGLES, 0, 3)
    assert_close(ctx.color, (3, 4, 5, 6))
