"""Drawing from vertex arrays (section 2.8). Every index is checked here, before a kernel reads through it."""

import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.structs import address
from softgl._machine.client.data import Address, first, flat, numbers, offset_of
from softgl._machine.commands.vertices import check_mode
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.objects import Buffer
from softgl._machine.state.store import State, derived
from softgl._machine.state.variables import BUFFERS_BIT, VERTEX_ARRAY_BIT
from softgl._machine.state.vertex_variables import ARRAY_KINDS, UNITS, ArrayKind, ArrayPointer
from softgl._pipeline import packets
from softgl._pipeline.geometry.arrays import Sources, VertexArray, draw_token, sources_of
from softgl._pipeline.geometry.reading import MOST_BORROWED
from softgl._pipeline.geometry.tokens import token
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl.errors import check_enum, check_sizes, invalid_value, short_buffer

_INDEX_TYPES = GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT
_KINDS = {kind.attribute: kind for kind in ARRAY_KINDS.values()}
_KINDS |= {packets.TEXCOORD + unit: _KINDS[packets.TEXCOORD] for unit in UNITS}
_ALWAYS_COPIED = 1 << 16  # bytes, however few of them are used: that costs less than drawing at once
Action = Callable[[], None]


def _elements(kind: ArrayKind, pointer: ArrayPointer, buffer: Buffer | None) -> VertexArray:
    dtype = NUMBER_TYPES[pointer.type]
    stride, memory, start = pointer.stride or pointer.size * dtype.itemsize, pointer.data, 0
    if pointer.buffer_binding:
        start = max(-(pointer.data // stride), 0)  # an offset may be negative, if the indices make up for it
        memory = buffer.bytes_from(0)[pointer.data + start * stride :] if buffer else None
    memory = b"" if memory is None else memory
    count = max((len(memory) - pointer.size * dtype.itemsize) // stride + 1, 0)
    elements = np.ndarray((count, pointer.size), dtype, memory, 0, (stride, dtype.itemsize))
    return VertexArray(elements, pointer.type, kind.normalized, start)


class _Supply(NamedTuple):
    arrays: dict[int, VertexArray]
    sources: Sources
    stride: int  # the sum of theirs
    in_buffers: bool  # all of them


def _supply_of(state: State, *pointers: tuple[int, ArrayPointer, Buffer | None]) -> _Supply:
    arrays = {attribute: _elements(_KINDS[attribute], pointer, buffer) for attribute, pointer, buffer in pointers}
    stride = sum(max(array.elements.strides[0], array.elements[:1].nbytes) for array in arrays.values())
    return _Supply(arrays, sources_of(arrays), stride, all(pointer.buffer_binding for _, pointer, _ in pointers))


# A program with many meshes in buffer objects comes back to the same pointers in every frame.
_supply_in_buffers = derived(BUFFERS_BIT)(_supply_of)


@derived(VERTEX_ARRAY_BIT)
def _supply(state: State) -> _Supply:
    """Programs enable arrays that they never set or use, and other GLs let them; but not those that always matter."""
    pointers = [
        (attribute, pointer, state.buffers.get(pointer.buffer_binding))
        for attribute in _KINDS
        if state["array enabled", attribute]
        and ((pointer := state["array", attribute]).data is not None or attribute in (packets.POSITION, packets.COLOR))
    ]
    return (_supply_in_buffers if all(buffer for _, _, buffer in pointers) else _supply_of)(state, *pointers)


def _check_indices(arrays: dict[int, VertexArray], lowest: int, highest: int) -> None:
    for attribute, array in arrays.items():
        if lowest < array.first or highest >= array.first + len(array.elements):
            index, name = lowest if lowest < array.first else highest, f"GL_{_KINDS[attribute].prefix}_ARRAY"
            raise short_buffer(f"index {index} lies outside {name}, which has {len(array.elements)} elements")


class _Call(NamedTuple):
    """One glDrawArrays or glDrawElements, checked."""

    elements: range | np.ndarray
    lowest: int
    highest: int

    def token(self, mode: int, sources: Sources, borrowed: bool) -> bytes:
        elements = self.elements
        indices = (0, 0) if isinstance(elements, range) else (address(elements), elements.itemsize)
        return draw_token(address(sources), *indices, self.lowest, self.highest, len(elements), mode, 0, borrowed)


def _checked(arrays: dict[int, VertexArray], elements: range | np.ndarray) -> _Call:
    if isinstance(elements, range):
        call = _Call(elements, elements[0], elements[-1])
    else:
        call = _Call(elements, int(np.minimum.reduce(elements)), int(np.maximum.reduce(elements)))
    _check_indices(arrays, call.lowest, call.highest)
    return call


def _recorded(ctx: Machine, mode: int, calls: list[_Call]) -> Action:
    """A display list gets its own copy of the part of each array that is used."""
    tokens, kept = b"", []
    for elements, lowest, highest in calls:
        used = {
            k: a._replace(elements=a.elements[lowest - a.first : highest - a.first + 1].copy(), first=lowest)
            for k, a in _supply(ctx.state).arrays.items()
        }
        call = _Call(elements if isinstance(elements, range) else elements.copy(), lowest, highest)
        sources = sources_of(used)
        tokens += call.token(mode, sources, False)
        kept.append((call, sources, used))
    return functools.partial(add_draws, ctx, tokens, kept)


def add_draws(ctx: Machine, tokens: bytes, kept: Any) -> None:
    ctx.prepare_primitives()
    ctx.batch.kept.append(kept)
    ctx.tokens += tokens


def _draw(ctx: Machine, mode: int, supply: _Supply, calls: list[_Call]) -> None:
    """The program may change its arrays as soon as this returns. A little is copied, and more is drawn at once."""
    arrays, sources, stride, in_buffers = supply
    submits, flushes, lent = False, False, [arrays, calls]
    for call in calls:
        count, span = len(call.elements), (call.highest - call.lowest + 1) * stride
        borrowed = span + 4 * count <= min(_ALWAYS_COPIED + 4 * stride * count, MOST_BORROWED)
        ctx.borrows_buffers |= not borrowed
        add_draws(ctx, call.token(mode, sources, borrowed), (sources, lent if borrowed else (arrays, call)))
        is_lasting = in_buffers and (isinstance(call.elements, range) or ctx.state[GL.ELEMENT_ARRAY_BUFFER_BINDING])
        submits, flushes = submits or borrowed, flushes or not (borrowed or is_lasting)
    if flushes:
        ctx.flush()
    elif submits:
        ctx.batch.submit()
        lent.clear()  # it may be far more than was copied


def _action(ctx: Machine, mode: int, parts: Sequence[range | np.ndarray]) -> Action:
    supply = _supply(ctx.state)
    arrays = supply.arrays
    calls = [_checked(arrays, elements) for elements in parts if len(elements) and packets.POSITION in arrays]
    return _recorded(ctx, mode, calls) if ctx.recorder else functools.partial(_draw, ctx, mode, supply, calls)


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
    arrays = _supply(ctx.state).arrays
    _check_indices(arrays, i, i)
    for attribute in sorted(arrays, reverse=True):  # the position goes last, as it makes the vertex
        array = arrays[attribute]
        scale, bias = array.scale_and_bias
        ctx.tokens += token(attribute, *(value * scale + bias for value in array.elements[i - array.first].tolist()))
