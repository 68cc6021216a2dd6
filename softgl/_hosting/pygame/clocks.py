"""`pygame.time` on the virtual clock."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pygame

from softgl._hosting.pygame.patching import replace, wrap
from softgl._windowing.desktop import desktop


@dataclass
class _Timer:
    event: Any
    period: float
    due: float
    left: float


_timers: dict[int, _Timer] = {}


class Clock:
    def __init__(self) -> None:
        self._ticks = deque([desktop.clock.read()], maxlen=11)
        self._time = self._raw_time = 0

    def tick(self, framerate: float = 0) -> int:
        last = self._ticks[-1]
        self._raw_time = _milliseconds(desktop.clock.now) - _milliseconds(last)
        if framerate > 0:
            desktop.clock.wait_until(last + 1 / framerate)
        self._ticks.append(desktop.clock.read())
        self._time = _milliseconds(self._ticks[-1]) - _milliseconds(last)
        return self._time

    tick_busy_loop = tick

    def get_time(self) -> int:
        return self._time

    def get_rawtime(self) -> int:
        return self._raw_time

    def get_fps(self) -> float:
        """As in pygame, the mean of the last ten ticks, and 0 until there are ten."""
        return 10 / (self._ticks[-1] - self._ticks[0]) if len(self._ticks) > 10 else 0.0


def set_timer(event: Any, millis: int, loops: int = 0) -> None:
    event = pygame.event.Event(event) if isinstance(event, int) else event
    _timers.pop(event.type, None)
    if millis > 0:
        _timers[event.type] = _Timer(event, millis / 1000, desktop.clock.now + millis / 1000, loops or float("inf"))


def post_due_timers() -> None:
    for timer in _timers.values():
        while timer.left and timer.due <= desktop.clock.now:
            pygame.event.post(timer.event)
            timer.due, timer.left = timer.due + timer.period, timer.left - 1


def has_timers() -> bool:
    return any(timer.left for timer in _timers.values())


def _wait(real: Callable[[int], int], milliseconds: int) -> int:
    if not desktop.on_drawing_thread:
        return real(milliseconds)
    desktop.sleep(milliseconds / 1000)
    return max(int(milliseconds), 0)


def _milliseconds(seconds: float) -> int:
    return int(seconds * 1000)


def adapt() -> None:
    if not desktop.clock.is_virtual:
        return
    wrap(pygame.time, "wait", _wait)
    wrap(pygame.time, "delay", _wait)
    replace(pygame.time, Clock=Clock, set_timer=set_timer, get_ticks=lambda: _milliseconds(desktop.clock.read()))
    replace(pygame, Clock=Clock)
