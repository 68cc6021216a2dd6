"""Sweeping a rectangle with packets. Every pixel command runs its program this way."""

import ctypes
import threading
from collections.abc import Iterable
from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy, take
from softgl._jit.compiler import inline, kernel
from softgl._jit.lanes import LANES
from softgl._jit.maths import first_lanes
from softgl._jit.memory import add_atomically
from softgl._jit.stages import Program, Step, link, run
from softgl._jit.structs import Array, Int, Pointer, Reference, Struct, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.packets import SPAN, Packet, Primitive, allocate_spans

_BANDS_PER_WORKER = 8  # enough to even out the load; each costs a convolution its window of rows again


@struct
class Sweep(Struct):
    program: Program
    spans: Annotated[Pointer, Packet]
    primitive: Annotated[Reference, Primitive]
    left: Int  # in the image
    bottom: Int
    right: Int
    top: Int
    x: Int  # where the image's origin lies in the window
    y: Int
    band: Int
    rows_taken: Annotated[Array, Int, 1]


@inline
def place_in_image(p: Packet, column: int, row: int, right: int, worker: int) -> None:
    count = min(LANES, right - column)
    p.column, p.row, p.count, p.worker, p.mask = column, row, count, worker, first_lanes(count)


@kernel
def _sweep(shared: Sweep, worker: int) -> None:
    job = local_copy(shared)
    span, filled = job.spans + worker * SPAN, 0
    for p in take(span, SPAN):
        p.primitive, p.block.primitive, p.block.stacked = job.primitive, job.primitive, False
    while True:
        start = job.bottom + add_atomically(shared.rows_taken, job.band)
        if start >= job.top:
            break
        for row in range(start, min(start + job.band, job.top)):
            for column in range(job.left, job.right, LANES):
                p, x, y = span[filled], job.x + column, job.y + row
                place_in_image(p, column, row, job.right, worker)
                p.block.x, p.block.y, p.block.samples, p.block.overhangs = x, y, -1, p.count < LANES
                filled += 1
                if filled == SPAN:
                    run(job.program, span, filled)
                    filled = 0
    run(job.program, span, filled)


class _Scratch(threading.local):
    """The spans for the sweeps that this thread starts."""

    spans: np.ndarray
    address = 0


_scratch = _Scratch()


def sweep(
    steps: Iterable[Step],
    box: tuple[int, ...],
    x: int = 0,
    y: int = 0,
    primitive: Primitive | None = None,
) -> None:
    """Run the steps on a box of an image, whose origin is at (x, y) in the window."""
    left, bottom, right, top = box
    if left >= right or bottom >= top:
        return
    workers = workers_for((right - left) * (top - bottom))
    band = -((bottom - top) // (workers * _BANDS_PER_WORKER)) if workers > 1 else top - bottom
    if not _scratch.address:
        _scratch.spans = allocate_spans()
        _scratch.address = _scratch.spans.ctypes.data
    program, shape = link(steps), ctypes.addressof(primitive) if primitive else 0
    job = Sweep(ctypes.addressof(program), _scratch.address, shape, left, bottom, right, top, x, y, band)
    share(_sweep, job, workers)
