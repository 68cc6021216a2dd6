"""`OpenGL.osmesa` and `OpenGL.EGL`: the C functions, taking and giving what PyOpenGL's do."""

import ctypes
import functools
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._hosting.libraries import headers, osmesa
from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.egl.displays import DEVICE, eglGetError
from softgl._native.callbacks import without_collection
from softgl._pyopengl.stand_in import helpers, modules
from softgl._windowing.desktop import desktop

_POINTERS: tuple[Any, ...] = ctypes._Pointer, ctypes.c_void_p, type(ctypes.byref(ctypes.c_int()))
_EGL_CONSTANTS = {f"EGL_{name}": value for name, value in vars(EGL).items() if name.isupper()}


class _Opaque(ctypes.Structure):
    pass


class _Handle(ctypes.POINTER(_Opaque)):  # type: ignore[misc]
    _type_ = _Opaque

    @property
    def address(self) -> int | None:
        return ctypes.cast(self, ctypes.c_void_p).value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.address == other.address

    def __hash__(self) -> int:
        return hash(self.address)


_HANDLES: dict[str, Any] = {
    name: type(name, (_Handle,), {"_type_": _Opaque})
    for name in ("OSMesaContext", "EGLDisplay", "EGLConfig", "EGLContext", "EGLSurface", "EGLDeviceEXT")
}


class EGLError(helpers.EGLError):
    """Its message names the error as EGL does."""

    def __init__(self, err: int, message: str = "") -> None:
        super().__init__(err)
        self.args = (f"{message} failed with {next((n for n, v in _EGL_CONSTANTS.items() if v == err), err)}",)


def _array(given: Any, kind: str) -> Any:
    """Something to index, which knows its own length wherever it can."""
    element = headers.c_type(kind[:-1])
    if given is None or isinstance(given, list | tuple):
        return given
    if isinstance(given, np.ndarray):
        return given.flat
    if isinstance(given, _POINTERS) and not isinstance(given, _Handle):
        return ctypes.cast(given, ctypes.POINTER(element)) or None
    return (element * (memoryview(given).nbytes // ctypes.sizeof(element))).from_buffer(given)


def _argument(given: Any, kind: str) -> Any:
    if headers.is_array(kind):
        return _array(given, kind)
    if given is None:
        return 0
    if isinstance(given, _POINTERS):
        return ctypes.cast(given, ctypes.c_void_p).value or 0
    if kind == "void*":
        return given
    return operator.index(given.value if isinstance(given, ctypes._SimpleCData) else given)


def _function(name: str) -> Callable[..., Any]:
    _, result, parameters = headers.PROTOTYPES[name]
    checks = name.startswith("egl") and name != "eglGetError"

    def function(*arguments: Any) -> Any:
        if len(arguments) != len(parameters):
            raise TypeError(f"{name} takes {len(parameters)} arguments, not {len(arguments)}")
        answer = headers.implementation(name)(*map(_argument, arguments, parameters))
        if checks and not answer and desktop.error_mode() == "raise" and (error := eglGetError()) != EGL.SUCCESS:
            raise EGLError(error, name)
        if result in _HANDLES:
            return ctypes.cast(answer, _HANDLES[result])
        return answer or None if result in ("char*", "void") else int(answer)

    entry = without_collection(function)
    entry.__name__ = entry.__qualname__ = name
    return entry


def _named(prefix: str) -> modules.Contents:
    functions = {name: _function(name) for name in headers.PROTOTYPES if name.startswith(prefix)}
    types = {name: kind for name, kind in _HANDLES.items() if name.lower().startswith(prefix.lower())}
    return functions | types | {f"{prefix}GetProcAddress": headers.address_of}


@functools.cache
def _osmesa() -> modules.Contents:
    contents = _named("OSMesa") | {name: value for name, value in vars(osmesa).items() if name.startswith("OSMESA_")}

    def get_integer(pname: int) -> int:
        osmesa.OSMesaGetIntegerv(pname, value := [0])
        return int(value[0])

    def describing(function: Callable[..., bool], pointer: Any) -> Callable[[Any], tuple[Any, ...]]:
        def describe(c: Any) -> tuple[Any, ...]:
            places = [[0], [0], [0], [0]]
            function(_argument(c, "OSMesaContext"), *places)
            *numbers, address = (place[0] for place in places)
            return *numbers, ctypes.cast(address, pointer) if address else None

        return describe

    return contents | {
        "OSMesaGetIntegerv": get_integer,
        "OSMesaGetColorBuffer": describing(osmesa.OSMesaGetColorBuffer, ctypes.c_void_p),
        "OSMesaGetDepthBuffer": describing(osmesa.OSMesaGetDepthBuffer, ctypes.POINTER(ctypes.c_int)),
    }


@functools.cache
def _egl() -> modules.Contents:
    contents = _named("egl") | _EGL_CONSTANTS | {"EGLError": EGLError, "ctypes": ctypes}
    contents |= {"EGLint": ctypes.c_int32, "EGLBoolean": ctypes.c_uint32, "EGLenum": ctypes.c_uint32}
    contents |= {"EGLAttrib": ctypes.c_ssize_t, "EGLNativeDisplayType": ctypes.c_void_p}
    contents |= {f"EGL_NO_{name.upper()}": _HANDLES[f"EGL{name}"]() for name in ("Context", "Display", "Surface")}
    contents |= {"EGL_DEFAULT_DISPLAY": ctypes.c_void_p(), "EGL_NO_DEVICE_EXT": _HANDLES["EGLDeviceEXT"]()}
    return contents | {"egl_get_devices": lambda max_count=10: [ctypes.cast(DEVICE, _HANDLES["EGLDeviceEXT"])]}


def _load_library(dllType: Any, name: str, mode: int = ctypes.RTLD_GLOBAL) -> ctypes.CDLL:
    return ctypes.CDLL(f"lib{name}.so", mode)


def contents_of(name: str) -> modules.Contents:
    """An extension's module has everything. The others lack extensions' functions, which programs define themselves."""
    if name.endswith("ctypesloader"):
        return {"loadLibrary": _load_library}
    if "osmesa" in name:
        return _osmesa()
    is_extension = re.search(r"EGL\.(?!VERSION)[A-Z]", name)
    return {key: value for key, value in _egl().items() if is_extension or not re.fullmatch(r"egl\w+EXT", key)}
