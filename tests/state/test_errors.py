"""The two ways of reporting errors."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *
from tests.state.variables import VARIABLES

BAD_CALLS = [
    (GL_INVALID_ENUM, glBlendFunc, (GL_SRC_ALPHA, GL_LESS)),
    (GL_INVALID_ENUM, glBlendFunc, (GL_SRC_ALPHA, GL_SRC_ALPHA_SATURATE)),
    (GL_INVALID_ENUM, glBlendEquation, (GL_ONE,)),
    (GL_INVALID_ENUM, glStencilOp, (GL_INCR, GL_INCR, GL_LESS)),
    (GL_INVALID_ENUM, glStencilFunc, (GL_KEEP, 1, 1)),
    (GL_INVALID_ENUM, glAlphaFunc, (GL_KEEP, 1)),
    (GL_INVALID_ENUM, glDepthFunc, (GL_KEEP,)),
    (GL_INVALID_ENUM, glLogicOp, (GL_KEEP,)),
    (GL_INVALID_ENUM, glMatrixMode, (GL_MODELVIEW_MATRIX,)),
    (GL_INVALID_ENUM, glPolygonMode, (GL_FRONT, GL_LINES)),
    (GL_INVALID_ENUM, glColorMaterial, (GL_FRONT, GL_SHININESS)),
    (GL_INVALID_ENUM, glLightf, (GL_LIGHT0 + 8, GL_SPOT_CUTOFF, 1)),
    (GL_INVALID_ENUM, glLightf, (GL_LIGHT0, GL_SHININESS, 1)),
    (GL_INVALID_ENUM, glTexGeni, (GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP)),
    (GL_INVALID_ENUM, glTexEnvi, (GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB)),
    (GL_INVALID_ENUM, glHint, (GL_FOG_HINT, GL_FOG)),
    (GL_INVALID_ENUM, glVertexPointer, (2, GL_UNSIGNED_BYTE, 0, bytes(8))),
    (GL_INVALID_VALUE, glVertexPointer, (5, GL_SHORT, 0, bytes(10))),
    (GL_INVALID_VALUE, glTexEnvf, (GL_TEXTURE_ENV, GL_RGB_SCALE, 3)),
    (GL_INVALID_VALUE, glMaterialf, (GL_FRONT_AND_BACK, GL_SHININESS, 129)),
    (GL_INVALID_VALUE, glFogf, (GL_FOG_DENSITY, -1)),
    (GL_INVALID_VALUE, glViewport, (1, 1, 4, -4)),
    (GL_INVALID_VALUE, glScissor, (1, 1, -4, 4)),
    (GL_INVALID_VALUE, glLineWidth, (0,)),
    (GL_INVALID_VALUE, glPointSize, (-1,)),
    (GL_INVALID_VALUE, glMapGrid1f, (0, 2, 3)),
    (GL_INVALID_VALUE, glDrawArrays, (GL_POINTS, 0, -1)),
    (GL_INVALID_VALUE, glClear, (GL_FOG_BIT,)),
]
each_bad_call = pytest.mark.parametrize(
    ("code", "command", "arguments"), BAD_CALLS, ids=lambda value: getattr(value, "__name__", "")
)


def state():
    return np.hstack([np.ravel(variable.get()) for variable in VARIABLES])


@each_bad_call
def test_a_bad_call_raises_with_its_name_and_changes_nothing(ctx, code, command, arguments):
    before = state()
    with gl_error(code, command.__name__):
        command(*arguments)
    assert glGetError() == GL_NO_ERROR
    assert_close(state(), before)


@each_bad_call
def test_a_bad_call_can_be_recorded_instead(new_context, code, command, arguments):
    new_context(errors="record")
    command(*arguments)
    assert (glGetError(), glGetError()) == (code, GL_NO_ERROR)


def test_the_first_recorded_error_waits_and_later_calls_still_act(new_context):
    new_context(errors="record")
    glLineWidth(-1)
    glPopMatrix()
    glLineWidth(2)
    assert (glGetError(), glGetError(), glGetFloatv(GL_LINE_WIDTH)) == (GL_INVALID_VALUE, GL_NO_ERROR, 2)


def test_a_message_names_the_call_the_argument_and_its_enum(ctx):
    with gl_error(GL_INVALID_ENUM) as caught:
        glPixelTransferf(GL_UNPACK_ALIGNMENT, 1)
    for part in "glPixelTransferf", "pname", "GL_UNPACK_ALIGNMENT", "GL_INVALID_ENUM":
        assert part in str(caught.value)
    assert caught.value.baseOperation.__name__ == "glPixelTransferf"


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        (glEnable, (GL_BLEND,)),
        (glIsEnabled, (GL_BLEND,)),
        (glGetFloatv, (GL_CURRENT_COLOR,)),
        (glClear, (GL_COLOR_BUFFER_BIT,)),
        (glLoadIdentity, ()),
        (glTranslatef, (1, 2, 3)),
        (glPushAttrib, (GL_FOG_BIT,)),
        (glRasterPos2i, (0, 0)),
        (glRecti, (0, 0, 1, 1)),
        (glLightf, (GL_LIGHT0, GL_SPOT_CUTOFF, 1)),
        (glBindTexture, (GL_TEXTURE_2D, 0)),
        (glDrawPixels, (1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes(4))),
        (glReadPixels, (0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)),
        (glNewList, (1, GL_COMPILE)),
        (glFinish, ()),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_only_vertex_commands_are_allowed_between_begin_and_end(ctx, command, arguments):
    with primitive(GL_POINTS), gl_error(GL_INVALID_OPERATION, "glBegin"):
        command(*arguments)


def test_one_number_for_a_vector_parameter_is_padded_with_zeros_as_mesa_does(ctx):
    with pytest.warns(softgl.GLWarning, match="use the v form"):
        glLightf(GL_LIGHT0, GL_POSITION, 3)
    assert glGetLightfv(GL_LIGHT0, GL_POSITION).tolist() == [3, 0, 0, 0]
