"""Texture environments (section 3.8.13)."""

import functools
from collections.abc import Iterator, Mapping
from typing import Annotated, NamedTuple

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.maths import saturate
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float4, Int, Struct, struct
from softgl._pipeline.fragment.texture import combiners
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.steps import sampling_steps
from softgl._pipeline.packets import Packet, Packets, Settings

_KEEP = 0  # beside the functions that have names
_NOT_TEXTURES = GL.PREVIOUS, GL.PRIMARY_COLOR, GL.CONSTANT


@struct
class Functions(Struct):
    unit: Int
    alpha_function: Int
    sources: Annotated[Array, Int, 4]  # the texel's channel for each of the fragment's
    constant: Float4


@inline
def _apply(function: int, unbounded: bool, p: Packet, u: Functions, c: int) -> None:
    texels, color = p.texture.texels[u.unit], p.color[c]
    texel = texels[u.sources[c]]
    if function == GL.MODULATE:
        color = texel * color
    elif function == GL.REPLACE:
        color = texel
    elif function == GL.ADD:
        color = texel + color
    elif function == GL.BLEND:
        color = u.constant[c] * texel + color * (1.0 - texel)
    elif function == GL.DECAL:
        color = texel * texels[3] + color * (1.0 - texels[3])
    p.color[c] = color if unbounded and function != GL.ADD else saturate(color)


@variants(color_function=(_KEEP, GL.MODULATE, GL.REPLACE, GL.ADD, GL.BLEND, GL.DECAL), unbounded=(False, True))
def apply_functions(color_function: int, unbounded: bool) -> Kernel:
    @kernel
    def apply_functions(span: Packets, u: Functions) -> None:
        """Tables 3.22 and 3.23."""
        u = local_copy(u)
        for p in span:
            for c in range(3):
                _apply(color_function, unbounded, p, u, c)
            _apply(u.alpha_function, unbounded, p, u, 3)

    return apply_functions


def _functions(mode: int, base_format: int) -> tuple[int, int]:
    """For colour and for alpha."""
    if mode == GL.DECAL:
        return mode if base_format in (GL.RGB, GL.RGBA) else _KEEP, _KEEP
    color = _KEEP if base_format == GL.ALPHA else mode
    if base_format in (GL.LUMINANCE, GL.RGB):
        return color, _KEEP
    return color, mode if mode == GL.REPLACE or base_format == GL.INTENSITY else GL.MODULATE


def _source(base_format: int, channel: int) -> int:
    """Channels that always hold the same value need sampling only once."""
    grey = base_format in (GL.LUMINANCE, GL.LUMINANCE_ALPHA) and channel < 3
    return 0 if grey or base_format == GL.INTENSITY else channel


class _Environment(NamedTuple):
    step: Step
    reads: frozenset[tuple[int, int]]  # each source and channel


@functools.lru_cache(maxsize=256)
def _classic(unit: int, mode: int, base_format: int, constant: tuple[float, ...], unbounded: bool) -> _Environment:
    color, alpha = _functions(mode, base_format)
    functions, sources = (color, color, color, alpha), tuple(_source(base_format, c) for c in range(4))
    read = [sources[c] for c in range(4) if functions[c] != _KEEP] + [3] * (color == GL.DECAL)
    step = Step(apply_functions(color, unbounded), Functions(unit, alpha, sources, constant))
    return _Environment(step, frozenset((GL.TEXTURE0 + unit, channel) for channel in read))


def _combining(state: Settings, unit: int, base_formats: Mapping[int, int], unbounded: bool) -> _Environment | None:
    """None if it reads a unit that is not in use, which turns it off."""
    formats = dict.fromkeys(_NOT_TEXTURES, GL.RGBA) | {GL.TEXTURE0 + n: format for n, format in base_formats.items()}
    formulas = combiners.formulas(state, unit)
    if any(source not in formats for formula in formulas for source, _, _ in formula.arguments):
        return None
    formulas = [
        formula._replace(arguments=tuple((s, _source(formats[s], c), inverted) for s, c, inverted in formula.arguments))
        for formula in formulas
    ]
    step = combiners.combiner_step(formulas, state[GL.TEXTURE_ENV_COLOR, unit], unbounded)
    return _Environment(step, frozenset(argument[:2] for f in formulas for argument in f.arguments))


def _environments(state: Settings, base_formats: Mapping[int, int], unbounded: bool) -> Iterator[_Environment]:
    for unit, base_format in base_formats.items():
        if (mode := state[GL.TEXTURE_ENV_MODE, unit]) != GL.COMBINE:
            yield _classic(unit, mode, base_format, state[GL.TEXTURE_ENV_COLOR, unit], unbounded)
        elif environment := _combining(state, unit, base_formats, unbounded):
            yield environment


def texturing_steps(state: Settings, textures: Mapping[int, CompleteTexture], to_floats: bool) -> list[Step]:
    """`textures` has that of each unit in use.

    All are sampled first, as any environment may read any of them, but only in the channels that one does read.
    On the way from a float texture to a float buffer, only the functions that add or scale clamp their results.
    """
    unbounded = to_floats and any(texture.levels[0][0].dtype.kind == "f" for texture in textures.values())
    environments = list(_environments(state, {unit: t.base_format for unit, t in textures.items()}, unbounded))
    channels: dict[int, int] = {}
    for environment in environments:
        for source, channel in environment.reads:
            channels[source] = channels.get(source, 0) | 1 << channel
    steps = [Step(combiners.keep_primary_color)] if GL.PRIMARY_COLOR in channels else []
    for unit, texture in textures.items():
        if GL.TEXTURE0 + unit in channels:
            steps += sampling_steps(texture, unit, state[GL.TEXTURE_LOD_BIAS, unit], channels[GL.TEXTURE0 + unit])
    return steps + [environment.step for environment in environments]
