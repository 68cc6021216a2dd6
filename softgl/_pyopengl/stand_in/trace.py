"""`--trace`: prints the calls that the script makes. What GLU and GLUT call in turn is left out."""

import functools
import reprlib
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated.registry import COMMANDS
from softgl.errors import enum_name

# Below this, one number has many names: 1 is GL_LINES, GL_ONE and GL_TRUE.
_FIRST_DISTINCT_ENUM = 0x100
_LONGEST_ARRAY = 16

_brief = reprlib.Repr()
_brief.maxlist = _brief.maxtuple = _LONGEST_ARRAY
_brief.maxlevel, _brief.maxstring, _brief.maxother = 2, 60, 120


class _Constant(int):
    """Remembers the name that the script used for it, through `|` too."""

    name: str

    @classmethod
    def named(cls, name: str, value: int) -> "_Constant":
        constant = cls(value)
        constant.name = name
        return constant

    def __or__(self, other: int) -> int:
        value = int(self) | other
        return self.named(f"{self.name} | {other.name}", value) if isinstance(other, _Constant) else value


def traced(contents: dict[str, Any]) -> dict[str, Any]:
    return {name: _traced(name, value) for name, value in contents.items()}


def _traced(name: str, value: Any) -> Any:
    if name.startswith("GL") and isinstance(value, int):
        return _Constant.named(name, value)
    return _printing(name, value) if name.startswith("gl") and callable(value) and value else value


@functools.cache
def _printing(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    _, parameters = COMMANDS.get(name, ("", ()))
    enums = {index for index, (_, c_type, _) in enumerate(parameters) if c_type == "GLenum"}

    @functools.wraps(function)
    def call(*args: Any, **named: Any) -> Any:
        shown = [_show(value, index in enums and len(args) == len(parameters)) for index, value in enumerate(args)]
        shown += [f"{key}={_show(value, False)}" for key, value in named.items()]
        print(f"{name}({', '.join(shown)})", file=sys.__stdout__)
        return function(*args, **named)

    return call


def _show(value: Any, is_enum: bool) -> str:
    if isinstance(value, _Constant):
        return value.name
    if isinstance(value, np.ndarray | np.generic):
        if value.size > _LONGEST_ARRAY:
            return f"<{value.dtype} array {value.shape}>"
        value = value.tolist()
    if isinstance(value, bytes | bytearray) and len(value) > _brief.maxstring:
        return f"<{len(value)} bytes>"
    if is_enum and isinstance(value, int) and value >= _FIRST_DISTINCT_ENUM:
        return enum_name(value)
    return value.__name__ if callable(value) and hasattr(value, "__name__") else _brief.repr(value)
