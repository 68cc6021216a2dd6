"""`--timeout`."""

import threading
from collections.abc import Callable
from time import monotonic, sleep

from numba.core import event

_TICK = 0.02


class Watchdog(event.Listener):
    """Calls `expire` from another thread after so many real seconds, not counting those that numba spends compiling."""

    def __init__(self, seconds: float, expire: Callable[[], object]) -> None:
        self._left, self._expire = seconds, expire
        self._compilers: list[event.Event] = []

    def start(self) -> None:
        event.register("numba:compiler_lock", self)
        threading.Thread(target=self._watch, name="softgl timeout", daemon=True).start()

    def on_start(self, started: event.Event) -> None:
        self._compilers.append(started)

    def on_end(self, ended: event.Event) -> None:
        self._compilers.pop()

    def _watch(self) -> None:
        while self._left > 0:
            since, was_compiling = monotonic(), bool(self._compilers)
            sleep(_TICK)
            if not (was_compiling or self._compilers):
                self._left -= monotonic() - since
        self._expire()
