"""Writing colours and indices: conversion, logical operations and write masks (sections 4.1.10 and 4.2.2)."""

from typing import Annotated, Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, doubles, floats, floats_as_bits, ints, repeat_bits, rounded_words, select
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp, saturate
from softgl._jit.memory import address_of, copy_bytes, load_groups, prefetch, store_groups, view
from softgl._jit.scattered import HALF, lowest_bit
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Floats, Int, Int32, Ints, Pointer, Struct, struct
from softgl._pipeline.fragment.blending import ANY, COMMON_FACTORS, Blend, blend_channels, blended
from softgl._pipeline.fragment.compression import WHOLE, has_whole_pixels, samples_to_write
from softgl._pipeline.fragment.planes import (
    Place,
    Plane,
    as_mask,
    lanes_of,
    load_words,
    place_of,
    plane_of,
    prefetch_scattered,
    store_words,
)
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import AHEAD, EVERY_LANE, EVERY_SAMPLE, SAMPLE_POSITIONS, Block, Packet, Packets, Settings
from softgl._pipeline.surfaces import ONE, ZERO, Surface

_COLOR, _INDEX = (-2, -2), (-3, -3)  # in place of blend factors
_ALL = 0xFFFFFFFF
_NUMBERS: tuple[Any, ...] = np.uint8, np.uint16, np.float32


@struct
class Write(Struct):
    plane: Plane
    mask: Int32  # of the bits in a word; for other pixels, a byte for each channel
    operation: Int32
    opaque: Int32  # the alpha bits, for a format that has no alpha
    blends: Int32
    stored: Annotated[Array, Int32, 4]  # the channel that each component takes
    merges: Int  # whether the mask or the operation keeps anything of the old value
    blend: Annotated[Array, Blend, 4]


@inline
def _byte(value: Floats) -> Ints:
    return ints(clamp(value * 255.0 + 0.5, 0.5, 255.5))


@inline
def _color_word(p: Packet) -> Ints:
    return _byte(p.color[0]) | _byte(p.color[1]) << 8 | _byte(p.color[2]) << 16 | _byte(p.color[3]) << 24


@inline
def _blended_word(p: Packet, old: Ints, known: tuple[int, int], u: Write) -> Ints:
    word, alpha = ints(0), floats(old >> 24) * (1 / 255)
    for c in range(4):
        destination = floats(old >> 8 * c & 255) * (1 / 255)
        word |= _byte(blended(u.blend[c], known, p.color[c], destination, p.color[3], alpha)) << 8 * c
    return word


@inline
def _logical(operation: int, s: Ints, d: Ints) -> Ints:
    """The low four bits of an operation's enum are its truth table."""
    both, source, destination, neither = operation & 1, operation >> 1 & 1, operation >> 2 & 1, operation >> 3 & 1
    return (s & d & -both) | (s & ~d & -source) | (~s & d & -destination) | (~s & ~d & -neither)


@inline
def _samples_to_write(block: Block, lanes: int, reads: bool, u: Write) -> int:
    covered = block.samples & repeat_bits(lanes, EVERY_SAMPLE)
    return samples_to_write(block, u.plane, has_whole_pixels(covered), covered == WHOLE and not reads)


@variants(how=(_COLOR, _INDEX, (ANY, ANY), *COMMON_FACTORS), samples=(1, len(SAMPLE_POSITIONS)))
def _write_words(how: tuple[int, int], samples: int) -> Kernel:
    """For pixels of 32 bits."""
    first, second = how
    blends, index = first >= ANY, how == _INDEX

    @inline
    def word_for(p: Packet, old: Ints, u: Write) -> Ints:
        if blends:
            word = _blended_word(p, old | u.opaque, (first, second), u)
        else:
            word = rounded_words(doubles(floor(p.color[0] + 0.5))) if index else _color_word(p)
        if u.merges:
            word = (_logical(u.operation, word, old) & u.mask) | (old & ~u.mask)
        return word | u.opaque

    @kernel
    def write_words(span: Packets, u: Write) -> None:
        u = local_copy(u)
        for p in span:
            if not prefetch_scattered(p.block, u.plane, samples):
                break
        for p in span:
            block, alive, word, before = local_copy(p.block), bits_of(p.mask), ints(0), ints(0)
            for sample in range(_samples_to_write(block, alive, blends or u.merges != 0, u) if samples > 1 else 1):
                place = place_of(block, u.plane, sample, 4)
                lanes = alive & lanes_of(block.samples, sample) if samples > 1 else alive
                prefetch(place[0] + 4 * AHEAD)
                old = load_words(block, place, lanes)
                if not sample or ((blends or u.merges) and bits_of(old != before)):  # samples mostly agree
                    word, before = word_for(p, old, u), old
                if lanes == EVERY_LANE:
                    store_words(block, place, lanes, word)
                else:
                    store_words(block, place, lanes, select(as_mask(lanes), word, old))

    return write_words


@inline
def _copy_pixels(place: Place, lanes: int, staging: Pointer, size: int, stores: bool) -> None:
    """Between some lanes of a block and 16 pixels in a row."""
    for half in range(2):
        waiting, near = lanes >> HALF * half & 255, staging + half * HALF * size
        far = view(place[half], np.uint8)
        source, destination = (near, far) if stores else (far, near)
        if waiting == 255:
            copy_bytes(destination, source, HALF * size)
            continue
        while waiting:
            at, waiting = lowest_bit(waiting) * size, waiting & waiting - 1
            copy_bytes(destination + at, source + at, size)


@inline
def _component(values: tuple[Floats, ...], channel: int, one: float) -> Floats:
    return values[channel] if channel < ZERO else floats((channel - ZERO) * one)


@variants(number=range(len(_NUMBERS)))
def _write_components(number: int) -> Kernel:
    """For colours of any other format."""
    dtype = _NUMBERS[number]
    real, size = dtype is np.float32, 4 * np.dtype(dtype).itemsize
    most = 1.0 if real else float(np.iinfo(dtype).max)

    @inline
    def merged(p: Packet, c: int, old: tuple[Floats, ...], u: Write) -> Floats:
        new, alpha = p.color[c], floats(1.0) if u.opaque else floats(old[3]) * (1 / most)
        if u.blends:
            new = blended(u.blend[c], (ANY, ANY), new, floats(old[c]) * (1 / most), p.color[3], alpha)
        if not real:
            new = floats(_logical(u.operation, ints(saturate(new) * most + 0.5), ints(old[c])) & int(most))
        return new if u.mask >> 8 * c & 1 else floats(old[c])

    @inline
    def stage(p: Packet, u: Write) -> None:
        """Replace the old pixels, in the packet's staging, with the new."""
        pixels = view(address_of(p.staging), dtype)
        old = load_groups(pixels, 4)
        new = merged(p, 0, old, u), merged(p, 1, old, u), merged(p, 2, old, u), merged(p, 3, old, u)
        r, g = _component(new, u.stored[0], most), _component(new, u.stored[1], most)
        b, a = _component(new, u.stored[2], most), _component(new, u.stored[3], most)
        if real:
            store_groups(pixels, 4, (floats_as_bits(r), floats_as_bits(g), floats_as_bits(b), floats_as_bits(a)))
        else:
            store_groups(pixels, 4, (ints(r), ints(g), ints(b), ints(a)))

    @kernel
    def write_components(span: Packets, u: Write) -> None:
        reads = (u.blends | u.merges) != 0
        for p in span:
            for sample in range(_samples_to_write(p.block, bits_of(p.mask), reads, u) if u.plane.samples > 1 else 1):
                place, lanes = (
                    place_of(p.block, u.plane, sample, size),
                    lanes_of(p.block.samples, sample) & bits_of(p.mask),
                )
                if reads:
                    _copy_pixels(place, lanes, p.staging + 0, size, False)
                if reads or not sample:
                    stage(p, u)
                _copy_pixels(place, lanes, p.staging + 0, size, True)

    return write_components


def color_write_mask(state: Settings, framebuffer: Framebuffer) -> int:
    if framebuffer.index_bits:
        return state[GL.INDEX_WRITEMASK] & framebuffer.index_max
    return sum(255 << 8 * c for c, written in enumerate(state[GL.COLOR_WRITEMASK]) if written)


def _step(surface: Surface, mask: int, operation: int = GL.COPY, blending: Settings | None = None) -> Step:
    stored = surface.stored_channels
    u = Write(plane_of(surface), mask, operation, -(1 << 24) * (stored[3] == ONE), blending is not None, stored)
    u.surface, how, dtype = surface, _COLOR, surface.values.dtype
    u.merges, samples = u.mask != -1 or operation != GL.COPY, len(surface.values)
    if blending is not None:
        u.blend, how = blend_channels(blending)
    if dtype == np.uint32:
        return Step(_write_words(_INDEX, samples), u)
    if dtype == np.uint8 and stored[:3] == (0, 1, 2):
        return Step(_write_words(how, samples), u)
    return Step(_write_components(_NUMBERS.index(dtype.type)), u)


def plain_write_step(surface: Surface, mask: int = _ALL) -> Step:
    """Write with no blending and no logical operation."""
    return _step(surface, mask)


def only_stores(steps: list[Step]) -> bool:
    """Whether these steps do no more than store each fragment's colour or index in one word."""
    plain = len(steps) == 1 and steps[0].stage in (_write_words(_COLOR, 1), _write_words(_INDEX, 1))
    return plain and not steps[0].uniforms.merges


class Writes:
    """The steps that write each fragment to the colour buffers."""

    def __init__(self, state: Settings, framebuffer: Framebuffer) -> None:
        mask, indexed = color_write_mask(state, framebuffer), framebuffer.index_bits
        logical = state[GL.INDEX_LOGIC_OP if indexed else GL.COLOR_LOGIC_OP]
        operation = state[GL.LOGIC_OP_MODE] if logical else GL.COPY
        blends = state[GL.BLEND] and not logical and not indexed
        surfaces = [framebuffer.surface(name) for name in framebuffer.color_planes(state[GL.DRAW_BUFFER]) if mask]
        self.steps = [_step(surface, mask, operation, state if blends else None) for surface in surfaces]
        self.to_floats = any(surface.values.dtype == np.float32 for surface in surfaces)
        self.overwrites = mask == (framebuffer.index_max or _ALL) and operation == GL.COPY and not blends
