"""The arguments that ctypes and PyOpenGL let through, turned into those that softgl's own functions take."""

import contextlib
import ctypes
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from softgl import gl
from softgl._binding.arguments import Parameter, signature_of
from softgl._machine.client.data import BYTE, Address, flat
from softgl._machine.state.table import VALUE_COUNTS

POINTERS = type(ctypes.byref(ctypes.c_int())), ctypes._Pointer, ctypes.c_void_p, ctypes.c_char_p
# No process has memory below this, so a smaller "address" is an offset whose buffer object is not bound.
_LOWEST_ADDRESS = 1 << 16
# A short vector is read past its end. What lies there is nearly always 0, but colours are meant to be opaque.
_ENDING_IN_ZERO = gl.GL_POSITION, gl.GL_OBJECT_PLANE, gl.GL_EYE_PLANE
_PLAIN = frozenset({int, float})


class ArgumentError(ctypes.ArgumentError, TypeError):
    """Caught both as PyOpenGL's refusal and as softgl.gl's."""


def without_surplus(name: str, arguments: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    """ctypes passes on whatever it can convert without being told a type, and C never looks at it."""
    for value in arguments[count:]:
        if not isinstance(value, (int, bytes, str, ctypes._SimpleCData, ctypes.Array, *POINTERS, type(None))):
            raise ArgumentError(f"{name} takes {count} arguments, not {len(arguments)}")
    return arguments[:count]


def number(value: Any) -> Any:
    value = getattr(value, "_as_parameter_", value)
    if isinstance(value, ctypes._SimpleCData):
        return value.value
    return value.item() if isinstance(value, np.ndarray) and value.size == 1 else value


def numbers(value: Any) -> Iterator[Any]:
    """The numbers in a nest of lists, arrays and ctypes objects, whatever its shape."""
    if isinstance(value, list | tuple):
        for item in value:
            yield from numbers(item)
    else:
        yield from np.ravel(number(value)).tolist()


def _owners(pointer: Any) -> Iterator[Any]:
    """The objects that a pointer keeps alive, each widened to the whole that it is a part of."""
    kept = getattr(pointer, "_objects", None)
    others = kept.values() if isinstance(kept, dict) else [kept]
    for owner in getattr(pointer, "_obj", None), getattr(pointer, "_arr", None), *others:
        while isinstance(whole := getattr(owner, "base", getattr(owner, "_b_base_", None)), np.ndarray | ctypes.Array):
            owner = whole
        if isinstance(owner, np.ndarray):
            yield owner.ravel("K")
        elif isinstance(owner, bytes | bytearray | memoryview) or getattr(owner, "_b_needsfree_", False):
            yield owner  # a ctypes object that is only a view of other memory is passed over


def address(place: int) -> int | None:
    return Address(place) if place >= _LOWEST_ADDRESS else place or None


def memory(value: Any) -> Any:
    """What a pointer stands for. Memory whose owner is known is kept alive and has its length checked."""
    value = getattr(value, "_as_parameter_", value)
    if not isinstance(value, POINTERS):
        return value
    owners = list(_owners(value))
    place = ctypes.c_ssize_t(ctypes.cast(value, ctypes.c_void_p).value or 0).value
    for owner in owners:
        with contextlib.suppress(TypeError, ValueError, BufferError):
            whole = np.frombuffer(owner, BYTE)
            if 0 <= place - whole.ctypes.data < len(whole):
                return whole[place - whole.ctypes.data :].data
    return address(place)


def _vector(value: Any, parameter: Parameter, pname: Any) -> Any:
    if isinstance(value, (list, tuple)):
        values = list(value if _PLAIN.issuperset(map(type, value)) else numbers(value))
    elif (value := memory(value)) is None or isinstance(value, Address):
        return value
    elif isinstance(value, ctypes._SimpleCData):
        values = [value.value]
    else:
        values = flat(value, parameter.dtype, typed=True)[:16].tolist()
    if parameter.length.isdigit() or not values:
        return values
    count = VALUE_COUNTS.get(pname, 1)
    return (values + [0, 0, 0, int(pname not in _ENDING_IN_ZERO)][len(values) :])[:count]


def _mended(value: Any, parameter: Parameter, previous: Any) -> Any:
    if not parameter.pointers:
        return number(value)
    if type(value) is ctypes.c_void_p and (offset := value.value or 0) < _LOWEST_ADDRESS:
        return offset or None  # the usual case, first
    if parameter.is_vector:
        return _vector(value, parameter, previous)
    if type(value) is int and not parameter.code and (parameter.is_output or parameter.name in ("pointer", "indices")):
        return address(value)
    return memory(value)


class Mender:
    """What the stand-in's entry for a command turns to, when its arguments are out of the ordinary."""

    def __init__(self, name: str, find_strict: Callable[[str], Callable[..., Any]]) -> None:
        self._name, self._find_strict, self._parameters = name, find_strict, signature_of(name)[1]

    def _in_order(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
        arguments = without_surplus(self._name, arguments, len(self._parameters))
        for parameter in self._parameters[len(arguments) :]:
            if parameter.name not in keywords:
                break
            arguments += (keywords.pop(parameter.name),)
        return arguments

    def call(self, *arguments: Any, **keywords: Any) -> Any:
        if keywords or len(arguments) != len(self._parameters):
            arguments = self._in_order(arguments, keywords)
        values = list(arguments)
        try:
            for i, value in enumerate(arguments):
                if self._parameters[i].pointers or not isinstance(value, (int, float)):
                    values[i] = _mended(value, self._parameters[i], values[i - 1])
            answer = self._find_strict(self._name)(*values, **keywords)
        except TypeError as error:
            raise ArgumentError(*error.args) from None
        is_given_back = answer is not None and values and answer is values[-1] and self._parameters[-1].pointers
        return arguments[-1] if is_given_back else answer
