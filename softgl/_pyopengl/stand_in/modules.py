"""The contents of each module of the `OpenGL` package. Nothing is made until its module is imported."""

import ctypes
import importlib
import logging
import os
import re
import sys
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._pyopengl.calls import records
from softgl._pyopengl.stand_in import helpers
from softgl._pyopengl.stand_in.unavailable import Unavailable

Contents = dict[str, Any]


class Link(NamedTuple):
    """Stands for another module, to be imported when this one is."""

    name: str


_VERSION = {"__version__": "4.0.0"}
_GLU_TYPES = {"GLUQuadric": "GLUquadric", "GLUtriangulatorObj": "GLUtesselator"}
_GLU_TYPES |= {f"{name}Obj": name for name in ("GLUquadric", "GLUtesselator", "GLUnurbs")}
_SHADER_ERRORS = "ShaderCompilationError", "ShaderValidationError", "ShaderLinkError"
_ABSENT_FROM_GLUT = """CheckLoop EstablishOverlay ForceJoystickFunc GetModeValues HideOverlay PostOverlayRedisplay
    PostWindowOverlayRedisplay RemoveOverlay SetupVideoResizing ShowOverlay StopVideoResizing UseLayer VideoPan
    VideoResize VideoResizeGet"""


def contents_of(name: str) -> Contents | None:
    """What a module holds, or None if there is no such module."""
    for pattern, build in _MODULES.items():
        if found := re.fullmatch(pattern, name.removeprefix("OpenGL").removeprefix(".")):
            return build(*found.groups())
    return None


def _part(name: str) -> Any:
    """A module of this package. Those that need all of softgl.gl are imported only when they are used."""
    return importlib.import_module(f"{__package__}.{name}")


def _links(*names: str) -> Contents:
    return {name.rpartition(".")[2]: Link(f"OpenGL.{name}") for name in names}


def _unavailable(*names: str) -> Contents:
    return {name: Unavailable(name) for name in names}


def _falling_back(package: str, exports_all: bool = False) -> Contents:
    """A module may be asked for any GL name of its package."""

    def find(name: str) -> Any:
        if name.lower().startswith("gl"):
            return getattr(importlib.import_module(f"OpenGL.{package}"), name)
        if name == "__all__" and exports_all:
            return [name for name in vars(importlib.import_module(f"OpenGL.{package}")) if name[:2] in ("gl", "GL")]
        raise AttributeError(f"no module of OpenGL.{package} has {name!r}")

    return {"__getattr__": find}


def _section(package: str) -> Contents:
    """PyOpenGL builds a package from these. Here each has all the package's GL names."""
    return _falling_back(package, exports_all=True)


def _root() -> Contents:
    """The modules that PyOpenGL's own imports leave as attributes are imported when they are asked for."""

    def find(name: str) -> Any:
        if name.islower() and any(re.fullmatch(pattern, name) for pattern in _MODULES):
            return importlib.import_module(f"OpenGL.{name}")
        raise AttributeError(f"module 'OpenGL' has no attribute {name!r}")

    return _VERSION | helpers.flags() | {"__getattr__": find, "setPlatform": _set_platform, "os": os, "sys": sys}


def _set_platform(name: str) -> None:
    os.environ["PYOPENGL_PLATFORM"] = name


def _leaked() -> Contents:
    """What `import *` brings from any module of GL or GLUT, besides the names that it is for."""
    modules = _links("arrays", "constant", "extensions", "platform", "wrapper")
    return modules | helpers.strings() | _part("names").types()


def _gl() -> Contents:
    contents = _part("names").core() | _leaked() | helpers.errors() | _part("arrays").DATATYPES
    contents |= _links("error", "constants", "contextdata", "GL.ARB", "GL.KHR", "GL.VERSION")
    contents |= _links("GL.exceptional", "GL.glget", "GL.images", "GL.pointers")
    return contents | {"OpenGL": Link("OpenGL"), "c_char_p": ctypes.c_char_p}


def _feature(raw: str | None, vendor: str, name: str) -> Contents | None:
    """An extension that softgl lacks can be imported too: that is how a program asks whether it is there."""
    names = _part("names")
    feature = names.feature_of(vendor, name)
    return feature and names.of_feature(feature, bool(raw)) | _leaked() | _falling_back("GL")


def _vendor(vendor: str) -> Contents | None:
    prefix = "GL_3DFX_" if vendor == "DFX" else f"GL_{vendor}_"
    return {} if any(feature.startswith(prefix) for feature in _part("names").FEATURES) else None


def _features(*features: str) -> Contents:
    names = _part("names")
    contents = {name: value for feature in features for name, value in names.of_feature(feature).items()}
    return contents | _falling_back("GL")


def _framebuffer_objects() -> Contents:
    kinds = "object", "blit", "multisample"
    contents = _features("GL_ARB_framebuffer_object", *(f"GL_EXT_framebuffer_{kind}" for kind in kinds)) | _leaked()

    def checkFramebufferStatus() -> bool:
        status = contents["glCheckFramebufferStatus"](contents["GL_FRAMEBUFFER"])
        if status != contents["GL_FRAMEBUFFER_COMPLETE"]:
            raise contents["GLError"](status, "the framebuffer is not complete")
        return True

    contents |= {"alternate": helpers.alternate, "GLError": helpers.errors()["GLError"]}
    return contents | {"checkFramebufferStatus": checkFramebufferStatus}


def _shaders() -> Contents:
    contents = _features("GL_VERSION_2_0")
    contents |= {name: type(name, (RuntimeError,), {}) for name in _SHADER_ERRORS}
    return contents | _unavailable("compileShader", "compileProgram", "ShaderProgram")


def _glu() -> Contents:
    contents = _part("toolkits").names_of(importlib.import_module("softgl.glu"))
    contents = contents | _part("glu_objects").adapted(contents)
    aliases = {alias: contents[name] for alias, name in _GLU_TYPES.items() if name in contents}
    return contents | aliases | _links("platform") | helpers.errors() | _part("names").types()


def _glu_extension(name: str) -> Contents:
    offered = importlib.import_module("softgl.glu")
    is_offered = f"GLU_EXT_{name}".encode() in offered.gluGetString(offered.GLU_EXTENSIONS).split()
    return _glu() | {f"gluInit{name.title().replace('_', '')}EXT": lambda: is_offered}


def _glut() -> Contents:
    contents = _unavailable(*(f"glut{name}" for name in _ABSENT_FROM_GLUT.split())) | _leaked()
    contents |= {"glutGetProcAddress": helpers.procedure_address, "HAVE_FREEGLUT": True}
    contents |= _part("toolkits").names_of(importlib.import_module("softgl.glut")) | _links("error", "contextdata")
    contents |= {module.__name__: module for module in (sys, os, logging, traceback)}
    return contents | {name: getattr(ctypes, name) for name in ("c_void_p", "c_ubyte", "c_char_p")}


def _vbo() -> Contents:
    return {name: getattr(_part("vbo"), name) for name in ("VBO", "VBOOffset", "mapVBO")}


_MODULES: dict[str, Callable[..., Contents | None]] = {
    r"": _root,
    r"version": lambda: _VERSION,
    r"_configflags": helpers.flags,
    r"_bytes": helpers.strings,
    r"acceleratesupport": lambda: {"ACCELERATE_AVAILABLE": False},
    r"constant": helpers.constant,
    r"constants|arrays\._arrayconstants|(?:raw\.)?GL\._types": lambda: _part("names").types() | _falling_back("GL"),
    r"contextdata": helpers.context_data,
    r"error": helpers.errors,
    r"extensions": helpers.extensions,
    r"images": lambda: _part("images").module(),
    r"lazywrapper": lambda: {"lazy": helpers.lazy},
    r"logs": helpers.logs,
    r"platform": helpers.platform,
    r"arrays": lambda: _links("arrays.vbo", "arrays.arraydatatype") | _part("arrays").DATATYPES,
    r"arrays\.arraydatatype": lambda: _part("arrays").DATATYPES,
    r"arrays\.vbo": _vbo,
    r"arrays\.numpymodule": lambda: {"NumpyHandler": type("NumpyHandler", (), {"ERROR_ON_COPY": False})},
    r"GL": _gl,
    r"raw\.GL": lambda: _part("names").core(True),
    r"(raw\.)?GL\.([A-Z][A-Z0-9]+)\.(\w+)(?<!vboimplementation)(?<!_images)": _feature,
    r"(?:raw\.)?GL\.([A-Z][A-Z0-9]+)": _vendor,
    r"GL\.framebufferobjects": _framebuffer_objects,
    r"GL\.shaders": _shaders,
    r"GL\.selection": lambda: {"GLSelectRecord": records.Hit},
    r"GL\.feedback": lambda: {"Vertex": records.FeedbackVertex},
    r"(GL)\.(?:images|pointers|exceptional|glget|VERSION\.GL_1_2_images)": _section,
    r"(?:raw\.)?GLU": _glu,
    r"(?:raw\.)?(GLU)\.(?:quadrics|projection|tess|glunurbs|constants|annotations|EXT)": _section,
    r"GLU\.EXT\.(nurbs_tessellator|object_space_tess)": _glu_extension,
    r"GLUT": lambda: _glut() | _links("GLUT.fonts", "GLUT.freeglut", "GLUT.special"),
    r"raw\.GLUT|(?:raw\.)?GLUT\.(?:freeglut|special|fonts|osx|constants|annotations)": _glut,
    # PyOpenGL's own machinery, and GLE. They are empty, but imported by habit or named for packaging tools.
    r"raw|wrapper|converters|latebind|plugins|dispatch|_null|_opaque|(?:raw\.)?GLE(?:\.\w+)?": dict,
    r"arrays\.\w+|platform\.[a-z0-9]+|raw\.GLU?\._\w+|GLU\.glustruct": dict,
    r"GL\.(?:ARB\.)?vboimplementation": dict,
}
