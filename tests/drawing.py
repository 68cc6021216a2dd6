"""Small pictures, and ways to draw and check them. Images are indexed [y, x], with row 0 at the bottom."""

from contextlib import contextmanager

import numpy as np
import pytest

import softgl
from softgl import gl
from softgl.gl import *

BLANK, WHITE = (0, 0, 0, 0), (255, 255, 255, 255)
RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
CHANNELS = ("RED", "GREEN", "BLUE", "ALPHA")


def enum(name):
    return getattr(gl, f"GL_{name}")


def noise(*shape):
    """Repeatable bytes, none of them 0."""
    return np.random.default_rng(shape).integers(1, 256, shape, np.uint8)


def assert_close(actual, expected, tolerance=0.0):
    actual = np.asarray(actual, np.float64)
    assert actual.size
    np.testing.assert_allclose(actual, np.broadcast_to(expected, actual.shape), rtol=0, atol=tolerance)


def assert_only(buffer, image, x=0, y=0):
    """`buffer` is zero but for `image`, whose lower left corner is at (x, y)."""
    image, expected = np.asarray(image), np.zeros_like(buffer)
    expected[y : y + image.shape[0], x : x + image.shape[1]] = image
    np.testing.assert_array_equal(buffer, expected)


@contextmanager
def gl_error(code, match=None):
    with pytest.raises(softgl.GLError, match=match) as caught:
        yield caught
    assert caught.value.err == code


@contextmanager
def primitive(mode):
    glBegin(mode)
    yield
    glEnd()


@contextmanager
def display_list(mode=GL_COMPILE):
    name = glGenLists(1)
    glNewList(name, mode)
    yield name
    glEndList()


def use_window_coordinates():
    """One unit is one pixel of the viewport, and window depth is (1 - z) / 2."""
    width, height = glGetIntegerv(GL_VIEWPORT)[2:]
    glMatrixMode(GL_PROJECTION)
    glOrtho(0, width, 0, height, -1, 1)
    glMatrixMode(GL_MODELVIEW)


def add_colors():
    """Blend so that a pixel drawn twice shows it."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_ONE, GL_ONE)


def shape(mode, points):
    with primitive(mode):
        for point in points:
            glVertex(*point)


def quad(left, bottom, right, top, z=0.0):
    """A rectangle with the whole of a texture on it."""
    with primitive(GL_QUADS):
        for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
            glTexCoord2f(s, t)
            glVertex3f((left, right)[s], (bottom, top)[t], z)


def draw(image, format=GL_RGBA, kind=GL_UNSIGNED_BYTE):
    height, width = np.shape(image)[:2]
    glDrawPixels(width, height, format, kind, image)


def read(width, height=1, format=GL_RGBA, kind=GL_UNSIGNED_BYTE):
    """The lower left corner of the window, through glReadPixels."""
    dtypes = {GL_UNSIGNED_BYTE: "u1", GL_UNSIGNED_SHORT: "u2", GL_UNSIGNED_INT: "u4", GL_FLOAT: "f4"}
    dtypes |= {GL_BYTE: "i1", GL_SHORT: "i2", GL_INT: "i4"}
    out = np.zeros((height, width, 4) if format == GL_RGBA else (height, width), dtypes[kind])
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT)
    glPixelStorei(GL_PACK_ALIGNMENT, 1)
    glReadPixels(0, 0, width, height, format, kind, out)
    glPopClientAttrib()
    return out


def upload(image, internal=GL_RGBA8, format=GL_RGBA, kind=GL_UNSIGNED_BYTE, level=0, target=GL_TEXTURE_2D):
    height, width = np.shape(image)[:2]
    glTexImage2D(target, level, internal, width, height, 0, format, kind, image)


def texels(level=0, target=GL_TEXTURE_2D):
    sides = {GL_TEXTURE_1D: ["WIDTH"], GL_TEXTURE_3D: ["DEPTH", "HEIGHT", "WIDTH"]}.get(target, ["HEIGHT", "WIDTH"])
    out = np.zeros([glGetTexLevelParameteriv(target, level, enum(f"TEXTURE_{side}")) for side in sides] + [4], np.uint8)
    glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_BYTE, out)
    return out


def enable_texture(filter=GL_NEAREST, target=GL_TEXTURE_2D):
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter)
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_LINEAR if filter == GL_LINEAR else GL_NEAREST)
    glEnable(target)


def set_map(name, values):
    glPixelMapfv(enum(f"PIXEL_MAP_{name}"), len(values), values)


def set_palette(colors):
    for name, column in zip("RGBA", np.transpose(colors), strict=True):
        set_map(f"I_TO_{name}", column / 255)
