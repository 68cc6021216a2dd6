"""From memory to packets (section 3.6.4). Colours become floats in `color`; depths and indices, doubles in `value`."""

import functools
from typing import Any

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import doubles, floats, ints, lane_index, unsigned_doubles
from softgl._jit.lanes import LANES
from softgl._jit.memory import address_of, copy_bytes, load_groups, prefetch, view
from softgl._jit.stages import Step
from softgl._jit.structs import Floats
from softgl._pipeline.packets import AHEAD, Packet, Packets
from softgl._pipeline.pixels.components import swizzle_steps
from softgl._pipeline.pixels.formats import COLOR, DEPTH, INDEX, Layout
from softgl._pipeline.pixels.image_view import Image, Memory, memory_of

# The variants of the kernels that unpack and pack. To them a stencil value is an index.
INTEGER_TYPES = tuple(map(np.dtype, ("i1", "u1", "i2", "u2", "i4", "u4")))
NUMBER_CHOICES: dict[str, Any] = {
    "count": (1, 2, 3, 4),
    "kind": (COLOR, DEPTH, INDEX),
    "where": lambda count, kind, **_: kind == COLOR or count == 1,
}
FIELD_CHOICES: dict[str, Any] = {
    "dtype": tuple(map(np.dtype, ("u1", "u2", "u4"))),
    "count": (3, 4),
    "where": lambda dtype, count: (dtype.itemsize, count) not in ((1, 4), (4, 3)),
}


@inline
def move_elements(destination: Any, source: Any, count: int, element_size: int, swapped: int) -> None:
    if swapped and element_size > 1:
        for i in range(count):
            destination[i] = source[i ^ (element_size - 1)]
    else:
        copy_bytes(destination, source, count)


@inline
def prefetch_ahead(place: int, pixel_size: int) -> None:
    for line in range(0, LANES * pixel_size, 64):
        prefetch(place + AHEAD * pixel_size + line)


@inline
def _readable(p: Packet, u: Memory, pixel_size: int, element_size: int) -> int:
    """The address of 16 pixels in this machine's byte order. Nothing beyond the end of a row is read."""
    source = u.pixels + (p.row * u.stride + p.column * pixel_size)
    prefetch_ahead(address_of(source), pixel_size)
    if p.count == LANES and not u.swapped:
        return address_of(source)
    move_elements(p.staging, source, p.count * pixel_size, element_size, u.swapped)
    return address_of(p.staging)


@inline
def fraction(whole: Floats, maximum: float) -> Floats:
    """whole / maximum for one of 2**b - 1, up to 16 bits: rounded exactly as the quotient is, but much faster."""
    leading = 1 / (maximum + 1)
    return whole * leading + whole * (1 / maximum - leading)


@variants(dtype=(*INTEGER_TYPES, np.dtype("f4")), **NUMBER_CHOICES)
def _unpack_numbers(dtype: Any, count: int, kind: int) -> Kernel:
    number, size, signed = dtype.type, dtype.itemsize, dtype.kind == "i"
    real, narrow = dtype.kind == "f", size < 4

    @kernel
    def unpack_numbers(span: Packets, u: Memory) -> None:
        u = local_copy(u)
        maximum = u.maximum
        for p in span:
            elements = load_groups(view(_readable(p, u, size * count, size), number), count)
            for c in range(count):
                value = doubles(elements[c]) if signed or narrow else unsigned_doubles(elements[c])
                if kind != COLOR:
                    p.value = (
                        value if kind != DEPTH or real else (value * 2.0 + 1.0 if signed else value) * (1 / maximum)
                    )
                elif real:
                    p.color[c] = floats(elements[c])
                elif narrow:
                    p.color[c] = fraction(floats(elements[c] * 2 + 1 if signed else elements[c]), maximum)
                else:
                    p.color[c] = floats((value * 2.0 + 1.0 if signed else value) / maximum)

    return unpack_numbers


@variants(**FIELD_CHOICES)
def _unpack_fields(dtype: Any, count: int) -> Kernel:
    number, size = dtype.type, dtype.itemsize

    @kernel
    def unpack_fields(span: Packets, u: Memory) -> None:
        u = local_copy(u)
        masks = u.masks[0], u.masks[1], u.masks[2], u.masks[3]
        for p in span:
            word = load_groups(view(_readable(p, u, size, size), number), 1)[0]
            for c in range(count):
                p.color[c] = fraction(floats(word >> u.shifts[c] & masks[c]), float(masks[c]))

    return unpack_fields


@inline
def bit_place(p: Packet, u: Memory, lane: int) -> tuple[Any, int]:
    """The byte that holds a pixel of a bitmap, and the number of its bit."""
    bit = u.first_bit + p.column + lane
    return u.pixels + (p.row * u.stride + (bit >> 3)), bit & 7 if u.swapped else 7 - (bit & 7)


@kernel
def _unpack_bits(span: Packets, u: Memory) -> None:
    for p in span:
        bits = 0
        for lane in range(p.count):
            byte, bit = bit_place(p, u, lane)
            bits |= (byte[0] >> bit & 1) << lane
        p.value = doubles(ints(bits) >> lane_index() & 1)


def expansion(layout: Layout) -> str:
    """The pattern that makes RGBA of a colour's components. Luminance stands for red, green and blue."""
    places = (layout.components.replace("L", channel if channel != "A" else "L").find(channel) for channel in "RGBA")
    return "".join("RGBA"[place] if place >= 0 else missing for place, missing in zip(places, "0001", strict=True))


@functools.cache
def _stages(layout: Layout) -> tuple[Kernel, list[Step]]:
    if layout.kind != COLOR:
        kind = DEPTH if layout.kind == DEPTH else INDEX
        return _unpack_bits if layout.bits == 1 else _unpack_numbers(layout.dtype, 1, kind), []
    count = len(layout.components)
    stage = _unpack_fields(layout.dtype, count) if layout.fields else _unpack_numbers(layout.dtype, count, COLOR)
    return stage, swizzle_steps(expansion(layout))


def unpack_steps(image: Image) -> list[Step]:
    stage, expanding = _stages(image.layout)
    return [Step(stage, memory_of(image)), *expanding]
