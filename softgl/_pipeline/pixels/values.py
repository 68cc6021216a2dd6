"""The steps of the transfer chain for depths, colour indices and stencil values (section 3.6.5).

An index is a fixed-point number, held exactly in a double. It has 32 bits before the point.
"""

from typing import Annotated

import numpy as np

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import floats, rounded_words
from softgl._jit.lanes import floor, trunc
from softgl._jit.maths import saturate
from softgl._jit.memory import gather, gather_rows
from softgl._jit.structs import Double, Float, Int, Ints, Pointer, Struct, struct
from softgl._pipeline.fragment.depth_values import DepthFormat, stored
from softgl._pipeline.packets import Packet, Packets

INDEX_MODULUS = 2.0**32


@struct
class Linear(Struct):
    scale: Double
    bias: Double


@kernel
def scale_bias_depth(span: Packets, u: Linear) -> None:
    for p in span:
        p.value = saturate(p.value * u.scale + u.bias)


@kernel
def shift_offset_index(span: Packets, u: Linear) -> None:
    for p in span:
        shifted = p.value * u.scale
        p.value = shifted - INDEX_MODULUS * trunc(shifted * (1 / INDEX_MODULUS)) + u.bias


@inline
def _whole(p: Packet) -> Ints:
    return rounded_words(floor(p.value))


@struct
class IndexMap(Struct):
    entries: Annotated[Pointer, Double]
    last: Int


@kernel
def map_index(span: Packets, u: IndexMap) -> None:
    for p in span:
        p.value = gather(u.entries, _whole(p) & u.last)


@struct
class Palette(Struct):
    colors: Annotated[Pointer, Float]
    last: Int


def palette_of(maps: list[np.ndarray]) -> Palette:
    """Four maps as one table of colours. Their sizes are powers of two, so repeating a short one masks its index."""
    size = max(map(len, maps))
    return Palette(colors=np.stack([np.resize(m, size) for m in maps], axis=1, dtype=np.float32), last=size - 1)


@kernel
def index_to_color(span: Packets, u: Palette) -> None:
    for p in span:
        p.color[0], p.color[1], p.color[2], p.color[3] = gather_rows(u.colors, _whole(p) & u.last)


@struct
class Buffer(Struct):
    maximum: Int


@kernel
def depth_to_fragment(span: Packets, u: DepthFormat) -> None:
    for p in span:
        p.depth = stored(p.value, u, u.floating)


@kernel
def index_to_fragment(span: Packets, u: Buffer) -> None:
    for p in span:
        p.color[0] = floats(_whole(p) & u.maximum)
