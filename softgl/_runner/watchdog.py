"""`--timeout`."""

import threading
from collections.abc import Callable
from time import monotonic, sleep

from softgl._jit.native.waiting import seconds_compiling


class Watchdog:
    """Calls `expire` from another thread after so many real seconds, not counting those spent compiling kernels."""

    def __init__(self, seconds: float, expire: Callable[[], object]) -> None:
        self._seconds, self._expire = seconds, expire

    def start(self) -> None:
        threading.Thread(target=self._watch, args=[_running_time()], name="softgl timeout", daemon=True).start()

    def _watch(self, start: float) -> None:
        while (left := start + self._seconds - _running_time()) > 0:
            sleep(min(max(left, 0.02), 60))
        self._expire()


def _running_time() -> float:
    return monotonic() - seconds_compiling()
