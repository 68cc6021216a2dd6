"""PyOpenGL's small modules: its flags, errors, tests for extensions, data kept for a context, and the platform."""

import ctypes
import functools
import importlib
import logging
import os
import re
import sys
import weakref
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import softgl
from softgl._pyopengl.calls.constants import Constant
from softgl._pyopengl.stand_in.unavailable import NullFunctionError, Unavailable
from softgl.errors import Error, GLError

Contents = dict[str, Any]

_ON = "ERROR_CHECKING ARRAY_SIZE_CHECKING STORE_POINTERS SIZE_1_ARRAY_UNPACK USE_ACCELERATE"
_OFF = """ERROR_LOGGING ERROR_ON_COPY FULL_LOGGING CONTEXT_CHECKING ALLOW_NUMPY_SCALARS FORWARD_COMPATIBLE_ONLY
    WARN_ON_FORMAT_UNAVAILABLE ERROR_DEBUG_OUTPUT MODULE_ANNOTATIONS TYPE_ANNOTATIONS"""
_DEFAULTS = dict.fromkeys([*_ON.split(), "UNSIGNED_BYTE_IMAGES_AS_STRING"], True) | dict.fromkeys(_OFF.split(), False)


class EGLError(GLError):
    """An EGL call failed. `err` is the code that eglGetError would have given."""


def _by_name(*values: Any) -> Contents:
    return {value.__name__: value for value in values}


def flags() -> Contents:
    """As the program has set them, or else the environment."""
    found = {
        name: os.environ.get(f"PYOPENGL_{name}", str(on)).lower() in ("1", "true") for name, on in _DEFAULTS.items()
    }
    return {name: getattr(sys.modules.get("OpenGL"), name, value) for name, value in found.items()}


@functools.cache
def errors() -> Contents:
    contents: Contents = {
        name: type(name, (Error,), {}) for name in ("GLUError", "GLUTError", "NoContext", "CopyError")
    }
    contents |= _by_name(Error, GLError, EGLError, ctypes.ArgumentError, NullFunctionError)
    return contents | {f"{library}error": contents[f"{library}Error"] for library in ("GL", "GLU", "GLUT")}


def as_8_bit(text: object, encoding: str = "utf-8") -> bytes:
    return text if isinstance(text, bytes) else str(text).encode(encoding)


def as_str(text: object, encoding: str = "utf-8") -> str:
    return text.decode(encoding) if isinstance(text, bytes) else str(text)


def strings() -> Contents:
    contents = {"bytes": bytes, "unicode": str, "long": int, "integer_types": (int,), "as_unicode": as_str}
    return contents | _by_name(as_8_bit, as_str)


def constant() -> Contents:
    return {f"{kind}Constant": Constant for kind in ("", "Numeric", "Int", "Long")}


def hasExtension(name: str | bytes) -> bool:
    from softgl._pyopengl.stand_in.names import is_offered

    text = re.sub(r"^(OpenGL_)?(GL_)?", "GL_", as_str(name).replace(".", "_"))
    return is_offered(text.replace("GL_VERSION_GL_", "GL_VERSION_"))


def alternate(*choices: Any) -> Any:
    """The first of several functions that is available. A name for it may come first."""
    functions = [choice for choice in choices if not isinstance(choice, str | bytes)]
    return next(filter(None, functions), functions[0])


def extensions() -> Contents:
    from softgl._generated.registry import EXTENSIONS

    def querier(name: str | bytes) -> bool:
        return hasExtension(name)

    vars(querier).update(getVersion=lambda: [1, 5], getExtensions=lambda: [name.encode() for name in EXTENSIONS])
    vars(querier).update(pullVersion=vars(querier)["getVersion"], pullExtensions=vars(querier)["getExtensions"])
    contents = dict.fromkeys(("hasExtension", "hasGLExtension", "hasGLUExtension"), hasExtension)
    return contents | {"alternate": alternate, "available": bool, "GLQuerier": querier}


_context_data: dict[Any, dict[Any, Any]] = {}
_handles: weakref.WeakKeyDictionary[Any, int] = weakref.WeakKeyDictionary()
_last_handle = 0


def GetCurrentContext() -> int:
    """A number that no other context has had, or 0."""
    global _last_handle
    context = softgl.current_context()
    if context is None:
        return 0
    if context not in _handles:
        _handles[context] = _last_handle = _last_handle + 1
        weakref.finalize(context, cleanupContext, _last_handle)
    return _handles[context]


def getContext(context: Any = None) -> Any:
    if context is None and not (context := GetCurrentContext()):
        raise Error("no OpenGL context is current")
    return context


def getValue(constant: Any, context: Any = None) -> Any:
    return _context_data.get(getContext(context), {}).get(constant)


def setValue(constant: Any, value: Any, context: Any = None, weak: bool = False) -> Any:
    """Keep a value for as long as the context lasts, and return the one that it replaces."""
    previous = getValue(constant, context)
    _context_data.setdefault(getContext(context), {})[constant] = value
    return previous


def delValue(constant: Any, context: Any = None) -> bool:
    return _context_data.get(getContext(context), {}).pop(constant, None) is not None


def cleanupContext(context: Any = None) -> bool:
    return _context_data.pop(GetCurrentContext() if context is None else context, None) is not None


def context_data() -> Contents:
    return _by_name(getContext, getValue, setValue, delValue, cleanupContext)


def procedure_address(name: str | bytes) -> int | None:
    from softgl.cabi import get_proc_address

    return get_proc_address(name)


class _Library:
    """Stands for a C library that PyOpenGL has loaded. Its functions are the raw ones."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("gl"):
            raise AttributeError(name)
        return getattr(importlib.import_module(f"OpenGL.raw.{self._name}"), name)


def _declared(name: str, *description: Any, **more: Any) -> Any:
    """Programs declare the functions that their PyOpenGL lacked. softgl knows the signatures of those that it has."""
    commands = importlib.import_module("softgl._pyopengl.stand_in.commands")
    return commands.raw_function(name) if name in commands.OFFERED else Unavailable(name)


def platform() -> Contents:
    contents: Contents = {name: _Library(name) for name in ("GL", "GLU", "GLUT")}
    contents |= dict.fromkeys(("GetCurrentContext", "CurrentContextIsValid"), GetCurrentContext)
    contents |= {"getExtensionProcedure": procedure_address, "OpenGL": contents["GL"], "GLUT_GUARD_CALLBACKS": False}
    contents |= dict.fromkeys(("createBaseFunction", "createExtensionFunction", "nullFunction"), _declared)
    return contents | {"PLATFORM": SimpleNamespace(**contents)}


def lazy(base: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """A decorator whose function is given `base` before its own arguments."""
    return lambda function: functools.update_wrapper(functools.partial(function, base), function)


def logs() -> Contents:
    return {"getLog": logging.getLogger, "getException": str}
