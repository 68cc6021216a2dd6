"""GLU and GLUT as PyOpenGL has them: softgl's functions, taking what ctypes would, and the C forms of GLU's outputs.

Each argument is converted by its parameter's annotation, so a new function needs nothing here.
"""

import ctypes
import functools
import inspect
import re
from collections.abc import Callable
from types import FunctionType, ModuleType, NoneType
from typing import Any

import numpy as np

from softgl._machine.client import data
from softgl._pyopengl.calls.constants import Constant
from softgl._pyopengl.stand_in.arguments import POINTERS, memory, number, numbers, without_surplus
from softgl._pyopengl.stand_in.images import with_padded_rows

Function = Callable[..., Any]

_PLAIN = frozenset({int, float, bool, Constant, str, NoneType, FunctionType})
# The C type and the length of each vector.
_VECTORS = {
    **dict.fromkeys(("model", "proj", "perspective"), ("f8", 16)),
    **dict.fromkeys(("view", "viewport"), ("i4", 4)),
    **dict.fromkeys(("location", "offset"), ("f8", 3)),
}


def _text(value: Any) -> Any:
    """A C string ends at its first zero."""
    if value is None:
        return b""
    if isinstance(value, POINTERS):
        return ctypes.cast(value, ctypes.c_char_p).value or b""
    return bytes(value).partition(b"\0")[0] if isinstance(value, bytes | ctypes.Array) else value


def _vector(dtype: str, length: int, value: Any) -> Any:
    if isinstance(value, (*POINTERS, bytes, bytearray)):
        return data.numbers(memory(value), np.dtype(dtype), length, "the vector").tolist()
    return value if value is None else list(numbers(value))


def _image(value: Any) -> Any:
    if isinstance(value, str):
        return value.encode()
    value = memory(ctypes.c_void_p(value) if type(value) is int else value)
    return data.raw_bytes(value).data if isinstance(value, data.Address) else value


def _converter(function: Function, parameter: inspect.Parameter) -> Function | None:
    annotation = inspect.formatannotation(parameter.annotation).strip("'")
    if parameter.name in _VECTORS:
        if function.__name__ == "gluLoadSamplingMatrices" and parameter.name != "view":
            return functools.partial(_vector, "f4", 16)
        return functools.partial(_vector, *_VECTORS[parameter.name])
    if function.__name__.startswith("gluGet") and parameter.default is None:
        return lambda output: None if isinstance(output, int | float) else output
    if parameter.name.startswith("data") and re.search("Mipmap|ScaleImage", function.__name__):
        return _image
    if re.match(r"(int|float|bool)\b", annotation) or (function.__name__, parameter.name) == ("glutTimerFunc", "value"):
        return number
    return _text if annotation.startswith("str | bytes") else None


def _lenient(function: Function) -> Function:
    code = inspect.unwrap(function).__code__
    most = 1 << 30 if code.co_flags & inspect.CO_VARARGS else code.co_argcount
    takes_image = "Mipmap" in function.__name__ or function.__name__ == "gluScaleImage"
    is_special = takes_image or function.__name__.startswith("gluGet") or function.__name__.endswith("String")

    @functools.cache
    def converters() -> dict[str, Function | None]:
        return {name: _converter(function, p) for name, p in inspect.signature(function).parameters.items()}

    def converted(name: str, value: Any) -> Any:
        convert = converters().get(name)
        return convert(value) if convert else value

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) <= most and not keywords and not is_special and _PLAIN.issuperset(map(type, arguments)):
            return function(*arguments)
        arguments = without_surplus(function.__name__, arguments, most)
        values = [*map(converted, converters(), arguments), *arguments[len(converters()) :]]
        if takes_image and values:
            values[-1] = with_padded_rows(dict(zip(converters(), values, strict=False)), values[-1])
        return function(*values, **{name: converted(name, value) for name, value in keywords.items()})

    return call


def _with_outputs(project: Function, inputs: int, outputs: int) -> Function:
    """Given C's outputs too, it fills them and returns whether it succeeded."""

    @functools.wraps(project)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) != inputs + outputs:
            return project(*arguments, **keywords)
        try:
            point = project(*arguments[:inputs])
        except ValueError as error:
            if "Projection failed" not in str(error):
                raise
            return 0
        for output, value in zip(arguments[inputs:], point, strict=True):
            if not isinstance(output, int | float):
                data.write(memory(output), np.array([value]), "the output")
        return 1

    return call


_OUTPUTS = {"gluProject": (6, 3), "gluUnProject": (6, 3), "gluUnProject4": (9, 4)}


@functools.cache
def names_of(toolkit: ModuleType) -> dict[str, Any]:
    contents = {name: getattr(toolkit, name) for name in toolkit.__all__}
    contents |= {name: _lenient(value) for name, value in contents.items() if inspect.isfunction(value)}
    contents |= {name: Constant(name, value) for name, value in contents.items() if type(value) is int}
    return contents | {name: _with_outputs(contents[name], *_OUTPUTS[name]) for name in _OUTPUTS.keys() & contents}
