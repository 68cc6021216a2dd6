"""Sharing a batch among threads. In each round, pieces become primitives until memory is full, then bands are drawn.

No thread is ever waited for unless it holds a ticket, so any may join late or not at all.
"""

import ctypes
from typing import Annotated

import numpy as np

from softgl._jit.access import take
from softgl._jit.atomics import exchange, read_shared
from softgl._jit.compiler import inline, kernel
from softgl._jit.memory import copy_bytes, view
from softgl._jit.stages import call
from softgl._jit.structs import Array, Int, Pointer, Reference, Struct, struct
from softgl._jit.threads import (
    WORTH_A_THREAD,
    SharedInt,
    Task,
    allow_forks,
    complete,
    dismiss,
    hold_forks,
    recruit,
    wait_while,
)
from softgl._pipeline import limits
from softgl._pipeline.geometry.assembly import Assembler
from softgl._pipeline.geometry.pieces import MOST_PARTS, Piece, Work, empty
from softgl._pipeline.geometry.reading import Reader
from softgl._pipeline.geometry.setup import StippleCounter
from softgl._pipeline.postponed import AT_ONCE
from softgl._pipeline.raster.bands import Group, Painter
from softgl._pipeline.raster.output import BAND

DONE, _GEOMETRY, _BANDS, _WAIT = range(4)
_GROUP_SIZE = ctypes.sizeof(Group)
_ELEMENTS_IN_A_TICKET = 256  # small pieces are taken several at a time


@struct
class Worker(Struct):
    assembler: Annotated[Reference, Assembler]
    painter: Annotated[Reference, Painter]
    primitives: Int
    bottoms: Int
    tops: Int
    used: Int  # bytes of primitives, in this round
    made: Int
    round: Int
    start: Int  # its ticket: a range of pieces, or the first row of a band
    stop: Int
    bottom: Int  # of the rows that those pieces touch
    top: Int
    _apart: Annotated[Array, Int, 4]


@struct
class Schedule(Struct):
    task: Task
    work: Annotated[Reference, Work]
    workers: Annotated[Pointer, Worker]
    capacity: Int  # of each one's primitives, in bytes
    assemble: Int  # kernels
    draw_band: Int
    stipple: StippleCounter
    _apart: Annotated[Array, Int, 8]
    lock: SharedInt  # guards the rest
    returned: SharedInt  # tickets, ever
    phase: Int
    round: Int
    busy: Int  # workers that hold a ticket
    first: Int  # the pieces of this round
    next: Int
    full: Int
    row: Int  # of the next band
    top: Int
    cost: Int
    only_if_small: Int  # whether to stop on finding that the work is worth a thread


@inline
def _most_output(piece: Piece) -> int:
    return piece.size * MOST_PARTS * piece.plan.vertices.primitive_size if piece.size else 0


@inline
def _take_pieces(job: Schedule, me: Worker) -> bool:
    if me.round != job.round:
        me.round, me.used, me.made = job.round, 0, 0
    me.start, room, elements = job.next, job.capacity - me.used, 0
    while job.next < job.work.count and elements < _ELEMENTS_IN_A_TICKET:
        piece = job.work.pieces[job.next]
        room, elements = room - _most_output(piece), elements + piece.size + 8
        if room < 0 or (job.busy and piece.size and piece.plan.setup.ordered):
            job.full = room < 0 and job.next == me.start
            break
        job.next += 1
    me.stop = job.next
    return me.stop > me.start


@inline
def _has_bands_to_draw(job: Schedule) -> bool:
    """A depth texture may take the round's groups, to draw them later."""
    groups, count = job.work.groups + job.first, job.next - job.first
    for group in take(groups, count):
        if group.bottom < group.top:
            if group.style.waits != AT_ONCE:
                call(group.style.postponed.postpone, groups, count, group.style.postponed)
            return group.bottom < group.top
    return False


@inline
def _take_ticket(job: Schedule, me: Worker) -> int:
    while job.phase != DONE and not (job.only_if_small and job.cost >= WORTH_A_THREAD):
        if job.phase == _GEOMETRY and not job.full and _take_pieces(job, me):
            return _GEOMETRY
        if job.phase == _BANDS and job.row < job.top:
            me.start, job.row = job.row, job.row + BAND
            return _BANDS
        if job.busy:
            return _WAIT
        if job.phase == _GEOMETRY and _has_bands_to_draw(job):
            job.phase, job.row = _BANDS, job.row & -BAND
            recruit(job.task, job.cost // WORTH_A_THREAD)
        else:
            _start_round(job)
    return DONE


@inline
def _start_round(job: Schedule) -> None:
    job.first, job.round, job.full, job.row, job.top = job.next, job.round + 1, False, limits.WINDOW_SIZE, 0
    job.phase = _GEOMETRY if job.next < job.work.count else DONE


@inline
def _assemble(job: Schedule, me: Worker) -> None:
    setup = me.assembler.setup
    me.bottom, me.top, setup.cost, setup.stipple = limits.WINDOW_SIZE, 0, 0.0, job.stipple
    for number in range(me.start, me.stop):
        piece, group = job.work.pieces[number], setup.group
        if piece.size:
            group.primitives, group.size, group.count = me.primitives + me.used, piece.plan.vertices.primitive_size, 0
            group.bottoms, group.tops = view(me.bottoms, np.int32) + me.made, view(me.tops, np.int32) + me.made
            group.style, group.bottom, group.top = piece.plan.style, limits.WINDOW_SIZE, 0
            call(job.assemble, me.assembler, piece)
            me.used, me.made = me.used + group.count * group.size, me.made + group.count
            copy_bytes(job.work.groups[number], group, _GROUP_SIZE)
        group = job.work.groups[number]
        me.bottom, me.top = min(me.bottom, group.bottom), max(me.top, group.top)


@kernel
def work_on(job: Schedule, worker: int) -> None:
    me, pool, ticket = job.workers[worker], job.task.pool, _WAIT
    while True:
        while exchange(job.lock, 1):
            wait_while(pool, job.lock, 1)
        if ticket != _WAIT:
            job.busy -= 1
            exchange(job.returned, job.returned[0] + 1)
        if ticket == _GEOMETRY:
            job.row, job.top = min(job.row, me.bottom), max(job.top, me.top)
            job.cost += int(min(me.assembler.setup.cost, 1e12))
        ticket, returned = _take_ticket(job, me), read_shared(job.returned)
        job.busy += DONE < ticket < _WAIT
        first, count = job.first, job.next - job.first
        exchange(job.lock, 0)
        if ticket == _GEOMETRY:
            _assemble(job, me)
        elif ticket == _BANDS:
            me.painter.out.band = me.start
            call(job.draw_band, job.work.groups + first, count, me.painter)
        elif ticket == _WAIT:
            wait_while(pool, job.returned, returned)
        else:
            return


@kernel
def advance(job: Schedule, reader: Reader, waits: int, only_if_small: int) -> None:
    """Finish the work in hand, and start on what the reader has made since. No interrupt can come between."""
    hold_forks(reader.pool)
    if not job.task.recruited and job.phase != DONE:
        recruit(job.task, job.cost // WORTH_A_THREAD)
    complete(job.task)
    if reader.work.count:
        job.work, reader.work = reader.work, job.work
        empty(reader.work)
        job.next, job.cost, job.only_if_small = 0, job.work.cost, only_if_small
        _start_round(job)
        recruit(job.task, max(job.cost // WORTH_A_THREAD, int(not waits)))
        if waits:
            complete(job.task)
        job.only_if_small = False
    allow_forks(reader.pool)


@kernel
def abandon(job: Schedule) -> None:
    dismiss(job.task, 2)
