"""Where the rasterizers put the blocks that a primitive covers."""

from typing import Annotated

from softgl._jit.access import on_stack
from softgl._jit.compiler import inline
from softgl._jit.convert import ints, repeat_bits
from softgl._jit.lanes import LANES
from softgl._jit.maths import clamp
from softgl._jit.memory import address_of
from softgl._jit.scattered import load_halves, store_halves
from softgl._jit.structs import Array, Byte, Int, Ints, Pointer, Span, Struct, struct
from softgl._pipeline.packets import BLOCK_SIZE, Block, Primitive, Style

BAND = 16  # rows: one for each lane, and few enough that their colours and depths stay in a core's own cache
TESTED_TOGETHER = 48  # blocks
RASTERIZED_TOGETHER = 16  # primitives


@struct
class Output(Struct):
    """One thread's list of blocks. It always has room for all that a span of primitives can cover in a band."""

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
    value = value if value > low else float(low)
    return int(value if value < high else float(high))


@inline
def write_block(block: Block, shape: Primitive, style: Style, x: int, y: int, samples: int) -> None:
    block.primitive, block.samples, block.x, block.y, block.stacked = shape, samples, x, y, True
    block.overhangs, block.overwrites = (x + 8 > style.width) | (y + 2 > style.height), style.overwrites
    block.repeats = 0


_new_block = on_stack(Block)
assert BLOCK_SIZE == 2 * LANES  # half a vector


@inline
def pair_at(shape: Primitive, style: Style, x: int, band: int) -> Ints:
    """The two blocks from column x on, as words, for any row of a band. If its last row overhangs, all are said to."""
    left, right, last = _new_block(), _new_block(), min(band + BAND - 1, style.height - 1) & -2
    write_block(left, shape, style, x, last, 0), write_block(right, shape, style, x + 8, last, 0)
    return load_halves(address_of(left), address_of(right))


@inline
def emit_pair(blocks: Pointer, count: int, pair: Ints, y: int, on_left: int, on_right: int) -> int:
    """Add those of the two that have any samples. Returns the new count."""
    left, right = blocks[count], blocks[count + (on_left != 0)]
    store_halves(address_of(left), address_of(right), pair)
    left.y, left.samples, right.y, right.samples = y, on_left, y, on_right
    return count + (on_left != 0) + (on_right != 0)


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
