"""Images in client memory or a pixel buffer object, as the store modes lay them out (sections 3.6.1 and 3.6.4)."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._machine.client.data import BYTE, flat, is_null, offset_of, output
from softgl._machine.client.pillow import is_pillow_image, pillow_image
from softgl._machine.state.store import State, derived
from softgl._machine.state.variables import PIXEL_STORE_BIT
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.formats import Layout
from softgl._pipeline.pixels.image_view import Image
from softgl.errors import short_buffer

Size = tuple[int, ...]  # width and height; then depth, for the commands that heed the image store modes


class StoreModes(NamedTuple):
    prefix: str
    swap_bytes: bool
    lsb_first: bool
    row_length: int
    image_height: int
    skip_pixels: int
    skip_rows: int
    skip_images: int
    alignment: int


@derived(PIXEL_STORE_BIT)
def _store_modes(state: State, prefix: str) -> StoreModes:
    return StoreModes(prefix, *(state[getattr(GL, f"{prefix}_{name.upper()}")] for name in StoreModes._fields[1:]))


class _Placement(NamedTuple):
    """Where an image's bytes lie."""

    start: int
    first_bit: int
    shape: tuple[int, int, int]  # layers, rows, bytes
    strides: tuple[int, int, int]
    end: int  # the last row needs no padding

    @classmethod
    @functools.lru_cache
    def of(cls, modes: StoreModes, layout: Layout, size: Size) -> "_Placement":
        width, height, depth = size if len(size) == 3 else (*size, 1)
        if not (width and height and depth):
            return cls(0, 0, (depth, height, 0), (0, 0, 1), 0)
        row = -(-layout.row_bytes(modes.row_length or width) // modes.alignment) * modes.alignment
        layer = row * (modes.image_height or height) if len(size) == 3 else 0
        skipped, first_bit = divmod(modes.skip_pixels * layout.bits, 8)
        start, length = modes.skip_images * layer + modes.skip_rows * row + skipped, layout.row_bytes(width + first_bit)
        end = start + (depth - 1) * layer + (height - 1) * row + length
        return cls(start, first_bit, (depth, height, length), (layer * (depth > 1), row * (height > 1), 1), end)

    def within(self, memory: np.ndarray) -> np.ndarray:
        return np.ndarray(self.shape, BYTE, memory, self.start, self.strides)


def _has_shape(data: Any, layout: Layout, size: Size) -> bool:
    shape = (*size[:0:-1], *layout.shape(size[0]))
    return isinstance(data, np.ndarray) and layout.bits > 1 and data.shape in (shape, (*shape, 1))


def _fitted(state: State, modes: StoreModes, layout: Layout, size: Size, data: Any, available: int) -> _Placement:
    placement = _Placement.of(modes, layout, size)
    if placement.end <= available:
        return placement
    tight, name = _Placement.of(modes._replace(alignment=1), layout, size), f"GL_{modes.prefix}_ALIGNMENT"
    if tight.end <= available and _has_shape(data, layout, size):
        advice = f"other GLs need glPixelStorei({name}, 1) for it"
        state.warn_once(name, f"an array's rows are not padded as {name} says, so it is used by its shape; {advice}")
        return tight
    hint = f"; {name} is {modes.alignment}, and they would fit if it were 1" if tight.end <= available else ""
    raise short_buffer(f"the pixels need {placement.end} bytes, but there are only {available}{hint}")


def _layers(rows: np.ndarray, first_bit: int, modes: StoreModes, layout: Layout, size: Size) -> list[Image]:
    swapped = modes.lsb_first if layout.bits == 1 else modes.swap_bytes and layout.dtype.itemsize > 1
    return [Image(rows[z], size[0], layout, swapped, first_bit) for z in range(len(rows))]


def pixel_buffer(state: State, binding: int, data: Any, dtype: np.dtype) -> np.ndarray | None:
    """The bytes of the bound buffer object from the offset `data` on, or None if none is bound."""
    buffer = state.buffers.get(state[binding])
    if buffer is None:
        return None
    if offset_of(data) % dtype.itemsize:
        raise short_buffer(f"the offset into the buffer object must be a multiple of {dtype.itemsize}")
    return buffer.bytes_from(offset_of(data))


def unpacked_extent(state: State, layout: Layout, size: Size) -> tuple[int, int, int]:
    """Among a client's bytes: where an image's first row starts, the distance between rows, and where the last ends."""
    placement = _Placement.of(_store_modes(state, "UNPACK"), layout, size)
    return placement.start, placement.strides[1], placement.end


def has_source(state: State, data: Any) -> bool:
    return bool(state[GL.PIXEL_UNPACK_BUFFER_BINDING]) or not is_null(data)


def _usable_in_place(data: Any, layout: Layout, size: Size, modes: StoreModes) -> bool:
    """A flipped or cropped view needs no copy if only its rows are strided, and the modes say nothing more."""
    if type(data) is not np.ndarray or data.flags.c_contiguous or data.dtype != layout.dtype or len(size) > 2:
        return False
    whole = _has_shape(data, layout, size) and data[0].flags.c_contiguous
    return whole and _Placement.of(modes, layout, size).end == data.nbytes


def source_layers(state: State, layout: Layout, size: Size, data: Any) -> list[Image]:
    """The image that a command is to read, a layer at a time. It may be the client's own memory."""
    modes = _store_modes(state, "UNPACK")
    memory = pixel_buffer(state, GL.PIXEL_UNPACK_BUFFER_BINDING, data, layout.dtype)
    if memory is None:
        if 0 in size:
            memory = allocate((0,), BYTE)
        elif is_pillow_image(data):
            width, height, depth = (*size, 1)[:3]
            image = pillow_image(data, width, height * depth, layout)
            return [image.crop(Box.at(0, z * height, width, height)) for z in range(depth)]
        elif _usable_in_place(data, layout, size, modes):
            return _layers(Image.of(data, layout).rows[None], 0, modes, layout, size)
        else:
            memory = flat(data, layout.dtype)
    placement = _fitted(state, modes, layout, size, data, memory.nbytes)
    return _layers(placement.within(memory), placement.first_bit, modes, layout, size)


class Destination(NamedTuple):
    layers: list[Image]
    made: np.ndarray | None = None  # the array behind them, if the caller gave none


def destination(state: State, layout: Layout, size: Size, data: Any) -> AbstractContextManager[Destination]:
    """The image that a command is to write. Given no data, it is a new array that ignores the store modes."""
    modes = _store_modes(state, "PACK")
    memory = pixel_buffer(state, GL.PIXEL_PACK_BUFFER_BINDING, data, layout.dtype)

    def part(room: np.ndarray) -> np.ndarray:
        return _fitted(state, modes, layout, size, data, room.nbytes).within(room)

    def image(rows: np.ndarray) -> Destination:
        return Destination(_layers(rows, modes.skip_pixels * layout.bits % 8, modes, layout, size))

    if memory is not None:
        return contextlib.nullcontext(image(part(memory)))
    if type(data) is np.ndarray and data.dtype == layout.dtype and data.flags.carray:
        return contextlib.nullcontext(image(part(data)))
    if is_null(data):
        return contextlib.nullcontext(_new_image(layout, size))
    return _delivered(output(data, layout.dtype, part), image)


def _new_image(layout: Layout, size: Size) -> Destination:
    made = allocate((*size[:0:-1], *layout.shape(size[0])), layout.dtype)
    rows = np.ndarray(((*size, 1)[2], size[1], layout.row_bytes(size[0])), BYTE, made)
    return Destination([Image(rows[z], size[0], layout) for z in range(len(rows))], made)


@contextlib.contextmanager
def _delivered(
    memory: AbstractContextManager[np.ndarray], image: Callable[[np.ndarray], Destination]
) -> Iterator[Destination]:
    """Data of another type, or with gaps, is written through a copy."""
    with memory as rows:
        yield image(rows)
