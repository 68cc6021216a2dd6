"""From elements to primitives: clipping, facing, culling, polygon mode and offset (sections 2.12 and 3.5)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import reference_to
from softgl._jit.compiler import inline, subroutine
from softgl._jit.memory import address_of, prefetch
from softgl._jit.stages import run
from softgl._jit.structs import Double, Int, Pointer, Reference, Struct, struct
from softgl._pipeline.geometry.clipping import Polygon
from softgl._pipeline.geometry.pieces import Plan, SetupPlan
from softgl._pipeline.geometry.topology import FLAGGED, Element
from softgl._pipeline.geometry.transform import UNDRAWABLE
from softgl._pipeline.geometry.vertices import Shape, Vertex, vertex_at
from softgl._pipeline.packets import BACK, COLOR, EDGE_FLAG, FOG, LINE, POINT, SPRITE, TRIANGLE, Primitive
from softgl._pipeline.raster.aliased import line_course
from softgl._pipeline.raster.bands import Group
from softgl._pipeline.raster.outlines import heights_of
from softgl._pipeline.raster.output import within

_COST_OF_A_PRIMITIVE = 40  # in pixels
_AHEAD = 2048  # bytes
_primitive_at = reference_to(Primitive)


@struct
class StippleCounter(Struct):
    count: Int
    resets: Int  # before the next line


@struct
class Setup(Struct):
    polygon: Polygon
    shape: Shape
    group: Group  # that the primitives are added to. Those of the work share cache lines, so it is a copy
    stipple: Annotated[Reference, StippleCounter]  # only ordered pieces touch it
    cost: Double  # in pixels, roughly


@inline
def _set_slopes(made: Primitive, kind: int, a: Vertex, b: Vertex, c: Vertex) -> float:
    """Returns twice the area of a triangle."""
    bx, by, cx, cy = made.x[1] - made.x[0], made.y[1] - made.y[0], made.x[2] - made.x[0], made.y[2] - made.y[0]
    area = bx * cy - cx * by
    size = area if kind == TRIANGLE else bx * bx + by * by
    scale = 1 / size if size else 0.0
    if kind == TRIANGLE:
        x_slopes, y_slopes = (cy * scale, -by * scale), (-cx * scale, bx * scale)
    else:  # equation 3.5
        x_slopes, y_slopes = (bx * scale, 0.0), (by * scale, 0.0)
    bz, cz = b.window[2] - a.window[2], c.window[2] - a.window[2]
    made.x_slopes[0], made.x_slopes[1] = x_slopes
    made.y_slopes[0], made.y_slopes[1] = y_slopes
    made.depth_slopes[0] = x_slopes[0] * bz + x_slopes[1] * cz
    made.depth_slopes[1] = y_slopes[0] * bz + y_slopes[1] * cz
    return abs(area)


@inline
def _set_corner(made: Primitive, k: int, vertex: Vertex) -> None:
    made.x[k], made.y[k], made.inverse_w[k] = vertex.window[0], vertex.window[1], vertex.window[3]


@inline
def _set_attribute(made: Primitive, attribute: int, a: Vertex, b: Vertex, c: Vertex, origin: int) -> None:
    values = made.attributes[attribute - COLOR]
    for k in range(4):
        first, second, third = a.attributes[origin][k], b.attributes[origin][k], c.attributes[origin][k]
        values[0][k], values[1][k], values[2][k] = first, second - first, third - first


@subroutine
def _make_sprite(made: Primitive, plan: Plan) -> None:
    """Its weights run from 0 to 1 across it and up it, and t runs down (ARB_point_sprite)."""
    size = made.point_size
    made.kind, made.x[0], made.y[0] = SPRITE, made.x[0] - size / 2, made.y[0] - size / 2
    made.y[1], made.x_slopes[0], made.y_slopes[1] = made.y[0] + size, 1 / size, 1 / size
    for i in range(plan.vertices.varying_count):
        if plan.setup.replaced >> plan.vertices.varyings[i] & 1:
            values = made.attributes[plan.vertices.varyings[i] - COLOR]
            for k in range(4):
                values[0][k], values[1][k], values[2][k] = k & 1, 1.0 * (k == 0), -1.0 * (k == 1)


@inline
def _count_stipple(s: Setup, made: Primitive, period: int) -> None:
    stipple = s.stipple
    made.stipple_count, s.shape.resets_stipple, stipple.resets = (
        0 if stipple.resets else stipple.count,
        stipple.resets,
        0,
    )
    if period:
        stipple.count = (made.stipple_count + within(line_course(made)[6], 0, 1 << 30)) % period


@inline
def _add(
    s: Setup, plan: Plan, kind: int, a: Vertex, b: Vertex, c: Vertex, provoking: Vertex, side: int, offset: float
) -> None:
    group, setup, style, count = s.group, plan.setup, plan.style, s.group.count
    made = _primitive_at(group.primitives + count * group.size)
    for line in range(0, group.size, 64):  # another core may have been the last to use this memory
        prefetch(address_of(made) + _AHEAD + line)
    _set_corner(made, 0, a), _set_corner(made, 1, b), _set_corner(made, 2, c)
    made.style, made.kind, made.smooth, made.depth = style, kind, setup.smooth[kind], a.window[2] + offset
    made.point_size = a.point_size if kind == POINT else 0.0
    p, q, r = (provoking, provoking, provoking) if setup.flat else (a, b, c)
    if setup.ordered:
        if kind == LINE:
            _count_stipple(s, made, setup.stipple_period)
        if setup.divert[0]:
            shape = s.shape
            shape.kind, shape.side, shape.vertices[0], shape.vertices[1], shape.vertices[2] = kind, side, a, b, c
            shape.colored[0], shape.colored[1], shape.colored[2] = p, q, r
            return run(setup.divert, shape, 1)
    area = _set_slopes(made, kind, a, b, c)
    for i in range(plan.vertices.varying_count):
        attribute = plan.vertices.varyings[i]
        if attribute < FOG:
            _set_attribute(made, attribute, p, q, r, attribute + side)
        else:
            _set_attribute(made, attribute, a, b, c, attribute)
    if kind == POINT and setup.sprites:
        _make_sprite(made, plan)
    low, high = heights_of(made)
    bottom = within(np.ceil(low - 1 + setup.margin), style.bottom, style.top)
    top = within(np.ceil(high - setup.margin), style.bottom, style.top)
    if bottom < top:
        group.bottoms[count], group.tops[count], group.count = bottom, top, count + 1
        group.bottom, group.top = min(group.bottom, bottom), max(group.top, top)
        s.cost += area / 2 + (_COST_OF_A_PRIMITIVE + 4 * (top - bottom))


@inline
def _area(a: Vertex, b: Vertex, c: Vertex) -> float:
    """Twice the signed area."""
    p, q, r = a.window, b.window, c.window
    return (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])


@subroutine
def _polygon_offset(polygon: Polygon, area: float, plan: SetupPlan) -> float:
    """Equation 3.12, with the slopes found by Newell's method."""
    by_x = by_y = 0.0
    for i in range(polygon.count):
        p, q = polygon.corners[i].window, polygon.corners[i + 1 if i + 1 < polygon.count else 0].window
        by_x += (p[1] - q[1]) * (p[2] + q[2])
        by_y += (p[0] - q[0]) * (p[2] + q[2])
    return plan.offset_bias + (plan.offset_factor * max(abs(by_x), abs(by_y)) / abs(area) if area else 0.0)


@inline
def _add_parts(s: Setup, plan: Plan, kind: int, provoking: Vertex) -> None:
    """The primitives that stand for s.polygon, which is what is left of an element of this kind."""
    setup, polygon, corners = plan.setup, s.polygon, s.polygon.corners
    parts, drawn, side, offset = 1, 1, 0, 0.0
    if kind == TRIANGLE:
        area = _area(corners[0], corners[1], corners[2])
        for i in range(3, polygon.count):
            area += _area(corners[0], corners[i - 1], corners[i])
        back = not area * setup.front_sign > 0
        mode = setup.modes[int(back)]
        if not mode or (mode == GL.FILL and area == 0 and not setup.divert[0]):
            return
        kind, side = mode - GL.POINT + POINT, BACK * back * setup.two_sided
        parts = polygon.count - 2 if kind == TRIANGLE else polygon.count
        drawn = -1 if kind == TRIANGLE else polygon.edges if kind == LINE else polygon.points
        offset = _polygon_offset(polygon, area, setup) if setup.offsets[kind] else 0.0
    for i in range(parts):
        if drawn >> i & 1:
            a = corners[0 if kind == TRIANGLE else i]
            b = a if kind == POINT else corners[i + 1 if i + 1 < polygon.count else 0]
            _add(s, plan, kind, a, b, corners[i + 2] if kind == TRIANGLE else a, provoking, side, offset)


@inline
def _boundary(element: Element, polygon: Polygon) -> int:
    edges = element.edges & 0b111
    for k in range(3):
        if element.edges & FLAGGED and not polygon.corners[k].attributes[EDGE_FLAG][0]:
            edges &= ~(1 << k)
    return edges


@inline
def set_up(s: Setup, plan: Plan, packets: Pointer, element: Element) -> None:
    polygon = s.polygon
    a, b = vertex_at(packets, element.corners[0]), vertex_at(packets, element.corners[1])
    c = vertex_at(packets, element.corners[2])
    outside = a.outside | b.outside | c.outside
    if plan.setup.ordered:  # these have not been culled
        s.stipple.resets |= element.resets_stipple
        if a.outside & b.outside & c.outside or outside & UNDRAWABLE:
            return
    polygon.corners[0], polygon.corners[1], polygon.corners[2], polygon.count = a, b, c, element.kind
    provoking = polygon.corners[element.provoking]
    if not plan.setup.fills:
        polygon.edges = polygon.points = _boundary(element, polygon)
    if outside:
        polygon.outside = outside
        run(plan.vertices.clip, polygon, 1)
    if polygon.count >= element.kind:
        _add_parts(s, plan, element.kind, provoking)
