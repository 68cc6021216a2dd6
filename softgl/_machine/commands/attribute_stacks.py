"""Saving and restoring groups of state (section 6.1.14). Only variables that have ever been set need saving."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._machine.commands.framebuffer_bindings import choose_draw_buffer, choose_read_buffer
from softgl._machine.commands.vertex_array_objects import has_vertex_array, switch_vertex_array
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.fragment_variables import TEXTURE_BINDINGS
from softgl._machine.state.store import State
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.textures import Texture
from softgl._machine.state.variables import CLIENT, VERTEX_ARRAY_BIT
from softgl._machine.state.vertex_variables import VERTEX_ARRAY_OBJECT
from softgl._pipeline import limits
from softgl._pipeline.geometry.current import restore_token, save_token
from softgl.errors import GLError

_BINDINGS = {(name, unit): target for target, name in TEXTURE_BINDINGS.items() for unit in range(limits.TEXTURE_UNITS)}
# The framebuffers keep these too, so they are set through them, whether or not the state has noticed a change.
_CHOICES: dict[int, tuple[int, Callable[[State, int], None]]] = {
    GL.DRAW_BUFFER: (GL.COLOR_BUFFER_BIT, choose_draw_buffer),
    GL.READ_BUFFER: (GL.PIXEL_MODE_BIT, choose_read_buffer),
}
_OF_A_VERTEX_ARRAY = frozenset({GL.VERTEX_ARRAY_BINDING, *VERTEX_ARRAY_OBJECT})


class _Saved(NamedTuple):
    groups: int
    values: dict[Any, Any]
    textures: dict[Texture, dict[int, Any]]  # those bound, with their parameters


class _Members(NamedTuple):
    order: dict[Any, int]  # the keys of the stored variables, each with its place in the table
    slots: int  # a bit for each current value


@functools.lru_cache
def _members(groups: int) -> _Members:
    members = [variable for variable in VARIABLES.values() if variable.group & groups]
    order = {v.key: place for place, v in enumerate(members) if v.slot is None and v.key not in _CHOICES}
    return _Members(order, sum(1 << v.slot for v in members if v.slot is not None))


def _saved(state: State, stack: list[_Saved], groups: int) -> _Saved:
    if len(stack) == limits.ATTRIB_STACK_DEPTH:
        raise GLError(GL.STACK_OVERFLOW, f"the attribute stack is full, at {limits.ATTRIB_STACK_DEPTH}")
    values = {key: state[key] for key in _members(groups).order.keys() & state.originals.keys()}
    values.update((key, state[key]) for key, (group, _) in _CHOICES.items() if groups & group)
    textures = []
    if groups & GL.TEXTURE_BIT:
        textures = [state.bound_texture(_BINDINGS[key], key[1]) for key in _BINDINGS.keys() & values.keys()]
        textures += state.default_textures.values()
    return _Saved(groups, values, {texture: texture.parameters for texture in textures})


def _pop(state: State, saved: _Saved, lost: frozenset[Any] = frozenset()) -> None:
    order, originals, values = _members(saved.groups).order, state.originals, saved.values
    wanted = {key: values.get(key, originals[key]) for key in (order.keys() & originals.keys()) - lost}
    for key in sorted([key for key, value in wanted.items() if state[key] is not value], key=order.__getitem__):
        state.set(key, wanted[key])
    for key, (_, choose) in _CHOICES.items():
        if key in values and state[key] != values[key]:
            choose(state, values[key])
    for texture, parameters in saved.textures.items():
        if texture.name and state.textures.get(texture.name) is not texture:  # it has been deleted since
            for key, target in _BINDINGS.items():
                if target == texture.target and state[key] == texture.name:
                    state.set(key, 0)
        elif texture.parameters is not parameters:
            state.touch(GL.TEXTURE_BIT)
            texture.set_parameters(parameters)


def _top(stack: list[_Saved]) -> _Saved:
    if not stack:
        raise GLError(GL.STACK_UNDERFLOW, "no attributes have been pushed")
    return stack[-1]  # it is taken off last, so that a pop that is interrupted can be made again


@command("glPushAttrib", batched=True)
def push_attrib(ctx: Machine, mask: int) -> None:
    """Save the groups of state that GL_ENABLE_BIT, GL_PIXEL_MODE_BIT and their kin name."""
    state = ctx.state
    ctx.settle_raster_position()
    saved = _saved(state, state.attribute_stack, mask)
    if _members(mask).slots:
        ctx.limit_tokens()
        state.track_color()
        ctx.tokens += save_token(0, len(state.attribute_stack))
    state.attribute_stack.append(saved)


@command("glPopAttrib", batched=True)
def pop_attrib(ctx: Machine) -> None:
    """Restore the state that glPushAttrib last saved."""
    state = ctx.state
    ctx.settle_raster_position()
    saved = _top(state.attribute_stack)
    _pop(state, saved)
    if slots := _members(saved.groups).slots:  # last, as a change above may have tracked the colour
        ctx.tokens += restore_token(slots, len(state.attribute_stack) - 1)
    state.attribute_stack.pop()


@command("glPushClientAttrib", IMMEDIATE, batched=True)
def push_client_attrib(ctx: Machine, mask: int) -> None:
    """Save the pixel storage modes, the vertex arrays, or both."""
    stack = ctx.state.client_attribute_stack
    stack.append(_saved(ctx.state, stack, mask << CLIENT))


@command("glPopClientAttrib", IMMEDIATE, batched=True)
def pop_client_attrib(ctx: Machine) -> None:
    """Restore the state that glPushClientAttrib last saved. That of a deleted vertex array object is lost."""
    state = ctx.state
    saved = _top(state.client_attribute_stack)
    name, lost = saved.values.get(GL.VERTEX_ARRAY_BINDING, 0), frozenset[Any]()
    if not has_vertex_array(state, name):
        lost = _OF_A_VERTEX_ARRAY
    elif saved.groups & VERTEX_ARRAY_BIT:
        switch_vertex_array(state, name)
    _pop(state, saved, lost)
    state.client_attribute_stack.pop()
