"""How stages reach the pixels of a block in a surface."""

from typing import Annotated

import numpy as np

from softgl._jit.compiler import inline, seldom
from softgl._jit.convert import floats, ints, lane_index, mask_of
from softgl._jit.memory import load_where, prefetch, store_where, view
from softgl._jit.scattered import HALF, load_halves, store_halves
from softgl._jit.structs import Byte, Floats, Int, Ints, Mask, Pointer, Struct, address, struct
from softgl._pipeline.fragment.depth_values import DepthFormat, depth_format
from softgl._pipeline.packets import EVERY_LANE, Block, Primitive
from softgl._pipeline.surfaces import Surface

Place = tuple[int, int]  # the addresses of a block's two runs


@struct
class Plane(Struct):
    start: Int
    sample_stride: Int
    stride: Int
    samples: Int
    size: Int  # of a pixel, in bytes
    format: DepthFormat
    # The surface's tables, of those that it has.
    known: Annotated[Pointer, Int]
    compressed: Annotated[Pointer, Byte]
    depth_planes: Int
    blocks_across: Int


def plane_of(surface: Surface) -> Plane:
    """The surface must be kept alive. Given a tuple in its place, ctypes would turn Ctrl-C into a RuntimeError."""
    values = surface.values
    plane = Plane(address(values), *values.strides[:2], len(values), values.shape[3] * values.itemsize)
    if len(values) > 1:
        plane.compressed, plane.blocks_across = address(surface.compressed), surface.compressed.shape[1]
        if surface.holds_depths:
            plane.depth_planes, plane.format = address(surface.depth_planes), depth_format(surface)
    elif surface.holds_depths:
        plane.known = address(surface.known_tiles())
    return plane


@inline
def place_of(block: Block, plane: Plane, sample: int, size: int) -> Place:
    """For pixels of `size` bytes."""
    first = plane.start + sample * plane.sample_stride + block.y * plane.stride + block.x * size
    return first, first + (plane.stride if block.stacked else HALF * size)


@inline
def prefetch_scattered(block: Block, plane: Plane, samples: int) -> bool:
    """Asking for the words at edges and of small primitives together lets the waits overlap. Says whether to go on."""
    whole = block.samples & EVERY_LANE == EVERY_LANE
    for sample in range(1 if whole else samples):
        first, second = place_of(block, plane, sample, 4)
        prefetch(first), prefetch(second)
    return samples > 1 or not whole


@inline
def lanes_of(samples: int, sample: int) -> int:
    return samples >> 16 * sample & EVERY_LANE


@inline
def as_mask(lanes: int) -> Mask:
    """As mask_of, in the form that chooses between vectors fastest."""
    bits = ints(1) << lane_index()
    return (ints(lanes) & bits) == bits


@seldom
def _load_carefully(first: int, second: int, lanes: int) -> Ints:
    low = load_where(view(first, np.int32), mask_of(lanes & 0x00FF))
    return low | load_where(view(second - 4 * HALF, np.int32), mask_of(lanes & 0xFF00))


@seldom
def _store_carefully(first: int, second: int, lanes: int, words: Ints) -> None:
    store_where(view(first, np.int32), words, mask_of(lanes & 0x00FF))
    store_where(view(second - 4 * HALF, np.int32), words, mask_of(lanes & 0xFF00))


@inline
def load_words(block: Block, place: Place, lanes: int) -> Ints:
    """Lanes other than those asked for may hold anything."""
    return _load_carefully(place[0], place[1], lanes) if block.overhangs else load_halves(place[0], place[1])


@inline
def store_words(block: Block, place: Place, lanes: int, words: Ints) -> None:
    """Other lanes must hold what load_words gave. Writing that back is faster than a masked store."""
    if block.overhangs:
        _store_carefully(place[0], place[1], lanes, words)
    else:
        store_halves(place[0], place[1], words)


@inline
def columns_of(block: Block) -> Ints:
    """Of each lane of a primitive's block."""
    return (lane_index() & HALF - 1) + block.x


@inline
def rows_of(block: Block) -> Ints:
    return (lane_index() >> 3) + block.y


@inline
def offsets_of(block: Block, shape: Primitive) -> tuple[Floats, Floats]:
    """From the first vertex to the centre of each lane. They are exact."""
    return floats(columns_of(block)) + 0.5 - shape.x[0], floats(rows_of(block)) + 0.5 - shape.y[0]
