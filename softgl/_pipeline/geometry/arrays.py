"""Vertex arrays as the kernels read them (section 2.8). Vertices given one by one become arrays too."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import lane_of
from softgl._jit.compiler import inline, subroutine
from softgl._jit.convert import doubles, floats, floats_as_bits
from softgl._jit.lanes import LANES
from softgl._jit.memory import view
from softgl._jit.scattered import load_records
from softgl._jit.structs import Array, Double, Int, Int32, Pointer, Reference, Struct, address, struct
from softgl._pipeline.geometry.tokens import DRAW, SLOTS, packer
from softgl._pipeline.geometry.vertices import VertexPacket


def normalization(dtype: np.dtype) -> tuple[float, float]:
    """The scale and bias that take an integer colour or normal to a real one (table 2.9)."""
    if dtype.kind == "f":
        return 1.0, 0.0
    step = 1 / (256**dtype.itemsize - 1)
    return (2 * step, step) if dtype.kind == "i" else (step, 0.0)


class VertexArray(NamedTuple):
    elements: np.ndarray  # [index, component]; may be strided
    type: int
    normalized: bool
    first: int = 0  # the index of elements[0]

    @property
    def scale_and_bias(self) -> tuple[float, float]:
        return normalization(self.elements.dtype) if self.normalized else (1.0, 0.0)


@struct
class Source(Struct):
    size: Int32  # 0 where the array is not enabled
    type: Int32
    address: Int  # of element 0
    stride: Int32
    length: Int32  # of an element, in bytes
    scale: Double
    bias: Double


@struct
class Sources(Struct):
    slots: Annotated[Array, Source, SLOTS]


def sources_of(arrays: Mapping[int, VertexArray]) -> Sources:
    """The arrays must be kept alive."""
    sources = Sources()
    for attribute, array in arrays.items():
        elements, stride, size = array.elements, array.elements.strides[0], array.elements.shape[1]
        start = address(elements) - array.first * stride
        sources.slots[attribute] = size, array.type, start, stride, size * elements.itemsize, *array.scale_and_bias
    return sources


def interleaved(slots: list[int], start: int = 0) -> Sources:
    """Four floats for each of these slots, a vertex at a time."""
    sources = Sources()
    for i, slot in enumerate(slots):
        sources.slots[slot] = 4, GL.FLOAT, start + 16 * i, 16 * len(slots), 16
    return sources


@struct
class Run(Struct):
    """The vertices from one Begin to its End, by their positions in a draw."""

    mode: Int
    start: Int
    stop: Int


@struct
class Draw(Struct):
    sources: Annotated[Reference, Sources]
    indices: Int
    index_size: Int  # in bytes; 0 for consecutive elements from the lowest on
    lowest: Int  # Python has checked that every array has these elements, and no index is trusted beyond them
    highest: Int
    count: Int  # of positions
    mode: Int
    runs: Annotated[Pointer, Run]  # null, or several that fill the positions; `mode` is then one that all have, or -1
    borrowed: Int  # whether the arrays must be copied, as the program may change them before they are drawn


draw_token = packer(DRAW, Draw)


@inline
def _integer(place: int, type: int, component: int) -> int:
    if type == GL.UNSIGNED_BYTE:
        return view(place, np.uint8)[component]
    if type == GL.BYTE:
        return view(place, np.int8)[component]
    if type == GL.SHORT:
        return view(place, np.int16)[component]
    if type == GL.UNSIGNED_SHORT:
        return view(place, np.uint16)[component]
    return view(place, np.int32)[component] if type == GL.INT else view(place, np.uint32)[component]


@subroutine
def _fetch_each(source: Source, start: int, indices: Pointer, packet: VertexPacket, slot: int) -> None:
    type, size, stride, scale, bias = source.type, source.size, source.stride, source.scale, source.bias
    for lane in range(LANES):
        place, attribute = start + indices[lane] * stride, lane_of(packet, lane).attributes[slot]
        if type == GL.FLOAT:
            for c in range(size):
                attribute[c] = view(place, np.float32)[c]
        elif type == GL.DOUBLE:
            for c in range(size):
                attribute[c] = view(place, np.float64)[c]
        else:
            for c in range(size):
                attribute[c] = _integer(place, type, c) * scale + bias


@inline
def fetch(source: Source, start: int, indices: Pointer, roomy: int, packet: VertexPacket, slot: int) -> None:
    """16 elements. `roomy` says that none is among the last three of its array, so 16 bytes can be read from each."""
    attribute = packet.attributes[slot]
    if source.type == GL.FLOAT and (source.size == 4 or (roomy and source.stride >= 4)):
        attribute[0], attribute[1], attribute[2], attribute[3] = load_records(start, source.stride, indices)
    elif source.type == GL.UNSIGNED_BYTE and roomy and 3 * source.stride + source.size >= 16:
        words = floats_as_bits(load_records(start, source.stride, indices)[0])
        for c in range(4):
            attribute[c] = floats(doubles(words >> 8 * c & 255) * source.scale + source.bias)
    else:
        _fetch_each(source, start, indices, packet, slot)
    for c in range(source.size, 4):
        attribute[c] = 1.0 if c == 3 else 0.0
