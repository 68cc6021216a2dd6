"""Wrapping, filtering and depth comparison (sections 3.8.7, 3.8.8 and 3.8.14)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_as_floats, bits_of, floats, ints, select
from softgl._jit.lanes import ceil, floor, greatest, least, maximum, minimum
from softgl._jit.maths import clamp, saturate
from softgl._jit.memory import gather, view
from softgl._jit.structs import Array, Float4, Floats, Int, Int32, Ints, Mask, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.fragment.comparison import compare
from softgl._pipeline.packets import Packet, Packets

Color = tuple[Floats, Floats, Floats, Floats]
Taps = tuple[Ints, Ints, Floats, Floats]
RGBA8, RGBA16, DEPTH = range(3)


@struct
class Level(Struct):
    faces: Annotated[Array, Int, 6]  # addresses
    size: Annotated[Array, Int32, 3]  # without the border
    stride: Annotated[Array, Int32, 3]  # in texels


@struct
class Sampler(Struct):
    unit: Int
    levels: Annotated[Array, Level, limits.TEXTURE_LEVELS]
    is_cube: Int
    wrap: Annotated[Array, Int, 3]
    border: Int
    uses_border_color: Int
    border_color: Float4
    comparison: Int  # 0 for none
    depth_scale: Float4  # how a depth becomes a colour
    depth_bias: Float4


@inline
def _wrapped(coordinate: Floats, mode: int) -> Floats:
    """The result lies within -1 and 2 whatever the coordinate, NaN included."""
    if mode == GL.CLAMP_TO_BORDER:
        return clamp(coordinate, -1.0, 2.0)
    if mode == GL.REPEAT:
        coordinate = coordinate - floor(coordinate)
    elif mode == GL.MIRRORED_REPEAT:
        coordinate = 1.0 - abs(coordinate - 2.0 * floor(0.5 * coordinate) - 1.0)
    return saturate(coordinate)


@inline
def _taps(coordinate: Floats, linear: Mask, u: Sampler, level: Level, axis: int) -> Taps:
    """The two texels along an axis, and their weights. One that stands for the border colour weighs nothing."""
    size, mode = level.size[axis], u.wrap[axis]
    place = coordinate * size - select(linear, 0.5, 0.0)
    fraction = select(linear, place - floor(place), 0.0)
    low = ints(floor(place))
    if mode != GL.CLAMP_TO_BORDER:
        low = minimum(low, size - 1)
    high, low_weight, high_weight, reach = low + 1, 1.0 - fraction, fraction, 0
    if mode == GL.REPEAT:
        low, high = select(low < 0, size - 1, low), select(high == size, 0, high)
    elif mode == GL.CLAMP or mode == GL.CLAMP_TO_BORDER:
        reach = u.border
        if not reach:
            low_weight = select((low < 0) | (low >= size), 0.0, low_weight)
            high_weight = select((high < 0) | (high >= size), 0.0, high_weight)
    low, high = clamp(low, -reach, size - 1 + reach), clamp(high, -reach, size - 1 + reach)
    return (low + u.border) * level.stride[axis], (high + u.border) * level.stride[axis], low_weight, high_weight


@inline
def _compared(depth: Floats, p: Packet, u: Sampler) -> Floats:
    if u.comparison:
        return select(compare(u.comparison, saturate(p.texture.coordinates[2]), depth), 1.0, 0.0)
    return depth


@inline
def _fetch(storage: int, face: int, index: Ints, p: Packet, u: Sampler) -> Color:
    """Texels as they are stored, not yet scaled to 0..1."""
    words = view(face, np.int32)
    if storage == RGBA16:
        low, high = gather(words, index + index), gather(words + 1, index + index)
        return floats(low & 0xFFFF), floats(low >> 16), floats(high & 0xFFFF), floats(high >> 16)
    word = gather(words, index)
    if storage == RGBA8:
        return floats(word & 255), floats(word >> 8 & 255), floats(word >> 16 & 255), floats(word >> 24)
    depth = _compared(bits_as_floats(word), p, u)
    return depth, depth, depth, depth


@variants(dimensions=(1, 2, 3), storage=(RGBA8, RGBA16, DEPTH))
def sample(dimensions: int, storage: int) -> Kernel:
    """Each level and face that any lane needs is sampled in turn, with zero weight for the lanes that do not."""
    scale = (1 / 255, 1 / 65535, 1.0)[storage]

    @kernel
    def sample(span: Packets, u: Sampler) -> None:
        for p in span:
            if not bits_of(p.mask):
                continue
            s = _wrapped(p.texture.coordinates[0], u.wrap[0])
            t = _wrapped(p.texture.coordinates[1], u.wrap[1]) if dimensions > 1 else s
            r = _wrapped(p.texture.coordinates[2], u.wrap[2]) if dimensions > 2 else s
            red = green = blue = alpha = inside = floats(0.0)
            first, last = (
                least(select(p.mask, ints(p.texture.level), 99)),
                greatest(select(p.mask, ints(ceil(p.texture.level)), 0)),
            )
            faces = p.texture.face if u.is_cube else ints(0)
            first_face, last_face = (least(faces), greatest(faces)) if u.is_cube else (0, 0)
            for number in range(first, last + 1):
                level = u.levels[number]
                across = _taps(s, p.texture.linear, u, level, 0)
                up = _taps(t, p.texture.linear, u, level, 1) if dimensions > 1 else across
                deep = _taps(r, p.texture.linear, u, level, 2) if dimensions > 2 else across
                for face in range(first_face, last_face + 1):
                    share = select(faces == face, maximum(1.0 - abs(p.texture.level - number), 0.0), 0.0)
                    for corner in range(1 << dimensions):
                        index, weight = _step(ints(0), share, across, corner & 1)
                        if dimensions > 1:
                            index, weight = _step(index, weight, up, corner & 2)
                        if dimensions > 2:
                            index, weight = _step(index, weight, deep, corner & 4)
                        texel = _fetch(storage, level.faces[face], index, p, u)
                        red, green = red + weight * texel[0], green + weight * texel[1]
                        blue, alpha = blue + weight * texel[2], alpha + weight * texel[3]
                        inside += weight
                        if not bits_of(p.texture.linear):
                            break
            _finish(storage, (red * scale, green * scale, blue * scale, alpha * scale), 1.0 - inside, p, u)

    return sample


@inline
def _step(index: Ints, weight: Floats, taps: Taps, far: int) -> tuple[Ints, Floats]:
    return (index + taps[1], weight * taps[3]) if far else (index + taps[0], weight * taps[2])


@inline
def _finish(storage: int, color: Color, border_weight: Floats, p: Packet, u: Sampler) -> None:
    for c in range(4):
        value = color[c]
        if u.uses_border_color:
            border = _compared(floats(u.border_color[0]), p, u) if storage == DEPTH else floats(u.border_color[c])
            value += border_weight * border
        if storage == DEPTH:
            value = value * u.depth_scale[c] + u.depth_bias[c]
        p.texture.texels[u.unit][c] = value
