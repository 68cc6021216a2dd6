"""Texture environments (section 3.8.13). The classic modes are particular settings of COMBINE."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import floats
from softgl._jit.maths import saturate
from softgl._jit.stages import Step, Unused
from softgl._jit.structs import Array, Float, Floats, Int, Struct, struct
from softgl._pipeline.fragment.operands import VECTOR_BYTES, Operand, evaluate, operand
from softgl._pipeline.lookups import Lookup
from softgl._pipeline.packets import Packet, Packets, Settings


@struct
class Channel(Struct):
    function: Int
    scale: Float
    arguments: Annotated[Array, Operand, 3]


@struct
class Combiner(Struct):
    channels: Annotated[Array, Channel, 4]


@inline
def _combined(p: Packet, channel: Channel) -> Floats:
    function, a = channel.function, evaluate(p, channel.arguments[0])
    if function == GL.REPLACE:
        return a
    b = evaluate(p, channel.arguments[1])
    if function == GL.MODULATE:
        return a * b
    if function == GL.INTERPOLATE:
        share = evaluate(p, channel.arguments[2])
        return a * share + b * (1.0 - share)
    if function == GL.SUBTRACT:
        return a - b
    return a + b if function == GL.ADD else a + b - 0.5


@kernel
def combine(span: Packets, u: Combiner) -> None:
    u = local_copy(u)
    function = u.channels[0].function
    dotted = 3 if function == GL.DOT3_RGB else 4 if function == GL.DOT3_RGBA else 0
    for p in span:
        if dotted:
            dot = floats(0.0)
            for c in range(3):
                arguments = u.channels[c].arguments
                dot += (evaluate(p, arguments[0]) - 0.5) * (evaluate(p, arguments[1]) - 0.5)
            for c in range(dotted):
                p.color[c] = saturate(4.0 * dot * u.channels[c].scale)
        for c in range(dotted, 4):  # alpha goes last, as the others may read its previous value
            p.color[c] = saturate(_combined(p, u.channels[c]) * u.channels[c].scale)


@kernel
def keep_primary_color(span: Packets, u: Unused) -> None:
    for p in span:
        for c in range(4):
            p.texture.primary[c] = p.color[c]


class _Formula(NamedTuple):
    function: int
    arguments: tuple[tuple[int, int], ...]  # (source, operand)
    scale: float = 1.0


_TEXTURE, _PREVIOUS, _CONSTANT = ((source, GL.SRC_COLOR) for source in (GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT))
_KEEP = _Formula(GL.REPLACE, (_PREVIOUS,))
_CLASSIC = {
    GL.REPLACE: _Formula(GL.REPLACE, (_TEXTURE,)),
    GL.MODULATE: _Formula(GL.MODULATE, (_TEXTURE, _PREVIOUS)),
    GL.ADD: _Formula(GL.ADD, (_TEXTURE, _PREVIOUS)),
    GL.BLEND: _Formula(GL.INTERPOLATE, (_CONSTANT, _PREVIOUS, _TEXTURE)),
    GL.DECAL: _Formula(GL.INTERPOLATE, (_TEXTURE, _PREVIOUS, (GL.TEXTURE, GL.SRC_ALPHA))),
}


def _classic(mode: int, base_format: int) -> tuple[_Formula, _Formula]:
    """Tables 3.22 and 3.23, for colour and for alpha."""
    if mode == GL.DECAL:
        return _CLASSIC[mode] if base_format in (GL.RGB, GL.RGBA) else _KEEP, _KEEP
    color = _KEEP if base_format == GL.ALPHA else _CLASSIC[mode]
    if base_format in (GL.LUMINANCE, GL.RGB):
        return color, _KEEP
    return color, _CLASSIC[mode if mode == GL.REPLACE or base_format == GL.INTENSITY else GL.MODULATE]


def _chosen(state: Settings, unit: int, function: int, source: int, operand: int, scale: int) -> _Formula:
    count = {GL.REPLACE: 1, GL.INTERPOLATE: 3}.get(state[function, unit], 2)
    arguments = tuple((state[source + i, unit], state[operand + i, unit]) for i in range(count))
    return _Formula(state[function, unit], arguments, state[scale, unit])


def _formulas(state: Settings, unit: int, base_format: int) -> tuple[_Formula, _Formula]:
    if state[GL.TEXTURE_ENV_MODE, unit] != GL.COMBINE:
        return _classic(state[GL.TEXTURE_ENV_MODE, unit], base_format)
    color = _chosen(state, unit, GL.COMBINE_RGB, GL.SRC0_RGB, GL.OPERAND0_RGB, GL.RGB_SCALE)
    if color.function == GL.DOT3_RGBA:
        return color, color._replace(scale=state[GL.ALPHA_SCALE, unit])
    return color, _chosen(state, unit, GL.COMBINE_ALPHA, GL.SRC0_ALPHA, GL.OPERAND0_ALPHA, GL.ALPHA_SCALE)


def _channel(formula: _Formula, channel: int, sources: Mapping[int, int | tuple[float, ...]]) -> tuple[object, ...]:
    arguments = tuple(
        operand(
            sources[source],
            3 if how in (GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA) else channel,
            inverted=how in (GL.ONE_MINUS_SRC_COLOR, GL.ONE_MINUS_SRC_ALPHA),
        )
        for source, how in formula.arguments
    )
    return formula.function, formula.scale, arguments


def environment_steps(state: Settings, base_formats: Mapping[int, int]) -> list[Step]:
    """`base_formats` has an entry for each unit that is in use."""
    texels = {
        GL.TEXTURE0 + unit: Packet.texture.offset + Lookup.texels.offset + unit * 4 * VECTOR_BYTES
        for unit in base_formats
    }
    steps: list[Step] = []
    needs_primary = False
    for unit, base_format in base_formats.items():
        sources = texels | {
            GL.TEXTURE: texels[GL.TEXTURE0 + unit],
            GL.PREVIOUS: Packet.color.offset,
            GL.PRIMARY_COLOR: Packet.texture.offset + Lookup.primary.offset,
            GL.CONSTANT: state[GL.TEXTURE_ENV_COLOR, unit],
        }
        color, alpha = _formulas(state, unit, base_format)
        used = {source for source, _ in color.arguments + alpha.arguments}
        if used <= sources.keys():  # reading a unit that is not in use turns this one off
            needs_primary |= GL.PRIMARY_COLOR in used
            channels = tuple(_channel(alpha if c == 3 else color, c, sources) for c in range(4))
            steps.append(Step(combine, Combiner(channels=channels)))
    return [Step(keep_primary_color), *steps] if needs_primary else steps
