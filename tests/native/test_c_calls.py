"""Calls from C wait in a queue. Nobody should be able to tell."""

import _thread
import ctypes
import gc
import re
import threading

import numpy as np
import pytest

import softgl
from softgl import gl
from softgl._generated import registry
from softgl.cabi import get_proc_address
from softgl.gl import *

_ATTRIBUTES = {
    "Color": GL_CURRENT_COLOR,
    "SecondaryColor": GL_CURRENT_SECONDARY_COLOR,
    "Normal": GL_CURRENT_NORMAL,
    "TexCoord": GL_CURRENT_TEXTURE_COORDS,
    "Index": GL_CURRENT_INDEX,
    "FogCoord": GL_CURRENT_FOG_COORD,
    "EdgeFlag": GL_EDGE_FLAG,
}


class C:
    def __getattr__(self, name):
        result, parameters = registry.COMMANDS[name]
        types = [ctypes.c_void_p if "*" in kind else getattr(gl, kind) for _, kind, _ in parameters]
        return ctypes.CFUNCTYPE(getattr(gl, result, None), *types)(get_proc_address(name))


c = C()


def floats(*values):
    return (GLfloat * len(values))(*values)


def arguments_for(name):
    """Numbers that need all of their type's bits."""
    parameters = registry.COMMANDS[name][1]
    kind = getattr(gl, parameters[0][1].removeprefix("const ").strip(" *"))
    count = int(parameters[0][2] or len(parameters))
    if kind in (GLfloat, GLdouble):
        values = [0.1, -2.7, 1e10, 3.3]
    else:
        limits = np.iinfo(np.dtype(kind))
        values = [limits.max - 2, limits.min, limits.max, 5]
    return [(kind * count)(*values[:count])] if parameters[0][2] else values[:count]


@pytest.mark.parametrize("stem", _ATTRIBUTES)
def test_attributes_convert_as_in_python(new_context, stem):
    names = [name for name in registry.COMMANDS if re.fullmatch(rf"gl{stem}\d?(u?[bsi]|f|d)?v?", name)]
    ours, theirs = new_context(), softgl.GLContext(1, 1)
    assert names
    for name in names:
        getattr(c, name)(*arguments_for(name))
        getattr(theirs, name)(*arguments_for(name))
        assert np.array_equal(ours.glGetDoublev(_ATTRIBUTES[stem]), theirs.glGetDoublev(_ATTRIBUTES[stem])), name


def test_vectors_are_read_at_the_call(ctx):
    values, matrix = floats(0.25, 0.5, 0.75, 1), (GLdouble * 16)(*range(16))
    c.glMaterialfv(GL_FRONT, GL_DIFFUSE, values)
    c.glMaterialfv(GL_FRONT, GL_SHININESS, floats(7))
    c.glClipPlane(GL_CLIP_PLANE0, (GLdouble * 4)(1, 2, 3, 4))
    c.glLoadMatrixd(matrix)
    values[0] = matrix[0] = 99
    assert glGetMaterialfv(GL_FRONT, GL_DIFFUSE).tolist() == [0.25, 0.5, 0.75, 1]
    assert glGetMaterialfv(GL_FRONT, GL_SHININESS) == 7
    assert glGetClipPlane(GL_CLIP_PLANE0).tolist() == [1, 2, 3, 4]
    assert glGetFloatv(GL_MODELVIEW_MATRIX).ravel().tolist() == list(range(16))


def test_arrays_are_read_at_the_call(ctx):
    corners = floats(-1, -1, 3, -1, -1, 3)
    c.glEnableClientState(GL_VERTEX_ARRAY)
    c.glVertexPointer(2, GL_FLOAT, 0, corners)
    c.glDrawArrays(GL_TRIANGLES, 0, 3)
    corners[:] = [0] * 6
    assert ctx.color.min() == 255


@pytest.mark.parametrize("by_method", [False, True])
def test_the_two_faces_keep_their_order(ctx, by_method):
    python = ctx if by_method else gl
    c.glColor3f(1, 0, 0)
    python.glColor3f(0, 1, 0)
    c.glBegin(GL_QUADS)
    python.glVertex2f(-1, -1)
    c.glVertex2i(0, -1)
    python.glVertex2f(0, 1)
    c.glVertex3dv((GLdouble * 3)(-1, 1, 0))
    python.glEnd()
    python.glColor3f(1, 0, 0)
    c.glColor3ub(0, 0, 255)
    c.glRectfv(floats(0, -1), floats(1, 1))
    assert (ctx.color[:, :32] == (0, 255, 0, 255)).all() and (ctx.color[:, 32:] == (0, 0, 255, 255)).all()


def test_a_list_longer_than_the_queue_is_recorded_whole(ctx):
    vertex = c.glVertex2f
    c.glNewList(1, GL_COMPILE)
    c.glBegin(GL_POINTS)
    for y, x in np.ndindex(64, 64):
        vertex((x + 0.5) / 32 - 1, (y + 0.5) / 32 - 1)
    c.glEnd()
    c.glEndList()
    assert ctx.color.max() == 0
    c.glCallList(1)
    assert ctx.color.min() == 255


def test_calls_stay_with_the_context_that_was_current(new_context):
    first = new_context()
    c.glLineWidth(2)
    second = new_context()
    c.glLineWidth(3)
    assert (first.glGetFloatv(GL_LINE_WIDTH), second.glGetFloatv(GL_LINE_WIDTH)) == (2, 3)


def test_a_context_takes_its_calls_to_another_thread(ctx):
    def go_on():
        ctx.make_current()
        c.glScalef(2, 2, 2)

    c.glTranslatef(1, 0, 0)
    thread = threading.Thread(target=go_on)
    thread.start()
    thread.join()
    c.glTranslatef(0, 1, 0)
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3].tolist() == [1, 2, 0, 1]


def test_a_call_for_a_context_that_another_thread_closed_does_nothing(ctx, capfd):
    c.glEnable(GL_BLEND)
    thread = threading.Thread(target=ctx.close)
    thread.start()
    thread.join()
    c.glEnable(GL_BLEND)
    assert c.glIsEnabled(GL_BLEND) == 0
    assert capfd.readouterr().err == ""


def test_a_call_that_fails_does_not_stop_those_behind_it(ctx):
    c.glLineWidth(-1)
    c.glLightfv(GL_LIGHT0, GL_AMBIENT, None)
    c.glPointSize(5)
    assert (glGetFloatv(GL_POINT_SIZE), c.glGetError(), c.glGetError()) == (5, GL_INVALID_VALUE, GL_NO_ERROR)


def test_no_destructor_runs_inside_a_call(ctx):
    seen = []
    ctx._target.machine.on_finish = lambda: seen.append(gc.isenabled())
    c.glFinish()
    assert seen == [False] and gc.isenabled()


def test_ctrl_c_inside_a_call_reaches_the_program(ctx, ctrl_c):
    def interrupted():
        _thread.interrupt_main()
        glGetError()

    ctx._target.machine.on_finish = interrupted
    with pytest.raises(KeyboardInterrupt):
        c.glFinish()
        pytest.fail("the program went on")


def test_leaving_a_context_spares_the_thread_that_has_taken_it_over(ctx):
    def take_over():
        ctx.make_current()
        c.glLineWidth(2)

    c.glLineWidth(3)
    thread = threading.Thread(target=take_over)
    thread.start()
    thread.join()
    with softgl.GLContext(1, 1):
        assert ctx._target.machine.state[GL_LINE_WIDTH] == 3, "this thread ran the other's calls"
    assert glGetFloatv(GL_LINE_WIDTH) == 2
