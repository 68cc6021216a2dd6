"""Sharing a job among threads. numba's `parallel=True` is unsafe after fork and from several threads; this is not."""

import atexit
import contextlib
import ctypes
import functools
import os
import queue
import threading

from softgl._jit.compiler import Kernel
from softgl._jit.structs import Struct

_WORTH_A_THREAD = 60_000  # pixels: fewer are drawn in about the time that a thread takes to wake
_MOST_THREADS = 256


@functools.cache
def thread_count() -> int:
    chosen = os.environ.get("SOFTGL_THREADS", "").strip()
    if not chosen:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not chosen.isdecimal() or not 1 <= int(chosen) <= _MOST_THREADS:
        raise ValueError(f"SOFTGL_THREADS must be a whole number from 1 to {_MOST_THREADS}, not {chosen!r}")
    return int(chosen)


def workers_for(pixels: float) -> int:
    return 1 if pixels < _WORTH_A_THREAD else int(min(thread_count(), 1 + pixels // _WORTH_A_THREAD))


class _Task:
    """A helper's part in a job. It is withdrawn if the job ends before a helper has taken it."""

    def __init__(self, kernel: Kernel, job: Struct, worker: int) -> None:
        self._work: tuple[Kernel, Struct, int] | None = kernel, job, worker
        self._busy = threading.Lock()
        self.error: BaseException | None = None

    def do(self) -> None:
        with self._busy:
            try:
                if self._work:
                    kernel, job, worker = self._work
                    kernel(ctypes.addressof(job), worker)
            except BaseException as error:
                self.error = error
            self._work = None
        _open.discard(self)

    def finish(self) -> None:
        """Not even an interrupt may return while a kernel still uses the job's memory."""
        try:
            with self._busy:
                self._work = None
        except BaseException:
            self.finish()
            raise
        _open.discard(self)


_open: set[_Task] = set()


def _stop_helping() -> None:
    """No helper may be in a kernel when the process forks or exits. A job's owner does whatever they leave."""
    for task in _open.copy():
        task.finish()


def _serve(tasks: "queue.SimpleQueue[_Task]") -> None:
    while True:
        tasks.get().do()


@functools.cache
def _queue() -> "queue.SimpleQueue[_Task]":
    tasks: queue.SimpleQueue[_Task] = queue.SimpleQueue()
    with contextlib.suppress(RuntimeError):  # no thread can start, as when Python is exiting
        for _ in range(thread_count() - 1):
            threading.Thread(target=_serve, args=(tasks,), name="softgl", daemon=True).start()
    return tasks


atexit.register(_stop_helping)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_stop_helping, after_in_child=_queue.cache_clear)


class Shared:
    """kernel(job, worker), started on other threads. Each takes pieces of the job until none is left."""

    def __init__(self, kernel: Kernel, job: Struct, workers: int) -> None:
        kernel.load()  # here, so that no helper compiles while this thread goes on
        self._kernel, self._job = kernel, job
        self._tasks = [_Task(kernel, job, worker) for worker in range(1, workers)]
        for task in self._tasks:
            _open.add(task)
            _queue().put(task)

    def finish(self) -> None:
        """Join in, and return when the job is done."""
        try:
            self._kernel(ctypes.addressof(self._job), 0)
        finally:
            for task in self._tasks:
                task.finish()
        for task in self._tasks:
            if task.error:
                raise task.error


def share(kernel: Kernel, job: Struct, workers: int) -> None:
    if workers == 1:
        kernel(ctypes.addressof(job), 0)
    else:
        Shared(kernel, job, workers).finish()
