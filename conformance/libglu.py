"""The real libGLU on OSMesa, and a way to run softgl's GLU on the same context, so that only the GLUs differ."""

import ctypes
from functools import cache

import numpy as np

from softgl import gl
from softgl._generated.registry import COMMANDS

SIZE = 256
OSMESA_RGBA = 0x1908


@cache
def libraries():
    # libGLU looks for gl* among the global symbols before it looks in the libGL that it was linked with.
    mesa = ctypes.CDLL("libOSMesa.so.8", ctypes.RTLD_GLOBAL)
    glu = ctypes.CDLL("libGLU.so.1")
    mesa.OSMesaCreateContext.restype = mesa.OSMesaGetProcAddress.restype = ctypes.c_void_p
    glu.gluNewQuadric.restype = ctypes.c_void_p
    glu.gluErrorString.restype = ctypes.c_char_p
    return mesa, glu


def real(name, *args):
    """Call libGLU. A Python float is passed as a double, and an array as a pointer."""
    converted = (ctypes.c_double(arg) if isinstance(arg, float) else pointer(arg) for arg in args)
    result = getattr(libraries()[1], name)(*converted)
    return ctypes.c_void_p(result) if name == "gluNewQuadric" else result


def pointer(value):
    return value.ctypes.data_as(ctypes.c_void_p) if isinstance(value, np.ndarray) else value


@cache
def command(name):
    """Mesa's entry point, taking any sequence where C has a pointer."""
    result, parameters = COMMANDS[name]
    types = [ctypes.c_void_p if "*" in kind else getattr(gl, kind) for _, kind, _ in parameters]
    address = libraries()[0].OSMesaGetProcAddress(name.encode())
    function = ctypes.CFUNCTYPE(ctypes.c_int if result == "GLint" else None, *types)(address)

    def call(*args):
        arrays = [as_c(arg, kind) for arg, (_, kind, _) in zip(args, parameters, strict=True)]
        return function(*map(pointer, arrays))

    return call


def as_c(value, kind):
    if "*" not in kind:
        return value
    return np.ascontiguousarray(value, getattr(gl, kind.removeprefix("const ").removesuffix(" *"), None))


def getter(name, dtype):
    get = command(name)

    def call(what):
        out = np.zeros(16, dtype)
        get(what, out)
        return out if dtype is float else out[:4] if what == gl.GL_VIEWPORT else out[0]

    return call


def use_mesa(monkeypatch):
    """A generator for a fixture: point `softgl.gl` at a new OSMesa context."""
    mesa, _ = libraries()
    context, pixels = ctypes.c_void_p(mesa.OSMesaCreateContext(OSMESA_RGBA, None)), np.zeros((SIZE, SIZE, 4), np.uint8)
    assert mesa.OSMesaMakeCurrent(context, pointer(pixels), gl.GL_UNSIGNED_BYTE, SIZE, SIZE)
    for name in COMMANDS:
        monkeypatch.setattr(gl, name, lambda *args, name=name: command(name)(*args))
    monkeypatch.setattr(gl, "glGetIntegerv", getter("glGetIntegerv", np.int32))
    monkeypatch.setattr(gl, "glGetDoublev", getter("glGetDoublev", float))
    yield
    mesa.OSMesaDestroyContext(context)
