"""Drawing all that touches a band of rows, in order, on one thread.

The depth and stencil tests run as primitives arrive, and shading waits. By then it is known which fragments a later one
overwrites, and those are never shaded. They could have had no effect, so the picture is the same.
"""

from typing import Annotated

from softgl._jit.access import local_copy, reference_to, take
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.convert import bits_of, mask_of
from softgl._jit.lanes import LANES
from softgl._jit.memory import address_of, copy_bytes, load, prefetch
from softgl._jit.scattered import lowest_bit
from softgl._jit.stages import call, run
from softgl._jit.structs import Array, Int, Int32, Pointer, Reference, Span, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.fragment.samples import lanes_alive
from softgl._pipeline.packets import BLOCK_SIZE, SPAN, Block, Packet, Primitive, Style
from softgl._pipeline.postponed import catch_up_on_row
from softgl._pipeline.raster.output import BAND, RASTERIZED_TOGETHER, TESTED_TOGETHER, Output, most_blocks

_BLOCKS_ACROSS = limits.WINDOW_SIZE // 8
_MOST_WAITING = 1 << 13  # blocks that have passed the tests; a few layers of a wide band
_MOST_NEW = RASTERIZED_TOGETHER * most_blocks(limits.WINDOW_SIZE)
_CHOSEN_TOGETHER, _SCANNED_TOGETHER = 128, 3 * LANES
_SMALL = 24  # blocks

_primitive_at, _style_at = reference_to(Primitive), reference_to(Style)


@struct
class Group(Struct):
    """Primitives of one size and style, in order. One that has rows but no primitives is a clear."""

    bottom: Int32  # of the rows that any may touch
    top: Int32
    count: Int32
    size: Int32  # of each, in bytes
    primitives: Int
    bottoms: Annotated[Pointer, Int32]  # of the rows that each may touch
    tops: Annotated[Pointer, Int32]
    style: Annotated[Reference, Style]


@struct
class Painter(Struct):
    """One thread's memory for drawing bands."""

    span: Annotated[Array, Packet, SPAN]
    out: Output
    style: Annotated[Reference, Style]  # of the blocks that are not yet tested
    tested: Int
    together: Int  # primitives that a rasterizer gets next: several, as long as they turn out small
    hiding: Int  # whether any tested block overwrites
    chosen: Annotated[Array, Int, _CHOSEN_TOGETHER + _SCANNED_TOGETHER]
    covered: Annotated[Array, Int, _BLOCKS_ACROSS * BAND // 2]  # samples, by block; zero between uses
    blocks: Annotated[Array, Block, _MOST_WAITING + TESTED_TOGETHER + _MOST_NEW]


@inline
def _covered(painter: Painter, block: Block) -> Pointer:
    return painter.covered + ((block.x & -8) + (block.y & BAND - 1) // 2)


@inline
def _remove_hidden(painter: Painter) -> None:
    blocks = painter.out.blocks
    for i in range(painter.out.count - 1, -1, -1):
        block = blocks[i]
        covered, samples = _covered(painter, block), block.samples
        block.samples = samples & ~covered[0]
        covered[0] |= samples * block.overwrites
    for block in take(blocks, painter.out.count):
        _covered(painter, block)[0] = 0


@subroutine
def _shade(painter: Painter) -> None:
    """Colour and write every block that has passed the tests."""
    if painter.hiding:
        _remove_hidden(painter)
    style, filled = painter.style, 0
    for block in take(painter.out.blocks, painter.out.count):
        if not block.samples:
            continue
        shape = block.primitive
        if filled == SPAN or address_of(shape.style) != address_of(style):
            if filled:
                run(style.shading, painter.span, filled)
            style, filled = shape.style, 0
        p = painter.span[filled]
        copy_bytes(p.block, block, BLOCK_SIZE)
        p.primitive, p.mask, filled = shape, mask_of(lanes_alive(block.samples)), filled + 1
    if filled:
        run(style.shading, painter.span, filled)
    painter.out.count = painter.tested = painter.hiding = 0


@subroutine
def _test(painter: Painter) -> None:
    """Test the new blocks, and keep those that have anything left to shade."""
    out, style, kept = painter.out, painter.style, painter.tested
    new = out.blocks + kept
    run(style.tests, new, out.count - kept)
    for block in take(new, out.count - kept if style.shading[0] else 0):
        copy = local_copy(block)
        copy_bytes(out.blocks[kept], copy, BLOCK_SIZE)
        kept += copy.samples != 0
    out.count = painter.tested = kept
    painter.hiding |= style.overwrites
    if style.tests_late or kept > _MOST_WAITING:
        _shade(painter)


@inline
def _finish(painter: Painter) -> None:
    if painter.out.count:
        _test(painter)
        _shade(painter)


@inline
def _adopt(painter: Painter, style: Style) -> None:
    out = painter.out
    if out.count > painter.tested:
        _test(painter)
    if out.count and (style.tests_late or style.buffers != painter.style.buffers):
        _shade(painter)
    painter.style, out.left, out.right = style, style.left, style.right
    out.bottom, out.top = max(style.bottom, out.band), min(style.top, out.band + BAND)
    if address_of(style.postponed):
        catch_up_on_row(style.postponed, out.band)


@inline
def _choose(painter: Painter, group: Group, first: int) -> tuple[int, int]:
    """List some of the primitives from `first` on that touch the band. Returns how many, and where to go on from."""
    count, band, group = 0, painter.out.band, local_copy(group)
    while first < group.count and count < _CHOSEN_TOGETHER:
        waiting, left = 0, min(group.count - first, _SCANNED_TOGETHER)
        for i in range(0, left, LANES):
            below, above = load(group.bottoms + (first + i)) - (band + BAND), band - load(group.tops + (first + i))
            waiting |= bits_of(below & above < 0) << i
        waiting &= (1 << left) - 1
        while waiting:
            place = group.primitives + (first + lowest_bit(waiting)) * group.size
            prefetch(place), prefetch(place + 63)
            painter.chosen[count], count, waiting = place, count + 1, waiting & waiting - 1
        first += _SCANNED_TOGETHER
    return count, first


@inline
def _rasterize(painter: Painter, start: int, count: int) -> int:
    """Some of the chosen primitives from `start` on, which are of one kind. Returns where to go on from."""
    chosen, stop, before = painter.chosen, start + 1, painter.out.count
    kind, last = _primitive_at(chosen[start]).kind, min(start + painter.together, count)
    while stop < last and _primitive_at(chosen[stop]).kind == kind:
        stop += 1
    call(painter.style.rasterizers[kind], chosen + start, stop - start, painter.out)
    painter.together = RASTERIZED_TOGETHER if painter.out.count - before <= _SMALL * (stop - start) else 1
    return stop


@inline
def _draw_group(painter: Painter, group: Group) -> None:
    out, style, first = painter.out, group.style, 0
    if address_of(style) != address_of(painter.style):
        _adopt(painter, style)
    while first < group.count:
        count, first = _choose(painter, group, first)
        start = 0
        while start < count:
            start = _rasterize(painter, start, count)
            if out.count - painter.tested >= TESTED_TOGETHER:
                _test(painter)


@kernel
def draw_band(groups: Annotated[Span, Group], painter: Painter) -> None:
    """The band is painter.out.band."""
    out = painter.out
    painter.style, out.blocks, out.count, painter.tested = _style_at(0), painter.blocks + 0, 0, 0
    for group in groups:
        if group.bottom < out.band + BAND and group.top > out.band:
            if group.count:
                _draw_group(painter, group)
            else:
                _finish(painter)
                _adopt(painter, group.style)
                run(group.style.tests, out, 1)
    _finish(painter)
