"""A polygon in space, laid flat for the sweep (section 5.4.4), and the vertices that the sweep adds to it."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from softgl.glu.callbacks import Callback
from softgl.glu.tessellation.points import Lattice, Point, is_near, line_through, side
from softgl.glu.tessellation.sweep import Segment, Sweep, segments


class Vertex(NamedTuple):
    location: Sequence[float]
    data: Any


class Polygon:
    """Contours as seen along the axis that is nearest to the normal, from the side that the normal points to.

    With no normal, the plane is found from the vertices, and the side is that from which the total area is positive.
    """

    def __init__(self, contours: list[list[Vertex]], normal: Sequence[float]) -> None:
        self._vertices = [vertex for contour in contours for vertex in contour]
        facing = normal if any(normal) else _normal(np.array([vertex.location for vertex in self._vertices]))
        axis = max(range(3), key=lambda i: abs(facing[i]))
        self._axes = across, up = (axis + 1) % 3, (axis + 2) % 3
        self._lattice = Lattice(vertex.location[i] for vertex in self._vertices for i in self._axes)
        flat = [[self._lattice.point(at[across], at[up]) for at, _ in contour] for contour in contours]
        area = 0 if any(normal) else sum(line_through(p, q)[2] for outline in flat for p, q in segments(outline))
        self._up = -1 if (area or facing[axis]) < 0 else 1
        self.outlines = [[(x, self._up * y, 1) for x, y, _ in outline] for outline in flat]

    def as_fan(self, rule: Callable[[int], bool]) -> list[Any] | None:
        """The data of a counterclockwise fan, if there is one contour and its first vertex sees all the others."""
        winding = len(self.outlines) == 1 and _fan_winding(self.outlines[0])
        if not winding:
            return None
        first, *rest = (vertex.data for vertex in self._vertices)
        return [first, *rest[::winding]] if rule(winding) else []

    def data_of_points(self, sweep: Sweep, combine: Callback) -> dict[Point, Any] | None:
        """Have the program combine vertices that coincide, and edges that cross. None if it must and does not."""
        found: dict[Point, Vertex] = {}
        for point, vertex in zip((p for outline in self.outlines for p in outline), self._vertices, strict=True):
            if first := found.get(point):
                data = _combined(combine, first.location, [first.data, vertex.data, None, None], [0.5, 0.5, 0, 0])
                vertex = first if data is None else Vertex(first.location, data)
            found[point] = vertex
        for point, crossed in sweep.crossings.items():
            ends = [end for segment in crossed for end in segment]
            if twin := next((end for end in ends if is_near(end, point)), None):  # it was meant to lie on the edge
                found[point] = found[twin]
                continue
            found[point] = self._crossing(point, crossed, [found[end] for end in ends], combine)
            if found[point].data is None:
                return None
        return {point: vertex.data for point, vertex in found.items()}

    def _crossing(self, point: Point, crossed: Sequence[Segment], ends: list[Vertex], combine: Callback) -> Vertex:
        shares = [_share(segment, point) for segment in crossed]
        weights = [weight / 2 for share in shares for weight in (1 - share, share)]
        location = [_mean([end.location[i] for end in ends], weights) for i in range(3)]
        x, y = self._lattice.coordinates(point)
        location[self._axes[0]], location[self._axes[1]] = x, self._up * y + 0.0
        return Vertex(location, _combined(combine, location, [end.data for end in ends], weights))


def _combined(combine: Callback, location: Sequence[float], data: list[Any], weights: Sequence[float]) -> Any:
    return combine(np.array(location), data, np.array(weights, np.float32))


def _mean(values: list[float], weights: list[float]) -> float:
    """Exact where the values are all the same."""
    return values[0] + sum(weight * (value - values[0]) for value, weight in zip(values, weights, strict=True))


def _share(segment: Segment, point: Point) -> float:
    """How far along a segment a point of it lies."""
    start, end = segment
    axis = int(start[0] == end[0])
    return (point[axis] - start[axis] * point[2]) / ((end[axis] - start[axis]) * point[2])


def _normal(locations: np.ndarray) -> list[float]:
    """That of a large triangle: the two vertices furthest apart along an axis, and the one furthest from their line."""
    sizes = np.ptp(locations, axis=0)
    along = locations[:, sizes.argmax()]
    spokes = (locations - locations[along.argmax()]) / (sizes.max() or 1)
    normals = np.cross(spokes[along.argmin()], spokes)
    return normals[np.abs(normals).max(axis=1).argmax()].tolist()


def _fan_winding(outline: list[Point]) -> int:
    """1 or -1 if the others go round the first point one way, by less than a full turn. Otherwise 0."""
    hub, *rim = outline
    while rim and rim[-1] == hub:  # programs often repeat it to close the outline
        rim.pop()
    winding, past_half = 0, False
    for p, q in pairwise(rim):
        turned = side(line_through(hub, p), q)
        winding = winding or (turned > 0) - (turned < 0)
        outward = (p[0] - hub[0]) * (q[0] - hub[0]) + (p[1] - hub[1]) * (q[1] - hub[1])
        beyond = winding * side(line_through(hub, rim[0]), q) < 0
        if winding * turned < 0 or (not turned and outward <= 0) or (past_half and not beyond):
            return 0
        past_half = beyond
    return winding
