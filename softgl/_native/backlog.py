"""Running the calls that wait in a thread's queue.

A queue with room belongs to one machine, as its `backlog`, which runs before anything else uses or leaves the machine.
That takes the room away, so the next call from C comes here to learn which context is current by then.
"""

import ctypes
import functools
import struct
import threading
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._binding.current import Target, current
from softgl._machine import commands  # noqa: F401 (declares them)
from softgl._machine.declarations import DECLARED, Attribute, Command
from softgl._machine.machine import Machine
from softgl._machine.state.table import VALUE_COUNTS
from softgl._native.callbacks import forever
from softgl._native.prototypes import QUEUED, arguments_of, layout_of
from softgl._native.trampolines import CAPACITY, NULL_POINTER, Conversion, Links, Queue
from softgl._pipeline.geometry.arrays import normalization
from softgl.errors import GLError, short_buffer

_Reader = Callable[[bytes, int], tuple[Any, ...]]


def fill_tables(links: Links) -> None:
    for name, count in VALUE_COUNTS.items():
        links.counts[name] = count
    for number, name in enumerate(QUEUED):
        if isinstance(declared := DECLARED.get(name), Attribute):
            scale, bias = normalization(np.dtype(arguments_of(name)[0].code)) if declared.normalized else (1, 0)
            links.conversions[number] = Conversion(scale, bias, declared.slot)


def _reader(name: str) -> _Reader:
    """Gives a call's numbers in the shape that `declarations.command` describes."""
    unpack, arguments = struct.Struct(layout_of(name)).unpack_from, arguments_of(name)
    leading, count_of = len(arguments) - 1, VALUE_COUNTS.get

    def by_name(numbers: bytes, at: int) -> tuple[Any, ...]:
        values = unpack(numbers, at)
        return *values[:leading], values[leading : leading + count_of(values[leading - 1], 1)]

    def whole(numbers: bytes, at: int) -> tuple[Any, ...]:
        values = unpack(numbers, at)
        return *values[:leading], values[leading:]

    if not (arguments and arguments[-1].pointer):
        return unpack
    return by_name if arguments[-1].by_name else unpack if name.endswith("v") else whole


def _refuse_null(machine: Machine) -> None:
    raise short_buffer("the pointer is null")


class _Steps(dict[int, tuple[Any, _Reader, int]]):
    """For each word of a queue: the command, its reader, and the size of its numbers."""

    def __missing__(self, word: int) -> tuple[Any, _Reader, int]:
        name = QUEUED[word]
        step = self[word] = DECLARED[name], _reader(name), struct.calcsize(layout_of(name))
        return step


_steps = _Steps({NULL_POINTER: (Command("a call from C", _refuse_null, in_begin=True), lambda *_: (), 0)})


def _run(machine: Machine, words: list[int], numbers: bytes) -> None:
    at, call, steps = 0, machine.call, _steps
    for word in words:
        if word < 0:
            machine.tokens += numbers[at : at - word]
            at -= word
            continue
        command, read, size = steps[word]
        try:
            call(command, read(numbers, at))
        except GLError as error:
            machine.error = machine.error or error.err
        except Exception:
            traceback.print_exc()
        at += size


def _emit_in_order(target: Target, token: bytes) -> None:
    """Python's attribute calls go straight to the tokens, so they come here while calls from C may be waiting."""
    target.aim(target.machine)
    target.emit(token)


class Backlog:
    def __init__(self) -> None:
        self.queue = forever(Queue())
        self._machine: Machine | None = None
        self._words = memoryview(self.queue.words).cast("B").cast("q")
        self._numbers = memoryview(self.queue.numbers).cast("B")

    def __call__(self) -> None:
        machine, queue = self._machine, self.queue
        if machine is not None:
            words, numbers = self._words[1 : queue.last + 1].tolist(), self._numbers[: queue.size].tobytes()
            queue.room = queue.last = queue.size = 0
            self._machine = machine.backlog = None
            _run(machine, words, numbers)

    def open(self, machine: Machine) -> None:
        self()
        if machine.backlog:  # the context has come from another thread
            machine.backlog()
        self._machine, machine.backlog, self.queue.room = machine, self, CAPACITY
        for target in current, current.context._target:
            target.emit = functools.partial(_emit_in_order, target)
            target.on_leave = functools.partial(self._run_for, machine)

    def _run_for(self, machine: Machine) -> None:
        """The queue or the machine may have gone on to other work, in another thread."""
        if self._machine is machine:
            self()


# C may write to a queue while its thread is being torn down, so none is freed. Later threads reuse the identities.
_backlogs: dict[int, Backlog] = {}


def make_room() -> int | None:
    """Open this thread's queue to its current context, if it has one, and return the queue's address."""
    if not has_context():
        return None
    thread = threading.get_ident()
    backlog = _backlogs.get(thread) or _backlogs.setdefault(thread, Backlog())
    backlog.open(current.machine)
    return ctypes.addressof(backlog.queue)


def has_context() -> bool:
    """Another thread may have closed it."""
    context = current.context
    return context is not None and context._is_seen and context._target.machine is current.machine
