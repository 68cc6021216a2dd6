"""Drawing a list of primitives. Threads take bands of rows, and draw all that touches each band in order."""

import functools
from typing import Annotated

from softgl.jit.compiler import Kernel, kernel
from softgl.jit.convert import bits_of, count_ones
from softgl.jit.lanes import LANES
from softgl.jit.maths import first_lanes
from softgl.jit.memory import add_atomically, load
from softgl.jit.structs import Array, Int, Int32, Pointer, Struct, struct
from softgl.packets import LINE, POINT, SPAN, TRIANGLE, Packet, Primitive
from softgl.raster import aliased
from softgl.raster.output import Output, adopt, drain
from softgl.raster.smooth import antialiased

BAND = 32  # rows: few enough that their colours and depths stay in a core's own cache


@struct
class Drawing(Struct):
    primitives: Annotated[Pointer, Primitive]
    bottoms: Annotated[Pointer, Int32]  # the rows that each primitive may touch
    tops: Annotated[Pointer, Int32]
    count: Int
    spans: Annotated[Pointer, Packet]
    outputs: Annotated[Pointer, Output]
    pitch: Int
    bottom: Int  # of the rows that any primitive may touch
    top: Int
    rows_taken: Annotated[Array, Int, 1]


@functools.cache
def rasterize(points: bool, lines: bool, triangles: bool, smooth: bool) -> Kernel:
    """The kernel for a list with these kinds of primitive. Leaving the others out shortens the first compile."""

    @kernel
    def rasterize(job: Drawing, worker: int) -> None:
        out = job.outputs[worker]
        style = job.primitives[0].style
        out.style, out.left, out.right = style, style.left, style.right
        out.span, out.filled, out.pitch = job.spans + worker * SPAN, 0, job.pitch
        while True:
            out.bottom = job.bottom + add_atomically(job.rows_taken, BAND)
            out.top = min(out.bottom + BAND, job.top)
            if out.bottom >= out.top:
                break
            for first in range(0, job.count, LANES):
                touching = (load(job.bottoms + first) < out.top) & (load(job.tops + first) > out.bottom)
                waiting = bits_of(touching & first_lanes(job.count - first))
                while waiting:
                    number = first + count_ones(~waiting & (waiting - 1))
                    waiting &= waiting - 1
                    shape = job.primitives[number]
                    adopt(out, shape.style)
                    bottom, top = max(job.bottoms[number], out.bottom), min(job.tops[number], out.top)
                    if smooth and shape.smooth:
                        antialiased(out, shape, bottom, top)
                    elif triangles and shape.kind == TRIANGLE:
                        aliased.triangle(out, shape, bottom, top)
                    elif lines and shape.kind == LINE:
                        aliased.line(out, shape)
                    elif points and shape.kind == POINT:
                        aliased.point(out, shape)
        drain(out)

    return rasterize
