"""Drawing from vertex arrays (section 2.8). Every index is checked here, before a kernel reads through it."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.structs import address
from softgl._machine.client.data import Address, first, flat, numbers, offset_of
from softgl._machine.commands.vertices import check_mode
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.store import State, derived
from softgl._machine.state.variables import VERTEX_ARRAY_BIT
from softgl._machine.state.vertex_variables import ARRAY_KINDS, UNITS, ArrayKind, ArrayPointer
from softgl._pipeline import packets
from softgl._pipeline.geometry.arrays import Draw, Sources, VertexArray, sources_of
from softgl._pipeline.geometry.tokens import DRAW, DRAW_TOKEN, token
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl.errors import check_enum, check_sizes, invalid_value, short_buffer

_INDEX_TYPES = GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT
_KINDS = {kind.attribute: kind for kind in ARRAY_KINDS.values()}
_KINDS |= {packets.TEXCOORD + unit: _KINDS[packets.TEXCOORD] for unit in UNITS}
Action = Callable[[], None]


def _elements(state: State, kind: ArrayKind, pointer: ArrayPointer) -> VertexArray:
    dtype = NUMBER_TYPES[pointer.type]
    stride, memory, start = pointer.stride or pointer.size * dtype.itemsize, pointer.data, 0
    if pointer.buffer_binding:
        buffer = state.buffers.get(pointer.buffer_binding)
        start = max(-(pointer.data // stride), 0)  # an offset may be negative, if the indices make up for it
        memory = buffer.bytes_from(0)[pointer.data + start * stride :] if buffer else None
    memory = b"" if memory is None else memory
    count = max((len(memory) - pointer.size * dtype.itemsize) // stride + 1, 0)
    elements = np.ndarray((count, pointer.size), dtype, memory, 0, (stride, dtype.itemsize))
    return VertexArray(elements, pointer.type, kind.normalized, start)


@derived(VERTEX_ARRAY_BIT)
def _enabled_arrays(state: State) -> dict[int, VertexArray]:
    """Programs enable arrays that they never set or use, and other GLs let them; but not those that always matter."""
    return {
        attribute: _elements(state, kind, state["array", attribute])
        for attribute, kind in _KINDS.items()
        if state["array enabled", attribute]
        and (state["array", attribute].data is not None or attribute in (packets.POSITION, packets.COLOR))
    }


@derived(VERTEX_ARRAY_BIT)
def _sources(state: State) -> Sources:
    return sources_of(_enabled_arrays(state))


def _check_indices(arrays: dict[int, VertexArray], lowest: int, highest: int) -> None:
    for attribute, array in arrays.items():
        if lowest < array.first or highest >= array.first + len(array.elements):
            index, name = lowest if lowest < array.first else highest, f"GL_{_KINDS[attribute].prefix}_ARRAY"
            raise short_buffer(f"index {index} lies outside {name}, which has {len(array.elements)} elements")


def _resolve(ctx: Machine, mode: int, elements: range | np.ndarray) -> Draw | None:
    """A display list gets its own copy of the part of each array that is used."""
    arrays = _enabled_arrays(ctx.state)
    if packets.POSITION not in arrays or not len(elements):
        return None
    draw = Draw(mode=mode, count=len(elements))
    if isinstance(elements, range):
        draw.first, lowest, highest = elements[0], elements[0], elements[-1]
    else:
        draw.elements = elements = elements.copy() if ctx.recorder else elements
        draw.indices, draw.index_size, highest = address(elements), elements.itemsize, int(elements.max())
        lowest = int(elements.min()) if ctx.recorder or any(array.first for array in arrays.values()) else 0
    _check_indices(arrays, lowest, highest)
    if not ctx.recorder:
        draw.point("sources", _sources(ctx.state))
        return draw
    used = {
        k: a._replace(elements=a.elements[lowest - a.first : highest - a.first + 1].copy(), first=lowest)
        for k, a in arrays.items()
    }
    draw.point("sources", sources_of(used))
    return draw


def _draw(ctx: Machine, draws: list[Draw], borrowed: bool) -> None:
    if draws:
        ctx.prepare_primitives()
        for draw in draws:
            ctx.tokens += DRAW_TOKEN.pack(DRAW, address(draw))
        if borrowed:  # the program may change its arrays as soon as this returns
            ctx.batch.submit()


def _action(ctx: Machine, mode: int, parts: Sequence[range | np.ndarray]) -> Action:
    draws = [draw for elements in parts if (draw := _resolve(ctx, mode, elements)) is not None]
    return functools.partial(_draw, ctx, draws, not ctx.recorder)


def _indices(ctx: Machine, count: int, type: int, data: Any) -> np.ndarray:
    dtype = NUMBER_TYPES[type]
    if not count:
        return np.zeros(0, dtype)
    if buffer := ctx.state.buffers.get(ctx.state[GL.ELEMENT_ARRAY_BUFFER_BINDING]):
        data = buffer.bytes_from(offset_of(data)).data
    return first(flat(data, dtype), count, "indices")


@command("glDrawArrays", SPLIT, batched=True)
def draw_arrays(ctx: Machine, mode: int, first: int, count: int) -> Action:
    """Draw primitives from consecutive elements of the enabled arrays."""
    check_mode(mode)
    check_sizes(first=first, count=count)
    return _action(ctx, mode, [range(first, first + count)])


@command("glDrawElements", SPLIT, batched=True)
def draw_elements(ctx: Machine, mode: int, count: int, type: int, indices: Any) -> Action:
    """Draw primitives from the elements of the enabled arrays that `indices` lists."""
    check_mode(mode)
    check_sizes(count=count)
    check_enum("type", type, _INDEX_TYPES)
    return _action(ctx, mode, [_indices(ctx, count, type, indices)])


@command("glDrawRangeElements", SPLIT, batched=True)
def draw_range_elements(ctx: Machine, mode: int, start: int, end: int, count: int, type: int, indices: Any) -> Action:
    """As glDrawElements, with a promise about the range of the indices, which softgl does not need."""
    if end < start:
        raise invalid_value("end must not be less than start")
    return draw_elements(ctx, mode, count, type, indices)


def _counts(data: Any, drawcount: int, argument: str) -> list[int]:
    check_sizes(drawcount=drawcount)
    counts = numbers(data, NUMBER_TYPES[GL.INT], drawcount, argument).tolist()
    check_sizes(**{argument: min(counts, default=0)})
    return counts


@command("glMultiDrawArrays", SPLIT, batched=True)
def multi_draw_arrays(ctx: Machine, mode: int, first: Any, count: Any, drawcount: int) -> Action:
    """Do glDrawArrays once for each entry of `first` and `count`."""
    check_mode(mode)
    runs = zip(_counts(first, drawcount, "first"), _counts(count, drawcount, "count"), strict=True)
    return _action(ctx, mode, [range(start, start + length) for start, length in runs])


@command("glMultiDrawElements", SPLIT, batched=True)
def multi_draw_elements(ctx: Machine, mode: int, count: Any, type: int, indices: Any, drawcount: int) -> Action:
    """Do glDrawElements once for each entry of `count`. `indices` holds an array, or an offset, for each."""
    check_mode(mode)
    check_enum("type", type, _INDEX_TYPES)
    counts = _counts(count, drawcount, "count")
    if isinstance(indices, Address):
        indices = [Address(place) for place in numbers(indices, np.dtype(np.intp), drawcount, "indices").tolist()]
    if drawcount and len(indices) < drawcount:
        raise short_buffer(f"indices holds {len(indices)} arrays, but {drawcount} are needed")
    return _action(ctx, mode, [_indices(ctx, length, type, indices[i]) for i, length in enumerate(counts)])


@command("glArrayElement", SPLIT, in_begin=True, batched=True)
def array_element(ctx: Machine, i: int) -> None:
    """Give the vertex, colour and so on that element `i` of each enabled array holds."""
    check_sizes(i=i)
    arrays = _enabled_arrays(ctx.state)
    _check_indices(arrays, i, i)
    for attribute in sorted(arrays, reverse=True):  # the position goes last, as it makes the vertex
        array = arrays[attribute]
        scale, bias = array.scale_and_bias
        ctx.tokens += token(attribute, *(value * scale + bias for value in array.elements[i - array.first].tolist()))
