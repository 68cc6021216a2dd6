"""Reading each kind of texel, with depth comparison (section 3.8.14)."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._jit.convert import bits_as_floats, floats, select
from softgl._jit.maths import saturate
from softgl._jit.memory import gather, gather_rows, view
from softgl._jit.structs import Float, Floats, Int, Ints, Pointer, Struct, struct
from softgl._pipeline.fragment.comparison import compare

Color = tuple[Floats, Floats, Floats, Floats]
RED, RGB, ALPHA, RGBA = 1, 7, 8, 15  # sets of channels, with a bit for each


@struct
class Reading(Struct):
    decoding: Annotated[Pointer, Float]  # the linear value of each sRGB byte
    comparison: Int  # 0 for none
    reference: Int  # the coordinate that depths are compared with


@inline
def rgba8(word: Ints, reference: Floats, u: Reading) -> Color:
    """Green and blue stay where they are in the word, as scaling by a power of two loses nothing."""
    return floats(word & 0xFF), floats(word & 0xFF00), floats(word & 0xFF0000), floats(word >> 24)


@inline
def srgb8(word: Ints, reference: Floats, u: Reading) -> Color:
    table = u.decoding
    red, green, blue = gather(table, word & 255), gather(table, word >> 8 & 255), gather(table, word >> 16 & 255)
    return red, green, blue, floats(word >> 24)


@inline
def compared(depth: Floats, reference: Floats, function: int) -> Floats:
    return select(compare(function, saturate(reference), depth), 1.0, 0.0) if function else depth


@inline
def _grey(value: Floats) -> Color:
    return value, value, value, value


@inline
def depth(word: Ints, reference: Floats, u: Reading) -> Color:
    return _grey(compared(bits_as_floats(word), reference, u.comparison))


@inline
def depth_lequal(word: Ints, reference: Floats, u: Reading) -> Color:
    return _grey(select(saturate(reference) <= bits_as_floats(word), 1.0, 0.0))


@inline
def depth_gequal(word: Ints, reference: Floats, u: Reading) -> Color:
    return _grey(select(saturate(reference) >= bits_as_floats(word), 1.0, 0.0))


@inline
def rgba16(image: int, index: Ints, weight: Floats) -> Color:
    low, high = gather(view(image, np.int32), index << 1), gather(view(image, np.int32) + 1, index << 1)
    return floats(low & 0xFFFF), floats(low >> 16), floats(high & 0xFFFF), floats(high >> 16)


@inline
def rgba_float(image: int, index: Ints, weight: Floats) -> Color:
    """A texel that weighs nothing must count for nothing, even if it is not finite."""
    red, green, blue, alpha = gather_rows(view(image, np.float32), index)
    counts = weight > 0.0
    return select(counts, red, 0.0), select(counts, green, 0.0), select(counts, blue, 0.0), select(counts, alpha, 0.0)


class Kind(NamedTuple):
    read: Callable[..., Color]
    scales: tuple[float, ...] = (1, 1, 1, 1)  # that take what is read to 0..1
    channel_sets: tuple[int, ...] = (RGBA,)  # that it is worth having a kernel for, smallest first
    size: int = 4  # bytes


RGBA8 = Kind(rgba8, (1 / 255, 1 / 255 / 2**8, 1 / 255 / 2**16, 1 / 255), (RED, ALPHA, RED | ALPHA, RGB, RGBA))
SRGB8 = Kind(srgb8, (1, 1, 1, 1 / 255))
RGBA16 = Kind(rgba16, (1 / 65535,) * 4, size=8)
RGBA_FLOAT = Kind(rgba_float, size=16)
DEPTH = Kind(depth, channel_sets=(RED,))
SHADOWS = {GL.LEQUAL: DEPTH._replace(read=depth_lequal), GL.GEQUAL: DEPTH._replace(read=depth_gequal)}
DEPTHS = DEPTH, *SHADOWS.values()
ONE_WORD, WIDER = (RGBA8, SRGB8, *DEPTHS), (RGBA16, RGBA_FLOAT)


def kind_of(image: np.ndarray, srgb: bool, comparison: int) -> Kind:
    if image.shape[3] == 1:
        return SHADOWS.get(comparison, DEPTH)
    return SRGB8 if srgb else {"B": RGBA8, "H": RGBA16, "f": RGBA_FLOAT}[image.dtype.char]
