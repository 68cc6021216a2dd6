"""The state of the per-fragment operations (section 4.1)."""

from softgl._generated import enums as GL
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl.errors import check_sizes


@command("glScissor", batched=True)
def scissor(ctx: Machine, x: int, y: int, width: int, height: int) -> None:
    """Set the box outside which GL_SCISSOR_TEST draws and clears nothing."""
    check_sizes(width=width, height=height)
    ctx.state.set(GL.SCISSOR_BOX, (x, y, width, height))


@command("glAlphaFunc", batched=True)
def alpha_func(ctx: Machine, func: int, ref: float) -> None:
    """Set how GL_ALPHA_TEST compares a fragment's alpha with a reference."""
    ctx.state.accept({GL.ALPHA_TEST_FUNC: func, GL.ALPHA_TEST_REF: ref})


@command("glStencilFunc", batched=True)
def stencil_func(ctx: Machine, func: int, ref: int, mask: int) -> None:
    """Set how GL_STENCIL_TEST compares `ref & mask` with `stencil & mask`."""
    ctx.state.accept({GL.STENCIL_FUNC: func, GL.STENCIL_REF: ref, GL.STENCIL_VALUE_MASK: mask})


@command("glStencilOp", batched=True)
def stencil_op(ctx: Machine, fail: int, zfail: int, zpass: int) -> None:
    """Set what happens to the stencil value when the stencil test fails, the depth test fails, or both pass."""
    ctx.state.accept({GL.STENCIL_FAIL: fail, GL.STENCIL_PASS_DEPTH_FAIL: zfail, GL.STENCIL_PASS_DEPTH_PASS: zpass})


@command("glDepthFunc", batched=True)
def depth_func(ctx: Machine, func: int) -> None:
    """Set how GL_DEPTH_TEST compares a fragment's depth with the buffer's."""
    ctx.state.accept_one(GL.DEPTH_FUNC, func)


@command("glBlendFunc", batched=True)
def blend_func(ctx: Machine, sfactor: int, dfactor: int) -> None:
    """Set the factors by which GL_BLEND weighs the fragment's colour and the buffer's."""
    blend_func_separate(ctx, sfactor, dfactor, sfactor, dfactor)


@command("glBlendFuncSeparate", batched=True)
def blend_func_separate(ctx: Machine, *factors: int) -> None:
    """As glBlendFunc, with other factors for alpha than for red, green and blue."""
    names = GL.BLEND_SRC_RGB, GL.BLEND_DST_RGB, GL.BLEND_SRC_ALPHA, GL.BLEND_DST_ALPHA
    ctx.state.accept(dict(zip(names, factors, strict=True)))


@command("glBlendEquation", batched=True)
def blend_equation(ctx: Machine, mode: int) -> None:
    """Choose whether blending adds or subtracts the weighted colours, or takes the minimum or maximum."""
    blend_equation_separate(ctx, mode, mode)


@command("glBlendEquationSeparate", batched=True)
def blend_equation_separate(ctx: Machine, rgb: int, alpha: int) -> None:
    """As glBlendEquation, with another equation for alpha than for red, green and blue."""
    ctx.state.accept({GL.BLEND_EQUATION: rgb, GL.BLEND_EQUATION_ALPHA: alpha})


@command("glBlendColor", batched=True)
def blend_color(ctx: Machine, *color: float) -> None:
    """Set the colour for the GL_CONSTANT_COLOR and GL_CONSTANT_ALPHA blend factors."""
    ctx.state.accept_one(GL.BLEND_COLOR, color)


@command("glLogicOp", batched=True)
def logic_op(ctx: Machine, opcode: int) -> None:
    """Set the bitwise operation of GL_COLOR_LOGIC_OP and GL_INDEX_LOGIC_OP."""
    ctx.state.accept_one(GL.LOGIC_OP_MODE, opcode)
