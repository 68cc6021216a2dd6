"""Which framebuffers, and which of their colour buffers, are drawn to and read (sections 4.2.1, 4.3.2 and 4.4.1)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.buffer_objects import object_names
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.framebuffer_objects import COLOR_ATTACHMENTS, FramebufferObject
from softgl._machine.state.interrupts import carried_through
from softgl._machine.state.store import State
from softgl._machine.state.table import EVERYTHING
from softgl._machine.state.variables import FRAMEBUFFER_BIT, Answer, Kind
from softgl._pipeline.framebuffer import Framebuffer
from softgl.errors import check_enum, enum_name, invalid_enum, invalid_operation

_TARGETS = GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER
_WINDOW_BUFFERS = range(GL.FRONT_LEFT, GL.AUX3 + 1)
NAMED_COLOR_ATTACHMENTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT15 + 1)


def bound_framebuffer(state: State, target: int) -> Framebuffer:
    check_enum("target", target, _TARGETS)
    return state.read_framebuffer if target == GL.READ_FRAMEBUFFER else state.framebuffer


@carried_through
def refresh(state: State, framebuffer: FramebufferObject) -> None:
    state.touch(FRAMEBUFFER_BIT)
    framebuffer.refresh()
    state.describe_framebuffer()


def follow_storage(state: State) -> None:
    """Call once an image has been given other memory. A framebuffer that is not bound catches up when it next is."""
    for framebuffer in state.framebuffer, state.read_framebuffer:
        if isinstance(framebuffer, FramebufferObject) and framebuffer.is_stale:
            refresh(state, framebuffer)


def _bind(ctx: Machine, drawn: Framebuffer, read: Framebuffer) -> None:
    state = ctx.state
    if drawn is not state.framebuffer:
        ctx.batch.dispatch()  # a batch has one framebuffer
    if drawn.index_bits != state.framebuffer.index_bits:  # an object holds RGBA, even in a colour-index context
        state.touch(EVERYTHING)
    _switch(ctx, drawn, read)


@carried_through
def _switch(ctx: Machine, drawn: Framebuffer, read: Framebuffer) -> None:
    state = ctx.state
    state.set(GL.DRAW_FRAMEBUFFER_BINDING, drawn.name)
    state.set(GL.DRAW_BUFFER, drawn.draw_buffer)
    state.set(GL.READ_FRAMEBUFFER_BINDING, read.name)
    state.set(GL.READ_BUFFER, read.read_buffer)
    ctx.framebuffer, state.framebuffer, state.read_framebuffer = drawn, drawn, read
    follow_storage(state)
    state.describe_framebuffer()


@command("glGenFramebuffers", IMMEDIATE, batched=True)
def gen_framebuffers(ctx: Machine, n: int) -> Answer:
    """Return unused names for framebuffer objects."""
    return Answer(Kind.INTEGER, ctx.state.framebuffers.generate(n))


@command("glIsFramebuffer", IMMEDIATE, batched=True)
def is_framebuffer(ctx: Machine, framebuffer: int) -> bool:
    """Return whether a name is that of a framebuffer object. It becomes one when first bound."""
    return ctx.state.framebuffers.get(framebuffer) is not None


@command("glBindFramebuffer{,EXT}", IMMEDIATE, batched=True)
def bind_framebuffer(ctx: Machine, target: int, framebuffer: int) -> None:
    """Draw to a framebuffer object, read from it, or both, making it if it is new. The window's name is 0."""
    check_enum("target", target, _TARGETS)
    state = ctx.state
    found = state.framebuffers.get(framebuffer) if framebuffer else state.window
    if found is None:
        found = state.framebuffers[framebuffer] = FramebufferObject(framebuffer)
    drawn = state.framebuffer if target == GL.READ_FRAMEBUFFER else found
    _bind(ctx, drawn, state.read_framebuffer if target == GL.DRAW_FRAMEBUFFER else found)


@command("glDeleteFramebuffers", IMMEDIATE)
def delete_framebuffers(ctx: Machine, n: int, framebuffers: Any) -> None:
    """Delete framebuffer objects, but not what is attached to them. Where one is bound, the window takes its place."""
    state = ctx.state
    for name in object_names(n, framebuffers):
        if deleted := state.framebuffers.delete(name):
            state.touch(FRAMEBUFFER_BIT)
            _bind(
                ctx, *(state.window if one is deleted else one for one in (state.framebuffer, state.read_framebuffer))
            )


@command("glCheckFramebufferStatus", IMMEDIATE, batched=True)
def check_framebuffer_status(ctx: Machine, target: int) -> int:
    """Return GL_FRAMEBUFFER_COMPLETE, or the rule that is broken. Drawing then gives an error that says more."""
    framebuffer = bound_framebuffer(ctx.state, target)
    return framebuffer.status.code if isinstance(framebuffer, FramebufferObject) else GL.FRAMEBUFFER_COMPLETE


def _may_choose(framebuffer: Framebuffer, buffer: int) -> bool:
    return buffer == GL.NONE or bool(
        buffer in COLOR_ATTACHMENTS if framebuffer.name else framebuffer.color_planes(buffer)
    )


def _check_buffer(framebuffer: Framebuffer, argument: str, buffer: int) -> None:
    if _may_choose(framebuffer, buffer):
        return
    if buffer not in _WINDOW_BUFFERS and buffer not in NAMED_COLOR_ATTACHMENTS:
        raise invalid_enum(argument, buffer)
    raise invalid_operation(f"{framebuffer} has no {enum_name(buffer)} buffer")


@carried_through
def choose_draw_buffer(state: State, buffer: int) -> None:
    """glPopAttrib may bring back the choice of another framebuffer. One that does not suit this one is passed over."""
    if _may_choose(state.framebuffer, buffer):
        state.set(GL.DRAW_BUFFER, buffer)
        state.framebuffer.draw_buffer = buffer


def choose_read_buffer(state: State, buffer: int) -> None:
    framebuffer = state.read_framebuffer
    if _may_choose(framebuffer, buffer):
        if buffer > GL.COLOR_ATTACHMENT0 and not framebuffer.color_planes(buffer):  # it can no longer be drawn to
            state.touch(FRAMEBUFFER_BIT)
        state.set(GL.READ_BUFFER, buffer)
        framebuffer.read_buffer = buffer


@command("glDrawBuffer", batched=True)
def draw_buffer(ctx: Machine, buf: int) -> None:
    """Choose the colour buffers that are drawn to: GL_FRONT, GL_BACK, GL_FRONT_AND_BACK, an attachment or GL_NONE."""
    _check_buffer(ctx.state.framebuffer, "buf", buf)
    choose_draw_buffer(ctx.state, buf)


@command("glReadBuffer", batched=True)
def read_buffer(ctx: Machine, src: int) -> None:
    """Choose the colour buffer that is read and copied from."""
    _check_buffer(ctx.state.read_framebuffer, "src", src)
    choose_read_buffer(ctx.state, src)
