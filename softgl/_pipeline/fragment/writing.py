"""Blending, logical operations and write masks (sections 4.1.8, 4.1.10 and 4.2.2)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import doubles, floats, ints, rounded_words
from softgl._jit.lanes import floor, maximum, minimum
from softgl._jit.maths import saturate
from softgl._jit.memory import address_of, load_where, prefetch, store_where
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Floats, Int, Int32, Ints, Pointer, Struct, struct
from softgl._pipeline.fragment.operands import Operand, OperandValues, evaluate, operand
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import AHEAD, Packet, Packets, Settings

_COLOR, _BLENDED, _INDEX = range(3)
_WHOLE_WORD = 0xFFFFFFFF


@struct
class Write(Struct):
    plane: Annotated[Pointer, Int32]
    mask: Int32
    operation: Int
    equation: Int
    source_factors: Annotated[Array, Operand, 4]
    destination_factors: Annotated[Array, Operand, 4]


@inline
def _byte(value: Floats) -> Ints:
    return ints(saturate(value) * 255.0 + 0.5)


@inline
def _color_word(p: Packet) -> Ints:
    return _byte(p.color[0]) | _byte(p.color[1]) << 8 | _byte(p.color[2]) << 16 | _byte(p.color[3]) << 24


@inline
def _blended_word(p: Packet, old: Ints, u: Write) -> Ints:
    for c in range(4):
        p.destination[c] = floats(old >> 8 * c & 255) * (1 / 255)
    p.saturation = minimum(p.color[3], 1.0 - p.destination[3])
    word, equation = ints(0), u.equation
    for c in range(4):
        source, destination = p.color[c], p.destination[c]
        if equation == GL.MIN or equation == GL.MAX:
            result = minimum(source, destination) if equation == GL.MIN else maximum(source, destination)
        else:
            result = source * evaluate(p, u.source_factors[c]) + destination * evaluate(p, u.destination_factors[c])
        word |= _byte(result) << 8 * c
    return word


@inline
def _logical(operation: int, s: Ints, d: Ints) -> Ints:
    """The low four bits of an operation's enum are its truth table."""
    both, source, destination, neither = operation & 1, operation >> 1 & 1, operation >> 2 & 1, operation >> 3 & 1
    return (s & d & -both) | (s & ~d & -source) | (~s & d & -destination) | (~s & ~d & -neither)


@variants(kind=(_COLOR, _BLENDED, _INDEX), merges=(False, True))
def _write(kind: int, merges: bool) -> Kernel:
    @kernel
    def write(span: Packets, u: Write) -> None:
        u = local_copy(u)
        for p in span:
            place = u.plane + p.offset
            prefetch(address_of(place + AHEAD))
            old = load_where(place, p.mask) if merges or kind == _BLENDED else ints(0)
            if kind == _INDEX:
                new = rounded_words(doubles(floor(p.color[0] + 0.5)))
            else:
                new = _blended_word(p, old, u) if kind == _BLENDED else _color_word(p)
            if merges:
                new = (_logical(u.operation, new, old) & u.mask) | (old & ~u.mask)
            store_where(place, new, p.mask)

    return write


# Table 4.1. Each of these is followed, in the order of enums, by one minus it.
_FACTORS = {
    GL.ZERO: ((0.0,) * 4, False),
    GL.SRC_COLOR: (Packet.color.offset, False),
    GL.SRC_ALPHA: (Packet.color.offset, True),
    GL.DST_COLOR: (Packet.destination.offset, False),
    GL.DST_ALPHA: (Packet.destination.offset, True),
    GL.CONSTANT_COLOR: (None, False),
    GL.CONSTANT_ALPHA: (None, True),
}
BLEND_FACTORS = (*(factor + inverted for factor in _FACTORS for inverted in (0, 1)), GL.SRC_ALPHA_SATURATE)


def _factor(factor: int, channel: int, constant: tuple[float, ...]) -> OperandValues:
    if factor == GL.SRC_ALPHA_SATURATE:
        return operand((1.0,) if channel == 3 else Packet.saturation.offset, 0)
    inverted = factor not in _FACTORS
    source, takes_alpha = _FACTORS[factor - inverted]
    return operand(constant if source is None else source, 3 if takes_alpha else channel, inverted)


def _factors(state: Settings, for_color: int, for_alpha: int, negated_by: int) -> tuple[OperandValues, ...]:
    sign = -1 if state[GL.BLEND_EQUATION] == negated_by else 1
    factors = (_factor(state[for_alpha if c == 3 else for_color], c, state[GL.BLEND_COLOR]) for c in range(4))
    return tuple((offset, sign * scale, sign * bias) for offset, scale, bias in factors)


def color_write_mask(state: Settings, framebuffer: Framebuffer) -> int:
    if framebuffer.index_bits:
        return state[GL.INDEX_WRITEMASK] & framebuffer.index_max
    return sum(255 << 8 * c for c, written in enumerate(state[GL.COLOR_WRITEMASK]) if written)


def plain_write_step(plane: np.ndarray, mask: int = _WHOLE_WORD, *, index: bool) -> Step:
    """Write with no blending and no logical operation."""
    return Step(
        _write(_INDEX if index else _COLOR, mask & _WHOLE_WORD != _WHOLE_WORD),
        Write(plane=plane, mask=mask, operation=GL.COPY),
    )


def stored_plane(steps: list[Step]) -> np.ndarray | None:
    """The buffer, if these steps do no more than store each fragment's colour or index in one."""
    plain = len(steps) == 1 and steps[0].stage in (_write(_COLOR, False), _write(_INDEX, False))
    return steps[0].uniforms.target("plane") if plain else None


def write_steps(state: Settings, framebuffer: Framebuffer) -> list[Step]:
    mask = color_write_mask(state, framebuffer)
    logical = state[GL.INDEX_LOGIC_OP if framebuffer.index_bits else GL.COLOR_LOGIC_OP]
    kind = _INDEX if framebuffer.index_bits else _BLENDED if state[GL.BLEND] and not logical else _COLOR
    steps = []
    for name in framebuffer.color_planes(state[GL.DRAW_BUFFER]) if mask else ():
        u = Write(plane=framebuffer.plane(name), mask=mask, operation=state[GL.LOGIC_OP_MODE] if logical else GL.COPY)
        if kind == _BLENDED:
            u.equation = state[GL.BLEND_EQUATION]
            u.source_factors = _factors(state, GL.BLEND_SRC_RGB, GL.BLEND_SRC_ALPHA, GL.FUNC_REVERSE_SUBTRACT)
            u.destination_factors = _factors(state, GL.BLEND_DST_RGB, GL.BLEND_DST_ALPHA, GL.FUNC_SUBTRACT)
        steps.append(Step(_write(kind, bool(logical) or mask != _WHOLE_WORD), u))
    return steps
