"""Automatic mipmap generation (section 3.8.8). A new texel is a mean of the old texels that it covers."""

import functools
from typing import Annotated

import numpy as np

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import ints
from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate, load_groups, store, view
from softgl._jit.structs import Array, Double, Float, Int, Pointer, Struct, address, struct
from softgl._pipeline.fragment.texture import srgb as encoding

# At odd sizes Mesa samples linearly at the new centre, and simulators' pictures depend on that sharpness. It would skip
# a texel, so this much of the weight goes by area.
_BY_AREA = 0.25

_ALTERNATE = 0x00FF00FF


@struct
class Cover(Struct):
    """The old texels that a new one covers along an axis: two, or parts of three where their number is odd."""

    first: Int
    count: Int
    weights: Annotated[Array, Double, 3]


@struct
class Halving(Struct):
    source: Int
    result: Int
    size: Annotated[Array, Int, 3]  # of the result: z, y, x
    height: Int  # of the source
    row_length: Int  # of the source, in components
    layers: Annotated[Pointer, Cover]
    rows: Annotated[Pointer, Cover]
    columns: Annotated[Pointer, Cover]
    sums: Annotated[Pointer, Double]  # room for the mean of the rows that a new row covers
    linear: Annotated[Pointer, Float]
    thresholds: Annotated[Pointer, Float]


@inline
def _encoded(value: float, thresholds: Pointer) -> int:
    byte = 0
    for bit in range(7, -1, -1):
        byte += (value >= thresholds[byte + (1 << bit) - 1]) << bit
    return byte


@variants(form=(("u1", 4, False), ("u1", 4, True), ("u2", 4, False), ("f4", 4, False), ("f4", 1, False)))
def _halve(form: tuple[str, int, bool]) -> Kernel:
    code, components, srgb = form
    number, rounding = np.dtype(code).type, 0.0 if code == "f4" else 0.5

    @kernel
    def halve(job: Halving) -> None:
        result, sums, length = view(job.result, number), job.sums, job.row_length
        for new_row in range(job.size[0] * job.size[1]):
            layers, rows = job.layers[new_row // job.size[1]], job.rows[new_row % job.size[1]]
            for i in range(length):
                sums[i] = 0.0
            for z in range(layers.count):
                for y in range(rows.count):
                    row = view(job.source, number) + ((layers.first + z) * job.height + rows.first + y) * length
                    weight = layers.weights[z] * rows.weights[y]
                    for i in range(length):
                        sums[i] += weight * (job.linear[int(row[i])] if srgb and i & 3 < 3 else row[i])
            for x in range(job.size[2]):
                columns = job.columns[x]
                covered, weights, count = sums + columns.first * components, columns.weights, columns.count
                for c in range(components):
                    mean = weights[0] * covered[c]
                    if count > 1:
                        mean += weights[1] * covered[components + c]
                    if count > 2:
                        mean += weights[2] * covered[2 * components + c]
                    result[c] = _encoded(mean, job.thresholds) if srgb and c < 3 else mean + rounding
                result = result + components

    return halve


@kernel
def _halve_bytes(source: int, result: int, width: int, height: int) -> None:
    """A short cut for the usual image, whose new texels are each the mean of four. The size is the result's."""
    for y in range(height):
        for start in range(0, width, LANES):
            x = min(start, width - LANES)
            lower = view(source, np.int32) + (4 * y * width + 2 * x)
            even = odd = ints(0x00020002)  # sums of alternate bytes, with a half for rounding
            for word in load_groups(lower, 2) + load_groups(lower + 2 * width, 2):
                even, odd = even + (word & _ALTERNATE), odd + (word >> 8 & _ALTERNATE)
            store(view(result, np.int32) + (y * width + x), even >> 2 & _ALTERNATE | (odd >> 2 & _ALTERNATE) << 8)


@functools.lru_cache(maxsize=64)
def _covers(extent: int, border: int) -> np.ndarray:
    """A border texel comes from the border."""
    size = extent - 2 * border
    half = max(size // 2, 1)
    covers = np.zeros(half + 2 * border, np.dtype(Cover))
    covers["count"], covers["weights"], covers["first"][-1] = 1, 1.0, extent - 1
    inner, i = covers[border : border + half], np.arange(half)
    inner["first"] = border + 2 * i
    if size % 2 == 0:
        inner["count"], inner["weights"] = 2, 0.5
    elif size > 1:
        areas = np.stack([half - i, np.full(half, half), i + 1], axis=1) / size
        nearness = np.maximum(1 - abs(((i + 0.5) * size / half - 0.5 - 2 * i)[:, None] - np.arange(3)), 0)
        inner["count"], inner["weights"] = 3, _BY_AREA * areas + (1 - _BY_AREA) * nearness
    return covers


def halved(texels: np.ndarray, dimensions: int, border: int, srgb: bool = False) -> np.ndarray:
    """The next level of an image indexed [z, y, x, component]. sRGB colours are averaged as linear light."""
    depth, height, width, components = texels.shape
    layers, rows, columns = (_covers(texels.shape[axis], border if axis >= 3 - dimensions else 0) for axis in range(3))
    result = allocate((len(layers), len(rows), len(columns), components), texels.dtype)
    is_plain = texels.dtype == np.uint8 and not srgb and not border and depth == 1
    if is_plain and height % 2 == width % 2 == 0 and width >= 2 * LANES:
        _halve_bytes(address(texels), address(result), width // 2, height // 2)
        return result
    job = Halving(
        source=address(texels),
        result=address(result),
        size=result.shape[:3],
        height=height,
        row_length=width * components,
        layers=layers,
        rows=rows,
        columns=columns,
        sums=allocate((width * components,), np.float64),
        linear=encoding.LINEAR,
        thresholds=encoding.THRESHOLDS,
    )
    _halve((texels.dtype.str[1:], components, srgb))(address(job))
    return result
