"""Clearing buffers (section 4.2.3), a band at a time, so that what is drawn next finds the band in the cache."""

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.lanes import LANES
from softgl._jit.maths import first_lanes
from softgl._jit.memory import load, load_where, store, store_where, view
from softgl._jit.stages import Step
from softgl._jit.structs import Double, Int, Ints, Struct, struct
from softgl._pipeline.fragment.compression import depth_plane_of, expand_box, flag_of
from softgl._pipeline.fragment.planes import Plane, plane_of
from softgl._pipeline.raster.output import BAND, Outputs
from softgl._pipeline.surfaces import TILE_HEIGHT, TILE_WIDTH, TILES_IN_A_ROW, UNKNOWN, Surface

assert BAND == TILE_HEIGHT


@struct
class Fill(Struct):
    value: Ints  # the words of as many pixels as fit
    kept: Ints  # the bits of them that are not written
    masked: Int
    plane: Plane
    width: Int  # of the surface
    height: Int
    tracked: Int  # the word, where the surface's known tiles are kept up; otherwise UNKNOWN
    depth: Double


@inline
def _fill_row(place: int, count: int, u: Fill) -> None:
    words, value, kept, whole = view(place, np.int32), u.value, u.kept, count & -LANES
    if u.masked:
        for i in range(0, whole, LANES):
            store(words + i, (load(words + i) & kept) | value)
    else:
        for i in range(0, whole, LANES):
            store(words + i, value)
    if whole < count:
        rest = first_lanes(count - whole)
        store_where(words + whole, (load_where(words + whole, rest) & kept) | value, rest)


@inline
def _fill_box(left: int, bottom: int, right: int, top: int, u: Fill, samples: int) -> None:
    for sample in range(samples):
        for y in range(bottom, top):
            start = u.plane.start + sample * u.plane.sample_stride + y * u.plane.stride
            _fill_row(start + u.plane.size * left, u.plane.size // 4 * (right - left), u)


@kernel
def _fill(span: Outputs, u: Fill) -> None:
    """A tile that is known to hold the value already is left alone: most of a shadow map never changes."""
    for out in span:
        every_row = out.bottom == out.band and out.top == min(out.band + BAND, u.height)
        known = u.plane.known + out.band // BAND * TILES_IN_A_ROW
        step = TILE_WIDTH if u.tracked != UNKNOWN else out.right
        for x in range(out.left // step * step, out.right, step):
            if u.tracked == UNKNOWN or known[x // TILE_WIDTH] != u.tracked:
                left, right = max(out.left, x), min(out.right, x + step)
                _fill_box(left, out.bottom, right, out.top, u, 1)
                whole = every_row and left == x and right == min(x + step, u.width)
                if u.tracked != UNKNOWN:
                    known[x // TILE_WIDTH] = u.tracked if whole else UNKNOWN


@subroutine
def _fill_every_sample(left: int, bottom: int, right: int, top: int, u: Fill) -> None:
    expand_box(u.plane, left, bottom, right, top, False)
    _fill_box(left, bottom, right, top, u, u.plane.samples)


@inline
def _fill_whole_blocks(left: int, bottom: int, right: int, top: int, u: Fill) -> None:
    plane, depth = local_copy(u.plane), u.depth
    for y in range(bottom, top, 2):
        for x in range(left, right, 8):
            flag_of(plane, x, y)[0] = True
        for x in range(left, right if plane.depth_planes else left, 8):
            kept = depth_plane_of(plane, x, y)
            kept.x[0], kept.y[0], kept.depth, kept.depth_slopes[0], kept.depth_slopes[1] = 0.0, 0.0, depth, 0.0, 0.0
    if not plane.depth_planes:
        _fill_box(left, bottom, right, top, u, 1)


@kernel
def _fill_multisampled(span: Outputs, u: Fill) -> None:
    """Whole blocks become compressed, and a frame of pixels around them is filled in full."""
    for out in span:
        left, bottom, right, top = out.left + 7 & -8, out.bottom + 1 & -2, out.right & -8, out.top & -2
        if u.masked or left >= right or bottom >= top:
            _fill_every_sample(out.left, out.bottom, out.right, out.top, u)
            continue
        _fill_every_sample(out.left, out.bottom, out.right, bottom, u)
        _fill_every_sample(out.left, top, out.right, out.top, u)
        _fill_every_sample(out.left, bottom, left, top, u)
        _fill_every_sample(right, bottom, out.right, top, u)
        _fill_whole_blocks(left, bottom, right, top, u)


def fill_step(surface: Surface, pixel: np.ndarray, written: np.ndarray) -> Step:
    """`pixel` and the bits `written` of it are as the surface stores them. All those of a depth are written."""
    value, mask = pixel.view(np.int32), written.view(np.int32)
    repeats, (_, height, width, _) = LANES // len(value), surface.values.shape
    vectors = (tuple(words.tolist() * repeats) for words in (value & mask, ~mask))
    tracked, depth = UNKNOWN, 0.0
    if surface.holds_depths:
        tracked = int(pixel.view(np.uint32)[0])
        depth = pixel.item() if pixel.dtype.kind == "f" else tracked / surface.maximum
    u = Fill(*vectors, bool((~mask).any()), plane_of(surface), width, height, tracked, depth)
    u.surface = surface
    return Step(_fill if u.plane.samples == 1 else _fill_multisampled, u)
