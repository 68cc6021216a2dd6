"""How the vertices between Begin and End make points, lines and triangles (section 2.6.1)."""

from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._jit.structs import Array, Byte, Int, Int32, Pointer, Struct, struct
from softgl._pipeline.packets import LINE, POINT, TRIANGLE

OUTSIDE = -1  # the mode outside Begin and End
# Bit k says that the edge from corner k lies on the polygon's boundary. With FLAGGED, its edge flag must agree.
FLAGGED = 8
FIRST, LAST_BUT_TWO, LAST_BUT_ONE, LAST = range(4)


@struct
class Element(Struct):
    corners: Annotated[Array, Int32, 3]  # vertex numbers
    provoking: Int32
    kind: Byte
    edges: Byte
    resets_stipple: Byte


@struct
class Topology(Struct):
    mode: Int
    seen: Int  # vertices since Begin
    held: Annotated[Array, Int, 4]  # the vertices that later elements may need
    elements: Annotated[Pointer, Element]
    count: Int


@inline
def _add(t: Topology, kind: int, a: int, b: int, c: int, provoking: int, edges: int, resets: bool) -> None:
    element = t.elements[t.count]
    element.corners[0], element.corners[1], element.corners[2], element.provoking = a, b, c, provoking
    element.kind, element.edges, element.resets_stipple = kind, edges, resets
    t.count += 1


@inline
def _add_quad(t: Topology, a: int, b: int, c: int, d: int, flagged: int) -> None:
    _add(t, TRIANGLE, d, a, b, d, 0b011 | flagged, True)
    _add(t, TRIANGLE, b, c, d, d, 0b011 | flagged, False)


@inline
def _add_polygon_part(t: Topology, closing_edge: int) -> None:
    """A triangle waits until it is known whether its last edge closes the polygon."""
    first, opens = t.held[FIRST], t.seen == 3
    _add(t, TRIANGLE, first, t.held[LAST_BUT_ONE], t.held[LAST], first, opens | 0b010 | closing_edge | FLAGGED, opens)


@inline
def add_vertex(t: Topology, v: int) -> None:
    """Adds at most two elements."""
    mode, seen = t.mode, t.seen
    a, b, c = t.held[LAST_BUT_TWO], t.held[LAST_BUT_ONE], t.held[LAST]
    if mode == GL.TRIANGLES:
        if seen % 3 == 2:
            _add(t, TRIANGLE, b, c, v, v, 0b111 | FLAGGED, True)
    elif mode == GL.POINTS:
        _add(t, POINT, v, v, v, v, 0, False)
    elif mode <= GL.LINE_STRIP:
        if seen & 1 if mode == GL.LINES else seen:
            _add(t, LINE, c, v, c, v, 0, mode == GL.LINES or seen == 1)
    elif mode <= GL.TRIANGLE_FAN:
        if seen >= 2:
            p, q = (t.held[FIRST], c) if mode == GL.TRIANGLE_FAN else (c, b) if seen & 1 else (b, c)
            _add(t, TRIANGLE, p, q, v, v, 0b111, True)
    elif mode == GL.QUADS:
        if seen & 3 == 3:
            _add_quad(t, a, b, c, v, FLAGGED)
    elif mode == GL.QUAD_STRIP:
        if seen >= 3 and seen & 1:
            _add_quad(t, c, a, b, v, 0)
    elif seen >= 3:
        _add_polygon_part(t, 0)
    if seen == 0:
        t.held[FIRST] = v
    t.held[LAST_BUT_TWO], t.held[LAST_BUT_ONE], t.held[LAST], t.seen = b, c, v, seen + 1


@inline
def begin(t: Topology, mode: int) -> None:
    t.mode, t.seen = mode, 0


@inline
def end(t: Topology) -> None:
    if t.mode == GL.LINE_LOOP and t.seen >= 2:
        _add(t, LINE, t.held[LAST], t.held[FIRST], t.held[LAST], t.held[FIRST], 0, False)
    elif t.mode == GL.POLYGON and t.seen >= 3:
        _add_polygon_part(t, 0b100)
    t.mode = OUTSIDE
