"""Blending (section 4.1.8)."""

from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._jit.convert import floats
from softgl._jit.lanes import maximum, minimum
from softgl._jit.structs import Array, Float, Floats, Int, Struct, struct
from softgl._pipeline.packets import Settings

BLEND_FACTORS = (
    *(GL.ZERO, GL.ONE),
    *range(GL.SRC_COLOR, GL.ONE_MINUS_DST_COLOR + 1),
    *range(GL.CONSTANT_COLOR, GL.ONE_MINUS_CONSTANT_ALPHA + 1),
    GL.SRC_ALPHA_SATURATE,
)
# A kernel is compiled for each of these source and destination factors, and for ANY, which reads the uniforms.
ANY = -1
COMMON_FACTORS = (GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA), (GL.SRC_ALPHA, GL.ONE), (GL.ONE, GL.ONE)


@struct
class Blend(Struct):
    """For one channel."""

    equation: Int
    factors: Annotated[Array, Int, 2]  # for the source and the destination
    constants: Annotated[Array, Float, 2]  # their values, where they depend on neither


@inline
def _factor(factor: int, constant: float, s: Floats, d: Floats, s_alpha: Floats, d_alpha: Floats) -> Floats:
    """Table 4.1. Each factor is followed, in the order of enums, by one minus it."""
    if factor <= GL.ONE:
        return floats(factor)
    if factor >= GL.CONSTANT_COLOR:
        return floats(constant)
    if factor == GL.SRC_ALPHA_SATURATE:
        return minimum(s_alpha, 1.0 - d_alpha)
    if factor < GL.DST_ALPHA:
        value = s if factor < GL.SRC_ALPHA else s_alpha
    else:
        value = d_alpha if factor < GL.DST_COLOR else d
    return 1.0 - value if factor & 1 else value


@inline
def blended(u: Blend, known: tuple[int, int], s: Floats, d: Floats, s_alpha: Floats, d_alpha: Floats) -> Floats:
    """One channel of the source and the destination. `known` is ANY twice, or the factors of a plain sum."""
    equation, first, second = (u.equation, u.factors[0], u.factors[1]) if known[0] == ANY else (GL.FUNC_ADD, *known)
    if equation == GL.MIN or equation == GL.MAX:
        return minimum(s, d) if equation == GL.MIN else maximum(s, d)
    source = s * _factor(first, u.constants[0], s, d, s_alpha, d_alpha)
    destination = d * _factor(second, u.constants[1], s, d, s_alpha, d_alpha)
    if equation == GL.FUNC_ADD:
        return source + destination
    return source - destination if equation == GL.FUNC_SUBTRACT else destination - source


def _constant(factor: int, channel: int, color: tuple[float, ...]) -> float:
    value = color[3 if factor >= GL.CONSTANT_ALPHA else channel]
    return value if factor in (GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA) else 1 - value


def blend_channels(state: Settings) -> tuple[tuple[tuple[object, ...], ...], tuple[int, int]]:
    """The values of four Blends, and the `known` factors for them."""
    color = state[GL.BLEND_EQUATION], (state[GL.BLEND_SRC_RGB], state[GL.BLEND_DST_RGB])
    source = GL.ONE if state[GL.BLEND_SRC_ALPHA] == GL.SRC_ALPHA_SATURATE else state[GL.BLEND_SRC_ALPHA]
    alpha = state[GL.BLEND_EQUATION_ALPHA], (source, state[GL.BLEND_DST_ALPHA])
    channels = tuple(
        (equation, factors, tuple(_constant(factor, c, state[GL.BLEND_COLOR]) for factor in factors))
        for c, (equation, factors) in enumerate((color, color, color, alpha))
    )
    common = color == alpha and color[0] == GL.FUNC_ADD and color[1] in COMMON_FACTORS
    return channels, color[1] if common else (ANY, ANY)
