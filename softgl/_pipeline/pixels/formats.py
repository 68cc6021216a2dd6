"""Pixel formats and types, as rows of data that unpacking and packing share."""

import functools
from typing import NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl.errors import GLError, check_enum, enum_name, invalid_enum, invalid_operation

# What a pixel is. An index stays an index or becomes a colour, as the command decides.
COLOR, INDEX, DEPTH, STENCIL, DEPTH_STENCIL = GL.COLOR, GL.COLOR_INDEX, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL

_RG = 0x8227  # from OpenGL 3.0; C programs, piglit among them, use it without asking

# Table 3.6: the kind of pixel, and its components in order.
FORMATS = {
    GL.COLOR_INDEX: (INDEX, "i"),
    GL.STENCIL_INDEX: (STENCIL, "s"),
    GL.DEPTH_COMPONENT: (DEPTH, "d"),
    GL.RED: (COLOR, "R"),
    GL.GREEN: (COLOR, "G"),
    GL.BLUE: (COLOR, "B"),
    GL.ALPHA: (COLOR, "A"),
    _RG: (COLOR, "RG"),
    GL.RGB: (COLOR, "RGB"),
    GL.BGR: (COLOR, "BGR"),
    GL.RGBA: (COLOR, "RGBA"),
    GL.BGRA: (COLOR, "BGRA"),
    GL.ABGR_EXT: (COLOR, "ABGR"),
    GL.LUMINANCE: (COLOR, "L"),
    GL.LUMINANCE_ALPHA: (COLOR, "LA"),
}

NUMBER_TYPES: dict[int, np.dtype] = {
    GL.BYTE: np.dtype("i1"),
    GL.UNSIGNED_BYTE: np.dtype("u1"),
    GL.SHORT: np.dtype("i2"),
    GL.UNSIGNED_SHORT: np.dtype("u2"),
    GL.INT: np.dtype("i4"),
    GL.UNSIGNED_INT: np.dtype("u4"),
    GL.FLOAT: np.dtype("f4"),
    GL.DOUBLE: np.dtype("f8"),  # for vertex arrays only
}

# Tables 3.8 to 3.11: the bits of each component in order, and whether the first is the least significant.
_PACKED_TYPES = {
    GL.UNSIGNED_BYTE_3_3_2: ((3, 3, 2), False),
    GL.UNSIGNED_BYTE_2_3_3_REV: ((3, 3, 2), True),
    GL.UNSIGNED_SHORT_5_6_5: ((5, 6, 5), False),
    GL.UNSIGNED_SHORT_5_6_5_REV: ((5, 6, 5), True),
    GL.UNSIGNED_SHORT_4_4_4_4: ((4, 4, 4, 4), False),
    GL.UNSIGNED_SHORT_4_4_4_4_REV: ((4, 4, 4, 4), True),
    GL.UNSIGNED_SHORT_5_5_5_1: ((5, 5, 5, 1), False),
    GL.UNSIGNED_SHORT_1_5_5_5_REV: ((5, 5, 5, 1), True),
    GL.UNSIGNED_INT_8_8_8_8: ((8, 8, 8, 8), False),
    GL.UNSIGNED_INT_8_8_8_8_REV: ((8, 8, 8, 8), True),
    GL.UNSIGNED_INT_10_10_10_2: ((10, 10, 10, 2), False),
    GL.UNSIGNED_INT_2_10_10_10_REV: ((10, 10, 10, 2), True),
}
_DEPTH_STENCIL_BITS = {GL.UNSIGNED_INT_24_8: 32, GL.FLOAT_32_UNSIGNED_INT_24_8_REV: 64}


class Layout(NamedTuple):
    """How one pixel lies in memory."""

    kind: int
    components: str
    dtype: np.dtype
    bits: int
    maximum: int  # table 2.9 divides by this: 2**b - 1, or 1 for floats
    fields: tuple[tuple[int, int], ...] = ()  # of a packed type: the shift and the mask of each component

    def shape(self, width: int) -> tuple[int, ...]:
        """Of an array of the dtype that holds one row."""
        elements = self.bits // (8 * self.dtype.itemsize)
        return (width, elements) if elements > 1 else (width if elements else self.row_bytes(width),)

    def row_bytes(self, pixels: int) -> int:
        return (pixels * self.bits + 7) >> 3


def _packed_layout(format: int, type: int) -> Layout:
    widths, reversed_order = _PACKED_TYPES[type]
    kind, components = FORMATS[format]
    if len(components) != len(widths) or format == GL.BGR:
        raise invalid_operation(f"type {enum_name(type)} does not match the components of format {enum_name(format)}")
    shifts = [sum(widths[:i] if reversed_order else widths[i + 1 :]) for i in range(len(widths))]
    fields = tuple((shift, (1 << width) - 1) for shift, width in zip(shifts, widths, strict=True))
    return Layout(kind, components, np.dtype(f"u{sum(widths) // 8}"), sum(widths), 0, fields)


@functools.cache
def layout_of(format: int, type: int) -> Layout:
    if format == DEPTH_STENCIL:
        check_enum("type", type, _DEPTH_STENCIL_BITS)
        return Layout(DEPTH_STENCIL, "ds", np.dtype("u4"), _DEPTH_STENCIL_BITS[type], 0)
    if format not in FORMATS:
        raise invalid_enum("format", format)
    if type in _DEPTH_STENCIL_BITS:
        raise invalid_operation(f"type {enum_name(type)} needs format GL_DEPTH_STENCIL")
    kind, components = FORMATS[format]
    if type in _PACKED_TYPES:
        return _packed_layout(format, type)
    if type == GL.BITMAP:
        if kind not in (INDEX, STENCIL):
            raise GLError(GL.INVALID_ENUM, "type GL_BITMAP needs format GL_COLOR_INDEX or GL_STENCIL_INDEX")
        return Layout(kind, components, np.dtype("u1"), 1, 1)
    if type not in NUMBER_TYPES or type == GL.DOUBLE:
        raise invalid_enum("type", type)
    dtype, count = NUMBER_TYPES[type], len(components)
    maximum = 1 if type == GL.FLOAT else 256**dtype.itemsize - 1
    return Layout(kind, components, dtype, 8 * dtype.itemsize * count, maximum)


def color_layout_of(format: int, type: int) -> Layout:
    """For the commands that take colours only."""
    if format not in FORMATS or FORMATS[format][0] != COLOR:
        raise invalid_enum("format", format)
    return layout_of(format, type)


RGBA8 = layout_of(GL.RGBA, GL.UNSIGNED_BYTE)
RGBA16 = layout_of(GL.RGBA, GL.UNSIGNED_SHORT)
RGBA_FLOAT = layout_of(GL.RGBA, GL.FLOAT)
DEPTH_FLOAT = layout_of(GL.DEPTH_COMPONENT, GL.FLOAT)
BITS = layout_of(GL.COLOR_INDEX, GL.BITMAP)


def depth_words(bits: int) -> Layout:
    """Depths of so many bits, each in a word of its own."""
    return layout_of(GL.DEPTH_COMPONENT, GL.UNSIGNED_INT)._replace(maximum=(1 << bits) - 1)


def stencil_words(bits: int) -> Layout:
    return layout_of(GL.STENCIL_INDEX, GL.UNSIGNED_INT)._replace(maximum=(1 << bits) - 1)
