"""Renderbuffers: images that can be drawn into, but not sampled (ARB_framebuffer_object, section 4.4.2)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.attachments import detach
from softgl._machine.commands.buffer_objects import object_names
from softgl._machine.commands.framebuffer_bindings import follow_storage
from softgl._machine.commands.imaging_data import component_sizes, integer_answer
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.framebuffer_objects import Renderbuffer
from softgl._machine.state.storage import Storage
from softgl._machine.state.variables import Answer, Kind
from softgl._pipeline import limits
from softgl._pipeline.pixels.internal_formats import RENDERBUFFER_FORMATS
from softgl.errors import check_enum, check_range, invalid_operation


@command("glGenRenderbuffers", IMMEDIATE, batched=True)
def gen_renderbuffers(ctx: Machine, n: int) -> Answer:
    """Return unused names for renderbuffers."""
    return Answer(Kind.INTEGER, ctx.state.renderbuffers.generate(n))


@command("glIsRenderbuffer", IMMEDIATE, batched=True)
def is_renderbuffer(ctx: Machine, renderbuffer: int) -> bool:
    """Return whether a name is that of a renderbuffer. It becomes one when first bound."""
    return ctx.state.renderbuffers.get(renderbuffer) is not None


@command("glBindRenderbuffer{,EXT}", IMMEDIATE, batched=True)
def bind_renderbuffer(ctx: Machine, target: int, renderbuffer: int) -> None:
    """Choose the renderbuffer that glRenderbufferStorage affects, making it if it is new."""
    check_enum("target", target, (GL.RENDERBUFFER,))
    if renderbuffer and not is_renderbuffer(ctx, renderbuffer):
        ctx.state.renderbuffers[renderbuffer] = Renderbuffer(renderbuffer)
    ctx.state.set(GL.RENDERBUFFER_BINDING, renderbuffer)


@command("glDeleteRenderbuffers", IMMEDIATE)
def delete_renderbuffers(ctx: Machine, n: int, renderbuffers: Any) -> None:
    """Delete renderbuffers, and detach them from the framebuffers that are bound."""
    for name in object_names(n, renderbuffers):
        if renderbuffer := ctx.state.renderbuffers.delete(name):
            detach(ctx.state, renderbuffer)
            if ctx.state[GL.RENDERBUFFER_BINDING] == name:
                ctx.state.set(GL.RENDERBUFFER_BINDING, 0)


def _bound(ctx: Machine, target: int) -> Renderbuffer:
    check_enum("target", target, (GL.RENDERBUFFER,))
    renderbuffer = ctx.state.renderbuffers.get(ctx.state[GL.RENDERBUFFER_BINDING])
    if renderbuffer is None:
        raise invalid_operation("no renderbuffer is bound")
    return renderbuffer


@command("glRenderbufferStorage", IMMEDIATE)
def renderbuffer_storage(ctx: Machine, target: int, internal_format: int, width: int, height: int) -> None:
    """Give the bound renderbuffer a format and a size. It starts as zeros."""
    renderbuffer_storage_multisample(ctx, target, 0, internal_format, width, height)


@command("glRenderbufferStorageMultisample", IMMEDIATE)
def renderbuffer_storage_multisample(
    ctx: Machine, target: int, samples: int, internal_format: int, width: int, height: int
) -> None:
    """As glRenderbufferStorage. Asking for 1 to 4 samples gives 4."""
    renderbuffer = _bound(ctx, target)
    check_enum("internalformat", internal_format, RENDERBUFFER_FORMATS)
    check_range("width", width, 0, limits.WINDOW_SIZE)
    check_range("height", height, 0, limits.WINDOW_SIZE)
    check_range("samples", samples, 0, limits.SAMPLES)
    format, count = RENDERBUFFER_FORMATS[internal_format], limits.SAMPLES if samples else 1
    renderbuffer.storage = Storage(internal_format, format, (width, height, 1), samples=count).allocated()
    follow_storage(ctx.state)


@command("glGetRenderbufferParameteriv", IMMEDIATE, batched=True)
def get_renderbuffer_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the size, internal format, samples or bits for a component of the bound renderbuffer."""
    storage = _bound(ctx, target).storage
    facts = {
        GL.RENDERBUFFER_WIDTH: storage.size[0],
        GL.RENDERBUFFER_HEIGHT: storage.size[1],
        GL.RENDERBUFFER_INTERNAL_FORMAT: storage.internal_format,
        GL.RENDERBUFFER_SAMPLES: storage.samples if storage.samples > 1 else 0,
        **component_sizes("RENDERBUFFER", storage.format.component_bits if storage.planes else {}),
    }
    return integer_answer(facts, pname)
