"""The weighted sum of a footprint's texels (section 3.8.8), and what turns a packet's sum into its texture colour."""

from typing import Annotated, Any

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import floats
from softgl._jit.halves import gather_pairs, gather_words, load_half, store_half
from softgl._jit.lanes import LANES
from softgl._jit.memory import address_of, prefetch, view
from softgl._jit.structs import Array, Float4, Floats, Int, Pointer, Struct, struct
from softgl._pipeline.fragment.texture import texels
from softgl._pipeline.fragment.texture.footprints import Footprint, Footprints
from softgl._pipeline.fragment.texture.texels import RGBA, Color, Reading, compared
from softgl._pipeline.fragment.texture.wrapping import offset_of_tap
from softgl._pipeline.packets import Packets

Total = tuple[Pointer, Pointer, Array]  # a packet's sums so far, where the new ones go, and their scales


@struct
class Filter(Struct):
    unit: Int
    zeros: Annotated[Pointer, Floats]
    scales: Annotated[Array, Float4, 2]  # of the sums: until the last footprint, and after it
    reading: Reading
    border_color: Float4
    border_channels: Int  # those that it may change


@struct
class Prefetch(Struct):
    texel_size: Int


@kernel
def prefetch_texels(span: Footprints, u: Prefetch) -> None:
    """For images that the cache cannot hold. Summing one footprint at a time would leave memory mostly idle."""
    for f in span:
        indices, row = view(address_of(f.taps), np.int32), f.grid.axes[1].stride * u.texel_size
        for lane in range(0, LANES, 3):
            texel = f.image + indices[lane] * u.texel_size
            prefetch(texel), prefetch(texel + row)


@inline
def _plus(sums: Color, weight: Floats, texel: Color) -> Color:
    red, green = sums[0] + weight * texel[0], sums[1] + weight * texel[1]
    return red, green, sums[2] + weight * texel[2], sums[3] + weight * texel[3]


@inline
def _total(f: Footprint, u: Filter) -> Total:
    texel = f.packet.texture.texels[u.unit] + 0
    return u.zeros if f.first else texel, texel, u.scales[f.last]


@inline
def _so_far(total: Total, half: int) -> Color:
    sums = total[0]
    return load_half(sums, half), load_half(sums + 1, half), load_half(sums + 2, half), load_half(sums + 3, half)


@inline
def _keep(total: Total, half: int, sums: Color, channels: int) -> None:
    _, texel, scales = total
    for c in range(4):
        if channels >> c & 1:
            store_half(texel + c, half, sums[c] * scales[c])


_WORD_FORMS = [
    (kind.read, channels, dimensions)
    for kind in texels.ONE_WORD
    for channels in kind.channel_sets
    for dimensions in ((2,) if kind in texels.DEPTHS else (2, 3))
]


@variants(form=_WORD_FORMS)
def _sum_words(form: tuple[Any, int, int]) -> Kernel:
    read, channels, dimensions = form

    @kernel
    def sum_words(span: Footprints, u: Filter) -> None:
        for f in span:
            words, grid, total = view(f.image, np.int32), f.grid, _total(f, u)
            weights, depths = f.weights, f.packet.texture.coordinates + u.reading.reference
            if not grid.linear:
                for half in range(2):
                    texel = read(gather_words(words, f.taps, half), load_half(depths, half), u.reading)
                    _keep(total, half, _plus(_so_far(total, half), load_half(weights, half), texel), channels)
            elif f.interior:  # the taps lie side by side
                grid = local_copy(grid)
                for half in range(2):
                    sums, reference = _so_far(total, half), load_half(depths, half)
                    for k in range(0, 1 << dimensions, 2):
                        left, right = gather_pairs(words + offset_of_tap(grid, k), f.taps, half)
                        sums = _plus(sums, load_half(weights + k, half), read(left, reference, u.reading))
                        sums = _plus(sums, load_half(weights + (k + 1), half), read(right, reference, u.reading))
                    _keep(total, half, sums, channels)
            else:
                for half in range(2):
                    sums, reference = _so_far(total, half), load_half(depths, half)
                    for k in range(1 << dimensions):
                        word = gather_words(words, f.taps + k, half)
                        sums = _plus(sums, load_half(weights + k, half), read(word, reference, u.reading))
                    _keep(total, half, sums, channels)

    return sum_words


@variants(read=[kind.read for kind in texels.WIDER])
def _sum_wider(read: Any) -> Kernel:
    @kernel
    def sum_wider(span: Footprints, u: Filter) -> None:
        for f in span:
            total = _total(f, u)
            for half in range(2):
                sums = _so_far(total, half)
                for k in range(f.grid.taps):
                    tap, offset = (0, offset_of_tap(f.grid, k)) if f.interior else (k, 0)
                    index, weight = load_half(f.taps + tap, half), load_half(f.weights + k, half)
                    sums = _plus(sums, weight, read(f.image, index + offset, weight))
                _keep(total, half, sums, RGBA)

    return sum_wider


def sum_texels(kind: texels.Kind, wanted: int, dimensions: int) -> Kernel:
    """The stage that adds each footprint to its packet's texels, in at least the channels wanted."""
    if kind in texels.WIDER:
        return _sum_wider(kind.read)
    return _sum_words((kind.read, next(c for c in kind.channel_sets if not wanted & ~c), dimensions))


@kernel
def add_border_color(span: Footprints, u: Filter) -> None:
    """It has whatever weight the texels do not."""
    for f in span:
        lookup = f.packet.texture
        inside = floats(0.0) if f.first else lookup.inside
        for k in range(f.grid.taps):
            inside += f.weights[k]
        lookup.inside = inside
        if f.last:
            reference = lookup.coordinates[u.reading.reference]
            for c in range(4):
                if u.border_channels >> c & 1:
                    border = compared(floats(u.border_color[c]), reference, u.reading.comparison)
                    lookup.texels[u.unit][c] += (1.0 - inside) * border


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
