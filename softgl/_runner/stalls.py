"""Telling that a program waits for something that will never come."""

import threading
from collections.abc import Callable
from time import monotonic, process_time, sleep

_NAP = 0.01
# A process that has used less than this share of a CPU for so many real seconds is not working towards a frame.
_IDLE_SHARE, _PATIENCE = 0.05, 10.0


def other_threads() -> list[threading.Thread]:
    """The program's threads but this one."""
    threads = (thread for thread in threading.enumerate() if thread is not threading.current_thread())
    return [thread for thread in threads if thread.is_alive() and not thread.name.startswith("softgl")]


class StallWatch:
    def __init__(self, give_up: Callable[[], object]) -> None:
        self._give_up = give_up
        self._since: tuple[float, float] | None = None

    def stalled(self, is_blocked: bool) -> None:
        """Only another thread can wake a blocked program. One that polls may be watching a file or a process too."""
        if is_blocked and not other_threads():
            self._give_up()
        sleep(_NAP)
        real, used = self._since = self._since or (monotonic(), process_time())
        if (waited := monotonic() - real) > _PATIENCE:
            if process_time() - used < _IDLE_SHARE * waited:
                self._give_up()
            self.reset()

    def reset(self) -> None:
        self._since = None
