"""The two render modes that report primitives instead of drawing them."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *


def select(size=64):
    buffer = glSelectBuffer(size)
    glRenderMode(GL_SELECT)
    return buffer


def feed_back(kind=GL_3D, size=256):
    buffer = glFeedbackBuffer(size, kind)
    glRenderMode(GL_FEEDBACK)
    return buffer


def test_a_hit_has_the_names_and_depth_range_of_what_was_drawn_under_them(ctx):
    buffer = select()
    glPushName(7)
    quad(0, 0, 4, 4, z=0.5)
    shape(GL_LINES, [(1, 1, -0.5), (5, 5, 0)])
    glPushName(8)
    shape(GL_POINTS, [(3, 3, -1)])
    glLoadName(9)
    quad(100, 100, 110, 110)
    first, second = glRenderMode(GL_RENDER)
    assert (list(first.names), list(second[2])) == ([7], [7, 8])
    assert_close((first.near, first.far, second[0], second[1]), (0.25, 0.75, 1, 1), 1e-6)
    assert buffer.dtype == np.uint32
    assert buffer[4:9].tolist() == [2, 2**32 - 1, 2**32 - 1, 7, 8]
    assert not ctx.color.any()


def test_a_hits_depths_are_those_of_the_clipped_primitive():
    select()
    shape(GL_LINES, [(-64, 1, 1), (64, 1, -1)])
    ((near, far, names),) = glRenderMode(GL_RENDER)
    assert_close((near, far), (0.5, 1), 1e-6)
    assert list(names) == []


def test_a_culled_polygon_is_no_hit_but_a_raster_position_is():
    glEnable(GL_CULL_FACE)
    select()
    glPushName(1)
    quad(4, 0, 0, 4)
    glLoadName(2)
    glRasterPos2i(3, 3)
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[2]]


def test_names_in_nested_lists_act_once_and_only_in_selection_mode():
    with display_list() as inner:
        glPushName(42)
        quad(8, 8, 16, 16, z=0.5)
    with display_list() as outer:
        glCallLists([inner])
    glCallList(outer)
    assert glGetIntegerv(GL_NAME_STACK_DEPTH) == 0
    select()
    glCallList(outer)
    assert glGetIntegerv(GL_NAME_STACK_DEPTH) == 1
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[42]]


def test_the_name_stack_has_two_ends():
    select()
    with gl_error(GL_INVALID_OPERATION):
        glLoadName(1)
    for name in range(glGetIntegerv(GL_MAX_NAME_STACK_DEPTH)):
        glPushName(name)
    with gl_error(GL_STACK_OVERFLOW):
        glPushName(0)
    glInitNames()
    with gl_error(GL_STACK_UNDERFLOW):
        glPopName()
    assert glRenderMode(GL_RENDER) == []


@pytest.mark.parametrize("mode", [GL_SELECT, GL_FEEDBACK])
def test_a_mode_needs_its_buffer_first(mode):
    with gl_error(GL_INVALID_OPERATION):
        glRenderMode(mode)
    assert glRenderMode(GL_RENDER) == 0


@pytest.mark.parametrize("enter", [select, feed_back])
def test_a_buffer_cannot_be_replaced_while_in_use(enter):
    enter()
    with gl_error(GL_INVALID_OPERATION):
        enter()


@pytest.mark.parametrize("enter", [select, feed_back])
def test_an_overflow_is_reported_on_leaving_the_mode(enter):
    enter(size=2)
    quad(0, 0, 4, 4)
    with gl_error(GL_STACK_OVERFLOW):
        glRenderMode(GL_RENDER)
    assert glGetIntegerv(GL_RENDER_MODE) == GL_RENDER


def test_feedback_gives_a_token_for_each_primitive_in_order(ctx):
    feed_back()
    shape(GL_POINTS, [(1, 2)])
    glPassThrough(2.5)
    shape(GL_TRIANGLES, [(0, 0), (8, 0), (8, 8, 0.5)])
    glBitmap(1, 1, 0, 0, 0, 0, b"\x80")
    draw([[RED]])
    glCopyPixels(0, 0, 1, 1, GL_COLOR)
    point, marker, polygon, *pixels = glRenderMode(GL_RENDER)
    assert (point[0], tuple(marker), polygon[0]) == (GL_POINT_TOKEN, (GL_PASS_THROUGH_TOKEN, 2.5), GL_POLYGON_TOKEN)
    assert_close([vertex.vertex for vertex in polygon[1:]], [(0, 0, 0.5), (8, 0, 0.5), (8, 8, 0.25)], 1e-5)
    assert (point[1].color, point[1].texture) == (None, None)
    assert [record[0] for record in pixels] == [GL_BITMAP_TOKEN, GL_DRAW_PIXEL_TOKEN, GL_COPY_PIXEL_TOKEN]
    assert not ctx.color.any()


def test_fed_back_lines_are_clipped_and_say_when_the_stipple_restarts():
    glEnable(GL_LINE_STIPPLE)
    feed_back(GL_2D)
    shape(GL_LINE_STRIP, [(1, 1), (9, 1), (9, 99)])
    first, second = glRenderMode(GL_RENDER)
    assert (first[0], second[0]) == (GL_LINE_RESET_TOKEN, GL_LINE_TOKEN)
    assert_close(second[2].vertex, (9, 64), 1e-4)


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        (GL_2D, [1, 2]),
        (GL_3D, [1, 2, 0.5]),
        (GL_3D_COLOR, [1, 2, 0.5, 0.25, 0.5, 0.75, 1]),
        (GL_3D_COLOR_TEXTURE, [1, 2, 0.5, 0.25, 0.5, 0.75, 1, 5, 6, 0, 1]),
        (GL_4D_COLOR_TEXTURE, [1, 2, 0.5, 1, 0.25, 0.5, 0.75, 1, 5, 6, 0, 1]),
    ],
)
def test_the_type_decides_what_a_fed_back_vertex_holds(kind, values):
    buffer = feed_back(kind, 1 + len(values))
    glColor3f(0.25, 0.5, 0.75)
    glTexCoord2f(5, 6)
    shape(GL_POINTS, [(1, 2)])
    ((_, vertex),) = glRenderMode(GL_RENDER)
    assert_close(buffer, [GL_POINT_TOKEN, *values], 1e-5)
    assert_close(
        np.hstack([part for part in (vertex.vertex, vertex.color, vertex.texture) if part is not None]), values, 1e-5
    )
