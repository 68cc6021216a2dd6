"""From packets to memory (section 4.3.2). Colours and depths that become integers must already lie in 0..1."""

from typing import Any

import numpy as np

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import doubles, floats, ints, lane_value, rounded_words
from softgl._jit.lanes import LANES, floor
from softgl._jit.memory import address_of, store_groups, view
from softgl._jit.stages import Step
from softgl._jit.structs import Doubles, Floats, Ints
from softgl._pipeline.packets import Packet, Packets
from softgl._pipeline.pixels.components import swizzle_steps
from softgl._pipeline.pixels.formats import COLOR, DEPTH, INDEX, STENCIL
from softgl._pipeline.pixels.image_view import Image, Memory, memory_of
from softgl._pipeline.pixels.unpack import (
    FIELD_CHOICES,
    INTEGER_TYPES,
    NUMBER_CHOICES,
    bit_place,
    move_elements,
    prefetch_ahead,
)


@inline
def _writable(p: Packet, u: Memory, pixel_size: int) -> int:
    """Where 16 pixels may be written: in place if they all belong there as they are, or else to be delivered."""
    direct = p.count == LANES and not u.swapped
    place = address_of(u.pixels) + p.row * u.stride + p.column * pixel_size
    prefetch_ahead(place, pixel_size)
    return place if direct else address_of(p.staging)


@inline
def _deliver(p: Packet, u: Memory, pixel_size: int, element_size: int) -> None:
    if p.count != LANES or u.swapped:
        destination = u.pixels + (p.row * u.stride + p.column * pixel_size)
        move_elements(destination, p.staging, p.count * pixel_size, element_size, u.swapped)


@inline
def _wide_integer(value: Doubles, maximum: float, signed: bool) -> Ints:
    """Table 4.7, rounded to nearest. For a signed type, that is ((2**b - 1) * value - 1) / 2 + 1 / 2, rounded down."""
    return rounded_words(floor(value * (maximum / 2) if signed else value * maximum + 0.5))


@inline
def _integer(value: Floats, maximum: float, signed: bool, wide: bool) -> Ints:
    if wide:
        return _wide_integer(doubles(value), maximum, signed)
    return ints(value * (maximum / 2) if signed else value * maximum + 0.5)


@variants(dtype=INTEGER_TYPES, **NUMBER_CHOICES)
def _pack_integers(dtype: Any, count: int, kind: int) -> Kernel:
    number, size, signed, wide = dtype.type, dtype.itemsize, dtype.kind == "i", dtype.itemsize == 4
    shift = int(signed)

    @kernel
    def pack_integers(span: Packets, u: Memory) -> None:
        for p in span:
            if kind == COLOR:
                a, b = _integer(p.color[0], u.maximum, signed, wide), _integer(p.color[1], u.maximum, signed, wide)
                c, d = _integer(p.color[2], u.maximum, signed, wide), _integer(p.color[3], u.maximum, signed, wide)
            elif kind == DEPTH:
                a = b = c = d = _wide_integer(p.value, u.maximum, signed)
            else:
                a = b = c = d = rounded_words(floor(p.value)) & (int(u.maximum) >> shift)  # table 4.6
            store_groups(view(_writable(p, u, size * count), number), count, (a, b, c, d))
            _deliver(p, u, size * count, size)

    return pack_integers


@variants(**NUMBER_CHOICES)
def _pack_floats(count: int, kind: int) -> Kernel:
    @kernel
    def pack_floats(span: Packets, u: Memory) -> None:
        for p in span:
            first = p.color[0] if kind == COLOR else floats(p.value if kind == DEPTH else floor(p.value))
            store_groups(
                view(_writable(p, u, 4 * count), np.float32), count, (first, p.color[1], p.color[2], p.color[3])
            )
            _deliver(p, u, 4 * count, 4)

    return pack_floats


@variants(**FIELD_CHOICES)
def _pack_fields(dtype: Any, count: int) -> Kernel:
    number, size = dtype.type, dtype.itemsize

    @kernel
    def pack_fields(span: Packets, u: Memory) -> None:
        for p in span:
            word = ints(0)
            for c in range(count):
                word |= _integer(p.color[c], u.masks[c], False, False) << u.shifts[c]
            store_groups(view(_writable(p, u, size), number), 1, (word, word, word, word))
            _deliver(p, u, size, size)

    return pack_fields


@kernel
def _pack_bits(span: Packets, u: Memory) -> None:
    for p in span:
        values = rounded_words(floor(p.value)) & 1
        for lane in range(p.count):
            byte, bit = bit_place(p, u, lane)
            byte[0] = byte[0] & ~(1 << bit) | lane_value(values, lane) << bit


def pack_steps(image: Image) -> list[Step]:
    """Luminance is taken from red."""
    layout, count = image.layout, len(image.layout.components)
    if layout.fields:
        stage = _pack_fields(layout.dtype, count)
    elif layout.bits == 1:
        stage = _pack_bits
    else:
        kind = INDEX if layout.kind == STENCIL else layout.kind
        stage = _pack_floats(count, kind) if layout.dtype.kind == "f" else _pack_integers(layout.dtype, count, kind)
    order = swizzle_steps(layout.components.replace("L", "R") + "RGBA"[count:]) if layout.kind == COLOR else []
    return [*order, Step(stage, memory_of(image))]
