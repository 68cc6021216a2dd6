"""Render modes: selection and feedback (sections 5.2 and 5.3)."""

from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._machine.client.data import is_null, lasting_output
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.table import EVERYTHING
from softgl._pipeline import limits
from softgl._pipeline.geometry.feedback import FEEDBACK_TYPES, Feedback, Selection
from softgl.errors import GLError, check_enum, check_sizes, enum_name, invalid_operation


def _buffer(ctx: Machine, mode: int, size: int, data: Any, dtype: np.dtype) -> np.ndarray:
    check_sizes(size=size)
    if ctx.state[GL.RENDER_MODE] == mode:
        raise invalid_operation(f"the buffer cannot be changed in {enum_name(mode)} mode")
    return allocate((size,), dtype) if is_null(data) else lasting_output(data, dtype, size, "buffer")


@command("glSelectBuffer", IMMEDIATE)
def select_buffer(ctx: Machine, size: int, buffer: Any) -> Any:
    """Set the array that GL_SELECT mode writes hit records to. Given none, it makes and returns one."""
    ctx.state.selection = Selection(_buffer(ctx, GL.SELECT, size, buffer, np.dtype("u4")))
    return ctx.state.selection.buffer if is_null(buffer) else buffer


@command("glFeedbackBuffer", IMMEDIATE)
def feedback_buffer(ctx: Machine, size: int, type: int, buffer: Any) -> Any:
    """Set the array that GL_FEEDBACK mode writes primitives to. Given none, it makes and returns one."""
    check_enum("type", type, FEEDBACK_TYPES)
    ctx.state.feedback = Feedback(_buffer(ctx, GL.FEEDBACK, size, buffer, np.dtype("f4")), type=type)
    return ctx.state.feedback.buffer if is_null(buffer) else buffer


@command("glRenderMode", IMMEDIATE)
def render_mode(ctx: Machine, mode: int) -> int:
    """Enter GL_RENDER, GL_SELECT or GL_FEEDBACK mode, and return what the mode that ends has found."""
    check_enum("mode", mode, (GL.RENDER, GL.SELECT, GL.FEEDBACK))
    state, result = ctx.state, 0
    if mode != GL.RENDER and (state.selection if mode == GL.SELECT else state.feedback).buffer is None:
        raise invalid_operation(f"call {'glSelectBuffer' if mode == GL.SELECT else 'glFeedbackBuffer'} first")
    if state[GL.RENDER_MODE] == GL.SELECT:
        state.selection.close_hit()
        result = -1 if state.selection.overflowed else state.selection.hits
    elif state[GL.RENDER_MODE] == GL.FEEDBACK:
        result = -1 if state.feedback.overflowed else state.feedback.count
    state.touch(EVERYTHING)
    state[GL.RENDER_MODE] = mode
    state.selection = Selection(state.selection.buffer)
    state.feedback = Feedback(state.feedback.buffer, type=state.feedback.type)
    return result


@command("glPassThrough")
def pass_through(ctx: Machine, token: float) -> None:
    """In feedback mode, put a marker among the primitives."""
    if ctx.state[GL.RENDER_MODE] == GL.FEEDBACK:
        ctx.state.feedback.append([GL.PASS_THROUGH_TOKEN, token])


def _rename(ctx: Machine, names: list[int]) -> None:
    ctx.flush()
    ctx.state.selection.close_hit()
    ctx.state.selection.names = names


def _selecting(ctx: Machine) -> bool:
    """The name commands do nothing in the other modes, and so there leave the batch alone."""
    return ctx.state[GL.RENDER_MODE] == GL.SELECT


@command("glInitNames", batched=True)
def init_names(ctx: Machine) -> None:
    """Empty the stack of names that selection reports with each hit."""
    if _selecting(ctx):
        _rename(ctx, [])


@command("glPushName", batched=True)
def push_name(ctx: Machine, name: int) -> None:
    """Push a name on the selection stack."""
    if _selecting(ctx):
        if len(ctx.state.selection.names) == limits.NAME_STACK_DEPTH:
            raise GLError(GL.STACK_OVERFLOW, f"the name stack is full, at {limits.NAME_STACK_DEPTH}")
        _rename(ctx, [*ctx.state.selection.names, name])


@command("glPopName", batched=True)
def pop_name(ctx: Machine) -> None:
    """Pop a name off the selection stack."""
    if _selecting(ctx):
        if not ctx.state.selection.names:
            raise GLError(GL.STACK_UNDERFLOW, "the name stack is empty")
        _rename(ctx, ctx.state.selection.names[:-1])


@command("glLoadName", batched=True)
def load_name(ctx: Machine, name: int) -> None:
    """Replace the name on top of the selection stack."""
    if _selecting(ctx):
        if not ctx.state.selection.names:
            raise invalid_operation("the name stack is empty; call glPushName first")
        _rename(ctx, [*ctx.state.selection.names[:-1], name])
