"""What a state variable is. One row drives every getter and setter, glEnable, glPushAttrib and glPopAttrib."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl.errors import check_enum, enum_name, invalid_value, warn

INT_MAX = 2**31 - 1
CLIENT = 32  # a client attribute bit is kept this far to the left, clear of the server's
PIXEL_STORE_BIT, VERTEX_ARRAY_BIT = GL.CLIENT_PIXEL_STORE_BIT << CLIENT, GL.CLIENT_VERTEX_ARRAY_BIT << CLIENT
FRAMEBUFFER_BIT = 1 << 40  # a group of softgl's own: the framebuffer that is drawn to, and what is attached to it
# Parts of the lighting and texture groups that only vertices depend on, and that programs change often.
LIGHTS_BIT, TRACKING_BIT, COORDINATES_BIT = 1 << 41, 1 << 42, 1 << 43
BUFFERS_BIT = 1 << 44  # where the bytes of buffer objects are, and whether they may be read


class Kind(Enum):
    BOOLEAN = auto()
    ENUM = auto()
    INTEGER = auto()
    REAL = auto()
    COLOR = auto()  # a real that integer commands map onto their whole range: a colour, normal or depth
    CLAMPED = auto()  # the same, and clamped to 0..1 when set
    OBJECT = auto()  # no general command sets or gets it


_UNCHANGED_REALS = Kind.REAL, Kind.COLOR


class Variable(NamedTuple):
    name: Any
    kind: Kind
    initial: Any
    group: int = 0  # the attribute bits that push and pop it
    owner: Any = None  # the light, texture unit or target that it belongs to
    setter: str = ""  # the command that sets it by name, less any suffix
    allowed: Collection[int] | Callable[[float], bool] | None = None  # enums, or a test for numbers
    rule: str = ""  # that test in words
    queryable: bool = True  # by glGet
    affects: int | None = None  # the groups whose stages it shapes, if not just `group`
    slot: int | None = None  # where the kernels keep it, if it is a current value
    read: Callable[[Any], Any] | None = None  # works it out from the state, if it is not stored

    @property
    def key(self) -> Any:
        return self.name if self.owner is None else (self.name, self.owner)

    @property
    def length(self) -> int:
        return len(self.initial) if isinstance(self.initial, tuple) else 1

    def accept(self, given: Any) -> Any:
        """The value that a setter's argument stands for. Its numbers are ints or floats, by the command's suffix."""
        if not isinstance(given, tuple):
            if self.length == 1:
                return self._accept_number(given)
            # The specification makes this an error, but Mesa does not, and programs have come to rely on that.
            warn(f"{enum_name(self.name)} takes {self.length} values, so all but the first are 0: use the v form")
            given = (given, *[0.0] * (self.length - 1))
        plain = self.kind in _UNCHANGED_REALS and self.allowed is None and type(given[0]) is float
        values = given if plain else tuple(map(self._accept_number, given))
        return values if self.length > 1 else values[0]

    def _accept_number(self, number: float) -> Any:
        if self.kind is Kind.BOOLEAN:
            return number != 0
        if self.kind is Kind.ENUM or self.kind is Kind.INTEGER:
            number = nearest_integer(number)
        elif self.kind is Kind.REAL:
            number = float(number)
        else:
            number = (2 * number + 1) / (2**32 - 1) if isinstance(number, int) else number
            number = saturated(number) if self.kind is Kind.CLAMPED else number
        if callable(self.allowed):
            if not self.allowed(number):
                raise invalid_value(f"{enum_name(self.name)} must be {self.rule}, not {number}")
        elif self.allowed is not None:
            check_enum(enum_name(self.name), int(number), self.allowed)
        return number

    def answer(self, value: Any) -> "Answer":
        return Answer(self.kind, value if isinstance(value, tuple) else (value,))


class Answer(NamedTuple):
    """What a getter found, before conversion to the type that its suffix names."""

    kind: Kind
    values: Sequence[Any]


def saturated(value: float) -> float:
    return min(value, 1.0) if value > 0 else 0.0


def nearest_integer(value: float) -> int:
    """Halves go away from zero, and what does not fit a GLint becomes the nearest that does."""
    if isinstance(value, int):
        return value
    if not abs(value) < INT_MAX:
        return INT_MAX if value > 0 else -INT_MAX - 1 if value < 0 else 0
    return int(math.copysign(math.floor(abs(value) + 0.5), value))


def between(low: float, high: float) -> dict[str, Any]:
    return {"allowed": lambda number: low <= number <= high, "rule": f"from {low} to {high}"}


def one_of(*numbers: float) -> dict[str, Any]:
    return {"allowed": numbers.__contains__, "rule": " or ".join(map(str, numbers))}


NOT_NEGATIVE: dict[str, Any] = {"allowed": lambda number: number >= 0, "rule": "0 or more"}
POSITIVE: dict[str, Any] = {"allowed": lambda number: number > 0, "rule": "more than 0"}


def switch(name: int, initial: bool = False, **options: Any) -> Variable:
    """A capability for glEnable."""
    return Variable(name, Kind.BOOLEAN, initial, GL.ENABLE_BIT, setter="glEnable", **options)


def grouped(bits: int, *variables: Variable) -> list[Variable]:
    return [v._replace(group=v.group | bits, affects=bits if v.affects is None else v.affects) for v in variables]


def set_by(setter: str, *variables: Variable, queryable: bool = True) -> list[Variable]:
    return [variable._replace(setter=setter, queryable=queryable) for variable in variables]


def for_each(owners: Iterable[Any], *variables: Variable) -> list[Variable]:
    return [variable._replace(owner=owner) for owner in owners for variable in variables]


def computed(name: int, kind: Kind, read: Callable[[Any], Any], count: int = 1, **options: Any) -> Variable:
    return Variable(name, kind, (0,) * count if count > 1 else 0, read=read, **options)
