"""While a kernel compiles: the time is counted, a terminal is told why it waits, and Ctrl-C is put off."""

import contextlib
import gc
import signal
import sys
import threading
from collections.abc import Iterator
from time import monotonic

_PATIENCE = 1.5  # seconds of compiling before a terminal is told why it waits

_clock: tuple[float, float | None] = 0.0, None  # the seconds so far, and when the current compile began


def seconds_compiling() -> float:
    """The real time that this process has spent on getting kernels compiled, up to this moment. Any thread may ask."""
    total, since = _clock
    return total if since is None else total + monotonic() - since


@contextlib.contextmanager
def counted() -> Iterator[None]:
    global _clock
    before = seconds_compiling()
    try:
        _clock = before, monotonic()
        yield
    finally:
        _clock = seconds_compiling(), None
    if before <= _PATIENCE < seconds_compiling() and sys.stderr and sys.stderr.isatty():
        print("softgl: compiling kernels for this machine; later runs load them from a cache", file=sys.stderr)


@contextlib.contextmanager
def undisturbed() -> Iterator[None]:
    """An interrupt could leave numba half imported for good, and looking for cycles takes a tenth of its time."""
    collecting, handler, interrupts = gc.isenabled(), signal.getsignal(signal.SIGINT), []
    defers = callable(handler) and threading.current_thread() is threading.main_thread()
    try:
        gc.disable()
        if defers:
            signal.signal(signal.SIGINT, lambda *arguments: interrupts.append(arguments))
        yield
    finally:
        if collecting:
            gc.enable()
        if defers:
            signal.signal(signal.SIGINT, handler)
        if interrupts and callable(handler):
            handler(*interrupts[0])
