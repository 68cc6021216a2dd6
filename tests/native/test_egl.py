import ctypes
from types import SimpleNamespace

import numpy as np
import pytest

import softgl
from softgl._hosting.libraries.modules import contents_of
from softgl.gl import *

egl = SimpleNamespace(**{name.removeprefix("EGL_"): value for name, value in contents_of("OpenGL.EGL").items()})


@pytest.fixture
def display():
    display, major = egl.eglGetDisplay(egl.DEFAULT_DISPLAY), ctypes.c_long()
    assert egl.eglInitialize(display, major, None) and major.value == 1
    yield display
    egl.eglReleaseThread()
    egl.eglTerminate(display)


def choose(display, *attributes):
    configs, count = (egl.EGLConfig * 50)(), egl.EGLint()
    egl.eglChooseConfig(display, (*attributes, egl.NONE), configs, 50, ctypes.byref(count))
    return configs[: count.value]


def attribute(display, config, name):
    egl.eglGetConfigAttrib(display, config, name, value := egl.EGLint())
    return value.value


def pbuffer(display, width, height):
    return egl.eglCreatePbufferSurface(display, choose(display)[0], np.array([egl.WIDTH, width, egl.HEIGHT, height]))


def context(display, share=None, attributes=None):
    return egl.eglCreateContext(display, choose(display)[0], share, attributes)


def fill(red):
    glClearColor(red / 255, 0, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)


def red_at(x, y):
    return glReadPixels(x, y, 1, 1, GL_RED, GL_UNSIGNED_BYTE)[0]


def test_the_smallest_configuration_that_serves_comes_first(display):
    sizes = egl.ALPHA_SIZE, egl.SAMPLES, egl.DEPTH_SIZE, egl.STENCIL_SIZE
    for wanted, expected in [
        ((), [0, 0, 0, 0]),
        ((egl.DEPTH_SIZE, 17, egl.ALPHA_SIZE, 1), [8, 0, 24, 0]),
        ((egl.STENCIL_SIZE, 1, egl.SAMPLES, 2, egl.LEVEL, egl.DONT_CARE), [0, 4, 24, 8]),
    ]:
        config = choose(display, *wanted)[0]
        assert [attribute(display, config, name) for name in sizes] == expected
        egl.eglMakeCurrent(display, None, None, egl.eglCreateContext(display, config, None, None))
        assert [glGetIntegerv(n) for n in (GL_ALPHA_BITS, GL_SAMPLES, GL_DEPTH_BITS, GL_STENCIL_BITS)] == expected
    for wanted in (egl.SURFACE_TYPE, egl.WINDOW_BIT), (egl.RENDERABLE_TYPE, egl.OPENGL_ES2_BIT), (egl.RED_SIZE, 10):
        assert choose(display, *wanted) == []


def test_a_picture_belongs_to_its_pbuffer(display):
    first, second, small, large = context(display), context(display), pbuffer(display, 2, 2), pbuffer(display, 9, 7)
    egl.eglMakeCurrent(display, small, small, first)
    fill(10)
    egl.eglMakeCurrent(display, large, large, first)
    fill(20)
    assert glGetIntegerv(GL_VIEWPORT).tolist() == [0, 0, 2, 2] and egl.eglGetCurrentSurface(egl.DRAW) == large
    egl.eglMakeCurrent(display, small, small, second)
    assert red_at(1, 1) == 10
    egl.eglDestroyContext(display, first)
    egl.eglMakeCurrent(display, large, large, second)
    assert red_at(8, 6) == 20


def test_what_is_current_outlives_its_handle(display):
    drawing, surface = context(display), pbuffer(display, 2, 2)
    egl.eglMakeCurrent(display, surface, surface, drawing)
    egl.eglDestroySurface(display, surface)
    egl.eglDestroyContext(display, drawing)
    fill(30)
    assert red_at(1, 1) == 30 and egl.eglGetCurrentContext() == drawing
    egl.eglMakeCurrent(display, egl.NO_SURFACE, egl.NO_SURFACE, egl.NO_CONTEXT)
    assert not egl.eglGetCurrentContext() and egl.eglGetCurrentDisplay() == egl.NO_DISPLAY


def test_each_misuse_has_its_error(display):
    surface, other = pbuffer(display, 1, 1), pbuffer(display, 1, 1)
    for error, function, *arguments in [
        (egl.BAD_DISPLAY, egl.eglInitialize, egl.NO_DISPLAY, None, None),
        (egl.BAD_PARAMETER, egl.eglBindAPI, egl.OPENGL_ES_API),
        (egl.BAD_PARAMETER, pbuffer, display, -1, 1),
        (egl.BAD_ALLOC, pbuffer, display, 1 << 20, 1),
        (egl.BAD_ATTRIBUTE, choose, display, egl.WIDTH, 1),
        (egl.BAD_MATCH, context, display, None, [egl.CONTEXT_MAJOR_VERSION, 3]),
        (egl.BAD_CONTEXT, egl.eglMakeCurrent, display, None, None, surface),
        (egl.BAD_MATCH, egl.eglMakeCurrent, display, surface, other, context(display)),
        (egl.BAD_MATCH, egl.eglBindTexImage, display, surface, egl.BACK_BUFFER),
        (egl.BAD_ATTRIBUTE, egl.eglSurfaceAttrib, display, surface, egl.WIDTH, 2),
        (egl.BAD_CONFIG, egl.eglCreateContext, display, surface, None, None),
    ]:
        with pytest.raises(softgl.GLError) as raised:
            function(*arguments)
        assert (raised.value.err, egl.eglGetError()) == (error, egl.SUCCESS)
    with pytest.raises(IndexError):
        egl.eglGetConfigs(display, (egl.EGLConfig * 1)(), 2, egl.EGLint())
    egl.eglTerminate(display)
    with pytest.raises(egl.EGLError, match="eglQueryString failed with EGL_NOT_INITIALIZED"):
        egl.eglQueryString(display, egl.VENDOR)


def test_only_contexts_that_asked_to_share_see_a_texture(display):
    first = context(display)
    egl.eglMakeCurrent(display, None, None, first)
    glBindTexture(GL_TEXTURE_2D, 5)
    for share, expected in (first, True), (None, False):
        egl.eglMakeCurrent(display, None, None, context(display, share))
        assert glIsTexture(5) == expected
