"""GL's errors and softgl's warning, and the checks that raise the common ones."""

import functools
import os
import sys
import warnings
from collections.abc import Collection
from typing import Any

from softgl._generated import enums as GL

_DESCRIPTIONS = {
    GL.INVALID_ENUM: b"invalid enumerant",
    GL.INVALID_VALUE: b"invalid value",
    GL.INVALID_OPERATION: b"invalid operation",
    GL.STACK_OVERFLOW: b"stack overflow",
    GL.STACK_UNDERFLOW: b"stack underflow",
    GL.OUT_OF_MEMORY: b"out of memory",
    GL.TABLE_TOO_LARGE: b"table too large",
    GL.INVALID_FRAMEBUFFER_OPERATION: b"invalid framebuffer operation",
}
_MOST_CHOICES_LISTED = 12


class Error(Exception):
    """The base of GLError, as in PyOpenGL."""


class GLError(Error):
    """A GL command failed and changed nothing. `err` is the code that glGetError would give."""

    # PyOpenGL's attributes.
    baseOperation: Any = None
    cArguments: Any = None
    result = pyArgs = cArgs = None

    def __init__(self, err: int, message: str = "") -> None:
        super().__init__(f"{enum_name(err)}: {message}")
        self.err, self.description = err, _DESCRIPTIONS.get(err)

    def __reduce__(self) -> Any:
        return type(self), (self.err,), {"args": self.args}


class ShortBufferError(GLError):
    """Client memory cannot serve the call. Unlike other errors, this arises even while a list is being compiled."""


class GLWarning(UserWarning):
    """GL reports no error here, but the picture is probably not what was meant."""


def warn(message: str) -> None:
    """Give a GLWarning that points at the program's own line."""
    frame: Any = sys._getframe()
    level, package = 1, os.path.dirname(__file__) + os.sep
    while frame.f_back and frame.f_code.co_filename.startswith((package, "<softgl.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GLWarning, stacklevel=level)


@functools.cache
def constants() -> dict[str, int]:
    return {f"GL_{name.lstrip('_')}": value for name, value in vars(GL).items() if type(value) is int}


@functools.cache
def _names() -> dict[int, str]:
    plain_first = sorted(constants().items(), key=lambda item: item[0].endswith(("_BIT", "_BIT_ARB")))
    return {value: name for name, value in reversed(plain_first)} | {0: "0", 1: "1"}


def enum_name(value: int) -> str:
    return _names().get(value) or f"{value:#06x}"


def invalid_enum(argument: str, value: int, choices: Collection[int] = ()) -> GLError:
    message = f"{argument} cannot be {enum_name(value)}"
    if 0 < len(choices) <= _MOST_CHOICES_LISTED:
        message += f"; it must be {' or '.join(enum_name(choice) for choice in choices)}"
    return GLError(GL.INVALID_ENUM, message)


def invalid_value(rule: str) -> GLError:
    return GLError(GL.INVALID_VALUE, rule)


def invalid_operation(rule: str) -> GLError:
    return GLError(GL.INVALID_OPERATION, rule)


def short_buffer(rule: str) -> GLError:
    return ShortBufferError(GL.INVALID_OPERATION, rule)


def check_enum(argument: str, value: int, choices: Collection[int]) -> None:
    if value not in choices:
        raise invalid_enum(argument, value, choices)


def check_range(argument: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise invalid_value(f"{argument} must be from {low} to {high}, not {value}")


def check_sizes(**sizes: int) -> None:
    for argument, size in sizes.items():
        if size < 0:
            raise invalid_value(f"{argument} must not be negative, but is {size}")
