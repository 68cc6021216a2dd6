"""What a program is told when it needs something that is not OpenGL 1.5."""

import importlib
import re
from typing import NoReturn

from softgl.errors import Error

_GL_NAME = re.compile(r"(gl(?:ut?|e)?[A-Z]\w*|GL(?:UT?|E)?_\w+)")
_refusals: list[str] = []


class NullFunctionError(Error):
    """A function that this GL lacks was called."""


class Unavailable:
    """Like a PyOpenGL function that the driver lacks: it can be imported, is false, and raises when it is used."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __repr__(self) -> str:
        return self.__name__

    def __bool__(self) -> bool:
        return False

    def __call__(self, *args: object, **named: object) -> NoReturn:
        _refusals.append(_reason(self.__name__))
        raise NullFunctionError(_refusals[-1])


def last_refusal() -> str:
    """The likely cause of a failure, when a script has caught and hidden the error."""
    return _refusals[-1] if _refusals else ""


def explain(error: BaseException) -> str:
    """A line to add to a traceback, if the error comes from a name that softgl lacks."""
    name = getattr(error, "name", None) or ""
    if isinstance(error, NameError) and _GL_NAME.fullmatch(name) and not _is_offered(name):
        return _reason(name)
    if isinstance(error, ImportError) and name.partition(".")[0] in ("OpenGL", "glfw"):
        return "softgl stands in for PyOpenGL and glfw, and has only what fixed-function OpenGL 1.5 programs use."
    return "" if isinstance(error, NullFunctionError) else last_refusal()


def _is_offered(name: str) -> bool:
    return any(hasattr(importlib.import_module(f"softgl.{part}"), name) for part in ("gl", "glu", "glut"))


def _reason(name: str) -> str:
    if name.startswith(("glut", "GLUT_")):
        return f"{name} is not in softgl's GLUT."
    if name.startswith(("glu", "GLU_")):
        return f"{name} is not in softgl's GLU."
    return f"{name} is not available: softgl is OpenGL 1.5, fixed-function only, with no shaders."
