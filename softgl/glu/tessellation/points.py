"""Points of the plane in whole numbers, so that no test of a side or an order is ever wrong through rounding."""

import math
from collections.abc import Iterable

Point = tuple[int, int, int]
"""x / w and y / w, in lowest terms with w > 0. Only a crossing of edges has a w other than 1."""

Line = tuple[int, int, int]
"""The points whose dot product with it is 0. Those on its left give more."""

# The largest coordinate gets this many bits, which keeps all 53 of any that is at least 2 ** -27 of it.
_BITS = 80


class Lattice:
    """Scales a set of coordinates to whole numbers, and back."""

    def __init__(self, coordinates: Iterable[float]) -> None:
        self._shift = _BITS - math.frexp(max(map(abs, coordinates), default=0))[1]

    def point(self, x: float, y: float) -> Point:
        return round(math.ldexp(x, self._shift)), round(math.ldexp(y, self._shift)), 1

    def coordinates(self, point: Point) -> tuple[float, float]:
        x, y, w = point
        return math.ldexp(x / w, -self._shift), math.ldexp(y / w, -self._shift)


def line_through(p: Point, q: Point) -> Line:
    return p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]


def side(line: Line, p: Point) -> int:
    return line[0] * p[0] + line[1] * p[1] + line[2] * p[2]


def turn(p: Point, q: Point, r: Point) -> int:
    """Positive if the three go counterclockwise, and 0 if they are in line."""
    return side(line_through(p, q), r)


def crossing(first: Line, second: Line) -> Point:
    """Where two lines meet. They must not be parallel."""
    x, y, w = line_through(first, second)  # points and lines are duals
    divisor = math.gcd(x, y, w) * (1 if w > 0 else -1)
    return x // divisor, y // divisor, w // divisor


def is_near(p: Point, q: Point) -> bool:
    """Whether they are no further apart than a few roundings of the largest coordinate."""
    reach = p[2] * q[2] << _BITS - 48
    return abs(p[0] * q[2] - q[0] * p[2]) <= reach and abs(p[1] * q[2] - q[1] * p[2]) <= reach
