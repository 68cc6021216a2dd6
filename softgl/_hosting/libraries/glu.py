"""GLU's C forms, on top of softgl.glu."""

import ctypes
from collections.abc import Callable
from typing import Any

from softgl import glu
from softgl._binding.current import current
from softgl._hosting.libraries.handles import Handles
from softgl._hosting.libraries.headers import PROTOTYPES
from softgl._machine.client.data import Address
from softgl._native.backlog import has_context
from softgl.errors import GLError

_objects: Handles[Any] = Handles()


def _from_c(value: Any, kind: str) -> Any:
    return Address(value) if kind == "void*" else _objects.get(value) if kind.startswith("GLU") else value


def _drawing(name: str) -> Callable[..., Any]:
    """The function of softgl.glu, for those that take the same arguments and need a context."""
    function, kinds = getattr(glu, name), PROTOTYPES[name].parameters

    def call(*arguments: Any) -> Any:
        values = list(map(_from_c, arguments, kinds))
        try:
            return function(*values) if None not in values and (has_context() or "Quadric" in name) else None
        except GLError as error:
            current.machine.error = current.machine.error or error.err
            return None

    return call


def __getattr__(name: str) -> Callable[..., Any]:
    if name not in PROTOTYPES:
        raise AttributeError(name)
    return _drawing(name)


gluGetString, gluErrorString, gluCheckExtension = glu.gluGetString, glu.gluErrorString, glu.gluCheckExtension


def gluPickMatrix(x: float, y: float, width: float, height: float, viewport: Any) -> None:
    _drawing("gluPickMatrix")(x, y, width, height, viewport[:4])


def _project(function: Callable[..., Any], point: tuple[float, ...], view: tuple[Any, ...], *places: Any) -> bool:
    model, projection, viewport, *depths = view
    try:
        result = function(*point, model[:16], projection[:16], viewport[:4], *depths)
    except ValueError:
        return False
    for place, value in zip(places, result, strict=True):
        place[0] = value
    return True


def gluProject(*arguments: Any) -> bool:
    return _project(glu.gluProject, arguments[:3], arguments[3:6], *arguments[6:])


def gluUnProject(*arguments: Any) -> bool:
    return _project(glu.gluUnProject, arguments[:3], arguments[3:6], *arguments[6:])


def gluUnProject4(*arguments: Any) -> bool:
    return _project(glu.gluUnProject4, arguments[:4], arguments[4:9], *arguments[9:])


def gluNewQuadric() -> int:
    return _objects.add(glu.gluNewQuadric())


def gluDeleteQuadric(quad: int) -> None:
    _objects.pop(quad, None)


def gluQuadricCallback(quad: int, which: int, function: int) -> None:
    glu.gluQuadricCallback(_objects[quad], which, ctypes.CFUNCTYPE(None, ctypes.c_uint)(function) if function else None)
