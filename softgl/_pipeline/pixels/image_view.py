"""A rectangle of pixels in memory, whether a client's, a texture's or the framebuffer's."""

from typing import Annotated, NamedTuple

import numpy as np

from softgl._jit.structs import Array, Byte, Double, Int, Pointer, Struct, struct
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.formats import Layout


class Image(NamedTuple):
    rows: np.ndarray  # bytes, [row, byte]; only the rows may be strided
    width: int
    layout: Layout
    swapped: bool = False  # of elements, their bytes; of a bitmap, that the least significant bit comes first
    first_bit: int = 0

    @classmethod
    def of(cls, pixels: np.ndarray, layout: Layout) -> "Image":
        """A view of an array indexed [y, x, ...], whose rows are each contiguous."""
        height, width = pixels.shape[:2]
        return cls(pixels.reshape(height, pixels.size // (height or 1)).view(np.uint8), width, layout)

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, len(self.rows))

    def crop(self, box: Box) -> "Image":
        """The box must lie inside the image."""
        (left, bottom, right, top), (rows, width, layout, swapped, first_bit) = box, self
        if right - left == width and top - bottom == len(rows):
            return self
        start, stop = first_bit + left * layout.bits, first_bit + right * layout.bits
        return Image(rows[bottom:top, start >> 3 : (stop + 7) >> 3], right - left, layout, swapped, start & 7)

    def copy(self) -> "Image":
        return self._replace(rows=self.rows.copy())

    def apart_from(self, written: np.ndarray) -> "Image":
        """A copy acts as if all its source were read first."""
        return self.copy() if np.may_share_memory(self.rows, written) else self


@struct
class Memory(Struct):
    """An image, as the stages that unpack and pack see it."""

    pixels: Annotated[Pointer, Byte]
    stride: Int
    swapped: Int
    first_bit: Int
    maximum: Double
    shifts: Annotated[Array, Int, 4]
    masks: Annotated[Array, Int, 4]


def memory_of(image: Image) -> Memory:
    rows, _, layout, swapped, first_bit = image
    memory = Memory(0, rows.strides[0], swapped, first_bit, layout.maximum)
    memory.point("pixels", rows)
    if layout.fields:
        memory.shifts, memory.masks = zip(*layout.fields, strict=True)
    return memory
