"""Find the inside of any set of outlines, by sweeping a line over them from left to right.

The line stops at each vertex and each crossing, in the order of x and then y, so that an upright edge counts as
leaning right. It holds the edges that it meets, from the bottom up. Edges can cross only after they have been
neighbours there (Bentley and Ottmann), so n edges with k crossings take time (n + k) log n. Each gap between two edges
has one winding number, and a gap that is inside grows a monotone polygon as the line moves.
"""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cmp_to_key
from itertools import groupby, pairwise

from softgl.glu.tessellation import monotone
from softgl.glu.tessellation.monotone import LOWER, UPPER, Piece, Triangle
from softgl.glu.tessellation.points import Line, Point, crossing, line_through, side

Segment = tuple[Point, Point]


@dataclass(slots=True)
class _Gap:
    winding: int
    inside: bool
    pieces: list[Piece] = field(default_factory=list)
    """One if it is inside. Where two gaps have merged, both of theirs wait to be joined to the next point."""


@dataclass(slots=True, eq=False)
class _Edge:
    """A part of the segment from `origin` to `end`, which are vertices. It lasts until the next stop that is on it."""

    origin: Point
    end: Point
    rise: int  # of the winding number, from below it to above it
    line: Line
    above: _Gap = field(init=False)
    bounds: bool = False  # whether just one of its sides is inside


def _edge(origin: Point, end: Point, rise: int) -> _Edge:
    return _Edge(origin, end, rise, line_through(origin, end))


def _steeper(first: _Edge, second: _Edge) -> int:
    """For edges that leave one point."""
    return side(second.line, first.end)


_DIRECTION = cmp_to_key(_steeper)


def segments(outline: Sequence[Point]) -> Iterator[Segment]:
    return pairwise([*outline, *outline[:1]])


class Sweep:
    """The inside of closed outlines under a winding rule. No triangle crosses a `cut`, which counts for no winding."""

    def __init__(
        self, outlines: Iterable[Sequence[Point]], rule: Callable[[int], bool], cuts: Iterable[Segment] = ()
    ) -> None:
        self.crossings: dict[Point, tuple[Segment, Segment]] = {}
        """Each point that is no vertex, with two of the segments that cross there."""
        self._rule, self._outside = rule, _Gap(0, False)
        self._active: list[_Edge] = []
        self._starting: dict[Point, list[_Edge]] = {}
        self._stops: list[tuple] = []
        self._pieces: list[Piece] = []
        self._following: dict[_Edge, tuple[Point, _Edge]] = {}  # on the boundary: where an edge leads, and to which
        for outline in outlines:
            self._add(segments(outline), 1)
        self._add(cuts, 0)
        while self._stops:
            self._stop_at(heapq.heappop(self._stops)[-1])

    def triangles(self) -> Iterator[Triangle]:
        for piece in self._pieces:
            yield from monotone.triangles(piece)

    def boundary(self) -> Iterator[list[Point]]:
        """Closed loops that have the inside on their left."""
        following = dict(self._following)
        for edge in self._following:
            loop = []
            while edge in following:
                point, edge = following.pop(edge)
                loop.append(point)
            if loop:
                yield loop

    def _add(self, given: Iterable[Segment], rise: int) -> None:
        for p, q in given:
            if p != q:
                self._plan_stop(p)
                self._plan_stop(q)
                edge = _edge(p, q, rise) if p < q else _edge(q, p, -rise)
                self._starting[edge.origin].append(edge)

    def _plan_stop(self, point: Point) -> None:
        if point not in self._starting:
            self._starting[point] = []
            x, y, w = point
            exact = (x, y) if w == 1 else (Fraction(x, w), Fraction(y, w))
            heapq.heappush(self._stops, (x / w, exact[0], y / w, exact[1], point))  # floats settle most comparisons

    def _stop_at(self, point: Point) -> None:
        active = self._active
        low = high = bisect_left(active, 0, key=lambda edge: -side(edge.line, point))
        while high < len(active) and not side(active[high].line, point):
            high += 1
        arriving, below = active[low:high], active[low - 1].above if low else self._outside
        passing = [_Edge(edge.origin, edge.end, edge.rise, edge.line) for edge in arriving if edge.end != point]
        active[low:high] = leaving = self._in_order(passing + self._starting.pop(point))
        gap = below
        for edge in leaving:
            winding = gap.winding + edge.rise
            edge.above = _Gap(winding, self._rule(winding))
            edge.bounds, gap = edge.above.inside != gap.inside, edge.above
        self._grow_pieces(point, below, [edge.above for edge in arriving], [edge.above for edge in leaving])
        self._link_boundary(point, arriving, leaving)
        for upper in {low, low + len(leaving)}:
            if 0 < upper < len(active):
                self._look_for_crossing(active[upper - 1], active[upper])

    def _in_order(self, edges: list[_Edge]) -> list[_Edge]:
        """From the bottom up. Those that overlap become one as far as the nearest end, and so on from end to end."""
        if len(edges) < 2:
            return edges
        merged = []
        for _, run in groupby(sorted(edges, key=_DIRECTION), _DIRECTION):
            overlapping, rise = sorted(run, key=lambda edge: edge.end, reverse=True), 0
            for longer, shorter in pairwise(overlapping):
                rise += longer.rise
                if longer.end != shorter.end:
                    self._starting[shorter.end].append(_edge(shorter.end, longer.end, rise))
            overlapping[-1].rise += rise
            merged.append(overlapping[-1])
        return merged

    def _look_for_crossing(self, lower: _Edge, upper: _Edge) -> None:
        if side(upper.line, lower.end) > 0 > side(lower.line, upper.end):
            point = crossing(lower.line, upper.line)
            if point not in self._starting:
                self.crossings[point] = (lower.origin, lower.end), (upper.origin, upper.end)
                self._plan_stop(point)

    def _grow_pieces(self, point: Point, below: _Gap, before: list[_Gap], after: list[_Gap]) -> None:
        """`before` and `after` are the gaps above the edges that arrive and that leave."""
        if before:
            lower, upper = below.pieces[:1], before[-1].pieces[-1:]
            ended = [*below.pieces[1:], *(p for gap in before[:-1] for p in gap.pieces), *before[-1].pieces[:-1]]
        else:
            (lower, upper), ended = _parted(below.pieces), []
        for pieces, its_side in (lower, UPPER), (upper, LOWER), (ended, LOWER):
            for piece in pieces:
                piece.append((point, its_side))
        self._pieces += ended
        below.pieces = lower if after else lower + upper
        for gap in after[:-1]:
            gap.pieces = [[(point, LOWER)]] if gap.inside else []
        if after:
            after[-1].pieces = upper

    def _link_boundary(self, point: Point, arriving: list[_Edge], leaving: list[_Edge]) -> None:
        """Counterclockwise round a point, each wedge of the inside lies between a way out and the way in."""
        ways = [(edge, edge.above.inside) for edge in leaving if edge.bounds]
        ways += [(edge, not edge.above.inside) for edge in reversed(arriving) if edge.bounds]
        for (edge, leads_out), (other, _) in pairwise(ways + ways[:1]):
            if leads_out:
                self._following[other] = point, edge


def _parted(pieces: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """The pieces below and above a point that splits a gap. A diagonal joins it to the gap's latest point."""
    if len(pieces) != 1:
        return pieces[:1], pieces[1:]
    latest = pieces[0][-1]
    return ([[latest]], pieces) if latest[1] == LOWER else (pieces, [[latest]])
