"""Masks, clear values, and the accumulation buffer (section 4.2)."""

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.commands.pixel_sources import framebuffer_source
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._pipeline.fragment.compression import expose_all
from softgl._pipeline.fragment.writing import color_write_mask, plain_write_step
from softgl._pipeline.pixels.accumulation import accumulate_step, return_step
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep
from softgl.errors import check_enum, invalid_operation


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
    ctx.state.accept_one(GL.DEPTH_CLEAR_VALUE, depth)


@command("glClearStencil", batched=True)
def clear_stencil(ctx: Machine, s: int) -> None:
    """Set the stencil value that glClear writes."""
    ctx.state.set(GL.STENCIL_CLEAR_VALUE, s)


@command("glClearAccum", batched=True)
def clear_accum(ctx: Machine, *color: float) -> None:
    """Set the values, from -1 to 1, that glClear writes to the accumulation buffer."""
    ctx.state.set(GL.ACCUM_CLEAR_VALUE, tuple(min(value, 1.0) if value > -1 else -1.0 for value in color))


@command("glAccum")
def accum(ctx: Machine, op: int, value: float) -> None:
    """Load or add the read buffer, times `value`, into the accumulation buffer; scale or bias that; or return it."""
    check_enum("op", op, (GL.ACCUM, GL.LOAD, GL.RETURN, GL.MULT, GL.ADD))
    state, buffers = ctx.state, ctx.framebuffer
    if not buffers.accum_bits:
        raise invalid_operation(f"{buffers} has no accumulation buffer")
    if state.read_framebuffer is not buffers:
        raise invalid_operation("the read framebuffer must be the one that is drawn to")
    if state[GL.RENDER_MODE] != GL.RENDER:
        return
    if op == GL.RETURN:
        mask, planes = color_write_mask(state, buffers), buffers.color_planes(state[GL.DRAW_BUFFER])
        steps = [return_step(state.window, value), *(plain_write_step(buffers.surface(p), mask) for p in planes)]
        expose_all(buffers, buffers.box)
        ctx.writes += 1
    elif op in (GL.ACCUM, GL.LOAD):
        steps = [
            *unpack_steps(framebuffer_source(ctx, GL.COLOR, *buffers.box).image),
            accumulate_step(state.window, op == GL.ACCUM, value, 0),
        ]
    else:
        steps = [
            accumulate_step(state.window, value, 0, 0) if op == GL.MULT else accumulate_step(state.window, 1, 0, value)
        ]
    sweep(steps, pipelines.scissor_box(state))
