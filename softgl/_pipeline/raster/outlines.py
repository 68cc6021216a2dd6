"""Points as discs, lines as rectangles, and sprites as squares: where each starts and ends along a scanline."""

import numpy as np

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import doubles, ints, select
from softgl._jit.lanes import ceil, maximum, minimum, sqrt
from softgl._jit.maths import clamp
from softgl._jit.structs import Doubles
from softgl._pipeline.packets import LINE, POINT, SPRITE, Primitive, Primitives
from softgl._pipeline.raster.output import Output
from softgl._pipeline.raster.scanlines import emit_scanlines, scanline_groups, scanlines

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
def extent_of(shape: Primitive, y: Doubles) -> Extent:
    xs, ys, size = shape.x, shape.y, shape.point_size
    if shape.kind == POINT:
        half = sqrt(maximum((size / 2) * (size / 2) - (y - ys[0]) * (y - ys[0]), 0.0))
        return xs[0] - half, xs[0] + half
    if shape.kind == SPRITE:  # its first vertex is its lower left corner
        return doubles(xs[0]), select((y >= ys[0]) & (y < ys[0] + size), doubles(xs[0] + size), -_FAR)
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
def heights_of(shape: Primitive) -> tuple[float, float]:
    """A range of y that holds the primitive, however it is drawn."""
    ys = shape.y
    width = shape.style.line_width if shape.kind == LINE else shape.point_size
    reach = shape.smooth + (width / 2 + 1 if shape.kind <= LINE else 0.0)
    return min(ys[0], ys[1], ys[2]) - reach, max(ys[0], ys[1], ys[2]) + reach


@variants(multisampled=(False, True))
def sampled(multisampled: bool) -> Kernel:
    @kernel
    def sampled(span: Primitives, out: Output) -> None:
        """The samples inside the outline (sections 3.3.3 and 3.4.4)."""
        across, up = scanlines(multisampled)
        for shape in span:
            low, high = heights_of(shape)
            start, stop, step = scanline_groups(out, low, high, multisampled)
            for y in range(start, stop, step):
                left, right = extent_of(shape, up + y)
                lefts = ints(ceil(clamp(left - across, out.left, out.right)))
                rights = ints(ceil(clamp(right - across, out.left, out.right)))
                inside = (up + y >= out.bottom) & (up + y < out.top)
                emit_scanlines(out, shape, y, lefts, select(inside, rights, 0), multisampled)

    return sampled
