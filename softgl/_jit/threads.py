"""Sharing a job among threads. numba's `parallel=True` is unsafe after fork and from several threads; this is not.

Helpers live inside a kernel and never take the GIL, so they start in microseconds, even while Python runs. A job is a
kernel of (job, worker) that takes pieces of work until none is left. Its owner, worker 0, is able to do it all alone.
"""

import atexit
import contextlib
import ctypes
import functools
import os
import threading
import time
import traceback
from typing import Annotated, Any

from softgl._jit.access import reference_to, take
from softgl._jit.atomics import exchange, read_shared, replace_if
from softgl._jit.compiler import Kernel, inline, kernel, subroutine
from softgl._jit.memory import add_atomically, address_of
from softgl._jit.stages import call, call_c
from softgl._jit.structs import Array, Int, Pointer, Reference, Struct, struct

WORTH_A_THREAD = 40_000  # pixels: fewer are drawn in about the time that a thread takes to wake
_MOST_THREADS = 256
_PATIENCE = 100_000  # looks at a shared word, about 50 microseconds' worth, before a thread gives up its core
_NAP = 20  # microseconds
_TAKEN = 1  # added to the address of a helper's task when it starts on it

SharedInt = Annotated[Array, Int, 1]


@functools.cache
def thread_count() -> int:
    chosen = os.environ.get("SOFTGL_THREADS", "").strip()
    if not chosen:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not chosen.isdecimal() or not 1 <= int(chosen) <= _MOST_THREADS:
        raise ValueError(f"SOFTGL_THREADS must be a whole number from 1 to {_MOST_THREADS}, not {chosen!r}")
    return int(chosen)


def workers_for(pixels: float) -> int:
    return 1 if pixels < WORTH_A_THREAD else int(min(thread_count(), 1 + pixels // WORTH_A_THREAD))


@struct
class Helper(Struct):
    task: SharedInt  # 0 while it has none
    sleeping: SharedInt
    alarm: Int  # the lock that it sleeps on
    staffed: SharedInt  # an interrupted start may be made again, so a thread must claim its place
    _apart: Annotated[Array, Int, 12]  # keeps threads off each other's cache lines


@struct
class Pool(Struct):
    helpers: Annotated[Pointer, Helper]
    count: Int
    closed: Int
    acquire: Int  # Python's own locks serve on every system, and need no GIL
    release: Int
    held: Int  # a lock that is never released, to nap on
    forking: SharedInt
    holders: SharedInt  # threads that a fork must wait for


@struct
class Task(Struct):
    pool: Annotated[Reference, Pool]
    kernel: Int
    job: Int
    most: Int  # helpers that the job has room for
    recruited: Int
    joined: SharedInt


_task_at = reference_to(Task)


@subroutine
def wait_while(pool: Pool, word: Pointer, value: int) -> None:
    tries = 0
    while read_shared(word) == value:
        tries += 1
        if tries > _PATIENCE:
            call_c(pool.acquire, pool.held, _NAP, 0)


@inline
def hold_forks(pool: Pool) -> None:
    """Until allow_forks, for a kernel that would leave the child's memory half changed."""
    add_atomically(pool.holders, 1)
    while read_shared(pool.forking):
        allow_forks(pool)
        wait_while(pool, pool.forking, 1)
        add_atomically(pool.holders, 1)


@inline
def allow_forks(pool: Pool) -> None:
    add_atomically(pool.holders, -1)


@subroutine
def recruit(task: Task, wanted: int) -> None:
    """Offer the task to idle helpers, until `wanted` have been asked. One thread at a time may do so."""
    pool = task.pool
    for helper in take(pool.helpers, 0 if pool.closed else pool.count):
        if task.recruited >= min(wanted, task.most):
            return
        if replace_if(helper.task, 0, address_of(task)):
            task.recruited += 1
            if exchange(helper.sleeping, 0):
                call_c(pool.release, helper.alarm)


@inline
def _withdraw(pool: Pool, helper: Helper, task: int) -> None:
    if not replace_if(helper.task, task, 0):
        wait_while(pool, helper.task, task + _TAKEN)


@subroutine
def dismiss(task: Task, passes: int) -> None:
    """Return when no helper is using the job. It takes two passes if one of them may still recruit."""
    for _ in range(passes if task.recruited else 0):
        for helper in take(task.pool.helpers, task.pool.count):
            _withdraw(task.pool, helper, address_of(task))
    task.recruited = task.joined[0] = 0


@subroutine
def complete(task: Task) -> None:
    """Join in, and return when no thread is using the job. No interrupt can come between."""
    call(task.kernel, task.job, 0)
    dismiss(task, 1)


@inline
def _next_task(pool: Pool, helper: Helper) -> int:
    for _ in range(_PATIENCE):
        if read_shared(helper.task):
            return read_shared(helper.task)
    exchange(helper.sleeping, 1)
    if not read_shared(helper.task) or not exchange(helper.sleeping, 0):  # whoever clears the flag rings the alarm
        call_c(pool.acquire, helper.alarm, -1, 0)
    return read_shared(helper.task)


@kernel
def _serve(pool: Pool, number: int) -> None:
    helper = pool.helpers[number]
    if exchange(helper.staffed, 1):
        return
    while number >= 0:  # for ever
        offered = _next_task(pool, helper)
        if offered and replace_if(helper.task, offered, offered + _TAKEN):
            task = _task_at(offered)
            call(task.kernel, task.job, 1 + add_atomically(task.joined, 1))
            exchange(helper.task, 0)


@kernel
def _share(task: Task) -> None:
    recruit(task, task.most)
    complete(task)


@kernel
def _recall(pool: Pool) -> None:
    """Wait for the helpers to leave their present tasks, and if the pool is closed, to fall asleep."""
    for _ in range(2):  # one may recruit another that has been passed
        for helper in take(pool.helpers, pool.count):
            task = read_shared(helper.task) & ~_TAKEN
            if task:
                _withdraw(pool, helper, task)
    for helper in take(pool.helpers, pool.count if pool.closed else 0):
        wait_while(pool, helper.sleeping, 0)


def _c_address(name: str) -> Any:
    return ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value


def _held_lock() -> int:
    lock = ctypes.CFUNCTYPE(ctypes.c_void_p)(_c_address("PyThread_allocate_lock"))()
    ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int)(_c_address("PyThread_acquire_lock"))(lock, 0)
    return lock


def _help(pool: Pool, number: int) -> None:
    try:
        _serve(ctypes.addressof(pool), number)
    except IndexError:  # only under NUMBA_BOUNDSCHECK; the job's owner would wait for ever
        traceback.print_exc()
        os.abort()


_pool = Pool(
    helpers=(Helper * (_MOST_THREADS - 1))(),
    acquire=_c_address("PyThread_acquire_lock_timed"),
    release=_c_address("PyThread_release_lock"),
    held=_held_lock(),
)
POOL = ctypes.addressof(_pool)
_starting = threading.RLock()


def lacks_helpers() -> bool:
    return _pool.count < min(thread_count(), _MOST_THREADS) - 1 and not _pool.closed


def start_helpers() -> None:
    """Call before a task may recruit. Where no thread can start, as when Python is exiting, owners work alone."""
    if lacks_helpers():
        _serve.load(), _recall.load()  # type: ignore[func-returns-value]
        with _starting, contextlib.suppress(RuntimeError):
            for number in range(_pool.count, min(thread_count(), _MOST_THREADS) - 1):
                helper = _pool.target("helpers")[number]
                helper.alarm = helper.alarm or _held_lock()
                threading.Thread(target=_help, args=(_pool, number), name="softgl", daemon=True).start()
                _pool.count = number + 1


def share(kernel: Kernel, job: Struct, workers: int) -> None:
    if workers == 1:
        return kernel(ctypes.addressof(job), 0)
    start_helpers()
    task = Task(POOL, kernel.address, ctypes.addressof(job), workers - 1)
    _share(ctypes.addressof(task))


def _before_fork() -> None:
    """No thread may be in the middle of a batch. Its owner, in either process, does whatever the helpers leave."""
    _pool.forking[0] = 1
    time.sleep(0)  # gives up the GIL, and so keeps that store before the next load
    while _pool.holders[0]:
        time.sleep(_NAP / 1e6)
    if _pool.count:
        _recall(POOL)


def _after_fork() -> None:
    helpers = _pool.target("helpers")
    ctypes.memset(helpers, 0, ctypes.sizeof(helpers))
    _pool.count, _pool.held, _pool.holders[0] = 0, _held_lock(), 0


@atexit.register
def _close() -> None:
    """No helper may be awake when Python frees the kernels."""
    _pool.closed = True
    if _pool.count:
        _recall(POOL)


if hasattr(os, "register_at_fork"):
    _resume = functools.partial(_pool.forking.__setitem__, 0, 0)  # runs no Python, so no interrupt can skip it
    os.register_at_fork(before=_before_fork, after_in_child=_after_fork)
    os.register_at_fork(after_in_parent=_resume, after_in_child=_resume)
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_starting.release)
