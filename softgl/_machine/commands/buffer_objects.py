"""Vertex and pixel buffer objects (sections 2.9 and 6.1.13)."""

from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._machine.client.data import BYTE, first, is_null, numbers, output, raw_bytes
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.names import DeletedName
from softgl._machine.state.objects import Buffer
from softgl._machine.state.store import State
from softgl._machine.state.variables import BUFFERS_BIT, VERTEX_ARRAY_BIT, Answer, Kind
from softgl._machine.state.vertex_variables import ArrayPointer
from softgl._pipeline import packets
from softgl._pipeline.geometry.batch import MOST_HELD
from softgl.errors import check_enum, check_sizes, invalid_operation, invalid_value

_BINDINGS = {
    GL.ARRAY_BUFFER: GL.ARRAY_BUFFER_BINDING,
    GL.ELEMENT_ARRAY_BUFFER: GL.ELEMENT_ARRAY_BUFFER_BINDING,
    GL.PIXEL_PACK_BUFFER: GL.PIXEL_PACK_BUFFER_BINDING,
    GL.PIXEL_UNPACK_BUFFER: GL.PIXEL_UNPACK_BUFFER_BINDING,
}
_USAGES = [usage + use for usage in (GL.STREAM_DRAW, GL.STATIC_DRAW, GL.DYNAMIC_DRAW) for use in range(3)]


def object_names(count: int, data: Any) -> list[int]:
    check_sizes(n=count)
    return numbers(data, np.dtype("u4"), count, "the array of names").tolist()


def _bound(ctx: Machine, target: int) -> Buffer:
    check_enum("target", target, _BINDINGS)
    buffer = ctx.state.buffers.get(ctx.state[_BINDINGS[target]])
    if buffer is None:
        raise invalid_operation("no buffer object is bound to the target")
    return buffer


@command("glGenBuffers", IMMEDIATE, batched=True)
def gen_buffers(ctx: Machine, n: int) -> Answer:
    """Return unused names for buffer objects."""
    return Answer(Kind.INTEGER, ctx.state.buffers.generate(n))


@command("glIsBuffer", IMMEDIATE, batched=True)
def is_buffer(ctx: Machine, buffer: int) -> bool:
    """Return whether a name is that of a buffer object."""
    return ctx.state.buffers.get(buffer) is not None


@command("glBindBuffer", IMMEDIATE, batched=True)
def bind_buffer(ctx: Machine, target: int, buffer: int) -> None:
    """Bind a buffer object, making it if it is new. While one is bound, the target's pointers are offsets into it."""
    check_enum("target", target, _BINDINGS)
    if buffer and not is_buffer(ctx, buffer):
        ctx.state.buffers[buffer] = Buffer()
    ctx.state.set(_BINDINGS[target], buffer)


def _leave_with_vertex_arrays(state: State, deleted: dict[int, Buffer]) -> None:
    """A vertex array object that is not bound goes on using a buffer that is deleted."""
    names = {name: DeletedName(name) for name in deleted}
    for name, buffer in deleted.items():
        names[name].stood_for = buffer
    for values in state.vertex_arrays:
        for key, value in values.items():
            if key == GL.ELEMENT_ARRAY_BUFFER_BINDING and value in names:
                values[key] = names[value]
            elif isinstance(value, ArrayPointer) and value.buffer_binding in names:
                values[key] = value._replace(buffer_binding=names[value.buffer_binding])


def _let_go(ctx: Machine, *buffers: Buffer) -> None:
    """Draws that wait keep the old bytes alive, so large ones must not pile up."""
    if ctx.borrows_buffers and any(len(buffer.data) > MOST_HELD for buffer in buffers):
        ctx.batch.dispatch()


@command("glDeleteBuffers", IMMEDIATE, batched=True)
def delete_buffers(ctx: Machine, n: int, buffers: Any) -> None:
    """Delete buffer objects, and unbind them."""
    state = ctx.state
    deleted = {name: buffer for name in object_names(n, buffers) if (buffer := state.buffers.delete(name))}
    _let_go(ctx, *deleted.values())
    state.touch(BUFFERS_BIT)
    _leave_with_vertex_arrays(state, deleted)
    for binding in _BINDINGS.values():
        if state[binding] in deleted:
            state.set(binding, 0)
    for key in (("array", attribute) for attribute in range(packets.ATTRIBUTES)):
        if key in state and state[key].buffer_binding in deleted:
            state.set(key, state[key]._replace(buffer_binding=0, data=None))


@command("glBufferData", IMMEDIATE, batched=True)
def buffer_data(ctx: Machine, target: int, size: int, data: Any, usage: int) -> None:
    """Give the bound buffer object `size` new bytes, copied from `data` unless that is None."""
    check_enum("target", target, _BINDINGS)
    check_sizes(size=size)
    check_enum("usage", usage, _USAGES)
    buffer = _bound(ctx, target)
    given = None if is_null(data) else first(raw_bytes(data), size, "data")
    contents = allocate((size,), BYTE)
    if given is not None:
        contents[:] = given
    _let_go(ctx, buffer)
    ctx.state.touch(VERTEX_ARRAY_BIT | BUFFERS_BIT)
    buffer.data, buffer.usage, buffer.access, buffer.mapped = contents, usage, GL.READ_WRITE, False


def _reclaim(ctx: Machine) -> None:
    """Call before a buffer object's bytes may change in place."""
    if ctx.borrows_buffers:
        ctx.flush()


def _part(ctx: Machine, target: int, offset: int, size: int) -> np.ndarray:
    buffer = _bound(ctx, target)
    check_sizes(offset=offset, size=size)
    if offset + size > len(buffer.data):
        raise invalid_value(f"offset + size is {offset + size}, but the buffer object has {len(buffer.data)} bytes")
    return buffer.bytes_from(offset)[:size]


@command("glBufferSubData", IMMEDIATE, batched=True)
def buffer_sub_data(ctx: Machine, target: int, offset: int, size: int, data: Any) -> None:
    """Replace some bytes of the bound buffer object."""
    part = _part(ctx, target, offset, size)
    if size:
        _reclaim(ctx)
        part[:] = first(raw_bytes(data), size, "data")


@command("glGetBufferSubData", IMMEDIATE, batched=True)
def get_buffer_sub_data(ctx: Machine, target: int, offset: int, size: int, data: Any) -> Any:
    """Return some bytes of the bound buffer object."""
    part = _part(ctx, target, offset, size)
    if is_null(data):
        return part.copy()
    dtype = data.dtype if isinstance(data, np.ndarray) else BYTE
    with output(data, dtype, lambda room: first(room.view(BYTE), size, "data")) as room:
        room[:] = part
    return data


@command("glMapBuffer", IMMEDIATE, batched=True)
def map_buffer(ctx: Machine, target: int, access: int) -> int:
    """Return the address of the bound buffer object's bytes. It holds until glUnmapBuffer."""
    check_enum("access", access, (GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE))
    buffer = _bound(ctx, target)
    if buffer.mapped:
        raise invalid_operation("the buffer object is already mapped")
    _reclaim(ctx)
    ctx.state.touch(VERTEX_ARRAY_BIT | BUFFERS_BIT)
    buffer.mapped, buffer.access = True, access
    return buffer.data.ctypes.data


@command("glUnmapBuffer", IMMEDIATE, batched=True)
def unmap_buffer(ctx: Machine, target: int) -> bool:
    """Give the bound buffer object back to GL after glMapBuffer."""
    buffer = _bound(ctx, target)
    if not buffer.mapped:
        raise invalid_operation("the buffer object is not mapped")
    buffer.mapped = False
    return True


@command("glGetBufferParameteriv", IMMEDIATE, batched=True)
def get_buffer_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the size, usage or access of the bound buffer object, or whether it is mapped."""
    names = GL.BUFFER_SIZE, GL.BUFFER_USAGE, GL.BUFFER_ACCESS, GL.BUFFER_MAPPED
    check_enum("pname", pname, names)
    buffer = _bound(ctx, target)
    return Answer(Kind.INTEGER, ((len(buffer.data), buffer.usage, buffer.access, buffer.mapped)[names.index(pname)],))


@command("glGetBufferPointerv", IMMEDIATE, batched=True)
def get_buffer_pointer(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the address at which the bound buffer object is mapped, or 0."""
    check_enum("pname", pname, (GL.BUFFER_MAP_POINTER,))
    buffer = _bound(ctx, target)
    return Answer(Kind.INTEGER, (buffer.data.ctypes.data if buffer.mapped else 0,))
