"""The accumulation buffer's stages (section 4.2.4)."""

from typing import Annotated

from softgl._jit.compiler import kernel
from softgl._jit.maths import clamp
from softgl._jit.memory import load_where, store_where
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float, Int, Pointer, Struct, address, struct
from softgl._pipeline.framebuffer import ACCUMULATION, Window
from softgl._pipeline.packets import Packets


@struct
class Accumulation(Struct):
    planes: Annotated[Array, Annotated[Pointer, Float], 4]
    pitch: Int
    old_scale: Float
    color_scale: Float
    bias: Float


@kernel
def _accumulate(span: Packets, u: Accumulation) -> None:
    for p in span:
        offset = p.block.y * u.pitch + p.block.x
        for c in range(4):
            value = load_where(u.planes[c] + offset, p.mask) * u.old_scale + u.bias
            if u.color_scale:
                value += p.color[c] * u.color_scale
            store_where(u.planes[c] + offset, clamp(value, -1.0, 1.0), p.mask)


@kernel
def _return(span: Packets, u: Accumulation) -> None:
    for p in span:
        offset = p.block.y * u.pitch + p.block.x
        for c in range(4):
            p.color[c] = load_where(u.planes[c] + offset, p.mask) * u.old_scale


def _uniforms(framebuffer: Window, **values: float) -> Accumulation:
    planes = tuple(address(framebuffer.plane(name)) for name in ACCUMULATION)
    return Accumulation(planes=planes, pitch=framebuffer.width, **values)


def accumulate_step(framebuffer: Window, old_scale: float, color_scale: float, bias: float) -> Step:
    return Step(_accumulate, _uniforms(framebuffer, old_scale=old_scale, color_scale=color_scale, bias=bias))


def return_step(framebuffer: Window, scale: float) -> Step:
    return Step(_return, _uniforms(framebuffer, old_scale=scale))
