"""Blocks of a multisampled surface that need not hold all four samples, so that inside a primitive they cost little.

In a compressed block of colours, indices or stencil values, the first sample stands for the others. A compressed block
of depths is the equation of a plane. An edge that crosses a block expands it. So does the pixel path, before it writes.
"""

import ctypes
from typing import Annotated, Any

import numpy as np

from softgl._jit.access import local_copy, reference_to
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.convert import ints, repeat_bits
from softgl._jit.memory import add_atomically, copy_bytes, view
from softgl._jit.scattered import HALF, store_halves
from softgl._jit.structs import Array, Double, Float, Int, Pointer, Struct, struct
from softgl._jit.threads import SharedInt, share, workers_for
from softgl._pipeline.fragment.depth_values import at_centres, moved, stored
from softgl._pipeline.fragment.planes import Plane, plane_of
from softgl._pipeline.framebuffer import Box, Framebuffer
from softgl._pipeline.packets import EVERY_LANE, EVERY_SAMPLE, SAMPLE_POSITIONS, Block
from softgl._pipeline.surfaces import DEPTH_PLANE_SIZE, Surface

WHOLE = -1  # the bits of every sample of every lane
LESS, EQUAL, GREATER = 1, 2, 4  # as in the enums of comparison functions
_SAMPLES = len(SAMPLE_POSITIONS)
_ERROR = 2.0**-34  # more than rounding can add to a depth that lies between 0 and 1 all over a block
_ROWS_TAKEN = 16


@struct
class DepthPlane(Struct):
    """As in a Primitive."""

    x: Annotated[Array, Float, 1]
    y: Annotated[Array, Float, 1]
    depth: Double
    depth_slopes: Annotated[Array, Double, 2]


assert ctypes.sizeof(DepthPlane) == DEPTH_PLANE_SIZE
_depth_plane_at = reference_to(DepthPlane)


@inline
def flag_of(plane: Plane, x: int, y: int) -> Pointer:
    """Whether the block that holds this pixel is compressed."""
    return plane.compressed + ((y >> 1) * plane.blocks_across + (x >> 3))


@inline
def depth_plane_of(plane: Plane, x: int, y: int) -> DepthPlane:
    return _depth_plane_at(plane.depth_planes + ((y >> 1) * plane.blocks_across + (x >> 3)) * DEPTH_PLANE_SIZE)


@inline
def _write_depths(plane: Plane, x: int, y: int, samples: int) -> None:
    kept, start = local_copy(depth_plane_of(plane, x, y)), plane.start + y * plane.stride + 4 * x
    centres, words, slopes = at_centres(kept, x, y), ints(0), kept.depth_slopes
    for sample in range(samples):
        if not sample or slopes[0] or slopes[1]:
            across, up = SAMPLE_POSITIONS[sample]
            words = stored(moved(kept, centres, across - 0.5, up - 0.5), plane.format, plane.format.floating)
        place = start + sample * plane.sample_stride
        store_halves(place, place + plane.stride, words)


@subroutine
def expand(plane: Plane, x: int, y: int) -> None:
    """The compressed block whose corner this is."""
    flag_of(plane, x, y)[0] = False
    if plane.depth_planes:
        return _write_depths(plane, x, y, _SAMPLES)
    for row in range(y, y + 2):
        for part in range(0, HALF * plane.size, 4 * HALF):
            first = view(plane.start + row * plane.stride + x * plane.size + part, np.uint8)
            for sample in range(1, _SAMPLES):
                copy_bytes(first + sample * plane.sample_stride, first, 4 * HALF)


@inline
def is_compressed(block: Block, plane: Plane) -> bool:
    """The blocks of an image find none that is."""
    return block.stacked != 0 and flag_of(plane, block.x, block.y)[0] != 0


@inline
def has_whole_pixels(samples: int) -> bool:
    return samples == repeat_bits(samples & EVERY_LANE, EVERY_SAMPLE)


@inline
def samples_to_write(block: Block, plane: Plane, alike: bool, replaces: bool) -> int:
    """Get a block ready. `alike`: each pixel's samples are treated alike. `replaces`: nothing old will be left."""
    if replaces and block.stacked:
        flag_of(plane, block.x, block.y)[0] = True
        return 1
    if is_compressed(block, plane):
        if alike:
            return 1
        expand(plane, block.x, block.y)
    return _SAMPLES


@inline
def _middle(shape: Any, block: Block) -> float:
    slopes = shape.depth_slopes
    return (block.x + 4 - shape.x[0]) * slopes[0] + (block.y + 1 - shape.y[0]) * slopes[1] + shape.depth


@inline
def is_unclamped(block: Block) -> bool:
    slopes = block.primitive.depth_slopes
    return abs(_middle(block.primitive, block) - 0.5) + 4 * abs(slopes[0]) + abs(slopes[1]) <= 0.5


@inline
def order_of_planes(block: Block, plane: Plane, step: float) -> int:
    """How all the primitive's stored depths compare with those of a compressed block, or 0 if they might differ in it.

    `step` is the greatest distance between depths that the buffer can hold.
    """
    new, old = block.primitive, depth_plane_of(plane, block.x, block.y)
    across, up = new.depth_slopes[0] - old.depth_slopes[0], new.depth_slopes[1] - old.depth_slopes[1]
    gap = _middle(new, block) - _middle(old, block)
    if abs(gap) > 4 * abs(across) + abs(up) + (2 * step + _ERROR):
        return (LESS if gap < 0 else GREATER) * is_unclamped(block)
    anchored = (new.x[0] == old.x[0] and new.y[0] == old.y[0]) or not (new.depth_slopes[0] or new.depth_slopes[1])
    return EQUAL * (anchored and new.depth == old.depth and not (across or up))


@inline
def keep_plane(block: Block, plane: Plane) -> None:
    kept, shape = depth_plane_of(plane, block.x, block.y), block.primitive
    kept.x[0], kept.y[0], kept.depth, flag_of(plane, block.x, block.y)[0] = shape.x[0], shape.y[0], shape.depth, True
    kept.depth_slopes[0], kept.depth_slopes[1] = shape.depth_slopes[0], shape.depth_slopes[1]


@inline
def expand_box(plane: Plane, left: int, bottom: int, right: int, top: int, only_first: int) -> None:
    for y in range(bottom & -2, top if left < right and bottom < top else 0, 2):
        for x in range(left & -8, right, 8):
            if flag_of(plane, x, y)[0]:
                _write_depths(plane, x, y, 1) if only_first else expand(plane, x, y)


@struct
class Expansion(Struct):
    plane: Plane
    left: Int
    bottom: Int
    right: Int
    top: Int
    only_first: Int
    taken: SharedInt


@kernel
def _expand_rows(job: Expansion, worker: int) -> None:
    plane = local_copy(job.plane)
    while True:
        y = (job.bottom & -2) + add_atomically(job.taken, _ROWS_TAKEN)
        if y >= job.top:
            break
        expand_box(plane, job.left, y, job.right, min(y + _ROWS_TAKEN, job.top), job.only_first)


def expose(surface: Surface, box: Box, only_first: bool = False) -> None:
    """Put every sample of a box into the surface's values; or the first, if that is only to be read."""
    if len(surface.values) > 1 and box and (surface.holds_depths or not only_first):
        share(_expand_rows, Expansion(plane_of(surface), *box, only_first), workers_for(box.width * box.height / 2))


def expose_all(framebuffer: Framebuffer, box: Box) -> None:
    for surface in framebuffer.surfaces if framebuffer.samples > 1 else ():
        expose(surface, box)
