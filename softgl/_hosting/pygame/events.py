"""Feeds `--keys` and virtual timers into pygame's own event queue."""

from collections.abc import Callable
from typing import Any

import pygame

from softgl._hosting.pygame.clocks import post_due_timers
from softgl._hosting.pygame.patching import wrap
from softgl._windowing.desktop import desktop
from softgl._windowing.events import KeyEvent
from softgl._windowing.keyboard import Key

_MODIFIERS = {
    "shift": (pygame.KMOD_LSHIFT, pygame.K_LSHIFT),
    "ctrl": (pygame.KMOD_LCTRL, pygame.K_LCTRL),
    "alt": (pygame.KMOD_LALT, pygame.K_LALT),
}
_held: set[Key] = set()


class _Pressed(tuple[bool, ...]):
    """Like pygame's: a tuple of all keys, indexed by key code."""

    def __getitem__(self, code: Any) -> Any:
        return code in self.codes if isinstance(code, int) else super().__getitem__(code)

    codes: frozenset[int]


def _code(key: Key) -> int:
    return ord(key.name) if len(key.name) == 1 else getattr(pygame, "K_" + key.name.upper().replace("_", ""))


def _post(event: KeyEvent) -> None:
    key = event.key
    (_held.add if event.down else _held.discard)(key)
    mod = sum(_MODIFIERS[name][0] for name in key.modifiers)
    pygame.key.set_mods(sum({_MODIFIERS[name][0] for held in _held for name in held.modifiers}))
    kind = pygame.KEYDOWN if event.down else pygame.KEYUP
    pygame.event.post(pygame.event.Event(kind, key=_code(key), mod=mod, unicode=key.character, scancode=0))
    if event.down and key.character and key.character.isprintable():
        pygame.event.post(pygame.event.Event(pygame.TEXTINPUT, text=key.character))


def _after_pumping(real: Callable[..., Any], *args: Any, **named: Any) -> Any:
    if pygame.display.get_init():
        for event in desktop.poll():
            if isinstance(event, KeyEvent):
                _post(event)
        post_due_timers()
    return real(*args, **named)


def _wait(timeout: int = 0) -> Any:
    """Virtual time passes as the queue is polled, and a still window goes on giving frames."""
    deadline = desktop.clock.now + timeout / 1000 if timeout > 0 else float("inf")
    while (event := pygame.event.poll()).type == pygame.NOEVENT and desktop.clock.now < deadline:
        pass
    return event


def _get_pressed(real: Callable[[], Any]) -> _Pressed:
    codes = {_code(key) for key in _held} | {_MODIFIERS[name][1] for key in _held for name in key.modifiers}
    pressed = _Pressed([True] * len(codes) + [False] * (len(real()) - len(codes)))
    pressed.codes = frozenset(codes)
    return pressed


def adapt() -> None:
    for name in ("get", "poll", "peek", "pump"):
        wrap(pygame.event, name, _after_pumping)
    wrap(pygame.key, "get_pressed", _get_pressed)
    if desktop.clock.is_virtual:
        vars(pygame.event)["wait"] = _wait
