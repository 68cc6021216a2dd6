"""The desktop's events, in pyglet's terms."""

from collections.abc import Iterator
from typing import Any

from pyglet.window import key, mouse

from softgl._windowing.desktop import desktop
from softgl._windowing.events import ButtonEvent, Event, KeyEvent, MotionEvent, ScrollEvent
from softgl._windowing.keyboard import CHARACTER_KEYS, SPECIAL_KEYS

_BUTTONS = {"left": mouse.LEFT, "middle": mouse.MIDDLE, "right": mouse.RIGHT}
_MODIFIERS = {"shift": key.MOD_SHIFT, "ctrl": key.MOD_CTRL, "alt": key.MOD_ALT}
_SYMBOLS = {
    CHARACTER_KEYS.get(n, n): getattr(key, n.replace("_", "").upper()) for n in (*CHARACTER_KEYS, *SPECIAL_KEYS)
}
_MOTIONS = {
    **{symbol: symbol for symbol in (key.UP, key.DOWN, key.LEFT, key.RIGHT, key.BACKSPACE, key.DELETE)},
    **{key.HOME: key.MOTION_BEGINNING_OF_LINE, key.END: key.MOTION_END_OF_LINE},
    **{key.PAGEUP: key.MOTION_PREVIOUS_PAGE, key.PAGEDOWN: key.MOTION_NEXT_PAGE},
}
_CTRL_MOTIONS = {
    **{key.LEFT: key.MOTION_PREVIOUS_WORD, key.RIGHT: key.MOTION_NEXT_WORD},
    **{key.HOME: key.MOTION_BEGINNING_OF_FILE, key.END: key.MOTION_END_OF_FILE},
}


def _bits(modifiers: frozenset[str]) -> int:
    return sum(_MODIFIERS[name] for name in modifiers)


def _from_key(event: KeyEvent) -> Iterator[tuple[Any, ...]]:
    typed, modifiers = event.key.character, event.key.modifiers
    symbol = _SYMBOLS.get(event.key.name) or ord(event.key.name)
    yield "on_key_press" if event.down else "on_key_release", symbol, _bits(modifiers)
    if not event.down or "alt" in modifiers:
        return
    if motion := (_CTRL_MOTIONS if "ctrl" in modifiers else _MOTIONS).get(symbol):
        yield "on_text_motion_select" if "shift" in modifiers else "on_text_motion", motion
    elif typed and (typed.isprintable() or typed == "\r") and "ctrl" not in modifiers:
        yield "on_text", typed


def translated(event: Event, x: int, y: int) -> Iterator[tuple[Any, ...]]:
    """The arguments for dispatch_event, given where pyglet has the pointer."""
    match event:
        case KeyEvent():
            yield from _from_key(event)
        case MotionEvent(step=(right, down)) if desktop.devices.buttons:
            buttons = sum(_BUTTONS[name] for name in desktop.devices.buttons)
            yield "on_mouse_drag", x, y, right, -down, buttons, _bits(event.modifiers | desktop.devices.modifiers)
        case MotionEvent(step=(right, down)):
            yield "on_mouse_motion", x, y, right, -down
        case ButtonEvent():
            name = "on_mouse_press" if event.down else "on_mouse_release"
            yield name, x, y, _BUTTONS[event.button], _bits(event.modifiers)
        case ScrollEvent():
            yield "on_mouse_scroll", x, y, event.right, event.up
