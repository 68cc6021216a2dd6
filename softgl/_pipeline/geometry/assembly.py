"""Turning a piece of work into primitives, on whichever thread takes it.

Vertices are placed first. Only those of elements that survive culling are then lit and given their other attributes.
"""

from typing import Annotated

import numpy as np

from softgl._jit.access import lane_of, local_copy, take
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.convert import bits_of, ints, lane_index
from softgl._jit.lanes import LANES, LEAST, greatest, least, maximum, minimum
from softgl._jit.maths import clamp
from softgl._jit.memory import address_of, load, load_groups, store, view
from softgl._jit.scattered import lowest_bit
from softgl._jit.stages import Program, run
from softgl._jit.structs import Array, Byte, Int32, Ints, Reference, Struct, address, struct
from softgl._pipeline.geometry.arrays import Draw, fetch
from softgl._pipeline.geometry.culling import survivors
from softgl._pipeline.geometry.current import MODELVIEW, PROJECTION, Current
from softgl._pipeline.geometry.pieces import MOST_POSITIONS, Piece, VertexPlan
from softgl._pipeline.geometry.setup import Setup, set_up
from softgl._pipeline.geometry.tokens import Values
from softgl._pipeline.geometry.topology import HELD, Element, connect
from softgl._pipeline.geometry.transform import load_matrices, load_normal_matrix
from softgl._pipeline.geometry.vertices import Shared, VertexPacket
from softgl._pipeline.packets import ATTRIBUTES

_CAPACITY = MOST_POSITIONS + 2 * LANES
_REMEMBERED = 1 << 12  # indices, by their low bits, whose vertex may be used again
_TOGETHER = 8  # packets that go through a stage together


@struct
class Assembler(Struct):
    """One thread's memory for geometry."""

    packets: Annotated[Array, VertexPacket, _CAPACITY // LANES]
    setup: Setup
    shared: Shared
    numbers: Annotated[Array, Int32, _CAPACITY]  # by position: its vertex
    indices: Annotated[Array, Int32, _CAPACITY]  # by vertex: its element of the arrays, unsigned
    remembered: Annotated[Array, Int32, _REMEMBERED]
    elements: Annotated[Array, Element, _CAPACITY]
    kept: Annotated[Array, Int32, _CAPACITY]
    seen: Annotated[Array, Byte, _CAPACITY // LANES]  # by packet


@inline
def _index_at(draw: Draw, position: int) -> int:
    if not draw.index_size:
        return draw.lowest + position
    if draw.index_size == 4:
        index = view(draw.indices, np.uint32)[position]
    else:
        index = (
            view(draw.indices, np.uint16)[position] if draw.index_size == 2 else view(draw.indices, np.uint8)[position]
        )
    return min(max(index, draw.lowest), draw.highest)


@inline
def _indices_at(draw: Draw, position: int) -> Ints:
    """As _index_at, for 16 positions."""
    if draw.index_size == 4:
        indices = load(view(draw.indices, np.int32) + position)
    elif draw.index_size == 2:
        indices = load_groups(view(draw.indices, np.uint16) + position, 1)[0]
    else:
        indices = load_groups(view(draw.indices, np.uint8) + position, 1)[0]
    return clamp(indices ^ LEAST, draw.lowest + LEAST, draw.highest + LEAST) ^ LEAST


@inline
def _share_by_range(a: Assembler, length: int) -> int:
    """Most meshes use neighbouring indices, so their whole range can be taken. Returns 0 for those that do not."""
    low = high = ints(a.numbers[0] ^ LEAST)
    store(a.numbers + length, ints(a.numbers[0]))
    for i in range(0, length, LANES):
        low, high = minimum(low, load(a.numbers + i) ^ LEAST), maximum(high, load(a.numbers + i) ^ LEAST)
    first, last = int(least(low)) - LEAST, int(greatest(high)) - LEAST
    count = last - first + 1
    if count > length:
        return 0
    for i in range(0, length, LANES):
        store(a.numbers + i, load(a.numbers + i) - first)
    for i in range(0, count, LANES):
        store(a.indices + i, lane_index() + (first + i))
    return count


@inline
def _share_by_memory(a: Assembler, length: int) -> int:
    count = 0
    for i in range(length):
        index = a.numbers[i]
        earlier = a.remembered[index & _REMEMBERED - 1]
        number = earlier if (a.indices[earlier] == index) & (earlier < count) else count
        a.indices[count] = index
        a.numbers[i], a.remembered[index & _REMEMBERED - 1], count = number, number, count + (number == count)
    return count


@inline
def _list_vertices(a: Assembler, piece: Piece, origin: int) -> int:
    """Give a vertex to each position from `origin` on, sharing one among those of an index. Returns how many."""
    draw, indices, count = local_copy(piece.draw), a.indices, piece.stop - origin
    first = _index_at(draw, max(piece.runs[0].start, 0) if origin < piece.start else origin)
    if draw.index_size:
        a.numbers[0], numbers, whole = first, a.numbers + 0, 1 + (count - 1 & -LANES)
        for i in range(1, whole, LANES):
            store(numbers + i, _indices_at(draw, origin + i))
        for i in range(whole, count):
            numbers[i] = _index_at(draw, origin + i)
        count = _share_by_range(a, count) or _share_by_memory(a, count)
    else:
        indices[0], a.numbers[0] = first, 0
        for i in range(1, count):
            indices[i], a.numbers[i] = draw.lowest + origin + i, i
    for i in range(count, count + LANES):
        indices[i] = indices[count - 1]
    return count


@inline
def _list_elements(a: Assembler, piece: Piece, origin: int) -> int:
    count = 0
    for part in take(piece.runs, _CAPACITY):  # each has a position of its own
        start, stop, first = (
            max(part.start, piece.start),
            min(part.stop, piece.stop),
            a.numbers[max(part.start - origin, 0)],
        )
        numbers, ends = a.numbers + (part.start - origin), part.stop <= piece.stop
        count += connect(part.mode, numbers, first, start - part.start, stop - part.start, ends, a.elements + count)
        if part.stop >= piece.stop:
            break
    return count


@subroutine
def _run(a: Assembler, piece: Piece, program: Program, first: int, count: int, slots: tuple[int, int]) -> None:
    """Fetch a range of the plan's slots for some packets, and run a program on them."""
    draw, plan = piece.draw, piece.plan.vertices
    for number in range(first, first + count):
        packet, indices = a.packets[number], view(address_of(a.indices + number * LANES), np.uint32)
        roomy = draw.borrowed or (not bits_of((load(indices) ^ LEAST) > draw.highest - 3 + LEAST) and draw.highest >= 3)
        packet.shared = a.shared
        for i in range(slots[0], slots[1]):
            slot = plan.slots[i]
            if draw.sources.slots[slot].size:
                fetch(draw.sources.slots[slot], piece.starts[slot], indices, roomy, packet, slot)
            else:
                for c in range(4):
                    packet.attributes[slot][c] = piece.values.slots[slot][c]
    run(program, a.packets + first, count)


@inline
def _cull(a: Assembler, piece: Piece, count: int) -> int:
    kept = 0
    for first in range(0, count, LANES):
        waiting = survivors(piece.plan, a.packets[0], a.elements + first, count - first)
        while waiting:
            number, waiting = first + lowest_bit(waiting), waiting & waiting - 1
            corners, a.kept[kept], kept = a.elements[number].corners, number, kept + 1
            a.seen[corners[0] >> 4] = a.seen[corners[1] >> 4] = a.seen[corners[2] >> 4] = True
    return kept


@inline
def _shade_seen(a: Assembler, piece: Piece, packets: int) -> None:
    plan, waiting = piece.plan.vertices, 0
    if plan.needs_normals:
        load_normal_matrix(a.shared, piece.modelview.m + 0)
    for number in range(packets + 1):
        seen, a.seen[number] = a.seen[number], False
        if waiting == _TOGETHER or (waiting and not seen):
            _run(a, piece, plan.shading, number - waiting, waiting, (1, plan.slot_counts[piece.materials_vary]))
            waiting = 0
        waiting += seen


@kernel
def assemble(a: Assembler, piece: Piece) -> None:
    """Add the piece's primitives to a.setup.group."""
    origin = piece.start - HELD if piece.runs[0].start < piece.start else piece.start
    packets, elements = -(-_list_vertices(a, piece, origin) // LANES), _list_elements(a, piece, origin)
    a.shared.values, a.shared.materials_vary = piece.values, piece.materials_vary
    load_matrices(a.shared, piece.modelview.m + 0, piece.projection.m + 0, piece.plan.vertices.rounds_matrices)
    for first in range(0, packets, _TOGETHER):
        _run(a, piece, piece.plan.vertices.placing, first, min(packets - first, _TOGETHER), (0, 1))
    kept, plan = _cull(a, piece, elements), local_copy(piece.plan)
    if kept:
        _shade_seen(a, piece, packets)
    for i in range(kept):
        set_up(a.setup, plan, a.packets + 0, a.elements[a.kept[i]])


@struct
class LoneVertex(Struct):
    packet: VertexPacket
    shared: Shared
    plan: Annotated[Reference, VertexPlan]
    current: Annotated[Reference, Current]
    values: Annotated[Reference, Values]  # its attributes, before and after


@kernel
def _process_lone_vertex(job: LoneVertex) -> None:
    packet, matrices, slots = job.packet, job.current.matrices, job.values.slots
    packet.shared, job.shared.values = job.shared, job.values
    load_matrices(job.shared, matrices[MODELVIEW].m + 0, matrices[PROJECTION].m + 0, job.plan.rounds_matrices)
    load_normal_matrix(job.shared, matrices[MODELVIEW].m + 0)
    for slot in range(ATTRIBUTES):
        for c in range(4):
            packet.attributes[slot][c] = slots[slot][c]
    run(job.plan.placing, packet, 1), run(job.plan.shading, packet, 1)
    for slot in range(ATTRIBUTES):
        for c in range(4):
            slots[slot][c] = lane_of(packet, 0).attributes[slot][c]


def process_lone_vertex(plan: VertexPlan, current: Current, values: np.ndarray) -> None:
    """For the raster position. `values` has a row for each slot, and takes the results."""
    job = LoneVertex(plan=plan, current=current, values=values)
    _process_lone_vertex(address(job))
