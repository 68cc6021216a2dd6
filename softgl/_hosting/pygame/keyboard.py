"""`pygame.key` on the desktop's keyboard."""

from collections.abc import Callable, Collection, Hashable
from typing import Any

import pygame

from softgl._hosting.pygame import display
from softgl._hosting.pygame.changes import Changes
from softgl._hosting.pygame.patching import wrap
from softgl._windowing.desktop import desktop
from softgl._windowing.events import KeyEvent
from softgl._windowing.keyboard import Key

_MODIFIER_BITS = {"shift": pygame.KMOD_LSHIFT, "ctrl": pygame.KMOD_LCTRL, "alt": pygame.KMOD_LALT}
_MODIFIER_KEYS = {"shift": pygame.K_LSHIFT, "ctrl": pygame.K_LCTRL, "alt": pygame.K_LALT}
_SCANCODES = {
    code: getattr(pygame, f"KSCAN_{name[2:].upper()}", 0) for name, code in vars(pygame).items() if name[:2] == "K_"
}

just = Changes()
_modifiers: frozenset[str] = frozenset()


class _Keys(tuple[bool, ...]):
    """Like pygame's: a tuple of all keys, indexed by key code."""

    codes: frozenset[Hashable]

    @classmethod
    def of(cls, codes: Collection[Hashable], real: Callable[[], Any]) -> "_Keys":
        keys = cls([True] * len(codes) + [False] * (len(real()) - len(codes)))
        keys.codes = frozenset(codes)
        return keys

    def __getitem__(self, code: Any) -> Any:
        return code in self.codes if isinstance(code, int) else super().__getitem__(code)


def post(event: KeyEvent) -> None:
    key, kind = event.key, pygame.KEYDOWN if event.down else pygame.KEYUP
    just.note(_code(key), event.down)
    mod = sum(_MODIFIER_BITS[name] for name in key.modifiers)
    codes: dict[str, Any] = {"key": _code(key), "scancode": _SCANCODES.get(_code(key), 0)}
    pygame.event.post(pygame.event.Event(kind, **codes, mod=mod, unicode=key.character, window=None))
    if event.down and key.character and key.character.isprintable():
        pygame.event.post(pygame.event.Event(pygame.TEXTINPUT, text=key.character, window=None))


def update_modifiers() -> None:
    """Only a change is passed on, since the program may have set them itself."""
    global _modifiers
    if (modifiers := desktop.devices.modifiers) != _modifiers:
        _modifiers = modifiers
        pygame.key.set_mods(sum(_MODIFIER_BITS[name] for name in modifiers))


def _code(key: Key) -> int:
    return ord(key.name) if len(key.name) == 1 else getattr(pygame, "K_" + key.name.upper().replace("_", ""))


def _held() -> set[int]:
    return {_code(key) for key in desktop.devices.keys} | {_MODIFIER_KEYS[name] for name in desktop.devices.modifiers}


def adapt() -> None:
    wrap(pygame.key, "get_pressed", lambda real: _Keys.of(_held(), real))
    wrap(pygame.key, "get_just_pressed", lambda real: _Keys.of(just.pressed, real))
    wrap(pygame.key, "get_just_released", lambda real: _Keys.of(just.released, real))
    wrap(pygame.key, "get_focused", lambda real: display.focused_size() is not None)
