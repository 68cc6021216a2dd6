"""Reading bitmaps' tokens: each is stamped at the raster position, and moves it on (section 3.7)."""

from typing import Annotated

import numpy as np

from softgl._jit.access import reference_to
from softgl._jit.compiler import inline, subroutine
from softgl._jit.memory import copy_bytes, view
from softgl._jit.structs import Array, Double, Int, Reference, Struct, struct
from softgl._pipeline.geometry import tokens
from softgl._pipeline.geometry.current import Current
from softgl._pipeline.geometry.pieces import Work, has_room, take_data
from softgl._pipeline.packets import COLOR, Primitive, Style
from softgl._pipeline.raster.bitmaps import STAMP_SIZE, RasterPoint, set_up_constant, stamp_at
from softgl._pipeline.raster.output import within

_IN_A_GROUP = 64
_HEADER_SIZE, _ATTRIBUTE_SIZE = Primitive.attributes.offset, 3 * 4 * 4


@struct
class Raster(Struct):
    style: Annotated[Reference, Style]
    attribute_end: Int
    point: RasterPoint
    position: Annotated[Array, Double, 2]


@struct
class Bitmap(Struct):
    bits: Int
    stride: Int
    first_bit: Int
    width: Int  # 0 if it only moves the raster position
    height: Int
    origin: Annotated[Array, Double, 2]
    move: Annotated[Array, Double, 2]


raster_token, bitmap_token = tokens.packer(tokens.RASTER, Raster), tokens.packer(tokens.STAMP, Bitmap)
_raster_at, _bitmap_at, _primitive_at = reference_to(Raster), reference_to(Bitmap), reference_to(Primitive)


@struct
class Stamping(Struct):
    shape: Primitive  # that each is a copy of
    size: Int
    room: Int  # for more in the last group
    stamps: Int  # made so far


@subroutine
def start_stamps(stamping: Stamping, current: Current, operands: int) -> None:
    raster = _raster_at(operands)
    set_up_constant(stamping.shape, raster.point, raster.attribute_end)
    stamping.shape.style, stamping.room = raster.style, 0
    stamping.size = _HEADER_SIZE + (raster.attribute_end - COLOR) * _ATTRIBUTE_SIZE
    current.raster[0], current.raster[1] = raster.position[0], raster.position[1]


@inline
def _start_group(stamping: Stamping, work: Work) -> bool:
    size = STAMP_SIZE + stamping.size
    if not has_room(work, 1, 0, _IN_A_GROUP * (size + 8)):
        return False
    group, work.pieces[work.count].size = work.groups[work.count], 0
    group.bottoms = view(take_data(work, 4 * _IN_A_GROUP), np.int32)
    group.tops = view(take_data(work, 4 * _IN_A_GROUP), np.int32)
    group.primitives, group.size = take_data(work, _IN_A_GROUP * size) + STAMP_SIZE, size
    group.style, group.count, group.bottom, group.top = stamping.shape.style, 0, stamping.shape.style.top, 0
    work.count, stamping.room = work.count + 1, _IN_A_GROUP
    return True


@subroutine
def add_stamp(stamping: Stamping, current: Current, work: Work, operands: int) -> bool:
    """Returns whether there was room for it."""
    bitmap, style = _bitmap_at(operands), stamping.shape.style
    x, y = np.floor(current.raster[0] - bitmap.origin[0]), np.floor(current.raster[1] - bitmap.origin[1])
    left, right = within(x, style.left, style.right), within(x + bitmap.width, style.left, style.right)
    bottom, top = within(y, style.bottom, style.top), within(y + bitmap.height, style.bottom, style.top)
    if left < right and bottom < top:
        if not (stamping.room and work.count) and not _start_group(stamping, work):
            return False
        group = work.groups[work.count - 1]
        place = group.primitives + group.count * group.size
        copy_bytes(_primitive_at(place), stamping.shape, stamping.size)
        stamp = stamp_at(place - STAMP_SIZE)
        stamp.bits, stamp.stride, stamp.origin[0], stamp.origin[1] = (
            bitmap.bits,
            bitmap.stride,
            int(x) - bitmap.first_bit,
            int(y),
        )
        stamp.left, stamp.bottom, stamp.right, stamp.top = left, bottom, right, top
        group.bottoms[group.count], group.tops[group.count], group.count = bottom, top, group.count + 1
        group.bottom, group.top = min(group.bottom, bottom), max(group.top, top)
        stamping.room, stamping.stamps = stamping.room - 1, stamping.stamps + 1
        work.cost += (right - left + 8) * (top - bottom)
    current.raster[0] += bitmap.move[0]
    current.raster[1] += bitmap.move[1]
    return True
