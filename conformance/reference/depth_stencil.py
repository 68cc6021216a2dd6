"""Pixels that pack a depth with a stencil value (EXT_packed_depth_stencil and ARB_depth_buffer_float)."""

from dataclasses import replace

import numpy as np

from conformance.reference.bounds import Bounds
from conformance.reference.memory import Layout

TYPES = "UNSIGNED_INT_24_8", "FLOAT_32_UNSIGNED_INT_24_8_REV"
STEPS = 2**24 - 1


def words(kind, shape, store):
    """The layout of the same memory as one or two unsigned words for each pixel."""
    return Layout("RED" if kind == TYPES[0] else "LUMINANCE_ALPHA", "UNSIGNED_INT", shape, store)


def unpack(layout, memory):
    """Depths and stencil values, from the memory that `words` lays out."""
    numbers = layout.numbers(memory).astype(np.int64)
    if numbers.shape[-1] == 1:
        return Bounds.around(numbers[..., 0] // 256 / STEPS), numbers[..., 0] % 256
    with np.errstate(invalid="ignore"):  # the second word, which is no float, may look like a NaN
        return Bounds.around(replace(layout, kind="FLOAT").numbers(memory)[..., 0]), numbers[..., 1] % 256
