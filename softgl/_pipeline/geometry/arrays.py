"""Vertex arrays as the assembler reads them (section 2.8). Python has checked every index by then."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._jit.memory import view
from softgl._jit.structs import Array, Double, Int, Reference, Struct, struct
from softgl._pipeline.packets import ATTRIBUTES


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
    size: Int  # 0 where the array is not enabled
    type: Int
    address: Int
    stride: Int
    scale: Double
    bias: Double


@struct
class Sources(Struct):
    attributes: Annotated[Array, Source, ATTRIBUTES]


def sources_of(arrays: Mapping[int, VertexArray]) -> Sources:
    sources = Sources()
    for attribute, array in arrays.items():
        elements, stride = array.elements, array.elements.strides[0]
        start = elements.ctypes.data - array.first * stride
        sources.attributes[attribute] = elements.shape[1], array.type, start, stride, *array.scale_and_bias
    sources.arrays = arrays  # keeps them alive
    return sources


@struct
class Draw(Struct):
    mode: Int
    first: Int
    count: Int
    index_size: Int  # in bytes; 0 for consecutive elements
    indices: Int
    sources: Annotated[Reference, Sources]


@inline
def index_at(draw: Draw, position: int) -> int:
    if draw.index_size == 4:
        return view(draw.indices, np.uint32)[position]
    if draw.index_size == 2:
        return view(draw.indices, np.uint16)[position]
    return view(draw.indices, np.uint8)[position] if draw.index_size else draw.first + position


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


@inline
def fetch(source: Source, index: int, attribute: Array) -> None:
    place, type, size = source.address + index * source.stride, source.type, source.size
    for c in range(4):
        if c >= size:
            attribute[c] = 1.0 if c == 3 else 0.0
        elif type == GL.FLOAT:
            attribute[c] = view(place, np.float32)[c]
        elif type == GL.DOUBLE:
            attribute[c] = view(place, np.float64)[c]
        else:
            attribute[c] = _integer(place, type, c) * source.scale + source.bias
