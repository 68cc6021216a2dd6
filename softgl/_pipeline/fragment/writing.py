"""Writing colours and indices: conversion, logical operations and write masks (sections 4.1.10 and 4.2.2)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, doubles, floats, ints, rounded_words
from softgl._jit.lanes import LANES, floor
from softgl._jit.maths import saturate
from softgl._jit.memory import address_of, load, prefetch, store, view
from softgl._jit.scattered import HALF, lowest_bit
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Floats, Int32, Ints, Struct, struct
from softgl._pipeline.fragment.blending import ANY, COMMON_FACTORS, Blend, blend_channels, blended
from softgl._pipeline.fragment.planes import Plane, lanes_of, load_words, place_of, plane_of, store_words
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import AHEAD, Packet, Packets, Settings
from softgl._pipeline.surfaces import ONE, ZERO, Surface

_COLOR, _INDEX = (-2, -2), (-3, -3)  # in place of blend factors
_ALL = 0xFFFFFFFF
_NUMBERS = np.uint8, np.uint16, np.float32


@struct
class Write(Struct):
    plane: Plane
    mask: Int32  # of the bits in a word; for other pixels, a byte for each channel
    operation: Int32
    opaque: Int32  # the alpha bits, for a format that has no alpha
    blends: Int32
    stored: Annotated[Array, Int32, 4]  # the channel that each component takes
    blend: Annotated[Array, Blend, 4]


@inline
def _byte(value: Floats) -> Ints:
    return ints(saturate(value) * 255.0 + 0.5)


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


@variants(how=(_COLOR, _INDEX, (ANY, ANY), *COMMON_FACTORS))
def _write_words(how: tuple[int, int]) -> Kernel:
    """For pixels of 32 bits."""
    first, second = how
    blends, index = first >= ANY, how == _INDEX

    @kernel
    def write_words(span: Packets, u: Write) -> None:
        u = local_copy(u)
        merges = u.mask != -1 or u.operation != GL.COPY
        for p in span:
            block, alive = p.block, bits_of(p.mask)
            new = ints(0) if blends else rounded_words(doubles(floor(p.color[0] + 0.5))) if index else _color_word(p)
            for sample in range(u.plane.samples):
                place, lanes = place_of(block, u.plane, sample, 4), alive & lanes_of(block.samples, sample)
                prefetch(place[0] + 4 * AHEAD)
                old = load_words(block, place, lanes)
                word = _blended_word(p, old | u.opaque, (first, second), u) if blends else new
                if merges:
                    word = (_logical(u.operation, word, old) & u.mask) | (old & ~u.mask)
                store_words(block, place, lanes, word | u.opaque, old)

    return write_words


@variants(number=range(len(_NUMBERS)))
def _write_components(number: int) -> Kernel:
    """For colours of any other format, a lane at a time."""
    dtype = _NUMBERS[number]
    real, size = dtype is np.float32, 4 * np.dtype(dtype).itemsize
    most = 1.0 if real else float(np.iinfo(dtype).max)

    @kernel
    def write_components(span: Packets, u: Write) -> None:
        for p in span:
            values = view(address_of(p.staging), np.float32)  # [channel, lane]
            for sample in range(u.plane.samples):
                place, alive = place_of(p.block, u.plane, sample, size), lanes_of(p.block.samples, sample)
                alive &= bits_of(p.mask)
                for lane in range(LANES):
                    pixel = view((place[1] if lane >= HALF else place[0]) + (lane & HALF - 1) * size, dtype)
                    for c in range(4):
                        values[c * LANES + lane] = pixel[c] if alive >> lane & 1 else 0
                alpha = floats(1.0) if u.opaque else load(values + 3 * LANES) * (1 / most)
                for c in range(4):
                    old, new = load(values + c * LANES), p.color[c]
                    if u.blends:
                        new = blended(u.blend[c], (ANY, ANY), new, old * (1 / most), p.color[3], alpha)
                    if not real:
                        new = floats(_logical(u.operation, ints(saturate(new) * most + 0.5), ints(old)) & int(most))
                    store(values + c * LANES, new if u.mask >> 8 * c & 1 else old)
                while alive:
                    lane, alive = lowest_bit(alive), alive & alive - 1
                    pixel = view((place[1] if lane >= HALF else place[0]) + (lane & HALF - 1) * size, dtype)
                    for c in range(4):
                        pixel[c] = (
                            values[u.stored[c] * LANES + lane] if u.stored[c] < ZERO else (u.stored[c] - ZERO) * most
                        )

    return write_components


def color_write_mask(state: Settings, framebuffer: Framebuffer) -> int:
    if framebuffer.index_bits:
        return state[GL.INDEX_WRITEMASK] & framebuffer.index_max
    return sum(255 << 8 * c for c, written in enumerate(state[GL.COLOR_WRITEMASK]) if written)


def _step(surface: Surface, mask: int, operation: int = GL.COPY, blending: Settings | None = None) -> Step:
    stored = surface.stored_channels
    u = Write(plane_of(surface), mask, operation, -(1 << 24) * (stored[3] == ONE), blending is not None, stored)
    u.surface, how, dtype = surface, _COLOR, surface.values.dtype
    if blending is not None:
        u.blend, how = blend_channels(blending)
    if dtype == np.uint32:
        return Step(_write_words(_INDEX), u)
    if dtype == np.uint8 and stored[:3] == (0, 1, 2):
        return Step(_write_words(how), u)
    return Step(_write_components(_NUMBERS.index(dtype.type)), u)


def plain_write_step(surface: Surface, mask: int = _ALL) -> Step:
    """Write with no blending and no logical operation."""
    return _step(surface, mask)


def only_stores(steps: list[Step]) -> bool:
    """Whether these steps do no more than store each fragment's colour or index in one word."""
    if len(steps) != 1 or steps[0].stage not in (_write_words(_COLOR), _write_words(_INDEX)):
        return False
    u = steps[0].uniforms
    return (u.mask, u.operation, u.plane.samples) == (-1, GL.COPY, 1)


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
