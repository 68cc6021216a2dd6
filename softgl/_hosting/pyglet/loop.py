"""The part of pyglet's event loop that waits."""

import threading

import pyglet
from pyglet.app.base import PlatformEventLoop

from softgl._windowing.desktop import desktop

__all__ = ["EventLoop"]


class EventLoop(PlatformEventLoop):
    def __init__(self) -> None:
        super().__init__()
        self._notified = threading.Event()

    def notify(self) -> None:
        self._notified.set()

    def step(self, timeout: float | None = None) -> bool:
        """Deliver what has come, or else wait for it. Return whether there was anything."""
        is_busy = any([window.take_input() for window in list(pyglet.app.windows)]) or self._notified.is_set()
        if not is_busy and desktop.clock.is_virtual:
            desktop.wait(timeout)
        elif not is_busy:
            is_busy = self._notified.wait(timeout)
        self._notified.clear()
        self.dispatch_posted_events()
        return is_busy
