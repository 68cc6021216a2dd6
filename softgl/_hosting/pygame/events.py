"""Feeds the desktop's input, notices and virtual timers into pygame's own event queue."""

import math
from collections.abc import Callable
from typing import Any

import pygame

from softgl._hosting.pygame import clocks, keyboard, mouse, notices
from softgl._hosting.pygame.patching import wrap
from softgl._windowing.desktop import desktop
from softgl._windowing.events import KeyEvent, MenuEvent


def _post_input() -> None:
    keyboard.just.forget()
    mouse.just.forget()
    for event in desktop.poll():
        if isinstance(event, KeyEvent):
            keyboard.post(event)
        elif not isinstance(event, MenuEvent):
            notices.post_all()
            mouse.post(event)
    keyboard.update_modifiers()
    clocks.post_due_timers()


def _after(*steps: Callable[[], None]) -> Callable[..., Any]:
    def call(real: Callable[..., Any], *args: Any, **named: Any) -> Any:
        if pygame.display.get_init():
            for step in steps:
                step()
        return real(*args, **named)

    return call


def _poll(real: Callable[[], Any]) -> Any:
    if pygame.display.get_init():
        _post_input()
    while (event := real()).type == pygame.NOEVENT and notices.post_one():
        pass
    return event


def _wait(real: Callable[[int], Any], timeout: int = 0) -> Any:
    """Virtual time passes as the queue is polled, and a still window goes on giving frames."""
    deadline = desktop.clock.now + timeout / 1000 if timeout > 0 else math.inf
    while (event := pygame.event.poll()).type == pygame.NOEVENT and desktop.clock.now < deadline:
        if not desktop.clock.is_virtual:
            return real(timeout)
        if deadline == math.inf and not (desktop.is_showing or clocks.has_timers()):
            desktop.wait()
    return event


def adapt() -> None:
    wrap(pygame.event, "get", _after(notices.post_all, _post_input))
    wrap(pygame.event, "peek", _after(notices.post_all, _post_input))
    wrap(pygame.event, "pump", _after(_post_input))
    wrap(pygame.event, "clear", _after(notices.post_all))
    wrap(pygame.event, "poll", _poll)
    wrap(pygame.event, "wait", _wait)
