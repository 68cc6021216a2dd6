"""Keeping what is to be drawn into a large depth texture, and drawing it tile by tile. See `postponed.py`.

A ledger holds copies of all that it needs, so it outlives the batch and the state that it was filled from.
"""

import ctypes
from typing import Annotated

import numpy as np

from softgl._jit import threads
from softgl._jit.access import lane_of, on_stack, reference_to
from softgl._jit.atomics import exchange, read_shared
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of, lane_index
from softgl._jit.lanes import LANES
from softgl._jit.memory import add_atomically, address_of, allocate, allocate_structs, copy_bytes, view
from softgl._jit.scattered import lowest_bit
from softgl._jit.stages import call, run
from softgl._jit.structs import Array, Int, Ints, Pointer, Reference, Span, Struct, address, struct
from softgl._jit.threads import Pool, SharedInt, wait_while
from softgl._pipeline.fragment.depth import DepthTest
from softgl._pipeline.packets import TRIANGLE, Block, Primitive, Style
from softgl._pipeline.postponed import AT_ONCE, ERASES, Postponed, Tile, catch_up_on_row
from softgl._pipeline.raster.bands import Group
from softgl._pipeline.raster.clearing import Fill
from softgl._pipeline.raster.output import BAND, TESTED_TOGETHER, Output, most_blocks, within
from softgl._pipeline.surfaces import TILE_SHIFTS, TILE_WIDTH, Surface

FEWEST_TEXELS = 1 << 20  # a smaller image stays in the cache, and is drawn faster whole
_MOST_ENTRIES = 1 << 11
_MOST_MEMORY = 8 << 20
# Going by tiles repeats some work. That may cost about as much as drawing each texel once; these are in texels.
_COST_OF_A_SEARCH, _COST_OF_A_REPEAT = 2, 64
_PRIMITIVE_SIZE, _STYLE_SIZE = Primitive.attributes.offset, ctypes.sizeof(Style)
_FILL_SIZE, _TEST_SIZE = ctypes.sizeof(Fill), ctypes.sizeof(DepthTest)


@struct
class Boxes(Struct):
    left: Ints
    bottom: Ints
    right: Ints
    top: Ints


@struct
class KeptStyle(Struct):
    style: Style
    program: Annotated[Array, Int, 3]  # of one step
    uniforms: Annotated[Array, Int, max(_FILL_SIZE, _TEST_SIZE) // 8]


@struct
class Entry(Struct):
    style: Annotated[Reference, Style]
    count: Int  # 0 for a clear
    primitives: Int
    boxes: Int


@struct
class Ledger(Struct):
    postponed: Postponed  # first, so that the two have one address
    pool: Annotated[Reference, Pool]
    lock: SharedInt  # for adding entries
    entries: Annotated[Pointer, Entry]
    boxes: Int  # of the entries
    tile_count: Int
    memory: Int
    capacity: Int
    used: Int
    budget: Int
    cost: Int
    finished: Int  # the entries that every tile is known to have


@struct
class TilePainter(Struct):
    out: Output
    chosen: Annotated[Array, Int, 1]
    blocks: Annotated[Array, Block, TESTED_TOGETHER + most_blocks(TILE_WIDTH)]


_BOXES_SIZE, _KEPT_STYLE_SIZE = ctypes.sizeof(Boxes), ctypes.sizeof(KeptStyle)
_primitive_at, _kept_style_at, _boxes_at = reference_to(Primitive), reference_to(KeptStyle), reference_to(Boxes)
_new_painter = on_stack(TilePainter)


@inline
def _lock(ledger: Ledger, word: Pointer) -> None:
    """The value differs after a fork, so a child is not kept waiting by threads that it lacks."""
    while exchange(word, ledger.pool.held) == ledger.pool.held:
        wait_while(ledger.pool, word, ledger.pool.held)


@inline
def _forget(ledger: Ledger) -> None:
    """A context that shares the texture may be reading the entries."""
    exchange(ledger.postponed.count, 0)
    for number in range(ledger.tile_count):
        tile = ledger.postponed.tiles[number]
        if read_shared(tile.lock):
            wait_while(ledger.pool, tile.lock, ledger.pool.held)
        tile.drawn[0] = 0
    ledger.used = ledger.cost = ledger.finished = 0


@inline
def _boxes_of(boxes: int, number: int) -> Boxes:
    return _boxes_at(boxes + number // LANES * _BOXES_SIZE)


@inline
def _set_box(boxes: int, number: int, left: int, bottom: int, right: int, top: int) -> tuple[int, int]:
    """Returns how many tiles it reaches, across and up."""
    box, (x, y) = lane_of(_boxes_of(boxes, number), number % LANES), TILE_SHIFTS
    box.left, box.bottom, box.right, box.top = left, bottom, right, top
    return max((right - 1 >> x) - (left >> x), 0) + 1, (top - 1 >> y) - (bottom >> y) + 1


@inline
def _take(ledger: Ledger, size: int) -> int:
    ledger.used += size
    return ledger.memory + ledger.used - size


@inline
def _keep_style(ledger: Ledger, group: Group) -> Style:
    kept, tests = _kept_style_at(_take(ledger, _KEPT_STYLE_SIZE)), group.style.tests
    copy_bytes(kept.style, group.style, _STYLE_SIZE)
    copy_bytes(kept.uniforms, view(tests[1], np.uint8), _TEST_SIZE if group.count else _FILL_SIZE)
    kept.program[0], kept.program[1], kept.program[2] = tests[0], address_of(kept.uniforms), 0
    kept.style.tests = kept.program + 0
    return kept.style


@inline
def _keep_group(ledger: Ledger, group: Group, style: Style, number: int) -> None:
    entry, vectors = ledger.entries[number], -(-group.count // LANES)
    entry.style, entry.count, entry.primitives = style, group.count, _take(ledger, group.count * _PRIMITIVE_SIZE)
    entry.boxes = _take(ledger, vectors * _BOXES_SIZE)
    leftmost, rightmost = (style.right, style.left) if group.count else (style.left, style.right)
    for i in range(group.count):
        shape, left, right = _primitive_at(entry.primitives + i * _PRIMITIVE_SIZE), style.left, style.right
        copy_bytes(shape, view(group.primitives + i * group.size, np.uint8), _PRIMITIVE_SIZE)
        shape.style, xs = style, shape.x
        if shape.kind == TRIANGLE and not shape.smooth:
            left, right = (
                within(min(xs[0], xs[1], xs[2]), left, right),
                within(max(xs[0], xs[1], xs[2]) + 1, left, right),
            )
        across, up = _set_box(entry.boxes, i, left, group.bottoms[i], right, group.tops[i])
        leftmost, rightmost = min(leftmost, left), max(rightmost, right)
        ledger.cost += (across - 1) * up * _COST_OF_A_REPEAT
    across, up = _set_box(ledger.boxes, number, leftmost, group.bottom, rightmost, group.top)
    ledger.cost += across * up * vectors * _COST_OF_A_SEARCH


@inline
def _keep_groups(ledger: Ledger, groups: Annotated[Span, Group]) -> bool:
    """Returns whether they fitted."""
    count, given, style = ledger.postponed.count[0], 0, ledger.entries[0].style
    for group in groups:
        if group.bottom < group.top:
            if group.style.waits == ERASES:
                _forget(ledger)
                count, given = 0, 0
            size = _KEPT_STYLE_SIZE + group.count * _PRIMITIVE_SIZE + (group.count // LANES + 1) * _BOXES_SIZE
            if count == _MOST_ENTRIES or ledger.used + size > ledger.capacity or ledger.cost > ledger.budget:
                return False
            if address_of(group.style) != given:
                given, style = address_of(group.style), _keep_style(ledger, group)
            _keep_group(ledger, group, style, count)
            count += 1
    if ledger.cost <= ledger.budget:
        exchange(ledger.postponed.count, count)
    return ledger.cost <= ledger.budget


@kernel
def _postpone(groups: Annotated[Span, Group], ledger: Ledger) -> None:
    """Take all of a round's groups, leaving them empty; or else none."""
    for group in groups:
        if group.bottom < group.top and group.style.waits == AT_ONCE:
            return
    _lock(ledger, ledger.lock)
    if _keep_groups(ledger, groups):
        for group in groups:
            group.top = group.bottom
    exchange(ledger.lock, 0)


@inline
def _touching(boxes: Boxes, count: int, x: int, y: int) -> int:
    rows = (boxes.bottom < y + BAND) & (boxes.top > y)
    return bits_of(rows & (boxes.left < x + TILE_WIDTH) & (boxes.right > x) & (lane_index() < count))


@inline
def _draw_entry(entry: Entry, painter: TilePainter, x: int) -> None:
    style, out = entry.style, painter.out
    out.left, out.right = max(style.left, x), min(style.right, x + TILE_WIDTH)
    out.bottom, out.top, out.count = max(style.bottom, out.band), min(style.top, out.band + BAND), 0
    if not entry.count:
        return run(style.tests, out, 1)
    for first in range(0, entry.count, LANES):
        waiting = _touching(_boxes_of(entry.boxes, first), entry.count - first, x, out.band)
        while waiting:
            painter.chosen[0] = entry.primitives + (first + lowest_bit(waiting)) * _PRIMITIVE_SIZE
            call(style.rasterizers[_primitive_at(painter.chosen[0]).kind], painter.chosen, 1, out)
            waiting &= waiting - 1
            if out.count >= TESTED_TOGETHER:
                run(style.tests, out.blocks, out.count)
                out.count = 0
    if out.count:
        run(style.tests, out.blocks, out.count)


@kernel
def _draw_tile(ledger: Ledger, number: int) -> None:
    tile, painter, shift = ledger.postponed.tiles[number], _new_painter(), ledger.postponed.width_shift - TILE_SHIFTS[0]
    out, x = painter.out, (number & (1 << shift) - 1) * TILE_WIDTH
    out.blocks, out.band = painter.blocks + 0, (number >> shift) * BAND
    _lock(ledger, tile.lock)
    count = read_shared(ledger.postponed.count)
    start = read_shared(tile.drawn)
    for first in range(start & -LANES, count, LANES):
        waiting = _touching(_boxes_of(ledger.boxes, first), count - first, x, out.band) & -1 << max(start - first, 0)
        while waiting:
            _draw_entry(ledger.entries[first + lowest_bit(waiting)], painter, x)
            waiting &= waiting - 1
    exchange(tile.drawn, count)
    exchange(tile.lock, 0)


def ledger_for(surface: Surface) -> Ledger | None:
    """If the depths suit. They must be all of an image, with no border."""
    samples, height, width, _ = surface.values.shape
    if samples > 1 or width * height < FEWEST_TEXELS or width < TILE_WIDTH or width & width - 1:
        return None
    count, budget = width // TILE_WIDTH * -(-height // BAND), max(width * height, 1 << 20)
    capacity = min(budget, _MOST_MEMORY)
    tiles, memory = allocate_structs(Tile, count), allocate((capacity,), np.uint8)
    boxes, kernels = allocate_structs(Boxes, _MOST_ENTRIES // LANES), (_postpone.address, _draw_tile.address)
    ledger = Ledger(
        Postponed((0,), address(tiles), address(surface.values), width.bit_length() - 1, *kernels),
        threads.POOL,
        entries=allocate_structs(Entry, _MOST_ENTRIES),
        boxes=address(boxes),
        tile_count=count,
        memory=address(memory),
        capacity=capacity,
        budget=budget,
    )
    ledger.kept_alive = tiles, memory, boxes, surface.values, surface.known_tiles()
    return ledger


@struct
class Finishing(Struct):
    postponed: Annotated[Reference, Postponed]
    height: Int
    taken: SharedInt


@kernel
def _finish(job: Finishing, worker: int) -> None:
    y = add_atomically(job.taken, BAND)
    while y < job.height:
        catch_up_on_row(job.postponed, y)
        y = add_atomically(job.taken, BAND)


def finish(surface: Surface) -> None:
    """Draw all that waits, for a command that goes straight to the memory."""
    ledger = surface.ledger
    if ledger and ledger.finished < (count := ledger.postponed.count[0]):
        _, height, width, _ = surface.values.shape
        threads.share(_finish, Finishing(address(ledger), height), threads.workers_for(width * height))
        ledger.finished = count
