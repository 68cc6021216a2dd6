"""Masking and clearing buffers, and the accumulation buffer (section 4.2)."""

import numpy as np

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.commands.pixel_sources import framebuffer_source
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import nearest_integer
from softgl._pipeline.fragment.writing import color_write_mask, plain_write_step
from softgl._pipeline.framebuffer import ACCUMULATION
from softgl._pipeline.pixels.accumulation import accumulate_step, return_step
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep
from softgl.errors import check_enum, invalid_operation, invalid_value

_CLEARABLE = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.ACCUM_BUFFER_BIT
_WHOLE_WORD = 0xFFFFFFFF


@command("glColorMask", batched=True)
def color_mask(ctx: Machine, *written: bool) -> None:
    """Choose which of red, green, blue and alpha may be written."""
    ctx.state.set(GL.COLOR_WRITEMASK, written)


@command("glIndexMask", batched=True)
def index_mask(ctx: Machine, mask: int) -> None:
    """Choose which bits of the colour index may be written."""
    ctx.state.set(GL.INDEX_WRITEMASK, mask)


@command("glDepthMask", batched=True)
def depth_mask(ctx: Machine, flag: bool) -> None:
    """Choose whether depth may be written, by glClear too."""
    ctx.state.set(GL.DEPTH_WRITEMASK, flag)


@command("glStencilMask", batched=True)
def stencil_mask(ctx: Machine, mask: int) -> None:
    """Choose which bits of the stencil buffer may be written."""
    ctx.state.set(GL.STENCIL_WRITEMASK, mask)


@command("glClearColor", batched=True)
def clear_color(ctx: Machine, *color: float) -> None:
    """Set the colour that glClear writes."""
    ctx.state.accept({GL.COLOR_CLEAR_VALUE: color, "float clear color": color})


@command("glClearIndex", batched=True)
def clear_index(ctx: Machine, c: float) -> None:
    """Set the colour index that glClear writes."""
    ctx.state.set(GL.INDEX_CLEAR_VALUE, c)


@command("glClearDepth", batched=True)
def clear_depth(ctx: Machine, depth: float) -> None:
    """Set the depth that glClear writes."""
    ctx.state.accept({GL.DEPTH_CLEAR_VALUE: depth})


@command("glClearStencil", batched=True)
def clear_stencil(ctx: Machine, s: int) -> None:
    """Set the stencil value that glClear writes."""
    ctx.state.set(GL.STENCIL_CLEAR_VALUE, s)


@command("glClearAccum", batched=True)
def clear_accum(ctx: Machine, *color: float) -> None:
    """Set the values, from -1 to 1, that glClear writes to the accumulation buffer."""
    ctx.state.set(GL.ACCUM_CLEAR_VALUE, tuple(min(value, 1.0) if value > -1 else -1.0 for value in color))


def _fill(ctx: Machine, plane: int, value: int, mask: int, bits: int) -> None:
    if not mask:
        return
    words = pipelines.scissor_box(ctx.state).of(ctx.framebuffer.plane(plane))
    if mask == bits:
        words.fill(value & mask)
    else:
        words &= np.uint32(bits & ~mask)
        words |= np.uint32(value & mask)


def _clear_color_word(ctx: Machine) -> int:
    if ctx.framebuffer.index_bits:
        return nearest_integer(ctx.state[GL.INDEX_CLEAR_VALUE])
    # In float32, as the fragment stages work, so that clearing and drawing one colour give the same bytes.
    scaled = np.array(ctx.state[GL.COLOR_CLEAR_VALUE], np.float32) * np.float32(255) + np.float32(0.5)
    return int.from_bytes(scaled.astype(np.uint8).tobytes(), "little")


@command("glClear")
def clear(ctx: Machine, mask: int) -> None:
    """Fill the buffers named by GL_COLOR_BUFFER_BIT and its kin with their clear values, within scissor and masks."""
    if mask & ~_CLEARABLE:
        raise invalid_value("mask may hold only the colour, depth, stencil and accumulation buffers' bits")
    state, buffers = ctx.state, ctx.framebuffer
    if state[GL.RENDER_MODE] != GL.RENDER:
        return
    ctx.writes += 1
    for plane in buffers.color_planes(state[GL.DRAW_BUFFER]) if mask & GL.COLOR_BUFFER_BIT else ():
        _fill(ctx, plane, _clear_color_word(ctx), color_write_mask(state, buffers), buffers.index_max or _WHOLE_WORD)
    if mask & GL.DEPTH_BUFFER_BIT and state[GL.DEPTH_WRITEMASK]:
        _fill(
            ctx, GL.DEPTH, round(state[GL.DEPTH_CLEAR_VALUE] * buffers.depth_max), buffers.depth_max, buffers.depth_max
        )
    if mask & GL.STENCIL_BUFFER_BIT:
        written = state[GL.STENCIL_WRITEMASK] & buffers.stencil_max
        _fill(ctx, GL.STENCIL, state[GL.STENCIL_CLEAR_VALUE], written, buffers.stencil_max)
    if mask & GL.ACCUM_BUFFER_BIT and buffers.accum_bits:
        for plane, value in zip(ACCUMULATION, state[GL.ACCUM_CLEAR_VALUE], strict=True):
            pipelines.scissor_box(state).of(buffers.plane(plane)).fill(value)


@command("glAccum")
def accum(ctx: Machine, op: int, value: float) -> None:
    """Load or add the read buffer, times `value`, into the accumulation buffer; scale or bias that; or return it."""
    check_enum("op", op, (GL.ACCUM, GL.LOAD, GL.RETURN, GL.MULT, GL.ADD))
    state, buffers = ctx.state, ctx.framebuffer
    if not buffers.accum_bits:
        raise invalid_operation("this context has no accumulation buffer")
    if state[GL.RENDER_MODE] != GL.RENDER:
        return
    if op == GL.RETURN:
        mask, planes = color_write_mask(state, buffers), buffers.color_planes(state[GL.DRAW_BUFFER])
        steps = [return_step(buffers, value), *(plain_write_step(buffers.plane(p), mask, index=False) for p in planes)]
        ctx.writes += 1
    elif op in (GL.ACCUM, GL.LOAD):
        steps = [
            *unpack_steps(framebuffer_source(ctx, GL.COLOR, *buffers.box).image),
            accumulate_step(buffers, op == GL.ACCUM, value, 0),
        ]
    else:
        steps = [accumulate_step(buffers, value, 0, 0) if op == GL.MULT else accumulate_step(buffers, 1, 0, value)]
    sweep(steps, pipelines.scissor_box(state), pitch=buffers.width)
