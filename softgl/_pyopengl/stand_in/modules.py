"""The contents of each module of the `OpenGL` package."""

import ctypes
import logging
import os
import re
import sys
import traceback
from collections.abc import Callable
from functools import cache
from types import ModuleType, SimpleNamespace
from typing import Any, NamedTuple

import softgl
from softgl import gl, glu, glut
from softgl._generated.registry import EXTENSIONS
from softgl._pyopengl.stand_in import arrays, mipmap, short_arrays, unavailable
from softgl.errors import Error
from softgl.glu.strings import latin1

Contents = dict[str, Any]


class Link(NamedTuple):
    """Stands for another module, to be imported when this one is."""

    name: str


_ADDED: dict[str, Callable[..., Contents]] = {}
_VERSION = {"__version__": "4.0.0"}
# Only ERROR_CHECKING has an effect. The others tune PyOpenGL's own machinery.
_FLAGS = {
    **dict.fromkeys(("ERROR_CHECKING", "ARRAY_SIZE_CHECKING", "STORE_POINTERS", "SIZE_1_ARRAY_UNPACK"), True),
    **dict.fromkeys(("USE_ACCELERATE", "UNSIGNED_BYTE_IMAGES_AS_STRING"), True),
    **dict.fromkeys(("ERROR_LOGGING", "ERROR_ON_COPY", "FULL_LOGGING", "CONTEXT_CHECKING"), False),
    **dict.fromkeys(("ALLOW_NUMPY_SCALARS", "FORWARD_COMPATIBLE_ONLY", "WARN_ON_FORMAT_UNAVAILABLE"), False),
}
# Later functions that programs test with bool() before they fall back to the fixed-function path.
_PROBED = ("glCreateShader", "glCreateProgram", "glUseProgram", "glGenFramebuffers", "glGenVertexArrays")
_SHADER_HELPERS = ("compileShader", "compileProgram", "ShaderProgram")


def contents_of(name: str) -> Contents | None:
    """What a module holds, or None if there is no such module. `OpenGL.raw` mirrors the rest."""
    for pattern, build in _ADDED.items():
        if found := re.fullmatch(pattern, name.removeprefix("OpenGL.")):
            return build(*found.groups())
    path = re.sub(r"^OpenGL(\.raw\b)?\.?", "", name)
    for pattern, build in _MODULES.items():
        if found := re.fullmatch(pattern, path):
            return {**build(*found.groups()), "__getattr__": unavailable.fallback(name)}
    return None


def serve(pattern: str, build: Callable[..., Contents]) -> None:
    """Add the modules whose names, after `OpenGL.`, match. On import, `build` is given the pattern's groups."""
    _ADDED[pattern] = build


def _public(module: ModuleType) -> Contents:
    return {name: getattr(module, name) for name in module.__all__}


def _links(*names: str) -> Contents:
    return {name.rpartition(".")[2]: Link(f"OpenGL.{name}") for name in names}


def _unavailable(*names: str) -> Contents:
    return {name: unavailable.Unavailable(name) for name in names}


@cache
def _errors() -> Contents:
    others = ("GLUError", "GLUTError", "NoContext", "CopyError")
    errors: Contents = {name: type(name, (Error,), {}) for name in others}
    errors |= {"Error": Error, "GLError": softgl.GLError, "ArgumentError": ctypes.ArgumentError}
    errors |= {f"{library}error": errors[f"{library}Error"] for library in ("GL", "GLU", "GLUT")}
    return errors | {"NullFunctionError": unavailable.NullFunctionError}


def _types() -> Contents:
    types = {name: value for name, value in _public(gl).items() if re.match("GL[a-z]", name)}
    return types | {"ctypes": ctypes, "sizeof": ctypes.sizeof, "c_int": ctypes.c_int, "c_char_p": ctypes.c_char_p}


@cache
def _gl() -> Contents:
    commands = short_arrays.padding(arrays.accepting_vbos(_public(gl))) | {"glGenerateMipmap": mipmap.glGenerateMipmap}
    leaked = _links("error", "arrays", "platform", "extensions", "constants") | {"OpenGL": Link("OpenGL")}
    leaked |= {"ArrayDatatype": arrays.ArrayDatatype, "as_8_bit": _as_8_bit, **_errors(), **_types()}
    return commands | leaked | _unavailable(*_PROBED) | {"glInitImagingARB": lambda: True}


def _glu() -> Contents:
    aliases = dict.fromkeys(("GLUQuadric", "GLUquadricObj"), glu.GLUquadric)
    return _public(glu) | aliases | _links("platform") | _errors() | _types()


def _glut() -> Contents:
    leaked: Contents = {"sys": sys, "os": os, "logging": logging, "traceback": traceback, "as_8_bit": _as_8_bit}
    leaked |= {"c_void_p": ctypes.c_void_p, "c_ubyte": ctypes.c_ubyte, "HAVE_FREEGLUT": True}
    return _public(glut) | leaked | _links("platform", "error", "arrays") | _types()


def _extension(vendor: str, short_name: str) -> Contents:
    """An extension that softgl lacks can be imported too: that is how a program asks whether it is there."""
    extension = f"GL_{vendor}_{short_name}"
    contents = {name: _gl()[name] for name in EXTENSIONS.get(extension, ())}
    return contents | {f"glInit{short_name.title().replace('_', '')}{vendor}": lambda: extension in EXTENSIONS}


def _has_extension(name: str | bytes) -> bool:
    text = re.sub(r"^(OpenGL_)?(GL_)?", "GL_", latin1(name).replace(".", "_"))
    version = re.fullmatch(r"GL_VERSION_(?:GL_)?(\d)_(\d)", text)
    return version.groups() <= ("1", "5") if version else text in EXTENSIONS


def _alternate(*choices: Any) -> Any:
    """The first of several functions that is available. A name for it may come first."""
    functions = [choice for choice in choices if not isinstance(choice, str | bytes)]
    return next(filter(None, functions), functions[0])


def _as_8_bit(text: object, encoding: str = "utf-8") -> bytes:
    return text if isinstance(text, bytes) else str(text).encode(encoding)


def _platform() -> Contents:
    contents = {"GetCurrentContext": softgl.current_context, "CurrentContextIsValid": softgl.current_context}
    return contents | {"PLATFORM": SimpleNamespace(**contents)}


_MODULES: dict[str, Callable[..., Contents]] = {
    r"": lambda: _VERSION | _FLAGS,
    r"version": lambda: _VERSION,
    r"error": _errors,
    r"constants|GL\._types": lambda: {n: v for n, v in _public(gl).items() if n.startswith("GL_")} | _types(),
    r"extensions": lambda: {"hasGLExtension": _has_extension, "hasExtension": _has_extension, "alternate": _alternate},
    r"platform": _platform,
    r"_bytes": lambda: {"as_8_bit": _as_8_bit, "bytes": bytes, "unicode": str, "long": int},
    r"arrays": lambda: {"vbo": Link("OpenGL.arrays.vbo"), **arrays.DATATYPES},
    r"arrays\.arraydatatype": lambda: arrays.DATATYPES,
    r"arrays\.vbo": lambda: {"VBO": arrays.VBO, "VBOOffset": arrays.VBOOffset},
    r"GL(?:\.(?:VERSION\.GL_\d_\d|images|pointers|exceptional))?": _gl,
    r"GL\.shaders": lambda: _unavailable(*_SHADER_HELPERS, *_PROBED, "GL_VERTEX_SHADER", "GL_FRAGMENT_SHADER"),
    r"GL\.([A-Z]+)\.(\w+)": _extension,
    r"GLU(?:\.(?:quadrics|projection))?": _glu,
    r"GLUT": lambda: _glut() | _links("GLUT.fonts", "GLUT.freeglut"),
    r"GLUT\.(?:freeglut|special|fonts)": _glut,
    # Empty, but imported by habit or on the way to a submodule.
    r"GL\.[A-Z]+|GL\.framebufferobjects|GLE|arrays\.[a-z]+|platform\.[a-z0-9]+": dict,
}
