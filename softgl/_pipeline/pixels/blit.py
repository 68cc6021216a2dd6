"""Copying a rectangle from one surface to another, scaled or flipped (ARB_framebuffer_object, section 4.3.3).

A pixel is written if its centre maps to a point inside the source buffer.
"""

import functools
import math
from typing import Annotated, NamedTuple

import numpy as np

from softgl._jit.compiler import kernel
from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate, gather, load, view
from softgl._jit.stages import Step
from softgl._jit.structs import Float, Int, Int32, Pointer, Reference, Struct, address, struct
from softgl._pipeline.fragment.compression import expose
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.packets import Packets
from softgl._pipeline.pixels import transfer
from softgl._pipeline.pixels.components import clamp_step, swizzle_steps
from softgl._pipeline.pixels.conversion import convert
from softgl._pipeline.pixels.formats import COLOR, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import BASE_FORMATS
from softgl._pipeline.pixels.pack import pack_steps
from softgl._pipeline.pixels.resolve import average_samples
from softgl._pipeline.pixels.rows import RowWindow, row_values, row_window
from softgl._pipeline.pixels.surface_images import is_averaged, resolved, sample_image, surface_layout
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep
from softgl._pipeline.surfaces import Surface


class Axis(NamedTuple):
    """The columns or the rows of a blit."""

    written: range
    places: np.ndarray  # where in the source their centres fall
    extent: int  # of the source buffer
    step: int  # 1 or -1 if the two rectangles are equally long, and otherwise 0

    def reach(self, margin: float = 0.0) -> range:
        """The source pixels within `margin` of any place."""
        low, high = sorted((self.places[0], self.places[-1]))
        return range(max(math.floor(low - margin), 0), min(math.floor(high + margin) + 1, self.extent))


@functools.lru_cache(16)
def axis(source: tuple[int, int], result: tuple[int, int], extent: int, low: int, high: int) -> Axis:
    """Each pair is two edges, in either order. Only the pixels from `low` up to `high` may be written."""
    length, result_length = source[1] - source[0], result[1] - result[0]
    pixels = np.arange(max(min(result), low), min(max(result), high)) if length else np.arange(0)
    places = source[0] + (pixels + 0.5 - result[0]) * length / (result_length or 1)
    inside = (places >= 0) & (places < extent)
    pixels, places = pixels[inside], places[inside]
    written = range(pixels[0], pixels[-1] + 1) if len(pixels) else range(0)
    return Axis(written, places, extent, (length == result_length) - (length == -result_length))


def _box(columns: range, rows: range) -> Box:
    return Box(columns.start, rows.start, columns.stop, rows.stop)


def blit(source: Surface, result: Surface, kind: int, columns: Axis, rows: Axis, linear: bool) -> None:
    """Between two multisampled surfaces each sample is copied. Otherwise the resolved pixel goes to every sample."""
    result.forget_tiles()
    linear = linear and not (columns.step and rows.step)
    read, written = _box(columns.reach(linear / 2), rows.reach(linear / 2)), _box(columns.written, rows.written)
    by_sample = len(source.values) == len(result.values)
    expose(result, written)
    if by_sample:
        expose(source, read)
    layout, steps = surface_layout(source, kind), _conversion_steps(source, result, kind)
    row_for_row = columns.step == 1 and rows.step and not transfer.FORCE_GENERAL_PATH
    if row_for_row and not steps and layout == surface_layout(result, kind):
        return _copy_rows(source, read, result, written, rows.step)
    layers = [read.of(layer) for layer in source.values] if by_sample else [resolved(source, read)] * len(result.values)
    for sample, pixels in enumerate(layers):
        image = sample_image(result, kind, written, sample)
        places = columns.places - read.left, rows.places - read.bottom
        if linear:
            filtered = _linear_step(Image.of(pixels, layout).apart_from(image.rows), *places)
            sweep([filtered, *steps, *pack_steps(image)], image.box)
        elif row_for_row:
            convert(Image.of(pixels[:: rows.step], layout).apart_from(image.rows), image, steps)
        else:
            convert(_nearest(pixels, layout, *places), image, steps)


def _conversion_steps(source: Surface, result: Surface, kind: int) -> list[Step]:
    if surface_layout(source, kind).kind != COLOR:
        return []
    clamps = source.values.dtype.kind == "f" and result.values.dtype.kind != "f"
    pattern = "RGBA" if source.base_format == result.base_format else BASE_FORMATS[result.base_format].stored
    return swizzle_steps(pattern) + ([clamp_step()] if clamps else [])


def _copy_rows(source: Surface, read: Box, result: Surface, written: Box, step: int) -> None:
    """The short cut for pixels that are neither converted, scaled nor mirrored from left to right."""
    room = result.values[:, written.bottom : written.top, written.left : written.right][:, ::step]
    if is_averaged(source) and len(room) == 1:
        average_samples(source, read, room[0])
    elif len(room) == 1:
        room[0] = resolved(source, read)
    else:
        room[...] = source.values[:, read.bottom : read.top, read.left : read.right]


@struct
class Nearest(Struct):
    source: Int
    result: Annotated[Pointer, Int32]
    offsets: Annotated[Pointer, Int]  # in bytes, of the source of each row
    words: Annotated[Pointer, Int32]  # in that row, of the source of each word
    height: Int
    length: Int


@kernel
def _pick(job: Nearest) -> None:
    length, words = job.length, job.words
    for y in range(job.height):
        source, result = view(job.source + job.offsets[y], np.int32), job.result + y * length
        for x in range(length):
            result[x] = source[words[x]]


def _nearest(pixels: np.ndarray, layout: Layout, xs: np.ndarray, ys: np.ndarray) -> Image:
    size = layout.bits // 32
    words = (xs.astype(np.int32)[:, None] * size + np.arange(size)).astype(np.int32)
    picked, offsets = allocate((len(ys), len(xs), size), np.int32), ys.astype(np.int64) * pixels.strides[0]
    job = Nearest(address(pixels), result=picked, offsets=offsets, words=words, height=len(ys), length=words.size)
    _pick(address(job))
    return Image.of(picked, layout)


@struct
class Linear(Struct):
    window: Annotated[Reference, RowWindow]
    columns: Annotated[Pointer, Int32]  # the left one of each pair, counted from the window's margin
    column_weights: Annotated[Pointer, Float]  # of the right one
    rows: Annotated[Pointer, Int32]
    row_weights: Annotated[Pointer, Float]


@kernel
def _interpolate(span: Packets, u: Linear) -> None:
    window, pitch = u.window, u.window.pitch
    for p in span:
        row, up = u.rows[p.row], u.row_weights[p.row]
        lower, upper = row_values(window, row, row & 1, p.worker), row_values(window, row + 1, ~row & 1, p.worker)
        columns, right = load(u.columns + p.column), load(u.column_weights + p.column)
        for c in range(4):
            a, b = gather(lower + c * pitch, columns), gather(lower + (c * pitch + 1), columns)
            d, e = gather(upper + c * pitch, columns), gather(upper + (c * pitch + 1), columns)
            below, above = a + (b - a) * right, d + (e - d) * right
            p.color[c] = below + (above - below) * up


def _linear_step(image: Image, xs: np.ndarray, ys: np.ndarray) -> Step:
    """Beyond the buffer's edges, their pixels are repeated."""
    window = row_window(unpack_steps(image), range(image.width), image.height, slots=2, margin=1, replicates=True)
    columns, right = np.divmod(np.pad(xs, (0, LANES), "edge") + 0.5, 1)
    rows, up = np.divmod(ys - 0.5, 1)
    pairs = {"columns": columns.astype(np.int32), "rows": rows.astype(np.int32)}
    weights = {"column_weights": right.astype(np.float32), "row_weights": up.astype(np.float32)}
    return Step(_interpolate, Linear(window=window, **pairs, **weights))
