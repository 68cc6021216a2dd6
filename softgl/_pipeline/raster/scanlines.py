"""From the columns that a primitive covers on each scanline, to blocks."""

from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy, on_stack
from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, doubles, ints, lane_index, repeat_bits, select
from softgl._jit.lanes import LANES, greatest, least
from softgl._jit.maths import clamp
from softgl._jit.memory import address_of, store_groups, view
from softgl._jit.scattered import lowest_bit
from softgl._jit.structs import Array, Doubles, Int, Ints, Reference, Struct, struct
from softgl._pipeline.packets import EVERY_LANE, SAMPLE_POSITIONS, Primitive, Style
from softgl._pipeline.raster.output import BAND, RASTERIZED_TOGETHER, Output, emit_pair, pair_at, within, write_block

_FEWEST_JOINED = 32  # pixels
_SAMPLE_X, _SAMPLE_Y = (
    sum(round(8 * place[axis]) << 4 * s for s, place in enumerate(SAMPLE_POSITIONS)) for axis in (0, 1)
)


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


@struct
class Runs(Struct):
    """What a primitive covers of the scanlines from row y on: on each, the columns with left <= x < right."""

    lefts: Ints
    rights: Ints
    primitive: Annotated[Reference, Primitive]
    y: Int
    start: Int  # the columns of its blocks
    stop: Int


@struct
class _RunsOfASpan(Struct):
    """Triangles find these for a whole span before they emit any, so that the CPU can overlap the long sums."""

    runs: Annotated[Array, Runs, RASTERIZED_TOGETHER * BAND // 4]


room_for_runs, _new_runs = on_stack(_RunsOfASpan), on_stack(Runs)


@inline
def set_runs(runs: Runs, out: Output, shape: Primitive, y: int, lefts: Ints, rights: Ints) -> None:
    crossed = lefts < rights
    runs.lefts, runs.rights, runs.primitive, runs.y = lefts, rights, shape, y
    runs.start, runs.stop = least(select(crossed, lefts, out.right)) & -8, greatest(select(crossed, rights, 0))


@inline
def _samples(rows: int, row: int, style: Style, multisampled: bool) -> int:
    """A block's, from a byte for each scanline."""
    if multisampled:
        return view(rows + 4 * row, np.int64)[0]
    return repeat_bits(view(rows + row, np.uint16)[0], style.spread)


@inline
def emit_runs(out: Output, given: Runs, multisampled: bool) -> None:
    shape, lefts, rights, x, y, stop = given.primitive, given.lefts, given.rights, given.start, given.y, given.stop
    style, blocks, count, rows = local_copy(shape.style), out.blocks, out.count, address_of(out.rows)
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
        pair = pair_at(shape, style, x, out.band)
        if x >= inner_left and x + 16 <= inner_right:
            whole = repeat_bits(EVERY_LANE, style.spread)
            for row in range(0, 4 if multisampled else BAND, 2):
                count = emit_pair(blocks, count, pair, y + row, whole, whole)
            x += 16
            continue
        runs = ints(0xFFFF) << clamp(lefts - x, 0, 16) & ints(0xFFFF) >> clamp((x + 16) - rights, 0, 16)
        store_groups(out.rows, 1, (runs, runs, runs, runs))
        store_groups(out.rows + LANES, 1, (runs >> 8, runs, runs, runs))
        waiting = bits_of(runs != 0)
        waiting = (waiting & 255 != 0) | (waiting > 255) << 2 if multisampled else (waiting | waiting >> 1) & 0x5555
        while waiting:
            row, waiting = lowest_bit(waiting), waiting & waiting - 1
            on_left = _samples(rows, row, style, multisampled)
            on_right = _samples(rows + LANES, row, style, multisampled)
            count = emit_pair(blocks, count, pair, y + row, on_left, on_right)
        x += 16
    out.count = count


@inline
def emit_scanlines(out: Output, shape: Primitive, y: int, lefts: Ints, rights: Ints, multisampled: bool) -> None:
    runs = _new_runs()
    set_runs(runs, out, shape, y, lefts, rights)
    emit_runs(out, runs, multisampled)


@inline
def scanline_groups(out: Output, low: float, high: float, multisampled: bool) -> tuple[int, int, int]:
    """The range of first rows, for a shape that lies between these heights."""
    if not multisampled:
        return out.band, out.band + 1, 1
    return within(low, out.bottom, out.top) & -2, within(high + 1, out.bottom, out.top), 4
