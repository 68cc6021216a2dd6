"""What the sample calls are made of."""

from typing import Any, NamedTuple

import numpy as np
from OpenGL import GL
from OpenGL.GL import *

SIZE = 8


class Out(NamedTuple):
    """An output of so many values."""

    count: int
    dtype: str | None = None


class Sample(NamedTuple):
    arguments: tuple[Any, ...]
    see: Any
    before: Any
    after: Any


def calls(*steps):
    """A function that makes the calls, each a function and its arguments, and returns the last result."""
    return lambda: [function(*arguments) for function, *arguments in steps][-1]


def u8(values):
    return np.array(values, "u1")


def f32(values):
    return np.array(values, "f4")


def picture():
    room = np.zeros((SIZE, SIZE, 3), "u1")
    glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE, room)
    return room


def bound(generate, bind, *target):
    """A function that binds a new object and returns its name."""

    def make():
        name = int(np.ravel(generate(1))[0])
        bind(*target, name)
        return name

    return make


def is_bound(binding):
    return lambda: glGetIntegerv(binding) != 0


TEXEL, BYTES = u8([10, 20, 30, 40]), (GL_RGBA, GL_UNSIGNED_BYTE)
CORNERS, TRIANGLE = f32([-1, -1, 3, -1, -1, 3]), np.arange(3, dtype="u2")
RECTANGLE = glRectf, -1, -1, 1, 1
PAINTED = calls((glColor3f, 0, 1, 0), RECTANGLE)
new_buffer = bound(glGenBuffers, glBindBuffer, GL_ARRAY_BUFFER)
new_framebuffer = bound(glGenFramebuffers, glBindFramebuffer, GL_FRAMEBUFFER)
new_renderbuffer = bound(glGenRenderbuffers, glBindRenderbuffer, GL_RENDERBUFFER)
new_vertex_array = bound(glGenVertexArrays, glBindVertexArray)


def new_texture(target=GL_TEXTURE_2D):
    name = bound(glGenTextures, glBindTexture, target)()
    dimensions = {GL_TEXTURE_1D: 1, GL_TEXTURE_2D: 2, GL_TEXTURE_3D: 3}[target]
    getattr(GL, f"glTexImage{dimensions}D")(target, 0, GL_RGBA8, *[1] * dimensions, 0, *BYTES, b"abcd")
    return name


def new_query():
    name = bound(glGenQueries, glBeginQuery, GL_SAMPLES_PASSED)()
    glRectf(-1, -1, 1, 1)
    glEndQuery(GL_SAMPLES_PASSED)
    return name


def control_point(target):
    glGetMapfv(target, GL_COEFF, point := f32([0, 0, 0]))
    return point


def new_list():
    calls((glNewList, 1, GL_COMPILE), RECTANGLE, (glEndList,))()
    return 1
