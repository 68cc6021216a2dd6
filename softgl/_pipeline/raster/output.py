"""Where the rasterizers put their fragments. Those of many small primitives share a span."""

from typing import Annotated

from softgl._jit.compiler import inline
from softgl._jit.memory import address_of
from softgl._jit.stages import run
from softgl._jit.structs import Array, Int, Mask, Pointer, Reference, Struct, struct
from softgl._pipeline.packets import SPAN, Packet, Primitive, Style


@struct
class Output(Struct):
    """One thread's span, and the band of the window that it is drawing."""

    style: Annotated[Reference, Style]  # of the fragments in the span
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
def drain(out: Output) -> None:
    run(out.style.program, out.span, out.filled)
    out.filled = 0


@inline
def adopt(out: Output, style: Style) -> None:
    if address_of(style) != address_of(out.style):
        if out.filled:
            drain(out)
        out.style, out.left, out.right = style, style.left, style.right


@inline
def emit(out: Output, shape: Primitive, x: int, y: int, mask: Mask) -> None:
    p = next_packet(out)
    p.primitive, p.offset, p.x, p.y, p.mask = shape, y * out.pitch + x, x, y, mask
    out.filled += 1
    if out.filled == SPAN:
        drain(out)


@inline
def within(value: float, low: int, high: int) -> int:
    """A whole number that may be huge or NaN, brought into a range."""
    return int(value) if low < value < high else high if value >= high else low
