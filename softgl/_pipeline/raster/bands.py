"""Drawing a list of primitives. Threads take bands of rows, and draw all that touches each band in order."""

from typing import Annotated

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, count_ones
from softgl._jit.lanes import LANES
from softgl._jit.memory import add_atomically, address_of, load, prefetch
from softgl._jit.structs import Array, Int, Int32, Pointer, Struct, struct
from softgl._pipeline.packets import LINE, POINT, SPAN, TRIANGLE, Packet, Primitive
from softgl._pipeline.raster import aliased
from softgl._pipeline.raster.output import Output, adopt, drain
from softgl._pipeline.raster.smooth import antialiased

PRIMITIVE_CAPACITY = 1 << 15
_AHEAD = 8  # primitives: a band's lie far apart in memory, so each is fetched before its turn
BAND = 32  # rows: few enough that their colours and depths stay in a core's own cache


@struct
class Drawing(Struct):
    primitives: Annotated[Pointer, Primitive]
    bottoms: Annotated[Pointer, Int32]  # the rows that each primitive may touch
    tops: Annotated[Pointer, Int32]
    count: Int
    chosen: Annotated[Pointer, Int32]  # [thread, PRIMITIVE_CAPACITY]: room to list those of a band
    spans: Annotated[Pointer, Packet]
    outputs: Annotated[Pointer, Output]
    pitch: Int
    bottom: Int  # of the rows that any primitive may touch
    top: Int
    rows_taken: Annotated[Array, Int, 1]


@inline
def _choose(job: Drawing, out: Output, chosen: Pointer) -> int:
    """List the primitives that touch the band, and return their number."""
    count = 0
    for first in range(0, job.count, 2 * LANES):
        waiting = 0
        for part in range(0, 2 * LANES, LANES):
            touching = (load(job.bottoms + (first + part)) < out.top) & (load(job.tops + (first + part)) > out.bottom)
            waiting |= bits_of(touching) << part
        waiting &= (1 << min(job.count - first, 2 * LANES)) - 1
        while waiting:
            chosen[count] = first + count_ones(~waiting & (waiting - 1))
            count, waiting = count + 1, waiting & (waiting - 1)
    return count


@variants(points=(False, True), lines=(False, True), triangles=(False, True), smooth=(False, True))
def rasterize(points: bool, lines: bool, triangles: bool, smooth: bool) -> Kernel:
    """The kernel for a list with these kinds of primitive. Leaving the others out shortens the first compile."""

    @kernel
    def rasterize(job: Drawing, worker: int) -> None:
        out, chosen = job.outputs[worker], job.chosen + worker * PRIMITIVE_CAPACITY
        style = job.primitives[0].style
        out.style, out.left, out.right = style, style.left, style.right
        out.span, out.filled, out.pitch = job.spans + worker * SPAN, 0, job.pitch
        while True:
            out.bottom = job.bottom + add_atomically(job.rows_taken, BAND)
            out.top = min(out.bottom + BAND, job.top)
            if out.bottom >= out.top:
                break
            count = _choose(job, out, chosen)
            for i in range(count):
                ahead = address_of(job.primitives[chosen[min(i + _AHEAD, count - 1)]])
                prefetch(ahead), prefetch(ahead + 64)
                shape = job.primitives[chosen[i]]
                adopt(out, shape.style)
                bottom, top = max(job.bottoms[chosen[i]], out.bottom), min(job.tops[chosen[i]], out.top)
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
