"""Antialiased points, lines and triangles: discs, rectangles and triangles, with the area covered in each pixel.

Each lane finds where the shape starts and ends on one of 16 scanlines through a row of pixels.
"""

import numpy as np

from softgl.jit.compiler import inline
from softgl.jit.convert import bits_of, doubles, floats, ints, lane_index, lane_value, select
from softgl.jit.lanes import LANES, ceil, floor, greatest, least, maximum, minimum, sqrt
from softgl.jit.maths import clamp, first_lanes
from softgl.jit.structs import Doubles, Mask
from softgl.packets import LINE, POINT, Primitive
from softgl.raster.output import Output, Style, emit, next_packet
from softgl.raster.stipple import line_stipple, polygon_stipple

Extent = tuple[Doubles, Doubles]
_FAR = 1e9


@inline
def _cut(extent: Extent, y: Doubles, x0: float, y0: float, dx: float, dy: float) -> Extent:
    """Keep what lies to the left of the line through (x0, y0) that runs along (dx, dy)."""
    left, right = extent
    if dy == 0:
        return select((y >= y0) if dx > 0 else (y < y0), left, _FAR), right
    crossing = (y - y0) * (dx / dy) + x0
    return (maximum(crossing, left), right) if dy < 0 else (left, minimum(crossing, right))


@inline
def _extent(shape: Primitive, width: float, y: Doubles) -> Extent:
    a, b, c = shape.vertices[0].window, shape.vertices[1].window, shape.vertices[2].window
    if shape.kind == POINT:
        radius = shape.vertices[0].point_size / 2
        half = sqrt(maximum(radius * radius - (y - a[1]) * (y - a[1]), 0.0))
        return a[0] - half, a[0] + half
    extent, dx, dy = (doubles(-_FAR), doubles(_FAR)), b[0] - a[0], b[1] - a[1]
    if shape.kind == LINE:
        scale = width / 2 / np.sqrt(dx * dx + dy * dy)
        extent = _cut(extent, y, a[0] + dy * scale, a[1] - dx * scale, dx, dy)
        extent = _cut(extent, y, a[0] - dy * scale, a[1] + dx * scale, -dx, -dy)
        return _cut(_cut(extent, y, a[0], a[1], dy, -dx), y, b[0], b[1], -dy, dx)
    sign = 1.0 if dx * (c[1] - a[1]) > (c[0] - a[0]) * dy else -1.0
    for edge in range(3):
        start, end = shape.vertices[edge].window, shape.vertices[(edge + 1) % 3].window
        extent = _cut(extent, y, start[0], start[1], sign * (end[0] - start[0]), sign * (end[1] - start[1]))
    return extent


@inline
def _stipple(shape: Primitive, style: Style, x: int, y: int) -> Mask:
    if shape.kind != LINE:
        return first_lanes(LANES) if shape.kind == POINT else polygon_stipple(style, x, y)
    a, b = shape.vertices[0].window, shape.vertices[1].window
    dx, dy = b[0] - a[0], b[1] - a[1]
    along = ((floats(lane_index()) + (x + 0.5 - a[0])) * dx + (y + 0.5 - a[1]) * dy) / np.sqrt(dx * dx + dy * dy)
    return line_stipple(style, shape, floor(along))


@inline
def antialiased(out: Output, shape: Primitive, style: Style, bottom: int, top: int) -> None:
    for y in range(bottom, top):
        left, right = _extent(shape, style.line_width, (doubles(lane_index()) + 0.5) / LANES + y)
        left, right = clamp(left, out.left, out.right), clamp(right, out.left, out.right)
        crossed = left < right
        start = least(select(crossed, ints(floor(left)), out.right))
        stop = greatest(select(crossed, ints(ceil(right)), out.left))
        for x in range(start, stop, LANES):
            columns, area = doubles(lane_index() + x), doubles(0.0)
            for line in range(LANES):
                overlap = minimum(columns + 1.0, lane_value(right, line)) - maximum(columns, lane_value(left, line))
                area += maximum(overlap, 0.0)
            mask = (area > 0.0) & first_lanes(stop - x) & _stipple(shape, style, x, y)
            if bits_of(mask):
                next_packet(out).coverage = floats(area) / LANES
                emit(out, shape, x, y, mask)
