"""Vertex array objects."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")


def point_object(x):
    """A bound object that draws one point in the bottom row, and the names of its two buffers."""
    name, buffers = glGenVertexArrays(1), glGenBuffers(2)
    glBindVertexArray(name)
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]), glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1])
    glBufferData(GL_ARRAY_BUFFER, np.float32([(-9, -9), (x + 0.5, 0.5)]), GL_STATIC_DRAW)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, np.uint8([1]), GL_STATIC_DRAW)
    glVertexPointer(2, GL_FLOAT, 0, None), glEnableClientState(GL_VERTEX_ARRAY)
    return name, buffers


def columns_drawn(ctx):
    glClear(GL_COLOR_BUFFER_BIT)
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, None)
    return np.flatnonzero(ctx.color[0, :, 0]).tolist()


def test_each_object_has_its_own_arrays_and_element_buffer(ctx):
    use_window_coordinates()
    names = [point_object(x)[0] for x in (3, 7)]
    for name, x in zip(names * 2, (3, 7, 3, 7), strict=True):
        glBindVertexArray(name)
        assert columns_drawn(ctx) == [x]
    glDeleteVertexArrays(names)
    assert not glIsVertexArray(names[0]) and not glIsEnabled(GL_VERTEX_ARRAY)
    assert [glGetIntegerv(GL_VERTEX_ARRAY_BINDING), glGetIntegerv(GL_ELEMENT_ARRAY_BUFFER_BINDING)] == [0, 0]
    assert glGetIntegerv(GL_ARRAY_BUFFER_BINDING)


def test_an_object_keeps_buffers_that_are_deleted_while_it_is_not_bound(ctx):
    use_window_coordinates()
    name, buffers = point_object(5)
    glBindVertexArray(0), glDeleteBuffers(buffers)
    for buffer in buffers:
        glBindBuffer(GL_ARRAY_BUFFER, buffer), glBufferData(GL_ARRAY_BUFFER, bytes(64), GL_STATIC_DRAW)
    glBindVertexArray(name)
    assert columns_drawn(ctx) == [5]


def test_a_pop_binds_the_object_that_was_bound_and_leaves_the_other_alone(ctx):
    use_window_coordinates()
    first, _ = point_object(1)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    second, _ = point_object(2)
    glPopClientAttrib()
    assert glGetIntegerv(GL_VERTEX_ARRAY_BINDING) == first and columns_drawn(ctx) == [1]
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glBindVertexArray(second), glDeleteVertexArrays([first])
    glPopClientAttrib()
    assert not glIsVertexArray(first) and columns_drawn(ctx) == [2]


def test_an_object_needs_a_generated_name_and_arrays_in_buffers():
    with gl_error(GL_INVALID_OPERATION):
        glBindVertexArray(5)
    name = glGenVertexArrays(1)
    assert not glIsVertexArray(name)
    glBindVertexArray(name)
    assert glIsVertexArray(name)
    with gl_error(GL_INVALID_OPERATION, "buffer object"):
        glVertexPointer(2, GL_FLOAT, 0, np.zeros(2, np.float32))
