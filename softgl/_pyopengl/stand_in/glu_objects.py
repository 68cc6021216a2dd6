"""What becomes of errors in PyOpenGL's tessellators and NURBS objects. softgl.glu has their other conventions."""

import functools
import sys
import traceback
from collections.abc import Callable
from typing import Any

from softgl._pyopengl.stand_in import helpers

Function = Callable[..., Any]


def adapted(contents: dict[str, Any]) -> dict[str, Function]:
    setters = {name: _with_forgiven_callback(contents[name]) for name in ("gluTessCallback", "gluNurbsCallback")}
    return setters | {name: _with_glu_error(contents[name]) for name in ("gluNurbsCurve", "gluNurbsSurface")}


def _with_forgiven_callback(setter: Function) -> Function:
    @functools.wraps(setter)
    def call(owner: Any, which: int, function: Any) -> None:
        setter(owner, which, functools.partial(_forgiven, function) if callable(function) else function)

    return call


def _forgiven(callback: Function, *arguments: Any) -> Any:
    """No exception crosses C, so ctypes prints it and goes on.

    Programs lean on that unawares: many a combine callback fails when it is given only two vertices.
    """
    try:
        return callback(*arguments)
    except Exception:
        print(
            f"Exception ignored in the GLU callback {callback!r}:",
            traceback.format_exc(),
            end="",
            sep="\n",
            file=sys.stderr,
        )


def _with_glu_error(function: Function) -> Function:
    @functools.wraps(function)
    def call(*arguments: Any) -> None:
        try:
            function(*arguments)
        except ValueError as error:
            raise helpers.errors()["GLUError"](*error.args) from None

    return call
