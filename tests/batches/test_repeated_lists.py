"""A list that is called again is not run again, but must do just what its commands would."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import display_list, enable_texture, gl_error, noise, quad, upload

WATCHED = """
    MODELVIEW_MATRIX MODELVIEW_STACK_DEPTH PROJECTION_MATRIX TEXTURE_MATRIX MATRIX_MODE CURRENT_COLOR BLEND BLEND_SRC
    SHADE_MODEL TEXTURE_BINDING_2D TEXTURE_2D ACTIVE_TEXTURE LINE_WIDTH DITHER COLOR_MATERIAL TEXTURE_COORD_ARRAY
""".split()  # noqa: SIM905


def body():
    glPushMatrix(), glTranslatef(0.1, 0.2, 0), quad(-0.9, -0.9, -0.3, -0.3), glPopMatrix(), glRotatef(20, 0, 0, 1)
    glEnable(GL_TEXTURE_2D), glBindTexture(GL_TEXTURE_2D, 1), quad(0, 0, 0.6, 0.6), glDisable(GL_TEXTURE_2D)
    glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE), glColor3f(0.2, 0.1, 0.3), glCallList(2), glDisable(GL_BLEND)
    glShadeModel(GL_FLAT), glLineWidth(2), glDisable(GL_DITHER), glEnable(GL_TEXTURE_COORD_ARRAY), glCallLists([2])


def define(name, commands):
    glNewList(name, GL_COMPILE), commands(), glEndList()


def in_mode(mode, call):
    buffer = glSelectBuffer(64) if mode == GL_SELECT else glFeedbackBuffer(999, GL_3D_COLOR)
    glRenderMode(mode), glPushName(7), call(), call(), glRenderMode(GL_RENDER)
    return np.array(buffer).tolist()


def while_compiling(call):
    with display_list(GL_COMPILE_AND_EXECUTE) as name:
        glColor3f(0, 1, 0), call(), call(), glColor3f(1, 0, 0)
    glCallList(name)


CHANGES = {
    "nothing": lambda call: None,
    "what it sets": lambda call: (glShadeModel(GL_SMOOTH), glLineWidth(1), glEnable(GL_DITHER), glBlendFunc(0, 0)),
    "what it inherits": lambda call: (glColor3f(1, 0, 0), glViewport(8, 8, 16, 16), glEnable(GL_LIGHTING)),
    "tracking": lambda call: (glEnable(GL_LIGHTING), glEnable(GL_COLOR_MATERIAL)),
    "texels": lambda call: upload(noise(4, 4, 4)[::-1]),
    "the texture's size": lambda call: upload(noise(2, 2, 4)),
    "a texture parameter": lambda call: glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR),
    "a deleted texture": lambda call: glDeleteTextures([1]),
    "the inner list": lambda call: define(2, lambda: glRectf(-1, 0, 0, 1)),
    "the inner list, to a bitmap": lambda call: define(2, lambda: glBitmap(8, 1, 0, 0, 3, 3, b"\xff")),
    "a deleted inner list": lambda call: glDeleteLists(2, 1),
    "the list base": lambda call: glListBase(5),
    "the projection mode": lambda call: glMatrixMode(GL_PROJECTION),
    "the texture mode": lambda call: glMatrixMode(GL_TEXTURE),
    "the active units": lambda call: (glActiveTexture(GL_TEXTURE1), glClientActiveTexture(GL_TEXTURE1)),
    "the client's unit": lambda call: glClientActiveTexture(GL_TEXTURE1),
    "the stack's depth": lambda call: (glPushMatrix(), glScalef(0.5, 0.5, 1), call(), call(), glPopMatrix()),
    "pushed attributes": lambda call: (glPushAttrib(GL_ALL_ATTRIB_BITS), glLineWidth(5), call(), glPopAttrib()),
    "selection": lambda call: in_mode(GL_SELECT, call),
    "feedback": lambda call: in_mode(GL_FEEDBACK, call),
    "compiling": while_compiling,
}


def outcome(new_context, change, call):
    ctx = new_context(32, 32)
    glBindTexture(GL_TEXTURE_2D, 1), upload(noise(4, 4, 4)), enable_texture()
    define(1, body), define(2, lambda: glRectf(-0.5, -0.5, 0.5, 0.5))
    call(), call(), call()
    found = change(call)
    call(), call(), quad(0.5, -1, 1, -0.5)
    state = {name: np.ravel(glGetDoublev(getattr(softgl.gl, f"GL_{name}"))).tolist() for name in WATCHED}
    return ctx.color.tobytes(), state, found if isinstance(found, list) else None


@pytest.mark.filterwarnings("ignore::softgl.GLWarning")
@pytest.mark.parametrize("name", CHANGES)
def test_a_list_equals_its_commands_after_a_change_to(new_context, name):
    assert outcome(new_context, CHANGES[name], lambda: glCallList(1)) == outcome(new_context, CHANGES[name], body)


def test_a_list_that_pushes_fails_just_when_the_stack_is_full_and_each_time(ctx):
    define(1, lambda: [glPushMatrix(), *(glTranslatef(1, 0, 0) for _ in range(6))])
    most = glGetIntegerv(GL_MAX_MODELVIEW_STACK_DEPTH)
    for _ in range(most - 1):
        glCallList(1), glPopMatrix(), glCallList(1)
    for _ in range(3):
        with gl_error(GL_STACK_OVERFLOW):
            glCallList(1)
    assert glGetIntegerv(GL_MODELVIEW_STACK_DEPTH) == most
    assert glGetDoublev(GL_MODELVIEW_MATRIX)[3, 0] == 6 * (most + 2)


def test_a_list_that_is_redefined_or_deleted_has_still_drawn(ctx):
    for strip in range(4):
        define(1, lambda: [(glShadeModel(GL_FLAT), glRectf(-1, -1, 1, -0.5)) for _ in range(40)])
        glLoadIdentity(), glTranslatef(0, strip / 2, 0), glCallList(1), glCallList(1), glCallList(1)
    glDeleteLists(1, 1)
    assert (ctx.color == 255).all()
