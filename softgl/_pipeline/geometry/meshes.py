"""Baking a display list's primitives into indexed arrays, which any thread can draw without reading their tokens."""

import itertools
from typing import Annotated, NamedTuple

import numpy as np

from softgl._jit.compiler import inline, kernel
from softgl._jit.memory import address_of, allocate, copy_bytes, view
from softgl._jit.structs import Array, Int, Int32, Pointer, Struct, address, struct
from softgl._pipeline.geometry.arrays import Run, Sources, draw_token, interleaved
from softgl._pipeline.geometry.tokens import AMBIENT, BEGIN, END, TOKEN_DTYPE, TOKEN_SIZE, Values, token
from softgl._pipeline.packets import ATTRIBUTES, POSITION

_FEWEST_TOKENS = 64  # fewer are read as fast as they could be drawn from arrays
_REMEMBERED = 1 << 12  # vertices, by their hash, that a later one may turn out to repeat


class Mesh(NamedTuple):
    sources: Sources
    arrays: tuple[np.ndarray, ...]


@struct
class Baking(Struct):
    tokens: Int
    token_count: Int
    slots: Annotated[Array, Int, ATTRIBUTES]
    slot_count: Int
    rows: Int
    indices: Annotated[Pointer, Int32]
    runs: Annotated[Pointer, Run]
    row_count: Int
    count: Int  # of positions
    run_count: Int
    values: Values
    remembered: Annotated[Array, Int32, _REMEMBERED]


@inline
def _add_vertex(job: Baking) -> None:
    words, rows, digest = 2 * job.slot_count, view(job.rows, np.int64), 0
    row = rows + job.row_count * words
    for i in range(job.slot_count):
        copy_bytes(row + 2 * i, job.values.slots[job.slots[i]], 16)
    for i in range(words):
        digest = (digest ^ row[i] ^ row[i] >> 29) * 0x2545F4914F6CDD1D
    place = digest >> 40 & _REMEMBERED - 1
    index = job.remembered[place]
    for i in range(words):
        index = index if rows[index * words + i] == row[i] else job.row_count
    job.remembered[place] = job.indices[job.count] = index
    job.count, job.row_count = job.count + 1, job.row_count + (index == job.row_count)


@kernel
def _bake(job: Baking) -> None:
    mode, start = -1, 0
    for at in range(job.tokens, job.tokens + job.token_count * TOKEN_SIZE, TOKEN_SIZE):
        tag, given = view(at, np.int32)[0], view(at + 4, np.float32)
        if tag == BEGIN:
            mode, start = int(given[0]), job.count
        elif tag == END:
            if job.count > start:
                run, job.run_count = job.runs[job.run_count], job.run_count + 1
                run.mode, run.start, run.stop = mode, start, job.count
            mode = -1
        else:
            copy_bytes(view(address_of(job.values.slots[tag]), np.uint8), given, 16)
            if tag == POSITION and mode >= 0:
                _add_vertex(job)


def _baked(tokens: np.ndarray) -> tuple[bytes, Mesh] | None:
    """The tokens must give each vertex all its attributes, or none: the others are those current when it is drawn."""
    tags = tokens["tag"]
    vertices, counts = np.flatnonzero(tags == POSITION), np.bincount(tags, minlength=END + 1)
    slots = np.flatnonzero(counts[:ATTRIBUTES]).tolist()
    if not len(vertices) or len(counts) > END + 1 or counts[AMBIENT:BEGIN].any():
        return None
    if not set(slots) <= set(np.unique(tags[: vertices[0] + 1]).tolist()):
        return None
    rows, indices = allocate((len(vertices), len(slots), 4), np.float32), allocate((len(vertices),), np.int32)
    runs = allocate((int(counts[END]), 3), np.int64)
    job = Baking(address(tokens), len(tokens), tuple(slots), len(slots), address(rows), indices=indices, runs=runs)
    _bake(address(job))
    if not job.count:
        return None
    rows, modes = rows[: job.row_count].copy(), np.unique(runs[: job.run_count, 0]).tolist()
    sources, mode = interleaved(slots, address(rows)), modes[0] if len(modes) == 1 else -1
    draw = draw_token(address(sources), address(indices), 4, 0, len(rows) - 1, job.count, mode, address(runs), False)
    last_values = (token(slot, *job.values.slots[slot]) for slot in slots[1:])
    return draw + b"".join(last_values), Mesh(sources, (rows, indices, runs))


def _cuts(tags: np.ndarray) -> list[int]:
    """Around each change of material between primitives."""
    outside = np.cumsum((tags == BEGIN).astype(np.int32) - (tags == END)) == 0
    changes = (tags >= AMBIENT) & (tags < BEGIN) & outside
    return [0, *(np.flatnonzero(changes[1:] != changes[:-1]) + 1).tolist(), len(tags)]


def bake(tokens: bytes) -> tuple[bytes, list[Mesh]]:
    """For attributes and whole primitives. Returns tokens that do the same, and what they point to."""
    if len(tokens) < _FEWEST_TOKENS * TOKEN_SIZE:
        return tokens, []
    meshes: list[Mesh] = []
    every, parts = np.frombuffer(tokens, TOKEN_DTYPE), []
    for start, stop in itertools.pairwise(_cuts(every["tag"])):
        found = _baked(every[start:stop]) if stop - start >= _FEWEST_TOKENS else None
        parts.append(found[0] if found else tokens[start * TOKEN_SIZE : stop * TOKEN_SIZE])
        meshes += found[1:] if found else ()
    return b"".join(parts), meshes
