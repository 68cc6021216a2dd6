"""The texture environment COMBINE (tables 3.24 to 3.26)."""

from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import floats
from softgl._jit.lanes import LANES
from softgl._jit.maths import saturate
from softgl._jit.memory import address_of, load, view
from softgl._jit.stages import Step, Unused
from softgl._jit.structs import Array, Float, Floats, Int, Struct, struct
from softgl._pipeline.lookups import Lookup
from softgl._pipeline.packets import Packet, Packets, Settings


@struct
class Operand(Struct):
    """A vector of the packet, one minus it, or a constant."""

    offset: Int
    scale: Float
    bias: Float


@struct
class Channel(Struct):
    function: Int
    scale: Float
    clamps: Int
    arguments: Annotated[Array, Operand, 3]


@struct
class Combiner(Struct):
    channels: Annotated[Array, Channel, 4]


@inline
def _argument(p: Packet, channel: Channel, n: int) -> Floats:
    operand = channel.arguments[n]
    return load(view(address_of(p) + operand.offset, np.float32)) * operand.scale + operand.bias


@inline
def _combined(p: Packet, channel: Channel) -> Floats:
    function, a = channel.function, _argument(p, channel, 0)
    if function == GL.REPLACE:
        return a
    b = _argument(p, channel, 1)
    if function == GL.MODULATE:
        return a * b
    if function == GL.INTERPOLATE:
        share = _argument(p, channel, 2)
        return a * share + b * (1.0 - share)
    if function == GL.SUBTRACT:
        return a - b
    return a + b if function == GL.ADD else a + b - 0.5


@kernel
def combine(span: Packets, u: Combiner) -> None:
    function = u.channels[0].function
    dotted = 3 if function == GL.DOT3_RGB else 4 if function == GL.DOT3_RGBA else 0
    if dotted:
        for p in span:
            dot = floats(0.0)
            for c in range(3):
                dot += (_argument(p, u.channels[c], 0) - 0.5) * (_argument(p, u.channels[c], 1) - 0.5)
            for c in range(dotted):
                p.color[c] = saturate(4.0 * dot * u.channels[c].scale)
    for c in range(dotted, 4):  # alpha goes last, as the others may read its previous value
        channel = local_copy(u.channels[c])
        for p in span:
            color = _combined(p, channel) * channel.scale
            p.color[c] = saturate(color) if channel.clamps else color


@kernel
def keep_primary_color(span: Packets, u: Unused) -> None:
    for p in span:
        for c in range(4):
            p.texture.primary[c] = p.color[c]


class Formula(NamedTuple):
    """How one channel is combined."""

    function: int
    scale: float
    arguments: tuple[tuple[int, int, bool], ...]  # a source, its channel, and whether to take it from one


def _formula(state: Settings, unit: int, channel: int) -> Formula:
    scale = state[GL.RGB_SCALE if channel < 3 else GL.ALPHA_SCALE, unit]
    function, sources, operands = state[GL.COMBINE_RGB, unit], GL.SRC0_RGB, GL.OPERAND0_RGB
    if channel == 3 and function != GL.DOT3_RGBA:
        function, sources, operands = state[GL.COMBINE_ALPHA, unit], GL.SRC0_ALPHA, GL.OPERAND0_ALPHA
    arguments = []
    for n in range({GL.REPLACE: 1, GL.INTERPOLATE: 3}.get(function, 2)):
        source, operand = state[sources + n, unit], state[operands + n, unit]
        arguments.append(
            (
                GL.TEXTURE0 + unit if source == GL.TEXTURE else source,
                3 if operand in (GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA) else channel,
                operand in (GL.ONE_MINUS_SRC_COLOR, GL.ONE_MINUS_SRC_ALPHA),
            )
        )
    return Formula(function, scale, tuple(arguments))


def formulas(state: Settings, unit: int) -> list[Formula]:
    return [_formula(state, unit, channel) for channel in range(4)]


def _operand(source: int, channel: int, inverted: bool, constant: tuple[float, ...]) -> tuple[int, float, float]:
    if source == GL.CONSTANT:
        return Packet.color.offset, 0.0, 1 - constant[channel] if inverted else constant[channel]
    if source == GL.PREVIOUS:
        offset = Packet.color.offset
    elif source == GL.PRIMARY_COLOR:
        offset = Packet.texture.offset + Lookup.primary.offset
    else:
        offset, channel = Packet.texture.offset + Lookup.texels.offset, 4 * (source - GL.TEXTURE0) + channel
    return offset + channel * 4 * LANES, -1.0 if inverted else 1.0, float(inverted)


def combiner_step(formulas: list[Formula], constant: tuple[float, ...], unbounded: bool) -> Step:
    channels = []
    for function, scale, arguments in formulas:
        clamps = not unbounded or scale != 1 or function not in (GL.REPLACE, GL.MODULATE, GL.INTERPOLATE)
        channels.append((function, scale, clamps, tuple(_operand(*argument, constant) for argument in arguments)))
    return Step(combine, Combiner(channels=tuple(channels)))
