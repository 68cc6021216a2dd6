"""The level of detail, and the choice of mipmap levels and filter (sections 3.8.8 and 3.8.9)."""

from typing import Annotated

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, floats, ints, select
from softgl._jit.lanes import ceil, floor, maximum, minimum, sqrt
from softgl._jit.maths import clamp, log2
from softgl._jit.scattered import union
from softgl._jit.structs import Array, Float, Floats, Int, Struct, struct
from softgl._pipeline.lookups import MAGNIFIED, Lookup
from softgl._pipeline.packets import Packets


@struct
class Detail(Struct):
    dimensions: Int
    size: Annotated[Array, Float, 3]
    anisotropy: Float
    bias: Float
    lowest: Float
    highest: Float
    threshold: Float  # between magnification and minification
    surely_magnified: Float  # a squared scale factor, up to which there is no need to take the logarithm
    magnified_level: Int
    last_level: Float
    blends_levels: Int


@inline
def _squared_scale(slopes: Array, u: Detail) -> Floats:
    step = slopes[0] * u.size[0]
    total = step * step
    for c in range(1, 3):
        if c < u.dimensions:
            step = slopes[c] * u.size[c]
            total += step * step
    return total


@inline
def _divide_among_samples(lookup: Lookup, across: Floats, up: Floats, u: Detail) -> Floats:
    """EXT_texture_filter_anisotropic's scheme, but that samples never lie much closer together than texels do."""
    major, minor = maximum(across, up), maximum(minimum(across, up), 1.0)
    samples = clamp(ceil(sqrt(major / minor) - 1 / 16), 1.0, u.anisotropy)
    lookup.samples = samples
    for c in range(u.dimensions):
        lookup.x_slopes[c] = select(across > up, lookup.x_slopes[c], lookup.y_slopes[c])
    return major / (samples * samples)


@inline
def _level(detail: Floats, u: Detail) -> Floats:
    # Kept to 1/256, so that rounding noise cannot tip a texture drawn at its own size into minification.
    detail = clamp(floor(128.0 * detail + 0.5) * (1 / 256) + u.bias, u.lowest, u.highest)
    level = clamp(detail if u.blends_levels else ceil(detail - 0.5), 0.0, u.last_level)
    return select(detail > u.threshold, level, u.magnified_level)


@variants(anisotropic=(False, True))
def choose_level(anisotropic: bool) -> Kernel:
    @kernel
    def choose_level(span: Packets, u: Detail) -> None:
        """Each step waits for the one before. Short loops let the CPU fill the wait with the next packets."""
        u = local_copy(u)
        for p in span:
            lookup = p.texture
            across, up = _squared_scale(lookup.x_slopes, u), _squared_scale(lookup.y_slopes, u)
            squared_scale = _divide_among_samples(lookup, across, up, u) if anisotropic else maximum(across, up)
            if bits_of(squared_scale < u.surely_magnified) == 0xFFFF:
                lookup.level, lookup.levels = floats(u.magnified_level), 1 << (u.magnified_level - MAGNIFIED)
            else:
                lookup.level, lookup.levels = clamp(squared_scale, 1e-30, 1e30), 0
        for p in span:
            if not p.texture.levels:
                p.texture.level = log2(p.texture.level)
        for p in span:
            if not p.texture.levels:
                p.texture.level = _level(p.texture.level, u)
        for p in span:
            if not p.texture.levels:
                below, above = ints(p.texture.level) - MAGNIFIED, ints(ceil(p.texture.level)) - MAGNIFIED
                p.texture.levels = union(select(p.mask, 1 << below | 1 << above, 0))

    return choose_level
