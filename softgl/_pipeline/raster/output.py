"""Where the rasterizers put the blocks that a primitive covers."""

from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, doubles, ints, lane_index, repeat_bits, select
from softgl._jit.lanes import LANES, greatest, least
from softgl._jit.maths import clamp
from softgl._jit.memory import address_of, store_groups, view
from softgl._jit.scattered import lowest_bit
from softgl._jit.structs import Array, Byte, Doubles, Int, Ints, Pointer, Span, Struct, struct
from softgl._pipeline.packets import EVERY_LANE, SAMPLE_POSITIONS, Block, Primitive, Style

BAND = 16  # rows: one for each lane, and few enough that their colours and depths stay in a core's own cache
TESTED_TOGETHER = 48  # blocks
_FEWEST_JOINED = 32  # pixels
_SAMPLE_X, _SAMPLE_Y = (
    sum(round(8 * place[axis]) << 4 * s for s, place in enumerate(SAMPLE_POSITIONS)) for axis in (0, 1)
)


@struct
class Output(Struct):
    """One thread's list of blocks. It always has room for all that one primitive can cover in a band."""

    blocks: Annotated[Pointer, Block]
    count: Int
    band: Int  # its first row
    left: Int  # of the part of the band that may be drawn: inside the scissor box, and perhaps one tile
    bottom: Int
    right: Int
    top: Int
    rows: Annotated[Array, Byte, 2 * LANES]


Outputs = Annotated[Span, Output]


def most_blocks(width: int) -> int:
    """That one primitive can need, in so much of a band."""
    return (width // 8 + 2) * (BAND // 2 + 2)


@inline
def within(value: float, low: int, high: int) -> int:
    """A whole number that may be huge or NaN, brought into a range."""
    return int(value) if low < value < high else high if value >= high else low


@inline
def write_block(block: Block, shape: Primitive, style: Style, x: int, y: int, samples: int) -> None:
    block.primitive, block.samples, block.x, block.y, block.stacked = shape, samples, x, y, True
    block.overhangs, block.overwrites = (x + 8 > style.width) | (y + 2 > style.height), style.overwrites
    block.repeats = 0


@inline
def emit(out: Output, shape: Primitive, x: int, y: int, lanes: int) -> None:
    """Whole pixels, of a block that starts at a multiple of 8 in an even row. There may be none."""
    write_block(out.blocks[out.count], shape, shape.style, x, y, repeat_bits(lanes, shape.style.spread))
    out.count += lanes != 0


@inline
def run_of(left: int, right: int, x: int) -> int:
    """The bits of the eight pixels from x on that lie in left <= column < right."""
    return 255 << min(max(left - x, 0), 8) & 255 >> min(max(x + 8 - right, 0), 8)


@inline
def runs_of(lefts: Ints, rights: Ints, x: int) -> Ints:
    """As run_of, in each lane."""
    return ints(255) << clamp(lefts - x, 0, 8) & ints(255) >> clamp((x + 8) - rights, 0, 8)


@inline
def scanlines(multisampled: bool) -> tuple[Doubles, Doubles]:
    """Where in its pixel each lane's samples lie, across; and up, from the first of the rows that the lanes share.

    Those are 16 rows, or with samples 4: the lanes are then [pair of rows, sample, row], as the bits of blocks are.
    """
    lane = lane_index()
    if not multisampled:
        return doubles(0.5), doubles(lane) + 0.5
    shift, row = (lane >> 1 & 3) << 2, (lane >> 3 << 1) + (lane & 1)
    return doubles(ints(_SAMPLE_X) >> shift & 15) * 0.125, doubles(row) + doubles(ints(_SAMPLE_Y) >> shift & 15) * 0.125


@inline
def emit_scanlines(out: Output, shape: Primitive, y: int, lefts: Ints, rights: Ints, multisampled: bool) -> None:
    """The columns with left <= x < right, on each of the scanlines from row y on."""
    crossed = lefts < rights
    if not bits_of(crossed):
        return
    style, blocks, count, rows = local_copy(shape.style), out.blocks, out.count, address_of(out.rows)
    x, stop = least(select(crossed, lefts, out.right)) & -8, greatest(select(crossed, rights, 0))
    inner_left, inner_right = (greatest(lefts), least(rights)) if stop - x >= _FEWEST_JOINED else (0, 0)
    while x < stop:
        if style.joins and x >= inner_left and x + _FEWEST_JOINED <= inner_right:
            length = (inner_right - x) >> 3
            for row in range(0, BAND, 2):
                write_block(blocks[count], shape, style, x, y + row, EVERY_LANE)
                blocks[count].repeats, count = length - 1, count + 1
            x += 8 * length
            continue
        # Two blocks side by side fill a cache line of each row, so they go together.
        if x >= inner_left and x + 16 <= inner_right:
            whole = repeat_bits(EVERY_LANE, style.spread)
            for row in range(0, 4 if multisampled else BAND, 2):
                for side in range(2):
                    write_block(blocks[count + side], shape, style, x + 8 * side, y + row, whole)
                count += 2
            x += 16
            continue
        runs = ints(0xFFFF) << clamp(lefts - x, 0, 16) & ints(0xFFFF) >> clamp((x + 16) - rights, 0, 16)
        store_groups(out.rows, 1, (runs, runs, runs, runs))
        store_groups(out.rows + LANES, 1, (runs >> 8, runs, runs, runs))
        waiting = bits_of(runs != 0)
        waiting = (waiting & 255 != 0) | (waiting > 255) << 2 if multisampled else (waiting | waiting >> 1) & 0x5555
        while waiting:
            row, waiting = lowest_bit(waiting), waiting & waiting - 1
            for side in range(2):
                if multisampled:
                    samples = view(rows + side * LANES + 4 * row, np.int64)[0]
                else:
                    samples = repeat_bits(view(rows + side * LANES + row, np.uint16)[0], style.spread)
                write_block(blocks[count], shape, style, x + 8 * side, y + row, samples)
                count += samples != 0
        x += 16
    out.count = count


@inline
def scanline_groups(out: Output, low: float, high: float, multisampled: bool) -> tuple[int, int, int]:
    """The range of first rows, for a shape that lies between these heights."""
    if not multisampled:
        return out.band, out.band + 1, 1
    return within(low, out.bottom, out.top) & -2, within(high + 1, out.bottom, out.top), 4
