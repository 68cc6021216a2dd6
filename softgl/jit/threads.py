"""Sharing a job among threads. numba's `parallel=True` is unsafe after fork and from several threads; this is not."""

import contextlib
import ctypes
import functools
import os
from concurrent.futures import Future, ThreadPoolExecutor, wait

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


@functools.cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(thread_count() - 1, "softgl")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def workers_for(pixels: float) -> int:
    return int(min(thread_count(), 1 + pixels // _WORTH_A_THREAD))


def _work(kernel: Kernel, job: Struct, worker: int) -> None:
    kernel(ctypes.addressof(job), worker)


def share(kernel: Kernel, job: Struct, workers: int) -> None:
    """Run kernel(job, worker) on this thread and on others. Each takes pieces of the job until none is left."""
    if workers == 1:
        return _work(kernel, job, 0)
    helpers: list[Future[None]] = []
    try:
        with contextlib.suppress(RuntimeError):  # no thread can start, as when Python is exiting
            helpers.extend(_pool().submit(_work, kernel, job, worker) for worker in range(1, workers))
        _work(kernel, job, 0)
    finally:
        started = [helper for helper in helpers if not helper.cancel()]
        wait(started)
    for helper in started:
        helper.result()
