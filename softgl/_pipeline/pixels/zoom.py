"""Where a pixel rectangle lands in the window (section 3.6.4, conversion to fragments)."""

import functools
import math
from typing import Annotated, NamedTuple

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, kernel, variants
from softgl._jit.halves import load_half, load_near, store_half
from softgl._jit.lanes import LANES
from softgl._jit.memory import gather, load, store
from softgl._jit.scattered import HALF
from softgl._jit.stages import Step
from softgl._jit.structs import Int32, Ints, Pointer, Reference, Struct, struct
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.packets import Packets
from softgl._pipeline.pixels.rows import RowWindow, channel_of, row_values, row_window


def _covered(start: float, zoom: float, size: int, low: int, high: int) -> tuple[int, int]:
    """The fragments from `low` to `high` whose centres lie in the zoomed pixels, or on their left or lower edge."""
    first, last = start - 0.5, start + zoom * size - 0.5
    if zoom < 0:
        first, last = last, first
    if not (first < high and last > low - 1):
        return low, low
    return math.ceil(first) if first > low else low, math.ceil(last) if last < high else high


class Placement(NamedTuple):
    position: tuple[float, ...]  # the raster position
    zoom: tuple[float, float]
    size: tuple[int, int]  # of the image, after the transfer
    box: Box  # the fragments that it makes
    origin: tuple[int, int]  # the fragment of its first pixel. Zooming makes a new image, the size of the box
    shown: Box  # the part of that image that the box shows

    @property
    def is_zoomed(self) -> bool:
        return self.zoom != (1, 1)

    @property
    def shows_each_pixel_once(self) -> bool:
        return self.zoom == (1, 1) and self.shown == (0, 0, *self.size)


def place(position: tuple[float, ...], zoom: tuple[float, float], size: tuple[int, int], clip: Box) -> Placement | None:
    """None if the image makes no fragments inside `clip`."""
    left, right = _covered(position[0], zoom[0], size[0], clip[0], clip[2])
    bottom, top = _covered(position[1], zoom[1], size[1], clip[1], clip[3])
    if left >= right or bottom >= top:
        return None
    x, y = (math.ceil(position[0] - 0.5), math.ceil(position[1] - 0.5)) if zoom == (1, 1) else (left, bottom)
    box, shown = Box(left, bottom, right, top), Box(left - x, bottom - y, right - x, top - y)
    return Placement(position, zoom, size, box, (x, y), shown)


@functools.lru_cache(16)
def _sources(start: float, zoom: float, size: int, fragments: range) -> np.ndarray:
    """The pixel that each fragment shows."""
    with np.errstate(all="ignore"):
        places = (np.arange(fragments.start, fragments.stop) + 0.5 - start) / zoom
    return np.nan_to_num(np.floor(places) if zoom > 0 else np.ceil(places) - 1).clip(0, size - 1).astype(np.int32)


@functools.lru_cache(16)
def _columns(start: float, zoom: float, size: int, left: int, right: int) -> tuple[range, np.ndarray, np.ndarray, bool]:
    """The pixels that are shown; counting from those, each fragment's, and the first in each half of a packet.

    When enlarging, each half lies within 8 pixels, which are cheaper to load whole. The last value says so.
    """
    halves = _sources(start, zoom, size, range(left, right + (left - right) % LANES)).reshape(-1, HALF)
    kept = range(int(halves.min()), int(halves.max()) + 1)
    halves = halves - np.int32(kept.start)
    return kept, halves, halves.min(axis=1), bool(np.ptp(halves, axis=1).max() < HALF)


@struct
class Zoom(Struct):
    window: Annotated[Reference, RowWindow]
    columns: Annotated[Pointer, Ints]
    firsts: Annotated[Pointer, Int32]
    rows: Annotated[Pointer, Int32]


@variants(channels=(1, 4), near=(False, True))
def _zoom(channels: int, near: bool) -> Kernel:
    @kernel
    def zoom(span: Packets, u: Zoom) -> None:
        u = local_copy(u)
        pitch, field, values, shown = u.window.pitch, u.window.field, u.window.values + 0, -1
        for p in span:
            if p.row != shown:
                values, shown = row_values(u.window, u.rows[p.row], 0, p.worker), p.row
            columns = u.columns + (p.column >> 4)
            if near:
                for half in range(2):
                    first = u.firsts[(p.column >> 3) + half]
                    places = load_half(columns, half) - first
                    for c in range(channels):
                        store_half(channel_of(p, field, c), half, load_near(values + c * pitch + first, places))
            else:
                for c in range(channels):
                    store(channel_of(p, field, c), gather(values + c * pitch, load(columns)))

    return zoom


def zoom_steps(steps: list[Step], placement: Placement, carried: tuple[int, int]) -> list[Step]:
    """A new start for the program, which makes an image the size of the placement's box.

    `carried` is where in the packet the result of `steps` lies, and its number of channels.
    """
    position, zoom, size, box = placement[:4]
    kept, columns, firsts, near = _columns(position[0], zoom[0], size[0], box.left, box.right)
    rows = _sources(position[1], zoom[1], size[1], range(box.bottom, box.top))
    window = row_window(steps, kept, size[1], field=carried[0], channels=carried[1])
    return [Step(_zoom(carried[1], near), Zoom(window=window, columns=columns, firsts=firsts, rows=rows))]
