"""Draws that are cut into pieces, or that fill a batch's memory, equal the same primitives drawn a few at a time."""

import ctypes

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import add_colors, assert_close, display_list, primitive, use_window_coordinates

COUNT = 3302  # more than a piece holds, and no multiple of 3 or 4
_random = np.random.default_rng(0)
PLACES = (np.cumsum(_random.uniform(-0.04, 0.04, (COUNT, 2)), axis=0) % 1.8 - 0.9).astype(np.float32)
COLORS = _random.uniform(0, 1, (COUNT, 4)).astype(np.float32)
SIZES = {GL_POINTS: 1, GL_LINES: 2, GL_TRIANGLES: 3, GL_QUADS: 4}


def separate(mode, count):
    """By section 2.6.1: a mode of separate primitives, and the vertices of each, with the provoking one last."""
    if mode in SIZES:
        return mode, np.arange(count - count % SIZES[mode]).reshape(-1, SIZES[mode])
    if mode in (GL_LINE_STRIP, GL_LINE_LOOP):
        return GL_LINES, [(i, (i + 1) % count) for i in range(count - (mode == GL_LINE_STRIP))]
    if mode == GL_QUAD_STRIP:
        return GL_QUADS, [(i + 2, i, i + 1, i + 3) for i in range(0, count - 3, 2)]
    if mode == GL_TRIANGLE_STRIP:
        return GL_TRIANGLES, [(i + i % 2, i + 1 - i % 2, i + 2) for i in range(count - 2)]
    return GL_TRIANGLES, [(0, i, i + 1) if mode == GL_TRIANGLE_FAN else (i, i + 1, 0) for i in range(1, count - 1)]


def point_to(places, colors):
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_FLOAT, 0, places)
    glEnableClientState(GL_COLOR_ARRAY), glColorPointer(4, GL_FLOAT, 0, colors)


def immediate(mode, set_color=glColor4fv):
    with primitive(mode):
        for place, color in zip(PLACES.tolist(), COLORS.tolist(), strict=True):
            set_color(color), glVertex2fv(place)


def arrays(mode):
    glDrawArrays(mode, 0, COUNT)


def indexed(mode):
    point_to(PLACES[::-1], COLORS[::-1])
    glDrawElements(mode, COUNT, GL_UNSIGNED_SHORT, np.arange(COUNT, dtype=np.uint16)[::-1])


def listed(mode):
    with display_list() as name:
        with primitive(GL_TRIANGLES):  # draws nothing, and puts the rest out of step with the pieces
            glColor3f(0, 0, 0), glVertex2f(0, 0)
        immediate(mode)
    glCallList(name)


def picture(ctx, draw, *arguments):
    glClear(GL_COLOR_BUFFER_BIT), draw(*arguments)
    assert ctx.color.any()
    return ctx.color.copy()


def a_few_at_a_time(mode):
    mode, primitives = separate(mode, COUNT)
    for some in np.array_split(np.array(primitives, np.uint32), 40):
        glDrawElements(mode, some.size, GL_UNSIGNED_INT, some), glFinish()


@pytest.fixture
def every_primitive_shows(ctx):
    glShadeModel(GL_FLAT), glEnable(GL_COLOR_LOGIC_OP), glLogicOp(GL_XOR), point_to(PLACES, COLORS)


@pytest.mark.parametrize("mode", range(GL_POINTS, GL_POLYGON + 1))
def test_a_long_primitive_is_its_parts(ctx, every_primitive_shows, mode):
    glEnable(GL_CULL_FACE)
    expected = picture(ctx, a_few_at_a_time, mode)
    for way in immediate, arrays, listed, indexed:
        np.testing.assert_array_equal(picture(ctx, way, mode), expected, way.__name__)


@pytest.mark.parametrize("mode", [GL_LINE_LOOP, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUADS, GL_POLYGON])
def test_materials_that_change_at_each_vertex_light_as_a_tracked_colour_does(ctx, every_primitive_shows, mode):
    glEnable(GL_LIGHTING)
    drawn = picture(ctx, immediate, mode, lambda color: glMaterialfv(GL_FRONT, GL_EMISSION, color))
    glColorMaterial(GL_FRONT, GL_EMISSION), glEnable(GL_COLOR_MATERIAL)
    np.testing.assert_array_equal(drawn, picture(ctx, a_few_at_a_time, mode))


def test_vertices_do_not_pile_up_until_the_end(ctx):
    glPointSize(2)
    with primitive(GL_POINTS):
        for _ in range(50_000):  # a megabyte of tokens
            glVertex2f(0, 0)
        waiting = len(ctx._target.machine.tokens)
    assert waiting < 50_000 and (ctx.color[31:33, 31:33] == 255).all()


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.uint32])
@pytest.mark.parametrize("count", [1, 16, 17, 18, 33, 200])
def test_indices_of_each_size_choose_their_vertices(ctx, every_primitive_shows, dtype, count):
    indices = np.random.default_rng(count).permutation(count).astype(dtype) + 55
    kind = {1: GL_UNSIGNED_BYTE, 2: GL_UNSIGNED_SHORT, 4: GL_UNSIGNED_INT}[indices.itemsize]
    drawn = picture(ctx, glDrawElements, GL_POINTS, count, kind, indices)
    point_to(PLACES[indices], COLORS[indices])
    np.testing.assert_array_equal(drawn, picture(ctx, glDrawArrays, GL_POINTS, 0, count))


def test_the_outline_of_a_long_polygon_is_a_loop(ctx, every_primitive_shows):
    glDisableClientState(GL_COLOR_ARRAY)
    expected = picture(ctx, arrays, GL_LINE_LOOP)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    np.testing.assert_array_equal(picture(ctx, arrays, GL_POLYGON), expected)
    np.testing.assert_array_equal(picture(ctx, immediate, GL_POLYGON, lambda color: None), expected)


def test_the_stipple_runs_on_through_a_long_strip_in_the_widest_window(new_context):
    ctx, pattern = new_context(16384, 1), 0b1011_0001_1100_1001
    use_window_coordinates(), glEnable(GL_LINE_STIPPLE), glLineStipple(3, pattern)
    places = np.column_stack([np.arange(0, 16384, 2) + 0.5, np.full(8192, 0.5)])
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_DOUBLE, 0, places)
    glDrawArrays(GL_LINE_STRIP, 0, len(places))
    assert_close(ctx.color[0, :16382, 0], 255 * (pattern >> np.arange(16382) // 3 % 16 & 1))


@pytest.mark.parametrize("per_call", [64 * 64 * 60, 4096, 32])
def test_more_than_a_batch_holds_is_all_drawn_in_order(ctx, per_call):
    """The last of each pixel's 60 points sets its red, and each adds one to its stencil value."""
    use_window_coordinates(), glEnable(GL_STENCIL_TEST), glStencilOp(GL_KEEP, GL_KEEP, GL_INCR)
    places = np.tile(np.indices((64, 64))[::-1].reshape(2, -1).T + 0.5, (60, 1))
    colors = np.repeat(np.arange(1, 61) / 255, 4 * 64 * 64)
    point_to(places, colors)
    for first in range(0, len(places), per_call):
        glDrawArrays(GL_POINTS, first, per_call)
    assert (ctx.stencil == 60).all() and (ctx.color == 60).all()


@pytest.mark.parametrize("count", [4, 100_000])
@pytest.mark.parametrize("change", ["client", "indices", "sub data", "data", "map", "delete"])
def test_what_a_draw_reads_may_change_as_soon_as_it_returns(ctx, change, count):
    places, indices = np.zeros((count, 4), np.float32), np.arange(count, dtype=np.uint32)
    places[-4:] = (-1, -1, 0, 1), (1, -1, 0, 1), (1, 1, 0, 1), (-1, 1, 0, 1)
    if change != "client":
        glBindBuffer(GL_ARRAY_BUFFER, 1), glBufferData(GL_ARRAY_BUFFER, places.nbytes, places, GL_STATIC_DRAW)
    add_colors(), glColor4ub(1, 1, 1, 1), glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(4, GL_FLOAT, 0, places if change == "client" else None)
    glDrawElements(GL_QUADS, count, GL_UNSIGNED_INT, indices) if change == "indices" else glDrawArrays(
        GL_QUADS, 0, count
    )
    places[:] = indices[:] = 0
    if change == "sub data":
        glBufferSubData(GL_ARRAY_BUFFER, 0, places.nbytes, places)
    elif change == "data":
        glBufferData(GL_ARRAY_BUFFER, places.nbytes, places, GL_STATIC_DRAW)
    elif change == "map":
        ctypes.memset(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 0, places.nbytes)
    elif change == "delete":
        glDeleteBuffers(1, [1])
    assert (ctx.color == 1).all()
