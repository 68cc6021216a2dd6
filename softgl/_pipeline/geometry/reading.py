"""Reading the token stream into pieces of work. This is the only part of drawing that one thread must do alone."""

import ctypes
from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import reference_to
from softgl._jit.compiler import inline, kernel, subroutine
from softgl._jit.memory import address_of, copy_bytes, view
from softgl._jit.stages import run
from softgl._jit.structs import Array, Int, Pointer, Reference, Struct, struct
from softgl._jit.threads import Pool, allow_forks, hold_forks
from softgl._pipeline.geometry import tokens
from softgl._pipeline.geometry.arrays import Draw
from softgl._pipeline.geometry.current import MODELVIEW, Current, change_current
from softgl._pipeline.geometry.pieces import MOST_POSITIONS, Piece, Plan, Work, has_room, take_data
from softgl._pipeline.geometry.stamp_tokens import Stamping, add_bitmap, add_image, start_stamps
from softgl._pipeline.geometry.tokens import AMBIENT, HEAD_SIZE, SLOTS, TOKEN_SIZE, Values, packer
from softgl._pipeline.geometry.topology import HELD
from softgl._pipeline.packets import POSITION, Style

OUTSIDE = -1  # the mode outside Begin and End
MOST_BORROWED = 1 << 20  # bytes that one draw may ask to have copied
_ENDLESS = 1 << 60
_COST_OF_A_VERTEX = 8  # in pixels
_PLAN_SIZE, _DRAW_SIZE = ctypes.sizeof(Plan), ctypes.sizeof(Draw)
_MOST_ROWS = 1024


@struct
class Clear(Struct):
    style: Annotated[Reference, Style]
    cost: Int


clear_token = packer(tokens.CLEAR, Clear)


@struct
class Reader(Struct):
    position: Int  # bytes of tokens read, ever
    draws: Int  # so far, of anything that may show
    pool: Annotated[Reference, Pool]
    current: Annotated[Reference, Current]
    work: Annotated[Reference, Work]
    plan: Plan
    drawn: Int  # positions of the Draw at `position` that are in pieces already
    # Vertices that are given one by one go into the last piece, while it is open.
    room: Int  # for more in that piece; 0 if it is closed
    row: Int  # where the next goes
    mode: Int
    seen: Int  # since Begin
    materials_vary: Int  # since Begin
    held: Annotated[Array, Values, HELD]  # while no piece is open
    evaluated: Values
    stamping: Stamping


_draw_at, _clear_at = reference_to(Draw), reference_to(Clear)


@inline
def _new_piece(r: Reader) -> Piece:
    work = r.work
    piece = work.pieces[work.count]
    work.count, r.draws, r.stamping.room = work.count + 1, r.draws + 1, 0
    copy_bytes(piece.plan, r.plan, _PLAN_SIZE)
    copy_bytes(piece.values, r.current.values, 16 * SLOTS)
    copy_bytes(piece.modelview, r.current.matrices[MODELVIEW], 2 * 16 * 8)  # and the projection
    return piece


@inline
def _new_run(work: Work, mode: int, start: int, stop: int) -> None:
    made = work.runs[work.run_count]
    made.mode, made.start, made.stop, work.run_count = mode, start, stop, work.run_count + 1


@inline
def _add_row(r: Reader, values: Values, slots: Pointer, count: int) -> None:
    row = view(r.row, np.uint8)
    for i in range(count):
        copy_bytes(row + 16 * i, values.slots[slots[i]], 16)
    r.row += 16 * count


@subroutine
def _open(r: Reader) -> bool:
    """Start a piece for vertices given one by one. If it goes on with a run, its first rows are the held vertices."""
    work, plan, varies = r.work, r.plan.vertices, r.materials_vary
    count, room = plan.slot_counts[varies], min(plan.most_elements, _MOST_ROWS)
    if not has_room(work, 1, room + 1, 16 * count * (room + HELD)):
        return False
    piece, r.row, r.room = _new_piece(r), work.data + work.used, room
    piece.draw.sources, piece.draw.index_size, piece.draw.lowest = plan.rows[varies], 0, 0
    piece.start, piece.runs, piece.materials_vary = HELD if r.seen else 0, work.runs + work.run_count, varies
    piece.stop = piece.start
    for i in range(count):
        piece.starts[plan.slots[i]] = r.row + 16 * i
    if r.seen:
        _new_run(work, r.mode, HELD - r.seen, _ENDLESS)
        for k in range(HELD):
            _add_row(r, r.held[k], plan.slots + 0, count)
    return True


@subroutine
def _close(r: Reader) -> None:
    work, plan = r.work, r.plan.vertices
    piece = work.pieces[work.count - 1]
    count, rows = plan.slot_counts[piece.materials_vary], view(work.data + work.used, np.uint8)
    piece.size, piece.draw.highest, r.room = piece.stop + 1, piece.stop - 1, 0
    for k in range(HELD if r.seen else 0):
        position = max(piece.stop - HELD + k if k else piece.stop - r.seen, 0)
        copy_bytes(r.held[k], piece.values, 16 * SLOTS)
        for i in range(count):
            copy_bytes(r.held[k].slots[plan.slots[i]], rows + 16 * (position * count + i), 16)
    take_data(work, 16 * count * piece.stop)
    work.cost += _COST_OF_A_VERTEX * piece.stop


@inline
def _vertex(r: Reader, values: Values) -> bool:
    if not r.room and not _open(r):
        return False
    piece, plan = r.work.pieces[r.work.count - 1], r.plan.vertices
    if not r.seen:
        _new_run(r.work, r.mode, piece.stop, _ENDLESS)
    _add_row(r, values, plan.slots + 0, plan.slot_counts[piece.materials_vary])
    piece.stop, r.seen, r.room = piece.stop + 1, r.seen + 1, r.room - 1
    if not r.room:
        _close(r)
    return True


@inline
def _end(r: Reader) -> bool:
    if r.seen and (r.room or r.mode == GL.LINE_LOOP or r.mode == GL.POLYGON):  # only these two have more to make
        if not r.room and not _open(r):
            return False
        r.work.runs[r.work.run_count - 1].stop = r.work.pieces[r.work.count - 1].stop
    r.mode, r.seen, r.materials_vary = OUTSIDE, 0, False
    return True


@subroutine
def _change_material(r: Reader, slot: int, given: Pointer) -> None:
    """Between the vertices of one primitive, that gives each its own materials. Otherwise it ends the piece."""
    old = view(address_of(r.current.values.slots[slot]), np.int64)
    if old[0] == given[0] and old[1] == given[1]:
        return
    if r.room and not r.work.pieces[r.work.count - 1].materials_vary:
        _close(r)
    r.materials_vary |= r.seen > 0
    old[0], old[1] = given[0], given[1]


@inline
def _read_short(r: Reader, tag: int, operands: int) -> bool:
    """Returns whether there was room for it."""
    values, given = r.current.values, view(operands, np.float32)
    if tag < AMBIENT:
        copy_bytes(values.slots[tag], given, 16)
        return tag != POSITION or r.mode == OUTSIDE or _vertex(r, values)
    if tag < SLOTS:
        _change_material(r, tag, view(operands, np.int64))
    elif tag == tokens.BEGIN:
        r.mode = int(given[0]) if r.mode == OUTSIDE else r.mode
    elif tag == tokens.END:
        return _end(r)
    elif r.mode != OUTSIDE and r.plan.vertices.evaluators[tag - tokens.EVALUATE_1][0]:
        copy_bytes(r.evaluated, values, 16 * SLOTS)
        copy_bytes(r.evaluated.slots[POSITION], given, 16)
        run(r.plan.vertices.evaluators[tag - tokens.EVALUATE_1], r.evaluated, 1)
        return _vertex(r, r.evaluated)
    return True


@inline
def _copied(work: Work, start: int, size: int) -> int:
    place = take_data(work, size)
    copy_bytes(view(place, np.uint8), view(start, np.uint8), size)
    return place


@inline
def _find_arrays(r: Reader, piece: Piece) -> None:
    draw, plan = piece.draw, r.plan.vertices
    for i in range(plan.slot_counts[0]):
        source = draw.sources.slots[plan.slots[i]]
        start, skipped = source.address, draw.lowest * source.stride
        if draw.borrowed and source.size:
            size = (draw.highest - draw.lowest) * source.stride + source.length
            start = _copied(r.work, start + skipped, size) - skipped
        piece.starts[plan.slots[i]] = start
    if draw.borrowed:
        draw.indices = _copied(r.work, draw.indices, draw.count * draw.index_size)


@subroutine
def _draw(r: Reader, draw: Draw) -> bool:
    """Returns whether it finished, and otherwise goes on from there when next called."""
    work, most = r.work, r.plan.vertices.most_elements
    shared = 3 if draw.mode == GL.TRIANGLES else 2 if draw.mode == GL.QUADS or draw.mode == GL.LINES else 1
    step = min(most * shared, MOST_POSITIONS)
    if not has_room(work, draw.count // step + 1 if draw.borrowed else 1, 1, 2 * MOST_BORROWED * draw.borrowed):
        return False
    runs, first = work.runs + work.run_count, work.pieces[work.count]
    _new_run(work, draw.mode, 0, draw.count)
    runs = draw.runs if address_of(draw.runs) else runs
    while r.drawn < draw.count and has_room(work, 1, 0, 0):
        piece = _new_piece(r)
        if address_of(piece) == address_of(first):
            copy_bytes(piece.draw, draw, _DRAW_SIZE)
            _find_arrays(r, piece)
        else:
            copy_bytes(piece.draw, first.draw, _DRAW_SIZE), copy_bytes(piece.starts, first.starts, 8 * SLOTS)
        piece.start, piece.stop, piece.materials_vary = r.drawn, min(r.drawn + step, draw.count), False
        while runs[0].stop <= piece.start:
            runs = runs + 1
        piece.runs, piece.size, r.drawn = runs, (piece.stop - piece.start) // shared + 3, piece.stop
        work.cost += _COST_OF_A_VERTEX * (piece.stop - piece.start)
    if r.drawn < draw.count:
        return False
    r.drawn = 0
    return True


@inline
def _clear(r: Reader, clear: Clear) -> bool:
    work = r.work
    if not has_room(work, 1, 0, 0):
        return False
    group, work.pieces[work.count].size = work.groups[work.count], 0
    group.count, group.bottom, group.top, group.style = 0, clear.style.bottom, clear.style.top, clear.style
    work.count, work.cost, r.stamping.room, r.draws = work.count + 1, work.cost + clear.cost, 0, r.draws + 1
    return True


@inline
def _read_long(r: Reader, tag: int, operands: int) -> bool:
    if r.room:
        _close(r)
    if tag < tokens.PLAN:
        change_current(r.current, tag, operands)
    elif tag == tokens.PLAN:
        copy_bytes(r.plan, view(operands, np.uint8), _PLAN_SIZE)
    elif tag == tokens.DRAW:
        return _draw(r, _draw_at(operands))
    elif tag == tokens.CLEAR:
        return _clear(r, _clear_at(operands))
    elif tag == tokens.RASTER:
        start_stamps(r.stamping, r.current, operands)
    elif tag == tokens.BITMAP:
        return add_bitmap(r.stamping, r.current, r.work, operands)
    else:
        return add_image(r.stamping, r.current, r.work, operands)
    return True


@kernel
def read_tokens(r: Reader, stream: int, length: int) -> None:
    """The stream starts with its own position, so that no token is read twice. It stops early when the work is full."""
    hold_forks(r.pool)
    origin = stream + 8 - view(stream, np.int64)[0]
    at, end = origin + r.position, stream + length
    while at < end:
        head = view(at, np.int32)
        if head[0] < tokens.LOAD:
            if not _read_short(r, head[0], at + 4):
                break
            at += TOKEN_SIZE
        elif _read_long(r, head[0], at + HEAD_SIZE):
            at += head[1]
        else:
            break
    r.position = at - origin
    if r.room:
        _close(r)
    allow_forks(r.pool)
