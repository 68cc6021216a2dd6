"""Antialiased points, lines and triangles, and the use of their coverage (section 3.11).

Each lane finds where the shape starts and ends on one of 16 scanlines through a row of pixels.
"""

import numpy as np

from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.convert import doubles, floats, ints, lane_index, lane_value, select
from softgl._jit.lanes import LANES, ceil, floor, greatest, least, maximum, minimum
from softgl._jit.maths import clamp
from softgl._jit.scattered import HALF, union
from softgl._jit.structs import Floats, Int, Ints, Struct, struct
from softgl._pipeline.fragment.planes import columns_of
from softgl._pipeline.packets import Block, Packets, Primitive, Primitives
from softgl._pipeline.raster.outlines import Extent, extent_of, heights_of
from softgl._pipeline.raster.output import Output, emit, runs_of, within


@subroutine
def _extent_in_row(shape: Primitive, y: int) -> Extent:
    left, right = extent_of(shape, (doubles(lane_index()) + 0.5) / LANES + y)
    return clamp(left, shape.style.left, shape.style.right), clamp(right, shape.style.left, shape.style.right)


@inline
def _columns_touched(out: Output, shape: Primitive, y: int, drawn: bool) -> tuple[Ints, Ints]:
    if not drawn:
        return ints(out.right), ints(out.left)
    left, right = _extent_in_row(shape, y)
    first, stop = maximum(ints(floor(left)), out.left), minimum(ints(ceil(right)), out.right)
    return select(left < right, first, out.right), select(left < right, stop, out.left)


@kernel
def antialiased(span: Primitives, out: Output) -> None:
    for shape in span:
        low, high = heights_of(shape)
        bottom, top = within(np.ceil(low - 0.5), out.bottom, out.top), within(np.ceil(high - 0.5), out.bottom, out.top)
        for y in range(bottom & -2, top, 2):
            lower = _columns_touched(out, shape, y, y >= bottom)
            upper = _columns_touched(out, shape, y + 1, y + 1 < top)
            for x in range(least(minimum(lower[0], upper[0])) & -8, greatest(maximum(lower[1], upper[1])), 8):
                emit(out, shape, x, y, union(runs_of(lower[0], lower[1], x) | runs_of(upper[0], upper[1], x) << 8))


@inline
def _coverage(block: Block) -> Floats:
    lower, upper = _extent_in_row(block.primitive, block.y), _extent_in_row(block.primitive, block.y + 1)
    columns, area, in_lower = doubles(columns_of(block)), doubles(0.0), lane_index() < HALF
    for line in range(LANES):
        left = select(in_lower, doubles(lane_value(lower[0], line)), lane_value(upper[0], line))
        right = select(in_lower, doubles(lane_value(lower[1], line)), lane_value(upper[1], line))
        area += maximum(minimum(columns + 1.0, right) - maximum(columns, left), 0.0)
    return floats(area) / LANES


@struct
class Coverage(Struct):
    index_mode: Int


@kernel
def apply_coverage(span: Packets, u: Coverage) -> None:
    for p in span:
        if p.primitive.smooth:
            coverage = _coverage(p.block)
            if u.index_mode:  # it replaces the low four bits of the index
                p.color[0] = 16.0 * floor((p.color[0] + 0.5) * (1 / 16)) + floor(15.0 * coverage + 0.5)
            else:
                p.color[3] *= coverage
