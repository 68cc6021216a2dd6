"""Sharing a job among threads. numba's `parallel=True` is unsafe after fork and from several threads; this is not."""

import contextlib
import ctypes
import functools
import os
import queue
import threading
from collections.abc import Callable

from softgl.jit.compiler import Kernel
from softgl.jit.structs import Struct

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

    def __init__(self, work: Callable[[int], object], worker: int) -> None:
        self._work: Callable[[int], object] | None = work
        self._worker, self._busy = worker, threading.Lock()
        self.error: BaseException | None = None

    def do(self) -> None:
        with self._busy:
            try:
                if self._work:
                    self._work(self._worker)
            except BaseException as error:
                self.error = error

    def finish(self) -> None:
        """Not even an interrupt may return while a kernel still uses the job's memory."""
        try:
            with self._busy:
                self._work = None
        except BaseException:
            self.finish()
            raise


def _serve(tasks: "queue.SimpleQueue[_Task]") -> None:
    while True:
        tasks.get().do()


@functools.cache
def _tasks() -> "queue.SimpleQueue[_Task]":
    """The helpers' queue."""
    tasks: queue.SimpleQueue[_Task] = queue.SimpleQueue()
    with contextlib.suppress(RuntimeError):  # no thread can start, as when Python is exiting
        for _ in range(thread_count() - 1):
            threading.Thread(target=_serve, args=(tasks,), name="softgl", daemon=True).start()
    return tasks


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_tasks.cache_clear)


def share(kernel: Kernel, job: Struct, workers: int) -> None:
    """Run kernel(job, worker) on this thread and on others. Each takes pieces of the job until none is left."""
    if workers == 1:
        return kernel(ctypes.addressof(job), 0)
    work = functools.partial(kernel, ctypes.addressof(job))
    helpers = [_Task(work, worker) for worker in range(1, workers)]
    try:
        for helper in helpers:
            _tasks().put(helper)
        work(0)
    finally:
        for helper in helpers:
            helper.finish()
    for helper in helpers:
        if helper.error:
            raise helper.error
