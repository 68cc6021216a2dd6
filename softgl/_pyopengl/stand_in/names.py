"""Every name in Khronos's registry. A constant is a number and a function exists, but is false if it is not offered."""

import ctypes
import functools
import re
from collections.abc import Callable
from typing import Any

from softgl import gl
from softgl._generated.catalogue import FEATURES
from softgl._generated.registry import EXTENSIONS
from softgl._pyopengl.calls.constants import TYPES, Constant
from softgl._pyopengl.stand_in import commands
from softgl._pyopengl.stand_in.unavailable import Unavailable

Contents = dict[str, Any]

VERSIONS = [feature for feature in FEATURES if feature.startswith("GL_VERSION_")]
# PyOpenGL's core takes in these extensions' names as well.
_IN_CORE = "GL_ARB_imaging", "GL_KHR_debug", "GL_ARB_internalformat_query2", "GL_ARB_viewport_array"
# Names of PyOpenGL's own, for constants of the registry.
_SYNONYMS = {
    "GL_DEPTH_BUFFER": "GL_DEPTH",
    "GL_STENCIL_BUFFER": "GL_STENCIL",
    "GL_INT64": "GL_INT64_NV",
    "GL_UNSIGNED_INT64": "GL_UNSIGNED_INT64_AMD",
    "GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS": "GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT",
    "GL_FRAMEBUFFER_INCOMPLETE_FORMATS": "GL_FRAMEBUFFER_INCOMPLETE_FORMATS_EXT",
    "GL_INFO_LOG_LENGTH_ARB": "GL_INFO_LOG_LENGTH",
    **{f"GL_MODELVIEW0{end}_EXT": f"GL_MODELVIEW{end}" for end in ("", "_MATRIX", "_STACK_DEPTH")},
    **{
        f"GL_OBJECT_{end}": f"GL_{end}"
        for end in ("ACTIVE_UNIFORMS", "ACTIVE_UNIFORM_MAX_LENGTH", "COMPILE_STATUS", "LINK_STATUS")
    },
}
_LATER_TYPES = {
    ctypes.c_char: "GLcharARB",
    ctypes.c_ushort: "GLhalfARB GLhalfNV",
    ctypes.c_int: "GLfixed GLclampx int32_t c_int",
    ctypes.c_uint: "GLhandle GLhandleARB",
    ctypes.c_int64: "GLint64 GLint64EXT int64_t GLintptrARB GLsizeiptrARB GLvdpauSurfaceNV",
    ctypes.c_uint64: "GLuint64 GLuint64EXT GLulong size_t",
    ctypes.c_void_p: "GLsync GLeglImageOES GLeglClientBufferEXT",
    None: "GLvoid void",
}
_ELEMENTS = "FALSE TRUE BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT DOUBLE HALF_FLOAT FIXED INT64"


@functools.cache
def _value(name: str, meaning: str, raw: bool) -> Any:
    if name.startswith("GL_"):
        return vars(gl).get(name) or Constant(name, int(meaning, 16))
    offered = name if name in commands.OFFERED else meaning
    if offered not in commands.OFFERED:
        return Unavailable(name)
    return commands.raw_function(offered) if raw else commands.function(offered)


def _defined(text: str, raw: bool = False) -> Contents:
    words = (word.partition("=") for word in text.split())
    return {name: _value(name, meaning, raw) for name, _, meaning in words}


@functools.cache
def _all_text() -> str:
    return " " + " ".join(FEATURES.values())


def _constant(name: str) -> Constant:
    text, known = _all_text(), _SYNONYMS.get(name, name)
    start = text.index(f" {known}=") + len(known) + 2
    return Constant(name, int(text[start : start + 20].split()[0], 16))


def is_offered(feature: str) -> bool:
    return feature <= "GL_VERSION_1_5" if feature in VERSIONS else feature in EXTENSIONS


def _probe(feature: str) -> dict[str, Callable[[], bool]]:
    """PyOpenGL's test for a feature, such as glInitMultitextureARB or glInitGl15VERSION."""
    vendor, name = feature.removeprefix("GL_").removeprefix("3").split("_", 1)
    name = (f"GL_{name}" if name[0].isdigit() else name).title()
    return {f"glInit{name.replace('_', '')}{vendor}": lambda: is_offered(feature)}


@functools.cache
def types() -> Contents:
    """`OpenGL.raw.GL._types`, which every module of GL takes in."""
    later = {name: c_type for c_type, names in _LATER_TYPES.items() for name in names.split()}
    elements = {f"GL_{name}": _constant(f"GL_{name}") for name in (*_ELEMENTS.split(), "UNSIGNED_INT64")}
    words = [ctypes.c_uint] * 4
    callback = ctypes.CFUNCTYPE(None, *words, ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)
    callbacks = {f"GLDEBUGPROC{vendor}": callback for vendor in ("", "ARB", "KHR")}
    return TYPES | later | elements | callbacks | {"ctypes": ctypes, "sizeof": ctypes.sizeof, "Constant": Constant}


def of_feature(feature: str, raw: bool = False) -> Contents:
    """The module of one version or extension."""
    if feature in VERSIONS and not raw:
        contents = core()  # PyOpenGL's take in names from all over
    else:
        earlier = of_feature("GL_VERSION_1_0", raw) if feature == "GL_VERSION_1_1" else types()
        contents = earlier | synonyms() | _defined(FEATURES[feature], raw) | _probe(feature)
    return contents | {"_EXTENSION_NAME": feature}


@functools.cache
def synonyms() -> Contents:
    return {name: _constant(name) for name in _SYNONYMS}


@functools.cache
def core(raw: bool = False) -> Contents:
    """Every version's names, and all that softgl.gl has."""
    contents = types() | synonyms() | _defined(" ".join(FEATURES[feature] for feature in (*VERSIONS, *_IN_CORE)), raw)
    contents |= {name: value for name, value in vars(gl).items() if name.startswith("GL")}
    contents |= {name: _value(name, "", raw) for name in commands.OFFERED}
    for feature in filter(re.compile("GL_(VERSION|ARB|KHR)_").match, FEATURES):
        contents |= _probe(feature)
    return contents


def feature_of(vendor: str, name: str) -> str | None:
    """What a module's name stands for. PyOpenGL respells those that Python could not import."""
    plain = name.removeprefix("GL_").removesuffix("_")
    feature = f"GL_{'3DFX' if vendor == 'DFX' else vendor}_{plain}"
    return feature if feature in FEATURES else None
