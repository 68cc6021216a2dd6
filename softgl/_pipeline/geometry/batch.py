"""Drawing waits here until something needs it done, so that thousands of small primitives share a few kernel calls.

An interrupt may come between any two lines. So each step that changes hands is one kernel call, or can be done again.
"""

import ctypes
import struct
from typing import Any

import numpy as np

from softgl._jit import threads
from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate, allocate_structs
from softgl._jit.structs import address
from softgl._pipeline.geometry import pieces
from softgl._pipeline.geometry.arrays import Run
from softgl._pipeline.geometry.assembly import Assembler, assemble
from softgl._pipeline.geometry.current import Current
from softgl._pipeline.geometry.pieces import Piece, Work
from softgl._pipeline.geometry.reading import OUTSIDE, Reader, read_tokens
from softgl._pipeline.geometry.scheduling import DONE, Schedule, Worker, abandon, advance, work_on
from softgl._pipeline.packets import Primitive
from softgl._pipeline.raster.bands import Group, Painter, draw_band

_POSITION = struct.Struct("q")
NO_TOKENS = _POSITION.size  # the length of a stream that holds only its position
_MOST_WORKERS = 16
_PRIMITIVE_MEMORY = 8 << 20  # bytes that a round fills, among all the workers
_MOST_KEPT = 1 << 12
MOST_HELD = 1 << 15  # bytes: the batch is dispatched once it alone keeps anything larger alive


def _work() -> Work:
    data = allocate((pieces.DATA_CAPACITY,), np.uint8)
    work = Work(
        pieces=allocate_structs(Piece, pieces.PIECE_CAPACITY),
        groups=allocate_structs(Group, pieces.PIECE_CAPACITY),
        runs=allocate_structs(Run, pieces.RUN_CAPACITY),
        data=address(data),
    )
    work.memory = data
    return work


def _schedule(work: Work) -> Schedule:
    count = min(threads.thread_count(), _MOST_WORKERS)
    capacity = pieces.MOST_OUTPUT + _PRIMITIVE_MEMORY // count
    job = Schedule(work=work, workers=(Worker * count)(), capacity=capacity)
    job.assemble, job.draw_band, job.memory = assemble.address, draw_band.address, []
    for worker in job.target("workers"):
        rows = allocate((2, capacity // Primitive.attributes.offset + LANES), np.int32)
        memory = allocate_structs(Assembler, 1), allocate_structs(Painter, 1), allocate((capacity,), np.uint8), *rows
        worker.assembler, worker.painter, worker.primitives, worker.bottoms, worker.tops = map(address, memory)
        job.memory += memory
    abandon.load()  # a finalizer is no place to compile
    task = job.task
    task.pool, task.kernel, task.job, task.most = threads.POOL, work_on.address, address(job), count - 1
    return job


class Batch:
    """Tokens are read into work, and work is drawn: at once, or by other threads while the next is being made."""

    _schedule: Schedule | None = None

    def __init__(self, current: Current) -> None:
        self.tokens = bytearray(_POSITION.pack(0))
        self.kept: list[Any] = []  # what the tokens and the work point to
        self._drawn_with: list[Any] = []
        self._works = _work(), _work()
        self._reader = Reader(current=current, work=self._works[0], mode=OUTSIDE)
        self._reader.pool = threads.POOL
        self._reader_address = address(self._reader)
        self._unfinished = False

    @property
    def draws(self) -> int:
        """A count that rises whenever something is drawn."""
        return self._reader.draws + self._reader.stamping.stamps

    @property
    def position(self) -> int:
        """The number of bytes of tokens that have been read and dropped."""
        return _POSITION.unpack_from(self.tokens)[0]

    def submit(self) -> None:
        """Read the tokens, which brings the current values up to date and copies the arrays that are borrowed."""
        if len(self.tokens) == NO_TOKENS:
            return
        stream: Any = bytes(self.tokens)
        end, self._unfinished = _POSITION.unpack_from(stream)[0] + len(stream) - NO_TOKENS, True
        read_tokens(self._reader_address, stream, len(stream))
        while self._reader.position < end:
            self._advance(waits=False)
            read_tokens(self._reader_address, stream, len(stream))
        self.tokens[: len(stream)] = _POSITION.pack(end)
        if len(self.kept) > _MOST_KEPT:
            self.dispatch()

    def _advance(self, waits: bool) -> None:
        if self._schedule is None:
            if not self._works[0].count:
                return
            self._schedule = _schedule(self._works[1])
        if threads.lacks_helpers():
            if waits:  # a process that draws little never starts them
                advance(ctypes.addressof(self._schedule), self._reader_address, True, True)
                if self._schedule.phase == DONE:
                    return
            threads.start_helpers()
        advance(ctypes.addressof(self._schedule), self._reader_address, waits, False)

    def dispatch(self) -> None:
        """Start drawing all that has been given, without waiting for it."""
        self.submit()
        self._advance(waits=False)
        self._drawn_with, self.kept = self.kept, []

    def keep_busy(self) -> None:
        """Dispatch if the other threads have nothing to do."""
        job = self._schedule
        if threads.thread_count() > 1 and (job is None or job.phase == DONE):
            self.dispatch()
        else:
            self.submit()

    def finish(self) -> None:
        self.submit()
        if self._unfinished:
            self._advance(waits=True)
            self._drawn_with, self.kept, self._unfinished = [], [], False

    def abandon(self) -> None:
        """Wait for the threads that are using its memory, and start nothing more."""
        if self._schedule is not None and self._schedule.task.recruited:
            abandon(ctypes.addressof(self._schedule))

    __del__ = abandon
