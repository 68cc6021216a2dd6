"""Errors and pointers in PyOpenGL's tessellators and NURBS objects. softgl.glu has their other conventions."""

import ctypes
import functools
import sys
import traceback
from collections.abc import Callable
from typing import Any

from softgl._pyopengl.stand_in import helpers
from softgl._pyopengl.stand_in.arguments import POINTERS, number
from softgl.glu import constants as c
from softgl.glu.nurbs.output import components

Function = Callable[..., Any]

_FLOATS: Any = ctypes.POINTER(ctypes.c_float)
# How many arguments follow the object, which are the points and the knots, and each axis's count of points and stride.
_C_FORMS: dict[str, Any] = {
    "gluPwlCurve": (4, 1, (), lambda v: [(v[0], v[2])]),
    "gluNurbsCurve": (6, 3, (1,), lambda v: [(v[0] - v[4], v[2])]),
    "gluNurbsSurface": (10, 6, (1, 3), lambda v: [(v[0] - v[7], v[4]), (v[2] - v[8], v[5])]),
}


def adapted(contents: dict[str, Any]) -> dict[str, Function]:
    setters = {name: _with_forgiven_callback(contents[name]) for name in ("gluTessCallback", "gluNurbsCallback")}
    splines = {name: _with_glu_error(contents[name]) for name in ("gluNurbsCurve", "gluNurbsSurface")}
    return setters | {name: _with_pointers((contents | splines)[name], *form) for name, form in _C_FORMS.items()}


def control_points(memory: Any, target: int, *counts_and_strides: tuple[int, int]) -> Any:
    """As much of what a pointer to floats points at as a spline needs."""
    size = components(len(counts_and_strides), target) or 2 + (target == c.GLU_MAP1_TRIM_3)
    return memory[: size + sum(max(count - 1, 0) * max(stride, 0) for count, stride in counts_and_strides)]


def _with_pointers(function: Function, count: int, points: int, knots: tuple[int, ...], axes: Function) -> Function:
    @functools.wraps(function)
    def call(nurb: Any, *arguments: Any) -> None:
        values = [_floats_or_number(value) for value in arguments]
        if len(values) == count:
            for i in knots:
                values[i] = values[i][: max(values[i - 1], 0)] if isinstance(values[i], _FLOATS) else values[i]
            if isinstance(values[points], _FLOATS):
                values[points] = control_points(values[points], values[-1], *axes(values))
        if len(values) != count and any(isinstance(value, _FLOATS) for value in values):
            raise TypeError(f"{function.__name__}: a pointer has no shape, so it needs C's counts and strides")
        function(nurb, *values)

    return call


def _floats_or_number(value: Any) -> Any:
    if isinstance(value, POINTERS):
        return ctypes.cast(value, _FLOATS) if ctypes.cast(value, ctypes.c_void_p) else []
    return number(value) if isinstance(value, ctypes._SimpleCData) else value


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
