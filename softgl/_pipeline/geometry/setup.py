"""From elements to primitives: clipping, facing, culling, polygon mode and offset (sections 2.12 and 3.5)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline, kernel
from softgl._jit.lanes import LANES
from softgl._jit.stages import Program, run
from softgl._jit.structs import Array, Double, Int, Pointer, Reference, Struct, struct
from softgl._pipeline.geometry.assembly import vertex_at
from softgl._pipeline.geometry.clipping import Polygon
from softgl._pipeline.geometry.topology import FLAGGED, Element
from softgl._pipeline.geometry.transform import UNDRAWABLE
from softgl._pipeline.packets import BACK, EDGE_FLAG, LINE, POINT, TRIANGLE, Primitive, Style, Vertex, VertexPacket
from softgl._pipeline.raster.aliased import line_course
from softgl._pipeline.raster.bands import PRIMITIVE_CAPACITY, Drawing
from softgl._pipeline.raster.output import within

CLIPPED_CAPACITY = 1 << 12
_COST_OF_A_PRIMITIVE = 100  # in pixels


@struct
class SetupPlan(Struct):
    clip: Program
    style: Annotated[Reference, Style]
    bottom: Int  # of the scissor box
    top: Int
    keeps_unseen: Int  # selection and feedback want the primitives that cover no pixel too
    front_sign: Double  # of the area of a polygon that faces front
    modes: Annotated[Array, Int, 2]  # for front and back; 0 where culled
    two_sided: Int
    offsets: Annotated[Array, Int, 4]  # by kind of primitive: whether polygon offset applies
    offset_factor: Double
    offset_bias: Double
    smooth: Annotated[Array, Int, 4]  # by kind


@struct
class Setup(Struct):
    plan: Annotated[Reference, SetupPlan]
    packets: Annotated[Pointer, VertexPacket]
    elements: Annotated[Pointer, Element]
    done: Int
    count: Int
    drawing: Annotated[Reference, Drawing]
    kinds: Int  # a bit for each kind of primitive made; bit 0 for antialiased ones
    pixels: Double  # a rough count
    stipple_count: Int
    resets_stipple: Int
    polygon: Polygon


@inline
def _area(a: Vertex, b: Vertex, c: Vertex) -> float:
    """Twice the signed area."""
    p, q, r = a.window, b.window, c.window
    return (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])


@inline
def _set_slopes(shape: Primitive) -> float:
    """Returns the area of a triangle."""
    bx, by, cx, cy = shape.x[1] - shape.x[0], shape.y[1] - shape.y[0], shape.x[2] - shape.x[0], shape.y[2] - shape.y[0]
    area = bx * cy - cx * by
    size = area if shape.kind == TRIANGLE else bx * bx + by * by
    scale = 1 / size if size else 0.0
    if shape.kind == TRIANGLE:
        x_slopes, y_slopes = (cy * scale, -by * scale), (-cx * scale, bx * scale)
    else:  # equation 3.5
        x_slopes, y_slopes = (bx * scale, 0.0), (by * scale, 0.0)
    shape.x_slopes[0], shape.x_slopes[1] = x_slopes
    shape.y_slopes[0], shape.y_slopes[1] = y_slopes
    depth = shape.vertices[0].window[2]
    bz, cz = shape.vertices[1].window[2] - depth, shape.vertices[2].window[2] - depth
    shape.depth_slopes[0] = x_slopes[0] * bz + x_slopes[1] * cz
    shape.depth_slopes[1] = y_slopes[0] * bz + y_slopes[1] * cz
    return abs(area) / 2


@inline
def _set_corner(shape: Primitive, k: int, vertex: Vertex) -> None:
    shape.vertices[k], shape.x[k], shape.y[k] = vertex, vertex.window[0], vertex.window[1]
    shape.inverse_w[k] = vertex.window[3]


@inline
def _rows(shape: Primitive, plan: SetupPlan) -> tuple[int, int]:
    width = shape.point_size if shape.kind == POINT else shape.style.line_width
    reach = shape.smooth + (0.0 if shape.kind == TRIANGLE else width / 2 + 1)
    low, high = min(shape.y[0], shape.y[1], shape.y[2]) - reach, max(shape.y[0], shape.y[1], shape.y[2]) + reach
    return within(np.ceil(low - 0.5), plan.bottom, plan.top), within(np.ceil(high - 0.5), plan.bottom, plan.top)


@inline
def _add(s: Setup, kind: int, a: Vertex, b: Vertex, c: Vertex, provoking: Vertex, side: int, offset: float) -> None:
    drawing = s.drawing
    shape = drawing.primitives[drawing.count]
    _set_corner(shape, 0, a)
    _set_corner(shape, 1, b)
    _set_corner(shape, 2, c)
    shape.style, shape.kind, shape.smooth, shape.point_size = s.plan.style, kind, s.plan.smooth[kind], a.point_size
    if kind == LINE:
        _count_stipple(s, shape)
    bottom, top = _rows(shape, s.plan)
    if bottom == top and not s.plan.keeps_unseen:
        return
    shape.provoking, shape.side, shape.depth = provoking, side, a.window[2] + offset
    s.pixels += _set_slopes(shape) + _COST_OF_A_PRIMITIVE + (top - bottom) * LANES
    s.kinds |= 1 if shape.smooth else 1 << kind
    drawing.bottoms[drawing.count], drawing.tops[drawing.count] = bottom, top
    drawing.bottom, drawing.top, drawing.count = min(drawing.bottom, bottom), max(drawing.top, top), drawing.count + 1


@inline
def _count_stipple(s: Setup, shape: Primitive) -> None:
    if s.resets_stipple:
        s.stipple_count = 0
    shape.stipple_count, shape.resets_stipple, s.resets_stipple = s.stipple_count, s.resets_stipple, 0
    if shape.style.line_pattern != 0xFFFF:
        length = within(line_course(shape)[6], 0, 1 << 30)
        s.stipple_count = (s.stipple_count + length) % (16 * shape.style.line_repeat)


@inline
def _polygon_offset(polygon: Polygon, area: float, plan: SetupPlan) -> float:
    """Equation 3.12, with the slopes found by Newell's method."""
    by_x = by_y = 0.0
    for i in range(polygon.count):
        p, q = polygon.corners[i].window, polygon.corners[(i + 1) % polygon.count].window
        by_x += (p[1] - q[1]) * (p[2] + q[2])
        by_y += (p[0] - q[0]) * (p[2] + q[2])
    return plan.offset_bias + (plan.offset_factor * max(abs(by_x), abs(by_y)) / abs(area) if area else 0.0)


@inline
def _add_parts(s: Setup, kind: int, provoking: Vertex) -> None:
    """The primitives that stand for s.polygon, which is what is left of an element of this kind."""
    plan, polygon, corners = s.plan, s.polygon, s.polygon.corners
    parts, drawn, side, offset = 1, 1, 0, 0.0
    if kind == TRIANGLE:
        area = 0.0
        for i in range(2, polygon.count):
            area += _area(corners[0], corners[i - 1], corners[i])
        back = not area * plan.front_sign > 0
        mode = plan.modes[int(back)]
        if not mode or (mode == GL.FILL and area == 0 and not plan.keeps_unseen):
            return
        kind, side = mode - GL.POINT + POINT, BACK if back and plan.two_sided else 0
        parts = polygon.count - 2 if kind == TRIANGLE else polygon.count
        drawn = -1 if kind == TRIANGLE else polygon.edges if kind == LINE else polygon.points
        offset = _polygon_offset(polygon, area, plan) if plan.offsets[kind] else 0.0
    for i in range(parts):
        if drawn >> i & 1:
            a = corners[0 if kind == TRIANGLE else i]
            b = a if kind == POINT else corners[i + 1 if i + 1 < polygon.count else 0]
            _add(s, kind, a, b, corners[i + 2] if kind == TRIANGLE else a, provoking, side, offset)


@inline
def _boundary(element: Element, polygon: Polygon) -> int:
    edges = element.edges & 0b111
    for k in range(3):
        if element.edges & FLAGGED and not polygon.corners[k].attributes[EDGE_FLAG][0]:
            edges &= ~(1 << k)
    return edges


@kernel
def set_up(s: Setup) -> None:
    """Stops early when the primitives or the clipper's vertices are full."""
    polygon, outlines = s.polygon, s.plan.modes[0] not in (0, GL.FILL) or s.plan.modes[1] not in (0, GL.FILL)
    while s.done < s.count and s.drawing.count + LANES <= PRIMITIVE_CAPACITY:
        element = s.elements[s.done]
        a, b = vertex_at(s.packets, element.corners[0]), vertex_at(s.packets, element.corners[1])
        c = vertex_at(s.packets, element.corners[2])
        outside = a.outside | b.outside | c.outside
        if outside and polygon.made + LANES > CLIPPED_CAPACITY:
            return
        s.done += 1
        s.resets_stipple |= element.resets_stipple
        if a.outside & b.outside & c.outside or outside & UNDRAWABLE:
            continue
        polygon.corners[0], polygon.corners[1], polygon.corners[2], polygon.count = a, b, c, element.kind
        if outlines:
            polygon.edges = polygon.points = _boundary(element, polygon)
        if outside:
            polygon.outside = outside
            run(s.plan.clip, polygon, 1)
        if polygon.count >= element.kind:
            _add_parts(s, element.kind, vertex_at(s.packets, element.provoking))
