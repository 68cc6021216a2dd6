"""Saying where vertex arrays are, and which are used (section 2.8)."""

from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.data import BYTE, flat, is_null, offset_of, raw_bytes
from softgl._machine.commands.vertices import texture_unit
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import Answer, Kind
from softgl._machine.state.vertex_variables import ARRAY_KINDS, ArrayPointer
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl.errors import check_enum, check_sizes, constants, invalid_enum, invalid_operation, invalid_value

_NEEDS_BUFFER = "a vertex array object is bound, so the array must lie in a buffer object"


def _set_pointer(ctx: Machine, array: int, size: int, type: int, stride: int, data: Any) -> Any:
    kind = ARRAY_KINDS[array]
    check_sizes(stride=stride)
    if size not in kind.sizes:
        raise invalid_value(f"size must be {' or '.join(map(str, kind.sizes))}, not {size}")
    check_enum("type", type, kind.types)
    if buffer := ctx.state[GL.ARRAY_BUFFER_BINDING]:
        memory: Any = offset_of(data)
    elif ctx.state[GL.VERTEX_ARRAY_BINDING] and not is_null(data):
        raise invalid_operation(_NEEDS_BUFFER)
    else:
        memory = None if is_null(data) else flat(data, NUMBER_TYPES[type]).view(BYTE)
    ctx.state.set(("array", ctx.state.array_attribute(kind)), ArrayPointer(size, type, stride, buffer, memory))
    return data


@command("glVertexPointer", IMMEDIATE, batched=True)
def vertex_pointer(ctx: Machine, size: int, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of positions is. A contiguous array of that type is referred to; any other is copied."""
    return _set_pointer(ctx, GL.VERTEX_ARRAY, size, type, stride, pointer)


@command("glColorPointer", IMMEDIATE, batched=True)
def color_pointer(ctx: Machine, size: int, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of colours is."""
    return _set_pointer(ctx, GL.COLOR_ARRAY, size, type, stride, pointer)


@command("glSecondaryColorPointer", IMMEDIATE, batched=True)
def secondary_color_pointer(ctx: Machine, size: int, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of secondary colours is."""
    return _set_pointer(ctx, GL.SECONDARY_COLOR_ARRAY, size, type, stride, pointer)


@command("glTexCoordPointer", IMMEDIATE, batched=True)
def tex_coord_pointer(ctx: Machine, size: int, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of texture coordinates is, for the unit that glClientActiveTexture chose."""
    return _set_pointer(ctx, GL.TEXTURE_COORD_ARRAY, size, type, stride, pointer)


@command("glNormalPointer", IMMEDIATE, batched=True)
def normal_pointer(ctx: Machine, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of normals is."""
    return _set_pointer(ctx, GL.NORMAL_ARRAY, 3, type, stride, pointer)


@command("glIndexPointer", IMMEDIATE, batched=True)
def index_pointer(ctx: Machine, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of colour indices is."""
    return _set_pointer(ctx, GL.INDEX_ARRAY, 1, type, stride, pointer)


@command("glFogCoordPointer", IMMEDIATE, batched=True)
def fog_coord_pointer(ctx: Machine, type: int, stride: int, pointer: Any) -> Any:
    """Say where the array of fog coordinates is."""
    return _set_pointer(ctx, GL.FOG_COORD_ARRAY, 1, type, stride, pointer)


@command("glEdgeFlagPointer", IMMEDIATE, batched=True)
def edge_flag_pointer(ctx: Machine, stride: int, pointer: Any) -> Any:
    """Say where the array of edge flags is."""
    return _set_pointer(ctx, GL.EDGE_FLAG_ARRAY, 1, GL.UNSIGNED_BYTE, stride, pointer)


def switch_array(ctx: Machine, array: int, enabled: bool) -> None:
    check_enum("array", array, ARRAY_KINDS)
    ctx.state.set(("array enabled", ctx.state.array_attribute(ARRAY_KINDS[array])), enabled)


@command("glEnableClientState", IMMEDIATE, batched=True)
def enable_client_state(ctx: Machine, array: int) -> None:
    """Use a vertex array, such as GL_VERTEX_ARRAY or GL_COLOR_ARRAY, in later draws."""
    switch_array(ctx, array, True)


@command("glDisableClientState", IMMEDIATE, batched=True)
def disable_client_state(ctx: Machine, array: int) -> None:
    """Stop using a vertex array."""
    switch_array(ctx, array, False)


@command("glClientActiveTexture", IMMEDIATE, batched=True)
def client_active_texture(ctx: Machine, texture: int) -> None:
    """Choose the texture unit whose coordinate array later commands affect."""
    ctx.state.set(GL.CLIENT_ACTIVE_TEXTURE, GL.TEXTURE0 + texture_unit(texture))


# Table 2.5 is spelt out by the names: in GL_T2F_C4UB_V3F, each part gives an array, its size and its type.
_INTERLEAVED = {
    value: [(part[0], int(part[1]), GL.FLOAT if part[2:] == "F" else GL.UNSIGNED_BYTE) for part in name.split("_")[1:]]
    for name, value in constants().items()
    if GL.V2F <= value <= GL.T4F_C4F_N3F_V4F
}
_LETTERS = {"T": GL.TEXTURE_COORD_ARRAY, "C": GL.COLOR_ARRAY, "N": GL.NORMAL_ARRAY, "V": GL.VERTEX_ARRAY}


@command("glInterleavedArrays", IMMEDIATE, batched=True)
def interleaved_arrays(ctx: Machine, format: int, stride: int, pointer: Any) -> None:
    """Point and enable several arrays at once, from records such as GL_N3F_V3F, and disable the others."""
    check_sizes(stride=stride)
    check_enum("format", format, _INTERLEAVED)
    parts, bound = _INTERLEAVED[format], ctx.state[GL.ARRAY_BUFFER_BINDING]
    if bound or is_null(pointer):
        start = offset_of(pointer)
    elif ctx.state[GL.VERTEX_ARRAY_BINDING]:
        raise invalid_operation(_NEEDS_BUFFER)
    else:
        is_real = isinstance(pointer, np.ndarray) and pointer.dtype.kind in "fi" and pointer.itemsize == 8
        memory = raw_bytes(flat(pointer, NUMBER_TYPES[GL.FLOAT]) if is_real else pointer)
    for array in ARRAY_KINDS:
        switch_array(ctx, array, False)
    offset, stride = 0, stride or sum(size * NUMBER_TYPES[type].itemsize for _, size, type in parts)
    for letter, size, type in parts:
        data = start + offset if bound else None if is_null(pointer) else memory[offset:].data
        _set_pointer(ctx, _LETTERS[letter], size, type, stride, data)
        switch_array(ctx, _LETTERS[letter], True)
        offset += size * NUMBER_TYPES[type].itemsize


_POINTERS = {kind.enum("_POINTER"): kind for kind in ARRAY_KINDS.values()}


@command("glGetPointerv", IMMEDIATE, batched=True)
def get_pointer(ctx: Machine, pname: int) -> Answer:
    """Return the address, or the offset in its buffer object, of a vertex array or the selection or feedback buffer."""
    state = ctx.state
    if pname in _POINTERS:
        data = state["array", state.array_attribute(_POINTERS[pname])].data
    elif pname in (GL.SELECTION_BUFFER_POINTER, GL.FEEDBACK_BUFFER_POINTER):
        data = (state.selection if pname == GL.SELECTION_BUFFER_POINTER else state.feedback).buffer
    else:
        raise invalid_enum("pname", pname)
    return Answer(Kind.INTEGER, (data.ctypes.data if isinstance(data, np.ndarray) else data or 0,))
