"""Antialiased points, lines and triangles: discs, rectangles and triangles, with the area covered in each pixel.

Each lane finds where the shape starts and ends on one of 16 scanlines through a row of pixels.
"""

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, doubles, floats, ints, lane_index, lane_value, select
from softgl._jit.lanes import LANES, ceil, floor, greatest, least, maximum, minimum, sqrt
from softgl._jit.maths import clamp, first_lanes
from softgl._jit.structs import Doubles, Mask
from softgl._pipeline.packets import LINE, POINT, Primitive
from softgl._pipeline.raster.output import Output, emit, next_packet
from softgl._pipeline.raster.stipple import line_stipple, polygon_stipple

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
def _extent(shape: Primitive, y: Doubles) -> Extent:
    xs, ys = shape.x, shape.y
    if shape.kind == POINT:
        radius = shape.point_size / 2
        half = sqrt(maximum(radius * radius - (y - ys[0]) * (y - ys[0]), 0.0))
        return xs[0] - half, xs[0] + half
    extent, dx, dy = (doubles(-_FAR), doubles(_FAR)), xs[1] - xs[0], ys[1] - ys[0]
    if shape.kind == LINE:
        scale = shape.style.line_width / 2 / np.sqrt(dx * dx + dy * dy)
        extent = _cut(extent, y, xs[0] + dy * scale, ys[0] - dx * scale, dx, dy)
        extent = _cut(extent, y, xs[0] - dy * scale, ys[0] + dx * scale, -dx, -dy)
        return _cut(_cut(extent, y, xs[0], ys[0], dy, -dx), y, xs[1], ys[1], -dy, dx)
    sign = 1.0 if dx * (ys[2] - ys[0]) > (xs[2] - xs[0]) * dy else -1.0
    for edge in range(3):
        end = (edge + 1) % 3
        extent = _cut(extent, y, xs[edge], ys[edge], sign * (xs[end] - xs[edge]), sign * (ys[end] - ys[edge]))
    return extent


@inline
def _stipple(shape: Primitive, x: int, y: int) -> Mask:
    if shape.kind != LINE:
        return first_lanes(LANES) if shape.kind == POINT else polygon_stipple(shape, x, y)
    dx, dy = shape.x[1] - shape.x[0], shape.y[1] - shape.y[0]
    along = (floats(lane_index()) + (x + 0.5 - shape.x[0])) * dx + (y + 0.5 - shape.y[0]) * dy
    return line_stipple(shape, floor(along / np.sqrt(dx * dx + dy * dy)))


@inline
def antialiased(out: Output, shape: Primitive, bottom: int, top: int) -> None:
    for y in range(bottom, top):
        left, right = _extent(shape, (doubles(lane_index()) + 0.5) / LANES + y)
        left, right = clamp(left, out.left, out.right), clamp(right, out.left, out.right)
        crossed = left < right
        start = least(select(crossed, ints(floor(left)), out.right))
        stop = greatest(select(crossed, ints(ceil(right)), out.left))
        for x in range(start, stop, LANES):
            columns, area = doubles(lane_index() + x), doubles(0.0)
            for line in range(LANES):
                overlap = minimum(columns + 1.0, lane_value(right, line)) - maximum(columns, lane_value(left, line))
                area += maximum(overlap, 0.0)
            mask = (area > 0.0) & first_lanes(stop - x) & _stipple(shape, x, y)
            if bits_of(mask):
                next_packet(out).coverage = floats(area) / LANES
                emit(out, shape, x, y, mask)
