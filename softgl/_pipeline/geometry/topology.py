"""How the vertices between Begin and End make points, lines and triangles (section 2.6.1)."""

from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._jit.structs import Array, Byte, Int32, Pointer, Struct, struct
from softgl._pipeline.packets import LINE, POINT, TRIANGLE

# Bit k says that the edge from corner k lies on the polygon's boundary. With FLAGGED, its edge flag must agree.
FLAGGED = 8
HELD = 4  # the earlier vertices that an element may need: the first, and the last three


@struct
class Element(Struct):
    corners: Annotated[Array, Int32, 3]  # vertex numbers
    kind: Byte
    provoking: Byte  # the corner that gives the colour in flat shading
    edges: Byte
    resets_stipple: Byte


@inline
def _set(element: Element, kind: int, a: int, b: int, c: int, provoking: int, edges: int, resets: bool) -> None:
    element.corners[0], element.corners[1], element.corners[2] = a, b, c
    element.kind, element.provoking, element.edges, element.resets_stipple = kind, provoking, edges, resets


@inline
def _set_quad(elements: Pointer, a: int, b: int, c: int, d: int, flagged: int) -> None:
    _set(elements[0], TRIANGLE, d, a, b, 0, 0b011 | flagged, True)
    _set(elements[1], TRIANGLE, b, c, d, 2, 0b011 | flagged, False)


@inline
def _set_polygon_part(element: Element, first: int, v: Pointer, i: int, closing_edge: int) -> None:
    """The triangle that ends at vertex i. It waits until it is known whether its last edge closes the polygon."""
    _set(element, TRIANGLE, first, v[i - 1], v[i], 0, (i == 2) | 0b010 | closing_edge | FLAGGED, i == 2)


@inline
def _every(step: int, least: int, start: int) -> int:
    """The first of least, least + step, ... that is not below `start`."""
    return least + (max(start - least, 0) + step - 1) // step * step


@inline
def _connect_lines(mode: int, v: Pointer, first: int, start: int, stop: int, ends: bool, elements: Pointer) -> int:
    count, step = 0, 2 if mode == GL.LINES else 1
    for i in range(_every(2, 1, start) if mode == GL.LINES else max(start, 1), stop, step):
        _set(elements[count], LINE, v[i - 1], v[i], v[i - 1], 1, 0, mode == GL.LINES or i == 1)
        count += 1
    if mode == GL.LINE_LOOP and ends and stop >= 2:
        _set(elements[count], LINE, v[stop - 1], first, v[stop - 1], 1, 0, False)
        count += 1
    return count


@inline
def connect(mode: int, v: Pointer, first: int, start: int, stop: int, ends: bool, elements: Pointer) -> int:
    """Make the elements that vertices `start` to `stop` of a run complete, and return how many they are.

    v[i] is the number of vertex i, from three before `start` on. `first` is that of vertex 0.
    """
    count = 0
    if mode == GL.POINTS:
        for i in range(start, stop):
            _set(elements[i - start], POINT, v[i], v[i], v[i], 0, 0, False)
        count = stop - start
    elif mode <= GL.LINE_STRIP:
        count = _connect_lines(mode, v, first, start, stop, ends, elements)
    elif mode == GL.TRIANGLES:
        for i in range(_every(3, 2, start), stop, 3):
            _set(elements[count], TRIANGLE, v[i - 2], v[i - 1], v[i], 2, 0b111 | FLAGGED, True)
            count += 1
    elif mode <= GL.TRIANGLE_FAN:
        for i in range(max(start, 2), stop):
            a, b = (first, v[i - 1]) if mode == GL.TRIANGLE_FAN else (v[i - 2 + (i & 1)], v[i - 1 - (i & 1)])
            _set(elements[count], TRIANGLE, a, b, v[i], 2, 0b111, True)
            count += 1
    elif mode == GL.QUADS:
        for i in range(_every(4, 3, start), stop, 4):
            _set_quad(elements + count, v[i - 3], v[i - 2], v[i - 1], v[i], FLAGGED)
            count += 2
    elif mode == GL.QUAD_STRIP:
        for i in range(_every(2, 3, start), stop, 2):
            _set_quad(elements + count, v[i - 1], v[i - 3], v[i - 2], v[i], 0)
            count += 2
    else:
        for i in range(max(start - 1, 2), stop if ends else stop - 1):
            _set_polygon_part(elements[count], first, v, i, 0b100 if i == stop - 1 else 0)
            count += 1
    return count
