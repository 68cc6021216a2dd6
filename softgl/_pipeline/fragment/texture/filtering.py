"""Fetching a footprint's texels and summing them (section 3.8.8), with depth comparison (section 3.8.14)."""

from typing import Annotated, Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_as_floats, floats, select
from softgl._jit.maths import saturate
from softgl._jit.memory import gather, gather_rows, view
from softgl._jit.stages import Unused
from softgl._jit.structs import Float, Float4, Floats, Int, Ints, Pointer, Struct, struct
from softgl._jit.texels import gather_pairs, gather_words
from softgl._pipeline.fragment.comparison import compare
from softgl._pipeline.fragment.texture.footprints import Footprint, Footprints
from softgl._pipeline.fragment.texture.wrapping import offset_of_tap
from softgl._pipeline.packets import Packets

Color = tuple[Floats, Floats, Floats, Floats]
RGBA8, SRGB8, DEPTH, RGBA16, RGBA_FLOAT = range(5)
ONE_WORD = RGBA8, SRGB8, DEPTH
RED, RGB, ALPHA, RGBA = 1, 7, 8, 15  # sets of channels, with a bit for each


@kernel
def fetch_words(span: Footprints, u: Unused) -> None:
    """Replace each tap's index with its texel, where a texel is one word."""
    for f in span:
        words, count = view(f.image, np.int32), f.count
        if f.interior and count > 1:
            for k in range(count - 2, -1, -2):  # the first holds the index until last
                f.taps[k], f.taps[k + 1] = gather_pairs(words + offset_of_tap(f.grid, k), f.taps)
        else:
            for k in range(count):
                f.taps[k] = gather_words(words, f.taps + k)


@struct
class Filter(Struct):
    unit: Int
    decoding: Annotated[Pointer, Float]  # the linear value of each sRGB byte
    comparison: Int  # 0 for none
    reference: Int  # the coordinate that a depth is compared with
    border_color: Float4
    border_channels: Int  # those that it may change


@inline
def _index(f: Footprint, k: int) -> Ints:
    return f.taps[0] + offset_of_tap(f.grid, k) if f.interior else f.taps[k]


@inline
def _compared(depth: Floats, f: Footprint, u: Filter) -> Floats:
    if not u.comparison:
        return depth
    reference = saturate(f.packet.texture.coordinates[u.reference])
    if u.comparison == GL.LEQUAL:
        return select(reference <= depth, 1.0, 0.0)
    if u.comparison == GL.GEQUAL:
        return select(reference >= depth, 1.0, 0.0)
    return select(compare(u.comparison, reference, depth), 1.0, 0.0)


@inline
def _rgba8(f: Footprint, k: int, u: Filter) -> Color:
    word = f.taps[k]
    return floats(word & 0xFF), floats(word & 0xFF00), floats(word & 0xFF0000), floats(word >> 24)


@inline
def _srgb8(f: Footprint, k: int, u: Filter) -> Color:
    word, table = f.taps[k], u.decoding
    red, green, blue = gather(table, word & 255), gather(table, word >> 8 & 255), gather(table, word >> 16 & 255)
    return red, green, blue, floats(word >> 24)


@inline
def _depth(f: Footprint, k: int, u: Filter) -> Color:
    depth = _compared(bits_as_floats(f.taps[k]), f, u)
    return depth, depth, depth, depth


@inline
def _rgba16(f: Footprint, k: int, u: Filter) -> Color:
    words, index = view(f.image, np.int32), _index(f, k) << 1
    low, high = gather(words, index), gather(words + 1, index)
    return floats(low & 0xFFFF), floats(low >> 16), floats(high & 0xFFFF), floats(high >> 16)


@inline
def _rgba_float(f: Footprint, k: int, u: Filter) -> Color:
    """A texel that weighs nothing must count for nothing, even if it is not finite."""
    red, green, blue, alpha = gather_rows(view(f.image, np.float32), _index(f, k))
    counts = f.weights[k] > 0.0
    return select(counts, red, 0.0), select(counts, green, 0.0), select(counts, blue, 0.0), select(counts, alpha, 0.0)


# How each kind of texel is read, and the scales that take its sums to 0..1. Powers of two cost no precision.
_READERS: dict[int, tuple[Any, tuple[float, ...]]] = {
    RGBA8: (_rgba8, (1 / 255, 1 / 255 / 2**8, 1 / 255 / 2**16, 1 / 255)),
    SRGB8: (_srgb8, (1.0, 1.0, 1.0, 1 / 255)),
    DEPTH: (_depth, (1.0,) * 4),
    RGBA16: (_rgba16, (1 / 65535,) * 4),
    RGBA_FLOAT: (_rgba_float, (1.0,) * 4),
}


@inline
def _keep(sums: Any, channels: int, c: int, value: Floats) -> None:
    if channels >> c & 1:
        sums[c] = value


def summed_channels(storage: int, wanted: int) -> int:
    """The fewest channels that include those wanted, and that there is a kernel for."""
    if storage == RGBA8:
        return next(channels for channels in (RED, ALPHA, RGB, RGBA) if not wanted & ~channels)
    return RED if storage == DEPTH else RGBA


@variants(
    storage=_READERS,
    channels=(RED, ALPHA, RGB, RGBA),
    where=lambda storage, channels: summed_channels(storage, channels) == channels,
)
def sum_texels(storage: int, channels: int) -> Kernel:
    """Add each footprint to its packet's texels, in these channels."""
    read, scales = _READERS[storage]

    @kernel
    def sum_texels(span: Footprints, u: Filter) -> None:
        u = local_copy(u)
        for f in span:
            sums = f.packet.texture.texels[u.unit]
            red = green = blue = alpha = floats(0.0)
            if not f.first:
                red, green, blue, alpha = sums[0], sums[1], sums[2], sums[3]
            for k in range(f.count):
                weight, texel = f.weights[k], read(f, k, u)
                red, green = red + weight * texel[0], green + weight * texel[1]
                blue, alpha = blue + weight * texel[2], alpha + weight * texel[3]
            if f.last:
                red, green, blue, alpha = red * scales[0], green * scales[1], blue * scales[2], alpha * scales[3]
            _keep(sums, channels, 0, red), _keep(sums, channels, 1, green)
            _keep(sums, channels, 2, blue), _keep(sums, channels, 3, alpha)

    return sum_texels


@kernel
def add_border_color(span: Footprints, u: Filter) -> None:
    """It has whatever weight the texels do not."""
    for f in span:
        lookup = f.packet.texture
        inside = floats(0.0) if f.first else lookup.inside
        for k in range(f.count):
            inside += f.weights[k]
        lookup.inside = inside
        if f.last:
            for c in range(4):
                if u.border_channels >> c & 1:
                    lookup.texels[u.unit][c] += (1.0 - inside) * _compared(floats(u.border_color[c]), f, u)


@struct
class Expansion(Struct):
    unit: Int
    scale: Float4
    bias: Float4


@kernel
def expand_depth(span: Packets, u: Expansion) -> None:
    """A colour from the depth in the red channel, as DEPTH_TEXTURE_MODE says."""
    for p in span:
        texel = p.texture.texels[u.unit]
        depth = texel[0]
        for c in range(4):
            texel[c] = depth * u.scale[c] + u.bias[c]


@kernel
def clamp_texels(span: Packets, u: Filter) -> None:
    """ARB_texture_float clamps after filtering, and before the texture environment."""
    for p in span:
        for c in range(4):
            p.texture.texels[u.unit][c] = saturate(p.texture.texels[u.unit][c])
