"""Reading the tokens of bitmaps and small images, which are stamped at the raster position."""

import ctypes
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
from softgl._pipeline.raster.output import within
from softgl._pipeline.raster.stamps import STAMP_SIZE, RasterPoint, Stamp, set_up_constant, stamp_at

_IN_A_GROUP = 64
_HEADER_SIZE, _ATTRIBUTE_SIZE = Primitive.attributes.offset, 3 * 4 * 4


@struct
class Raster(Struct):
    style: Annotated[Reference, Style]
    attribute_end: Int
    origin: RasterPoint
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


@struct
class SmallImage(Struct):
    """Its bytes follow it in the token, and then 3 more."""

    start: Int  # of the first row, among them
    stride: Int
    pixel_size: Int
    width: Int
    height: Int


def image_head(size: int, *operands: int) -> bytes:
    return tokens.packer(tokens.IMAGE, SmallImage, more=size + len(IMAGE_TAIL))(*operands)


IMAGE_TAIL, _IMAGE_SIZE, _image_at = bytes(3), ctypes.sizeof(SmallImage), reference_to(SmallImage)
raster_token, bitmap_token = tokens.packer(tokens.RASTER, Raster), tokens.packer(tokens.BITMAP, Bitmap)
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
    set_up_constant(stamping.shape, raster.origin, raster.attribute_end)
    stamping.shape.style, stamping.room = raster.style, 0
    stamping.size = _HEADER_SIZE + (raster.attribute_end - COLOR) * _ATTRIBUTE_SIZE
    current.raster[0], current.raster[1] = raster.position[0], raster.position[1]


@inline
def _has_room(stamping: Stamping, work: Work, data: int) -> bool:
    return has_room(work, 1, 0, data + _IN_A_GROUP * (STAMP_SIZE + stamping.size + 8))


@inline
def _start_group(stamping: Stamping, work: Work) -> None:
    group, work.pieces[work.count].size, size = work.groups[work.count], 0, STAMP_SIZE + stamping.size
    group.bottoms = view(take_data(work, 4 * _IN_A_GROUP), np.int32)
    group.tops = view(take_data(work, 4 * _IN_A_GROUP), np.int32)
    group.primitives, group.size = take_data(work, _IN_A_GROUP * size) + STAMP_SIZE, size
    group.style, group.count, group.bottom, group.top = stamping.shape.style, 0, stamping.shape.style.top, 0
    work.count, stamping.room = work.count + 1, _IN_A_GROUP


@inline
def _visible(style: Style, x: float, y: float, width: int, height: int) -> tuple[int, int, int, int]:
    left, right = within(x, style.left, style.right), within(x + width, style.left, style.right)
    return left, within(y, style.bottom, style.top), right, within(y + height, style.bottom, style.top)


@subroutine
def _new_stamp(stamping: Stamping, work: Work, box: tuple[int, int, int, int]) -> Stamp:
    if not (stamping.room and work.count):
        _start_group(stamping, work)
    group, (left, bottom, right, top) = work.groups[work.count - 1], box
    place = group.primitives + group.count * group.size
    copy_bytes(_primitive_at(place), stamping.shape, stamping.size)
    group.bottoms[group.count], group.tops[group.count], group.count = bottom, top, group.count + 1
    group.bottom, group.top = min(group.bottom, bottom), max(group.top, top)
    stamping.room, stamping.stamps = stamping.room - 1, stamping.stamps + 1
    work.cost += (right - left + 8) * (top - bottom)
    stamp = stamp_at(place - STAMP_SIZE)
    stamp.left, stamp.bottom, stamp.right, stamp.top = box
    return stamp


@subroutine
def add_bitmap(stamping: Stamping, current: Current, work: Work, operands: int) -> bool:
    """Section 3.7. Returns whether there was room for it."""
    if not _has_room(stamping, work, 0):
        return False
    bitmap = _bitmap_at(operands)
    x, y = np.floor(current.raster[0] - bitmap.origin[0]), np.floor(current.raster[1] - bitmap.origin[1])
    box = _visible(stamping.shape.style, x, y, bitmap.width, bitmap.height)
    if box[0] < box[2] and box[1] < box[3]:
        stamp = _new_stamp(stamping, work, box)
        stamp.start, stamp.stride, stamp.is_bitmap = bitmap.bits, bitmap.stride, True
        stamp.origin[0], stamp.origin[1] = int(x) - bitmap.first_bit, int(y)
    current.raster[0] += bitmap.move[0]
    current.raster[1] += bitmap.move[1]
    return True


@subroutine
def add_image(stamping: Stamping, current: Current, work: Work, operands: int) -> bool:
    """Its pixels are kept as words, with a margin for the lanes of blocks that overhang it."""
    image = _image_at(operands)
    width, margin = image.width, 4 * (image.width + 8)
    if not _has_room(stamping, work, 4 * width * image.height + 2 * margin):
        return False
    x, y = np.ceil(current.raster[0] - 0.5), np.ceil(current.raster[1] - 0.5)
    box = _visible(stamping.shape.style, x, y, width, image.height)
    if box[0] < box[2] and box[1] < box[3]:
        stamp, size = _new_stamp(stamping, work, box), image.pixel_size
        stamp.start, stamp.stride = take_data(work, 4 * width * image.height + 2 * margin) + margin, 4 * width
        stamp.origin[0], stamp.origin[1], stamp.is_bitmap = int(x), int(y), False
        for row in range(image.height):
            given, words = (
                operands + _IMAGE_SIZE + image.start + row * image.stride,
                view(stamp.start, np.int32) + row * width,
            )
            for column in range(width):
                words[column] = view(given + column * size, np.int32)[0]
    return True
