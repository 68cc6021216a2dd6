"""Declaring a command. Its Begin/End check, its recording, its typed variants and its C face all follow from this."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar

from softgl._generated import registry
from softgl.errors import GLError, enum_name

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Timing(Enum):
    """What happens to a command while a display list is being compiled."""

    RECORDED = auto()
    IMMEDIATE = auto()  # it runs, and is not recorded
    # It reads client memory and client state now, and returns the rest as partial(function, ctx, ...), to be recorded.
    # One that returns None has done all that it had to: the tokens that it made are recorded as any others.
    SPLIT = auto()


RECORDED, IMMEDIATE, SPLIT = Timing


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    run: Callable[..., Any]
    timing: Timing = RECORDED
    in_begin: bool = False  # allowed between Begin and End
    batched: bool = False  # primitives may go on waiting: it needs no buffer, object or current value up to date

    def blame(self, error: GLError, arguments: tuple[Any, ...]) -> GLError:
        """Put the call at the start of the error's message."""
        parameters = registry.COMMANDS[self.name][1] if self.name in registry.COMMANDS else ()
        shown = (f"{name}={_shown(value, kind)}" for (name, kind, _), value in zip(parameters, arguments, strict=False))
        error.args = (f"{self.name}({', '.join(shown)}): {error}",)
        return error


def _shown(value: Any, c_type: str) -> str:
    if "*" in c_type:
        return "None" if value is None else "..."
    return enum_name(value) if c_type == "GLenum" else f"{value:.7g}" if isinstance(value, float) else str(value)


class Attribute(NamedTuple):
    """A command that only sets one current value. These are called most, and so skip all dispatch."""

    slot: int
    normalized: bool
    doc: str


DECLARED: dict[str, Command | Attribute] = {}


def expand(pattern: str) -> list[str]:
    """As a shell does: glFog{f,i}{,v} is four names."""
    group = re.search(r"\{([^}]*)\}", pattern)
    if group is None:
        return [pattern]
    return [name for choice in group[1].split(",") for name in expand(pattern.replace(group[0], choice, 1))]


def command(
    pattern: str, timing: Timing = RECORDED, *, in_begin: bool = False, batched: bool = False
) -> Callable[[_Function], _Function]:
    """The function takes the machine and then the C arguments, as Python numbers. Its docstring is the user's help.

    A vector of up to four values that ends a `v` command is spread into arguments. Other vectors, and those whose
    length goes by `pname`, arrive as tuples. A getter returns an Answer in place of taking its output pointer.
    """

    def declare(function: _Function) -> _Function:
        for name in expand(pattern):
            DECLARED[name] = Command(name, function, timing, in_begin, batched)
        return function

    return declare


def attribute(pattern: str, slot: int, doc: str, normalized: bool = False) -> None:
    DECLARED.update(dict.fromkeys(expand(pattern), Attribute(slot, normalized, doc)))
