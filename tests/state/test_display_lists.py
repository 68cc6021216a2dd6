"""What a display list records, and when it acts."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")


def define_step(name, distance):
    """A list whose calls can be added up with `travelled`."""
    glNewList(name, GL_COMPILE)
    glTranslatef(distance, 0, 0)
    glEndList()


def travelled():
    return glGetFloatv(GL_MODELVIEW_MATRIX)[3, 0]


@pytest.mark.parametrize(("mode", "at_once"), [(GL_COMPILE, 0), (GL_COMPILE_AND_EXECUTE, 1)])
def test_a_list_acts_when_called_and_while_compiled_only_if_asked(mode, at_once):
    with display_list(mode) as name:
        glTranslatef(1, 0, 0)
        assert (glGetIntegerv(GL_LIST_INDEX), glGetIntegerv(GL_LIST_MODE)) == (name, mode)
    assert travelled() == at_once
    glCallList(name)
    assert travelled() == at_once + 1


def test_generated_names_are_a_free_run_of_empty_lists():
    define_step(2, 1)
    first = glGenLists(3)
    assert first > 2
    assert [glIsList(first + i) for i in range(4)] == [1, 1, 1, 0]
    assert glGenLists(0) == 0
    glDeleteLists(first, 2)
    assert [glIsList(first + i) for i in range(3)] == [0, 0, 1]


def test_a_list_is_replaced_only_when_its_new_definition_ends():
    define_step(1, 1)
    glNewList(1, GL_COMPILE_AND_EXECUTE)
    glCallList(1)
    assert travelled() == 1
    glEndList()


def test_a_nested_list_is_looked_up_when_it_is_called():
    with display_list() as outer:
        glCallList(50)
    for distance, total in (1, 1), (10, 11):
        define_step(50, distance)
        glCallList(outer)
        assert travelled() == total
    glDeleteLists(50, 1)
    glCallList(outer)
    assert travelled() == 11


def test_nesting_stops_at_sixty_four():
    with display_list() as name:
        glTranslatef(1, 0, 0)
        glCallList(name)
    glCallList(name)
    assert travelled() == glGetIntegerv(GL_MAX_LIST_NESTING) == 64


@pytest.mark.parametrize(
    ("kind", "data", "offset"),
    [
        (GL_BYTE, np.int8([-2]), -2),
        (GL_UNSIGNED_BYTE, b"\xfe", 254),
        (GL_SHORT, np.int16([-300]), -300),
        (GL_UNSIGNED_INT, np.uint32([70000]), 70000),
        (GL_FLOAT, np.float32([3]), 3),
        (GL_2_BYTES, b"\1\2", 0x102),
        (GL_3_BYTES, b"\1\2\3", 0x10203),
        (GL_4_BYTES, b"\1\2\3\4", 0x1020304),
    ],
)
def test_call_lists_adds_the_base_in_effect_when_it_runs(kind, data, offset):
    define_step(1000 + offset, 1)
    with display_list() as name:
        glCallLists(1, kind, data)
    glListBase(1000)
    glCallList(name)
    assert travelled() == 1


def test_an_image_is_unpacked_and_copied_when_compiled(ctx):
    image = noise(2, 4, 4)
    with display_list() as name:
        glPixelStorei(GL_UNPACK_ROW_LENGTH, 4)
        glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, image)
    assert not ctx.color.any()
    image[:] = 0
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 3)
    glCallList(name)
    assert_only(ctx.color, noise(2, 4, 4)[:, :2])
    assert glGetIntegerv(GL_UNPACK_ROW_LENGTH) == 3


def test_vectors_matrices_and_arrays_are_copied_when_compiled(ctx):
    color, matrix, points = np.float32([1, 0, 0]), np.eye(4, dtype=np.float32), np.float32([(0.5, 0.5)])
    use_window_coordinates()
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, points)
    with display_list() as name:
        glColor3fv(color)
        glMultMatrixf(matrix)
        glDrawArrays(GL_POINTS, 0, 1)
    color[:], matrix[:], points[:] = 0, 0, 9
    glDisableClientState(GL_VERTEX_ARRAY)
    glCallList(name)
    assert_only(ctx.color, [[RED]])


def test_reads_queries_proxies_and_client_state_act_at_once_and_are_not_recorded():
    draw([[RED]])
    out = np.zeros(4, np.uint8)
    with display_list() as name:
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, out)
        glEnableClientState(GL_VERTEX_ARRAY)
        glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
        assert glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 4
        assert glIsEnabled(GL_VERTEX_ARRAY)
    assert_close(out, RED)
    out[:] = 0
    glDisableClientState(GL_VERTEX_ARRAY)
    glCallList(name)
    assert not out.any()
    assert not glIsEnabled(GL_VERTEX_ARRAY)


@pytest.mark.parametrize(
    ("code", "command", "arguments"),
    [
        (GL_INVALID_ENUM, glPixelTransferf, (GL_BLEND, 1)),
        (GL_INVALID_VALUE, glPixelMapfv, (GL_PIXEL_MAP_I_TO_I, 3, [0, 1, 2])),
        (GL_INVALID_OPERATION, glDrawPixels, (1, 1, GL_RED, GL_UNSIGNED_SHORT_5_6_5, bytes(4))),
        (GL_INVALID_VALUE, glDrawPixels, (-1, 1, GL_RED, GL_UNSIGNED_BYTE, bytes(4))),
        (GL_INVALID_ENUM, glLightfv, (GL_LIGHT0, GL_BLEND, [0] * 4)),
        (GL_INVALID_ENUM, glBegin, (99,)),
        (GL_STACK_UNDERFLOW, glPopMatrix, ()),
    ],
)
def test_a_recorded_commands_error_arises_when_the_list_runs(code, command, arguments):
    with display_list() as name:
        command(*arguments)
    with gl_error(code):
        glCallList(name)


def test_a_list_runs_on_after_a_recorded_error(new_context):
    new_context(errors="record")
    with display_list() as name:
        glPopMatrix()
        glTranslatef(1, 0, 0)
    glCallList(name)
    assert (glGetError(), travelled()) == (GL_STACK_UNDERFLOW, 1)


def test_a_list_inherits_current_values_and_leaves_its_own(ctx):
    use_window_coordinates()
    with display_list() as name, primitive(GL_POINTS):
        glVertex2f(0.5, 0.5)
        glColor3f(0, 1, 0)
        glVertex2f(1.5, 0.5)
        glColor3f(0, 0, 1)
    assert_close(glGetFloatv(GL_CURRENT_COLOR), 1)
    glColor3f(1, 0, 0)
    glCallList(name)
    assert_only(ctx.color, [[RED, GREEN]])
    assert_close(glGetFloatv(GL_CURRENT_COLOR), (0, 0, 1, 1))


def test_a_primitive_can_be_spread_over_several_lists(ctx):
    use_window_coordinates()
    with display_list() as begin:
        glBegin(GL_QUADS)
        glVertex2i(0, 0)
    with display_list() as middle:
        glVertex2i(2, 1)
    with display_list() as end:
        glVertex2i(0, 1)
        glEnd()
    glCallList(begin)
    glVertex2i(2, 0)
    glCallLists([middle, end])
    assert_only(ctx.color, [[WHITE, WHITE]])


def test_lists_do_not_nest_in_definition_and_need_a_name_and_mode():
    for code, command, arguments in (
        (GL_INVALID_VALUE, glNewList, (0, GL_COMPILE)),
        (GL_INVALID_ENUM, glNewList, (1, GL_RENDER)),
        (GL_INVALID_OPERATION, glEndList, ()),
        (GL_INVALID_VALUE, glGenLists, (-1,)),
        (GL_INVALID_VALUE, glDeleteLists, (1, -1)),
    ):
        with gl_error(code):
            command(*arguments)
    with display_list(), gl_error(GL_INVALID_OPERATION):
        glNewList(9, GL_COMPILE)
