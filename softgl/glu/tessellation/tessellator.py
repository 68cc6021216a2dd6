"""The tessellator object and its calls. As in GLU, a mistake goes to the error callback, if any."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.arguments import numbers, returned
from softgl.glu.callbacks import Callback, Callbacks
from softgl.glu.tessellation.points import Point
from softgl.glu.tessellation.polygon import Polygon, Vertex
from softgl.glu.tessellation.sweep import Sweep, segments

__all__ = [
    "GLUtesselator",
    "gluBeginPolygon",
    "gluDeleteTess",
    "gluEndPolygon",
    "gluGetTessProperty",
    "gluNewTess",
    "gluNextContour",
    "gluTessBeginContour",
    "gluTessBeginPolygon",
    "gluTessCallback",
    "gluTessEndContour",
    "gluTessEndPolygon",
    "gluTessNormal",
    "gluTessProperty",
    "gluTessVertex",
]

_RULES: dict[float, Callable[[int], bool]] = {
    c.GLU_TESS_WINDING_ODD: lambda winding: winding % 2 == 1,
    c.GLU_TESS_WINDING_NONZERO: lambda winding: winding != 0,
    c.GLU_TESS_WINDING_POSITIVE: lambda winding: winding > 0,
    c.GLU_TESS_WINDING_NEGATIVE: lambda winding: winding < 0,
    c.GLU_TESS_WINDING_ABS_GEQ_TWO: lambda winding: abs(winding) >= 2,
}
_DATA_FORMS = {
    c.GLU_TESS_BEGIN: c.GLU_TESS_BEGIN_DATA,
    c.GLU_TESS_VERTEX: c.GLU_TESS_VERTEX_DATA,
    c.GLU_TESS_END: c.GLU_TESS_END_DATA,
    c.GLU_TESS_ERROR: c.GLU_TESS_ERROR_DATA,
    c.GLU_TESS_EDGE_FLAG: c.GLU_TESS_EDGE_FLAG_DATA,
    c.GLU_TESS_COMBINE: c.GLU_TESS_COMBINE_DATA,
}
_IDLE, _IN_POLYGON, _IN_CONTOUR = range(3)
# The call that is missing, for each step from one of those to the next.
_MISSING = {
    (_IDLE, _IN_POLYGON): c.GLU_TESS_MISSING_BEGIN_POLYGON,
    (_IN_POLYGON, _IN_CONTOUR): c.GLU_TESS_MISSING_BEGIN_CONTOUR,
    (_IN_CONTOUR, _IN_POLYGON): c.GLU_TESS_MISSING_END_CONTOUR,
    (_IN_POLYGON, _IDLE): c.GLU_TESS_MISSING_END_POLYGON,
}


class GLUtesselator:
    """Turns outlines into triangles, which it gives to callbacks. Make one with gluNewTess."""

    def __init__(self) -> None:
        self._callbacks = Callbacks(_DATA_FORMS, _DATA_FORMS)
        self._properties: dict[int, float] = {
            c.GLU_TESS_WINDING_RULE: c.GLU_TESS_WINDING_ODD,
            c.GLU_TESS_BOUNDARY_ONLY: 0,
            c.GLU_TESS_TOLERANCE: 0,
        }
        self._normal = 0.0, 0.0, 0.0
        self._depth = _IDLE
        self._contours: list[list[Vertex]] = []

    def _fail(self, error: int) -> None:
        self._callbacks[c.GLU_TESS_ERROR](error)

    def _require(self, depth: int) -> None:
        """Report each call that is missing, and go on as if it had been made. An unfinished polygon is dropped."""
        while self._depth != depth:
            step = self._depth, self._depth + (1 if depth > self._depth else -1)
            self._fail(_MISSING[step])
            self._enter(step[1])

    def _enter(self, depth: int) -> None:
        if depth == _IN_CONTOUR:
            self._contours.append([])
        elif self._depth == _IDLE:
            self._callbacks.data = None
        elif depth == _IDLE:
            self._contours = []
        self._depth = depth

    def _tessellate(self, polygon: Polygon) -> None:
        rule, flagged = _RULES[self._properties[c.GLU_TESS_WINDING_RULE]], c.GLU_TESS_EDGE_FLAG in self._callbacks
        outlined = self._properties[c.GLU_TESS_BOUNDARY_ONLY]
        if not flagged and (fan := polygon.as_fan(rule)) is not None:
            self._emit(gl.GL_LINE_LOOP if outlined else gl.GL_TRIANGLE_FAN if len(fan) > 3 else gl.GL_TRIANGLES, fan)
            return
        sweep = Sweep(polygon.outlines, rule)
        data = polygon.data_of_points(sweep, self._callbacks[c.GLU_TESS_COMBINE])
        if data is None:
            self._fail(c.GLU_TESS_NEED_COMBINE_CALLBACK)
        elif outlined:
            for loop in sweep.boundary():
                self._emit(gl.GL_LINE_LOOP, [data[point] for point in loop])
        else:
            self._emit_triangles(sweep, data, flagged)

    def _emit_triangles(self, sweep: Sweep, data: dict[Point, Any], flagged: bool) -> None:
        sides = [segment for triangle in sweep.triangles() for segment in segments(triangle)]
        boundary = {segment for loop in sweep.boundary() for segment in segments(loop)} if flagged else set()
        self._emit(gl.GL_TRIANGLES, [data[start] for start, _ in sides], (side in boundary for side in sides))

    def _emit(self, mode: int, vertices: list[Any], flags: Iterable[bool] = ()) -> None:
        if not vertices:
            return
        on_vertex, on_flag = self._callbacks[c.GLU_TESS_VERTEX], self._callbacks[c.GLU_TESS_EDGE_FLAG]
        self._callbacks[c.GLU_TESS_BEGIN](int(mode))
        last, coming = None, iter(flags)
        for vertex in vertices:
            if (flag := next(coming, last)) != last:
                on_flag(int(bool(last := flag)))
            on_vertex(vertex)
        self._callbacks[c.GLU_TESS_END]()


def gluNewTess() -> GLUtesselator:
    """Make a tessellator with the odd winding rule and no callbacks. It needs no context."""
    return GLUtesselator()


def gluDeleteTess(tess: GLUtesselator) -> None:
    """Let go of the callbacks and the vertices. The garbage collector frees the rest."""
    tess._require(_IDLE)
    tess._callbacks.clear()


def gluTessCallback(tess: GLUtesselator, which: int, function: Callback | None) -> None:
    """Set one of GLU_TESS_BEGIN(mode), _VERTEX(data), _END(), _EDGE_FLAG(flag), _ERROR(code) and _COMBINE.

    combine(location, four vertices' data, their weights) returns a new vertex's data. A callback whose name ends in
    _DATA also takes the polygon's data, last.
    """
    tess._callbacks.set(which, function)


def gluTessProperty(tess: GLUtesselator, which: int, data: float) -> None:
    """Set GLU_TESS_WINDING_RULE, GLU_TESS_BOUNDARY_ONLY or GLU_TESS_TOLERANCE, a hint that nothing needs."""
    value = float(data)
    if which not in tess._properties:
        tess._fail(c.GLU_INVALID_ENUM)
    elif which == c.GLU_TESS_BOUNDARY_ONLY:
        tess._properties[which] = bool(value)
    elif value in _RULES if which == c.GLU_TESS_WINDING_RULE else 0 <= value <= 1:
        tess._properties[which] = value
    else:
        tess._fail(c.GLU_INVALID_VALUE)


def gluGetTessProperty(tess: GLUtesselator, which: int, data: Any = None) -> float | None:
    """Return a property, or store it in `data`."""
    if which not in tess._properties:
        tess._fail(c.GLU_INVALID_ENUM)
    return returned(tess._properties.get(which, 0), data)


def gluTessNormal(tess: GLUtesselator, valueX: float, valueY: float, valueZ: float) -> None:
    """Say which way polygons face: triangles go counterclockwise about it. With all 0, it is found for each."""
    tess._normal = float(valueX), float(valueY), float(valueZ)


def gluTessBeginPolygon(tess: GLUtesselator, data: Any = None) -> None:
    """Start a polygon. `data` is for the callbacks whose names end in _DATA."""
    tess._require(_IDLE)
    tess._enter(_IN_POLYGON)
    tess._callbacks.data = data


def gluTessBeginContour(tess: GLUtesselator) -> None:
    """Start one of the polygon's closed outlines."""
    tess._require(_IN_POLYGON)
    tess._enter(_IN_CONTOUR)


def gluTessVertex(tess: GLUtesselator, location: Any, data: Any = None) -> None:
    """Add a vertex at (x, y, z). `data` is any object, and is what the callbacks are given."""
    given = numbers(location, float).ravel().tolist()
    if len(given) != 3:
        raise ValueError(f"a vertex's location must be 3 numbers, not {len(given)}")
    tess._require(_IN_CONTOUR)
    if not all(abs(value) <= c.GLU_TESS_MAX_COORD for value in given):
        tess._fail(c.GLU_TESS_COORD_TOO_LARGE)
        if any(map(math.isnan, given)):
            return
        given = [min(max(value, -c.GLU_TESS_MAX_COORD), c.GLU_TESS_MAX_COORD) for value in given]
    tess._contours[-1].append(Vertex(given, data))


def gluTessEndContour(tess: GLUtesselator) -> None:
    """Close the outline."""
    tess._require(_IN_CONTOUR)
    tess._enter(_IN_POLYGON)


def gluTessEndPolygon(tess: GLUtesselator) -> None:
    """Tessellate the polygon, and give the result to the callbacks."""
    tess._require(_IN_POLYGON)
    contours = [contour for contour in tess._contours if len(contour) > 2]
    tess._enter(_IDLE)
    if contours:
        tess._tessellate(Polygon(contours, tess._normal))


def gluBeginPolygon(tess: GLUtesselator) -> None:
    """GLU 1.1's way to start a polygon and its first contour."""
    gluTessBeginPolygon(tess)
    gluTessBeginContour(tess)


def gluNextContour(tess: GLUtesselator, type: int) -> None:
    """GLU 1.1's way to start another contour. The winding rule decides what is a hole, whatever the `type`."""
    gluTessEndContour(tess)
    gluTessBeginContour(tess)


def gluEndPolygon(tess: GLUtesselator) -> None:
    """GLU 1.1's way to end the last contour and the polygon."""
    gluTessEndContour(tess)
    gluTessEndPolygon(tess)
