"""Converting arguments to C's types, and answers to the type that a getter's suffix names (section 6.1.2)."""

import ctypes
import functools
import math
import numbers
import struct
from typing import Any, NamedTuple

import numpy as np

from softgl._binding.c_types import CODES
from softgl._generated import registry
from softgl._machine.client import data
from softgl._machine.state.variables import INT_MAX, Answer, Kind, nearest_integer

REFUSED = struct.error, OverflowError, TypeError, ValueError  # how the struct module turns a value down
USUAL_DATA = frozenset({type(None), bytes, list, tuple, np.ndarray})  # what is mostly given for a pointer


class Parameter(NamedTuple):
    name: str
    code: str  # of the value, or of what it points to
    pointers: int
    constant: bool
    length: str

    @classmethod
    @functools.cache
    def of(cls, name: str, c_type: str, length: str = "") -> "Parameter":
        base = c_type.replace("const", "").strip(" *")
        return cls(name, CODES[base], c_type.count("*"), c_type.startswith("const"), length)

    @property
    def dtype(self) -> np.dtype:
        return np.dtype(np.intp if self.pointers > 1 else "B" if self.code == "?" else self.code)

    @property
    def is_vector(self) -> bool:
        """A few numbers, which are read at once."""
        return bool(self.pointers and self.constant and self.code) and (self.length.isdigit() or "pname" in self.length)

    @property
    def is_output(self) -> bool:
        return bool(self.pointers) and not self.constant


@functools.cache
def signature_of(name: str) -> tuple[Parameter, list[Parameter]]:
    result, parameters = registry.COMMANDS[name]
    return Parameter.of("", result), [Parameter.of(*parameter) for parameter in parameters]


_c_type = functools.cache(np.ctypeslib.as_ctypes_type)


def scalar(value: Any, parameter: Parameter, command: str) -> Any:
    """The slow way, for what the struct module refuses: integers wrap, and real numbers are cut to whole ones."""
    if isinstance(value, ctypes._SimpleCData):
        value = value.value
    elif isinstance(value, np.ndarray | np.bool_) and value.size == 1:
        value = value.item()
    elif hasattr(value, "__index__") and not isinstance(value, np.ndarray):
        value = value.__index__()
    if not isinstance(value, numbers.Real) and not hasattr(type(value), "as_integer_ratio"):
        raise TypeError(f"{command}: {parameter.name} must be a number, not {type(value).__name__}")
    if parameter.code == "?":
        return bool(value)
    if parameter.code in "fd":
        number = float(min(max(value, -(10**308)), 10**308) if isinstance(value, int) else value)
        return ctypes.c_float(number).value if parameter.code == "f" else number
    if not isinstance(value, numbers.Integral) and not math.isfinite(value):
        raise ValueError(f"{command}: {parameter.name} must be a whole number, not {value}")
    return _c_type(parameter.dtype)(int(value)).value


def vector(given: Any, parameter: Parameter, count: int, command: str) -> tuple[Any, ...]:
    if type(given) is tuple or type(given) is list:  # the usual forms, for which numpy is slow
        try:
            layout = f"{count}{parameter.code}"
            return struct.unpack(layout, struct.pack(layout, *given))
        except REFUSED:
            pass
    values = data.flat(given, parameter.dtype, typed=True)
    if len(values) < count and parameter.length.isdigit():
        raise ValueError(f"{command}: {parameter.name} must hold {count} values, not {len(values)}")
    return tuple(data.first(values, count, parameter.name).tolist())


def _integer(kind: Kind, value: float) -> int:
    if kind in (Kind.COLOR, Kind.CLAMPED):
        return nearest_integer(math.floor(min(max(value, -1), 1) * (INT_MAX + 0.5)) if value == value else 0)
    return nearest_integer(value)


def converted(answer: Answer, parameter: Parameter) -> np.ndarray:
    if parameter.code == "?":
        return np.array([value != 0 for value in answer.values], np.uint8)
    if parameter.code in ("f", "d"):
        with np.errstate(over="ignore"):
            return np.array(answer.values, np.float64).astype(parameter.dtype)
    return np.array([_integer(answer.kind, value) for value in answer.values], np.int64).astype(parameter.dtype)
