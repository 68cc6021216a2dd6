"""Enables, hints, errors, flushing and the general queries (sections 2.5, 5.5, 5.6 and 6.1)."""

from softgl._generated import enums as GL
from softgl._generated import registry
from softgl._machine.commands.array_pointers import switch_array
from softgl._machine.commands.parameters import parameter
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.variables import Answer, Kind, Variable
from softgl._machine.state.vertex_variables import ARRAY_KINDS
from softgl.errors import check_enum, invalid_enum

_STRINGS = {
    GL.VENDOR: b"softgl",
    GL.RENDERER: b"softgl",
    GL.VERSION: b"1.5 softgl",
    GL.EXTENSIONS: " ".join(registry.EXTENSIONS).encode(),
}
_SWITCHES = {key for key, variable in VARIABLES.items() if variable.setter == "glEnable"}


def _capability(ctx: Machine, cap: int) -> Variable:
    return parameter("glEnable", cap, None if cap in VARIABLES else ctx.state.unit, argument="cap")


def _switch(ctx: Machine, cap: int, enabled: bool) -> None:
    if cap in _SWITCHES:
        ctx.state.set(cap, enabled)
    elif (key := (cap, ctx.state.unit)) in _SWITCHES:
        ctx.state.set(key, enabled)
    elif cap in ARRAY_KINDS:  # EXT_vertex_array had it so, and programs and other GLs still do
        switch_array(ctx, cap, enabled)
    else:
        raise invalid_enum("cap", cap)


@command("glEnable", batched=True)
def enable(ctx: Machine, cap: int) -> None:
    """Turn a capability on, such as GL_DEPTH_TEST, GL_BLEND, GL_LIGHTING or GL_TEXTURE_2D."""
    _switch(ctx, cap, True)


@command("glDisable", batched=True)
def disable(ctx: Machine, cap: int) -> None:
    """Turn a capability off."""
    _switch(ctx, cap, False)


@command("glIsEnabled", IMMEDIATE, batched=True)
def is_enabled(ctx: Machine, cap: int) -> bool:
    """Return whether a capability or a vertex array is enabled."""
    return ctx.state.value(VARIABLES[cap] if cap in ARRAY_KINDS else _capability(ctx, cap))


@command("glHint", batched=True)
def hint(ctx: Machine, target: int, mode: int) -> None:
    """Set a hint. It is kept, but softgl always does what GL_NICEST asks."""
    ctx.state.accept({parameter("glHint", target, argument="target").key: mode})


@command("glGet{Boolean,Integer,Float,Double}v", IMMEDIATE, batched=True)
def get(ctx: Machine, pname: int) -> Answer:
    """Return a state variable, as a scalar or an array, or write it to the array given."""
    variable = VARIABLES.get(ctx.state.key_of(pname))
    if variable is None or not variable.queryable or variable.kind is Kind.OBJECT:
        raise invalid_enum("pname", pname)
    if pname == GL.STENCIL_REF:  # it is kept as given, as each framebuffer clamps it to its own bits
        return variable.answer(min(max(ctx.state[pname], 0), ctx.framebuffer.stencil_max))
    return variable.answer(ctx.state.value(variable))


@command("glGetString", IMMEDIATE, batched=True)
def get_string(ctx: Machine, name: int) -> bytes:
    """Return GL_VENDOR, GL_RENDERER, GL_VERSION or GL_EXTENSIONS."""
    check_enum("name", name, _STRINGS)
    return _STRINGS[name]


@command("glGetError", IMMEDIATE, batched=True)
def get_error(ctx: Machine) -> int:
    """Return the first error since the last call, and forget it. With errors="raise", none is ever kept."""
    error, ctx.error = ctx.error, GL.NO_ERROR
    return error


@command("gl{Flush,Finish}", IMMEDIATE)
def finish(ctx: Machine) -> None:
    """Draw every primitive that is still waiting. Reading a buffer does so too."""
    if ctx.on_finish:
        ctx.on_finish()
