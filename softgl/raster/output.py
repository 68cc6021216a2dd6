"""Where the rasterizers put their fragments. Those of many small primitives share a span."""

from typing import Annotated

from softgl.jit.compiler import inline
from softgl.jit.stages import Program, run
from softgl.jit.structs import Array, Double, Int, Mask, Pointer, Struct, struct
from softgl.packets import SPAN, Packet, Primitive


@struct
class Style(Struct):
    """The state that shapes primitives."""

    line_width: Double
    line_pattern: Int  # all ones with no stipple
    line_repeat: Int
    polygon_pattern: Annotated[Array, Int, 32]  # each row twice over, bit x for column x


@struct
class Output(Struct):
    """One thread's span, and the band of the window that it is drawing."""

    program: Program
    span: Annotated[Pointer, Packet]
    filled: Int
    pitch: Int
    left: Int
    bottom: Int
    right: Int
    top: Int
    _apart: Annotated[Array, Int, 8]  # keeps threads off each other's cache lines


@inline
def next_packet(out: Output) -> Packet:
    return out.span[out.filled]


@inline
def emit(out: Output, shape: Primitive, x: int, y: int, mask: Mask) -> None:
    p = next_packet(out)
    p.primitive, p.offset, p.x, p.y, p.mask = shape, y * out.pitch + x, x, y, mask
    out.filled += 1
    if out.filled == SPAN:
        run(out.program, out.span, SPAN)
        out.filled = 0


@inline
def within(value: float, low: int, high: int) -> int:
    """A whole number that may be huge or NaN, brought into a range."""
    return int(value) if low < value < high else high if value >= high else low
