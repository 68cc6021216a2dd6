"""The C prototypes of the commands, and which of them may wait in a queue."""

import ctypes
import functools
import re
from typing import Any, NamedTuple

from softgl._binding.c_types import CODES
from softgl._generated.registry import ALIASES, COMMANDS

_C_TYPES: dict[str, Any] = {
    "?": ctypes.c_ubyte, "b": ctypes.c_byte, "B": ctypes.c_ubyte, "h": ctypes.c_short, "H": ctypes.c_ushort,
    "i": ctypes.c_int, "I": ctypes.c_uint, "q": ctypes.c_ssize_t, "f": ctypes.c_float, "d": ctypes.c_double, "": None,
}  # fmt: skip
_ATTRIBUTE = re.compile(r"gl(Vertex|Color|SecondaryColor|Normal|TexCoord|Index|FogCoord|EdgeFlag)\d?(u?[bsi]|f|d)?v?")
# These take only numbers, but read the client's arrays or are called to wait for the picture.
_URGENT = frozenset({"glArrayElement", "glDrawArrays", "glFinish", "glFlush"})
MOST_VALUES = 4  # of a vector whose length goes by `pname`


class Argument(NamedTuple):
    code: str  # the struct module's, for the number or for what is pointed at
    pointer: bool
    count: int  # type: ignore[assignment]
    """How many numbers a queue keeps for it. 0 if it cannot be kept."""
    by_name: bool = False
    """Whether only as many of them can be read as the argument before it, a `pname`, calls for."""

    @property
    def c_type(self) -> Any:
        return ctypes.c_ssize_t if self.pointer else _C_TYPES[self.code]


@functools.cache
def _argument(c_type: str, length: str = "") -> Argument:
    code = CODES[c_type.replace("const", "").strip(" *")]
    if "*" not in c_type:
        return Argument(code, False, 1)
    if not (code and c_type.startswith("const")):
        return Argument(code, True, 0)
    if "pname" in length:
        return Argument(code, True, MOST_VALUES, by_name=True)
    return Argument(code, True, int(length) if length.isdigit() else 0)


def result_of(name: str) -> Argument:
    return _argument(COMMANDS[name][0])


def arguments_of(name: str) -> list[Argument]:
    return [_argument(c_type, length) for _, c_type, length in COMMANDS[name][1]]


def layout_of(name: str) -> str:
    """The struct module's format for a queued command's numbers."""
    return "=" + "".join(argument.code * argument.count for argument in arguments_of(name))


def is_attribute(name: str) -> bool:
    return bool(_ATTRIBUTE.fullmatch(name))


QUEUED = tuple(
    name
    for name, (result, _) in COMMANDS.items()
    if result == "void" and name not in ALIASES and name not in _URGENT and all(a.count for a in arguments_of(name))
)
"""A command's number in a queue is its place here."""
