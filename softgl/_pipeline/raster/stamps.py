"""Stamps: the primitives of bitmaps (section 3.7) and small images, whose attributes are the raster position's."""

import ctypes
from typing import Annotated

import numpy as np

from softgl._jit.access import reference_to
from softgl._jit.compiler import inline, kernel
from softgl._jit.memory import address_of, view
from softgl._jit.structs import Array, Double, Float4, Int, Pointer, Struct, struct
from softgl._pipeline.packets import ATTRIBUTES, COLOR, FOG, INDEX, STAMP, Primitive, Primitives
from softgl._pipeline.raster.output import Output, emit, run_of

_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


@struct
class RasterPoint(Struct):
    attributes: Annotated[Pointer, Float4]
    depth: Double
    distance: Double
    index_mode: Int


@inline
def set_up_constant(shape: Primitive, point: RasterPoint, end: int) -> None:
    """Give a primitive the same attributes, those before `end`, for every fragment."""
    shape.depth, shape.kind, shape.smooth = point.depth, STAMP, False
    for k in range(3):
        shape.x[k], shape.y[k], shape.inverse_w[k] = 0.0, 0.0, 1.0
    for k in range(2):
        shape.depth_slopes[k] = shape.x_slopes[k] = shape.y_slopes[k] = 0.0
    for attribute in range(COLOR, end):
        values = shape.attributes[attribute - COLOR]
        for c in range(4):
            values[0][c], values[1][c], values[2][c] = point.attributes[attribute][c], 0.0, 0.0
    for c in range(4):
        value = point.attributes[COLOR][c]
        shape.attributes[0][0][c] = (
            point.attributes[INDEX][0] if point.index_mode else min(value, 1.0) if value > 0 else 0
        )
    if end > FOG:
        shape.attributes[FOG - COLOR][0][0] = point.distance


@kernel
def _set_up(shape: Primitive, point: RasterPoint) -> None:
    set_up_constant(shape, point, ATTRIBUTES)


def raster_primitive(point: RasterPoint) -> Primitive:
    """For a pixel rectangle."""
    shape = Primitive()
    _set_up(ctypes.addressof(shape), ctypes.addressof(point))
    return shape


@struct
class Stamp(Struct):
    """A bitmap or an image in its place. In memory it comes just before its primitive."""

    start: Int  # the address of the first row. In a bitmap, the lowest bit of a byte comes first
    stride: Int
    origin: Annotated[Array, Int, 2]  # where its first bit or pixel lies in the window
    is_bitmap: Int
    left: Int
    bottom: Int
    right: Int
    top: Int


STAMP_SIZE = ctypes.sizeof(Stamp)
stamp_at = reference_to(Stamp)


def padded_bits(rows: np.ndarray, lowest_first: bool) -> np.ndarray:
    """A copy of a bitmap's rows in a Stamp's order, with a spare byte at each end."""
    data = rows.tobytes()
    return np.frombuffer(b"\0" + (data if lowest_first else data.translate(_REVERSED)) + b"\0", np.uint8)


@inline
def _bits(stamp: Stamp, x: int, y: int) -> int:
    if not stamp.is_bitmap:
        return 255
    column = x - stamp.origin[0]
    return view(stamp.start + (y - stamp.origin[1]) * stamp.stride + (column >> 3), np.uint16)[0] >> (column & 7)


@kernel
def rasterize_stamp(span: Primitives, out: Output) -> None:
    for shape in span:
        stamp = stamp_at(address_of(shape) - STAMP_SIZE)
        bottom, top = max(stamp.bottom, out.bottom), min(stamp.top, out.top)
        for y in range(bottom & -2, top, 2):
            for x in range(stamp.left & -8, stamp.right, 8):
                run = run_of(stamp.left, stamp.right, x)
                lower = _bits(stamp, x, y) & run if y >= bottom else 0
                emit(out, shape, x, y, lower | (_bits(stamp, x, y + 1) & run if y + 1 < top else 0) << 8)
