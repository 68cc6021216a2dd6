"""Vertex array objects (ARB_vertex_array_object): named sets of the state that says where the arrays are."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.buffer_objects import object_names
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.interrupts import carried_through
from softgl._machine.state.store import State
from softgl._machine.state.variables import Answer, Kind
from softgl._machine.state.vertex_variables import VERTEX_ARRAY_OBJECT
from softgl.errors import invalid_operation


def has_vertex_array(state: State, name: int) -> bool:
    return not name or name in state.vertex_arrays


def switch_vertex_array(state: State, name: int) -> None:
    """The bound object's values live in the state, and the others' in the table. The default object is named 0."""
    bound = state[GL.VERTEX_ARRAY_BINDING]
    if name != bound:
        state.vertex_arrays[bound] = {key: state[key] for key in VERTEX_ARRAY_OBJECT}
        _load(state, name)


@carried_through
def _load(state: State, name: int) -> None:
    values = state.vertex_arrays[name] = state.vertex_arrays.get(name) or VERTEX_ARRAY_OBJECT
    for key, value in values.items():
        if state[key] is not value:
            state.set(key, value)
    state.set(GL.VERTEX_ARRAY_BINDING, name)


@command("glGenVertexArrays", IMMEDIATE, batched=True)
def gen_vertex_arrays(ctx: Machine, n: int) -> Answer:
    """Return unused names for vertex array objects."""
    return Answer(Kind.INTEGER, ctx.state.vertex_arrays.generate(n))


@command("glIsVertexArray", IMMEDIATE, batched=True)
def is_vertex_array(ctx: Machine, array: int) -> bool:
    """Return whether a name is that of a vertex array object. It becomes one when first bound."""
    return bool(array and ctx.state.vertex_arrays.get(array))


@command("glBindVertexArray", IMMEDIATE, batched=True)
def bind_vertex_array(ctx: Machine, array: int) -> None:
    """Choose the object that holds the arrays' pointers and enables, and the element buffer's binding."""
    if not has_vertex_array(ctx.state, array):
        raise invalid_operation(f"{array} is not a name that glGenVertexArrays gave")
    switch_vertex_array(ctx.state, array)


@command("glDeleteVertexArrays", IMMEDIATE, batched=True)
def delete_vertex_arrays(ctx: Machine, n: int, arrays: Any) -> None:
    """Delete vertex array objects. If one is bound, the default object takes its place."""
    for name in filter(None, object_names(n, arrays)):
        if name == ctx.state[GL.VERTEX_ARRAY_BINDING]:
            switch_vertex_array(ctx.state, 0)
        ctx.state.vertex_arrays.delete(name)
