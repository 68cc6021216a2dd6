"""Fog (section 3.10)."""

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.maths import LOG2_E, exp2, saturate
from softgl._jit.stages import Step
from softgl._jit.structs import Float, Float4, Int, Struct, struct
from softgl._pipeline.fragment.interpolation import interpolated
from softgl._pipeline.packets import FOG, Packets, Settings


@struct
class Fog(Struct):
    mode: Int
    density: Float
    end: Float
    scale: Float
    color: Float4
    index: Float


@inline
def _find_clearness(span: Packets, u: Fog) -> None:
    """The factor f. Its steps are in separate loops, so that the CPU can overlap several packets' long series."""
    for p in span:
        distance = abs(interpolated(p, FOG, 0))
        if u.mode == GL.LINEAR:
            p.clearness = (u.end - distance) * u.scale
        else:
            thickness = distance * u.density
            p.clearness = -LOG2_E * (thickness if u.mode == GL.EXP else thickness * thickness)
    if u.mode != GL.LINEAR:
        for p in span:
            p.clearness = exp2(p.clearness)


@kernel
def fog_color(span: Packets, u: Fog) -> None:
    u = local_copy(u)
    _find_clearness(span, u)
    for p in span:
        f = saturate(p.clearness)
        for c in range(3):
            p.color[c] = f * p.color[c] + (1.0 - f) * u.color[c]


@kernel
def fog_index(span: Packets, u: Fog) -> None:
    _find_clearness(span, u)
    for p in span:
        p.color[0] += (1.0 - saturate(p.clearness)) * u.index


def fog_steps(state: Settings) -> list[Step]:
    if not state[GL.FOG]:
        return []
    depth = state[GL.FOG_END] - state[GL.FOG_START]
    fog = Fog(
        mode=state[GL.FOG_MODE],
        density=state[GL.FOG_DENSITY],
        end=state[GL.FOG_END],
        scale=1 / depth if depth else 1,
        color=state[GL.FOG_COLOR],
        index=state[GL.FOG_INDEX],
    )
    return [Step(fog_index if state[GL.INDEX_MODE] else fog_color, fog)]
