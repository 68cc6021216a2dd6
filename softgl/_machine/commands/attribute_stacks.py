"""Saving and restoring groups of state (section 6.1.14)."""

import functools
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.commands.framebuffer_bindings import choose_draw_buffer, choose_read_buffer
from softgl._machine.commands.vertex_array_objects import has_vertex_array, switch_vertex_array
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.fragment_variables import TEXTURE_TARGETS
from softgl._machine.state.store import State
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.textures import Texture
from softgl._machine.state.variables import CLIENT
from softgl._machine.state.vertex_variables import UNITS, VERTEX_ARRAY_OBJECT
from softgl._pipeline import limits
from softgl.errors import GLError

# These live in an object too. The binding comes first in its group, so the arrays go back into the right one.
_CHOOSERS = {
    GL.DRAW_BUFFER: choose_draw_buffer,
    GL.READ_BUFFER: choose_read_buffer,
    GL.VERTEX_ARRAY_BINDING: switch_vertex_array,
}
_OF_A_VERTEX_ARRAY = {GL.VERTEX_ARRAY_BINDING, *VERTEX_ARRAY_OBJECT}


class _Saved(NamedTuple):
    values: dict[Any, Any]
    slots: list[int]
    current_values: np.ndarray
    textures: dict[tuple[int, int], tuple[Texture, dict[int, Any]]]  # those bound, with their parameters


@functools.lru_cache
def _members(groups: int) -> tuple[list[Any], list[int]]:
    """The keys of the groups' stored variables, and the slots of their current values."""
    members = [variable for variable in VARIABLES.values() if variable.group & groups]
    return [v.key for v in members if v.slot is None], [v.slot for v in members if v.slot is not None]


def _push(state: State, stack: list[_Saved], groups: int) -> None:
    if len(stack) == limits.ATTRIB_STACK_DEPTH:
        raise GLError(GL.STACK_OVERFLOW, f"the attribute stack is full, at {limits.ATTRIB_STACK_DEPTH}")
    keys, slots = _members(groups)
    places = [(target, unit) for target in TEXTURE_TARGETS for unit in UNITS] if groups & GL.TEXTURE_BIT else []
    textures = {place: (texture := state.bound_texture(*place), texture.parameters) for place in places}
    stack.append(_Saved({key: state[key] for key in keys}, slots, state.current_values[slots], textures))


def _pop(state: State, stack: list[_Saved]) -> None:
    if not stack:
        raise GLError(GL.STACK_UNDERFLOW, "no attributes have been pushed")
    saved = stack.pop()
    if not has_vertex_array(state, saved.values.get(GL.VERTEX_ARRAY_BINDING, 0)):  # it has been deleted since
        saved = saved._replace(values={k: v for k, v in saved.values.items() if k not in _OF_A_VERTEX_ARRAY})
    for key, value in saved.values.items():
        if state[key] is not value:  # most are, and this is the quickest way past them
            _CHOOSERS[key](state, value) if key in _CHOOSERS else state.set(key, value)
    for (target, unit), (texture, parameters) in saved.textures.items():
        if texture.name and state.textures.get(texture.name) is not texture:  # it has been deleted since
            state.set((TEXTURE_TARGETS[target], unit), 0)
        elif texture.parameters is not parameters:
            state.touch(GL.TEXTURE_BIT)
            texture.set_parameters(parameters)
    state.current_values[saved.slots] = saved.current_values  # last, as each flush above may track the colour


@command("glPushAttrib")
def push_attrib(ctx: Machine, mask: int) -> None:
    """Save the groups of state that GL_ENABLE_BIT, GL_PIXEL_MODE_BIT and their kin name."""
    _push(ctx.state, ctx.state.attribute_stack, mask)


@command("glPopAttrib")
def pop_attrib(ctx: Machine) -> None:
    """Restore the state that glPushAttrib last saved."""
    _pop(ctx.state, ctx.state.attribute_stack)


@command("glPushClientAttrib", IMMEDIATE, batched=True)
def push_client_attrib(ctx: Machine, mask: int) -> None:
    """Save the pixel storage modes, the vertex arrays, or both."""
    _push(ctx.state, ctx.state.client_attribute_stack, mask << CLIENT)


@command("glPopClientAttrib", IMMEDIATE, batched=True)
def pop_client_attrib(ctx: Machine) -> None:
    """Restore the state that glPushClientAttrib last saved."""
    _pop(ctx.state, ctx.state.client_attribute_stack)
