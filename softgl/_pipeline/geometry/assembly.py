"""Reads the token stream into vertices and elements, and runs the vertex program on the vertices."""

from typing import Annotated

import numpy as np

from softgl._jit.access import lane_of, reference_to
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.lanes import LANES
from softgl._jit.memory import view
from softgl._jit.stages import Program, run
from softgl._jit.structs import Array, Int, Pointer, Reference, Struct, struct
from softgl._pipeline.geometry import topology
from softgl._pipeline.geometry.arrays import Draw, fetch, index_at
from softgl._pipeline.geometry.tokens import (
    AMBIENT,
    BEGIN,
    DRAW,
    END,
    EVALUATE_1,
    MODELVIEW,
    MODELVIEW_TOKEN,
    SLOTS,
    TOKEN,
    Current,
)
from softgl._pipeline.geometry.topology import OUTSIDE, Topology
from softgl._pipeline.geometry.transform import load_modelview
from softgl._pipeline.packets import ATTRIBUTES, POSITION, SPAN, Vertex, VertexPacket

VERTEX_CAPACITY = 1 << 14
ELEMENT_CAPACITY = 2 * VERTEX_CAPACITY
REMEMBERED = 1 << 12  # indices whose vertex may be reused; a mesh with rows of up to half this transforms each once
_TOKEN_SIZE, _MODELVIEW_SIZE = TOKEN.size, MODELVIEW_TOKEN.size


@struct
class VertexPlan(Struct):
    program: Program
    evaluators: Annotated[Array, Program, 2]
    live: Annotated[Array, Int, ATTRIBUTES]  # the attributes that the program needs
    live_count: Int


@struct
class Remembered(Struct):
    index: Int
    serial: Int


@struct
class Assembler(Struct):
    next_token: Int
    tokens_end: Int
    drawn: Int  # of the elements of the Draw at next_token
    plan: Annotated[Reference, VertexPlan]
    current: Annotated[Reference, Current]
    topology: Topology
    packets: Annotated[Pointer, VertexPacket]
    count: Int  # vertices made
    processed: Int  # packets that the program has run on
    recycled: Int  # a vertex's serial number is this plus its own
    draw_serial: Int  # that of the first vertex which the present Draw may reuse
    remembered: Annotated[Pointer, Remembered]


_draw_at = reference_to(Draw)


@inline
def vertex_at(packets: Pointer, number: int) -> Vertex:
    return lane_of(packets[number >> 4], number & 15)


@subroutine
def _process(a: Assembler) -> None:
    """Run the program on the vertices that wait. Later ones start a new packet, as they may need other uniforms."""
    filled = (a.count + LANES - 1) // LANES
    if filled > a.processed:
        run(a.plan.program, a.packets + a.processed, filled - a.processed)
    a.processed, a.count = filled, filled * LANES


@inline
def _new_vertex(a: Assembler) -> Vertex:
    if a.count == (a.processed + SPAN) * LANES:
        _process(a)
    a.count += 1
    return vertex_at(a.packets, a.count - 1)


@inline
def _copy(source: Array, destination: Array) -> None:
    for c in range(4):
        destination[c] = source[c]


@inline
def _has_room(a: Assembler) -> bool:
    return a.count < VERTEX_CAPACITY and a.topology.count + 3 <= ELEMENT_CAPACITY


@inline
def _draw(a: Assembler, draw: Draw) -> bool:
    """Returns whether it finished, and otherwise goes on from there when next called."""
    if a.drawn == 0:
        topology.begin(a.topology, draw.mode)
        a.draw_serial = a.recycled + a.count
    for position in range(a.drawn, draw.count):
        if not _has_room(a):
            a.drawn = position
            return False
        index = index_at(draw, position)
        known = a.remembered[index & (REMEMBERED - 1)]
        if known.index != index or known.serial < a.draw_serial:
            vertex = _new_vertex(a)
            known.index, known.serial = index, a.recycled + a.count - 1
            for i in range(a.plan.live_count):
                attribute = a.plan.live[i]
                if draw.sources.attributes[attribute].size:
                    fetch(draw.sources.attributes[attribute], index, vertex.attributes[attribute])
                else:
                    _copy(a.current.values[attribute], vertex.attributes[attribute])
        topology.add_vertex(a.topology, known.serial - a.recycled)
    topology.end(a.topology)
    a.drawn = 0
    return True


@inline
def _vertex(a: Assembler, tag: int, values: Pointer) -> None:
    """glVertex, or glEvalCoord, whose program replaces the position with a point of the map."""
    if a.topology.mode == OUTSIDE or (tag != POSITION and not a.plan.evaluators[tag - EVALUATE_1][0]):
        return
    vertex = _new_vertex(a)
    for i in range(1, a.plan.live_count):
        _copy(a.current.values[a.plan.live[i]], vertex.attributes[a.plan.live[i]])
    _copy(values, vertex.attributes[POSITION])
    if tag != POSITION:
        run(a.plan.evaluators[tag - EVALUATE_1], vertex, 1)
    topology.add_vertex(a.topology, a.count - 1)


@kernel
def assemble(a: Assembler) -> None:
    """Stops early when the vertices or elements are full."""
    while a.next_token < a.tokens_end and _has_room(a):
        tag, values, size = view(a.next_token, np.int32)[0], view(a.next_token + 4, np.float32), _TOKEN_SIZE
        if POSITION < tag < SLOTS:
            if tag >= AMBIENT:
                _process(a)
            _copy(values, a.current.values[tag])
        elif tag == BEGIN:
            if a.topology.mode == OUTSIDE:
                topology.begin(a.topology, int(values[0]))
        elif tag == END:
            topology.end(a.topology)
        elif tag == MODELVIEW:
            _process(a)
            load_modelview(a.current, view(a.next_token + 4, np.float64))
            size = _MODELVIEW_SIZE
        elif tag == DRAW:
            if not _draw(a, _draw_at(view(a.next_token + 4, np.int64)[0])):
                break
        else:
            _vertex(a, tag, values)
        a.next_token += size
    _process(a)
