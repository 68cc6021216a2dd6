"""glfw's callbacks, and the delivery of events to them."""

import threading
from collections.abc import Callable
from typing import Any

from softgl._hosting.glfw import constants as c
from softgl._hosting.glfw.devices import get_key_scancode, key_code
from softgl._hosting.glfw.windows import Window, open_windows
from softgl._windowing.desktop import desktop
from softgl._windowing.events import ButtonEvent, KeyEvent, MenuEvent, MotionEvent, ScrollEvent
from softgl._windowing.keyboard import modifier_bits

__all__ = ["poll_events", "post_empty_event", "wait_events", "wait_events_timeout"]

_MOUSE_EVENTS = ("mouse_button", "cursor_pos", "cursor_enter", "scroll")
_EVENTS = (
    *("key", "char", "char_mods", *_MOUSE_EVENTS, "drop", "framebuffer_size"),
    *(f"window_{event}" for event in ("pos", "size", "close", "refresh", "focus", "iconify", "maximize")),
    "window_content_scale",
)
_BUTTONS = {"left": c.MOUSE_BUTTON_LEFT, "middle": c.MOUSE_BUTTON_MIDDLE, "right": c.MOUSE_BUTTON_RIGHT}
# The longest that wait_events sleeps on real time. glfw may wake with no event, and here no other may ever come.
_LONGEST_WAIT = 0.1

_woken = threading.Event()


def _setter(event: str) -> Callable[..., Any]:
    def set_callback(window: Window, cbfun: Callable[..., object] | None) -> Any:
        previous, window.callbacks[event] = window.callbacks.get(event), cbfun
        return previous

    return set_callback


CALLBACK_SETTERS = {f"set_{event}_callback": _setter(event) for event in _EVENTS}


def poll_events() -> None:
    for event in desktop.poll():
        if not open_windows or isinstance(event, MenuEvent):
            continue
        if isinstance(event, KeyEvent):
            _type(_listener("key"), event)
        else:
            _point(_listener(*_MOUSE_EVENTS), event)
            _call_back()  # While get_cursor_pos still gives the place of this event.
    _call_back()


def wait_events() -> None:
    """On virtual time this wakes at once: with nobody at the keyboard, that is how a program gets its next frame."""
    wait_events_timeout(0 if desktop.clock.is_virtual else _LONGEST_WAIT)


def wait_events_timeout(timeout: float) -> None:
    if desktop.clock.is_virtual:
        desktop.clock.wait(timeout)
    elif not any(window.pending for window in open_windows):
        _woken.wait(min(timeout, threading.TIMEOUT_MAX))
    _woken.clear()
    poll_events()


def post_empty_event() -> None:
    _woken.set()


def _call_back() -> None:
    for window in list(open_windows):
        while window.pending and window in open_windows:
            name, *args = window.pending.popleft()
            if callback := window.callbacks.get(name):
                callback(window, *args)


def _listener(*events: str) -> Window:
    """The newest window with a callback for one of these, or else the newest that can be seen."""
    listeners = [window for window in open_windows if any(map(window.callbacks.get, events))]
    return (listeners or [window for window in open_windows if window.attributes[c.VISIBLE]] or open_windows)[-1]


def _type(window: Window, event: KeyEvent) -> None:
    key, code, modifiers = event.key, key_code(event.key), modifier_bits(event.key.modifiers)
    (window.keys.add if event.down else window.keys.discard)(code)
    window.pending.append(("key", code, get_key_scancode(code), c.PRESS if event.down else c.RELEASE, modifiers))
    if event.down and key.character and key.character.isprintable():
        window.pending += [("char_mods", ord(key.character), modifiers), ("char", ord(key.character))]


def _point(window: Window, event: MotionEvent | ButtonEvent | ScrollEvent) -> None:
    if not window.attributes.get(c.HOVERED):
        window.attributes[c.HOVERED] = c.TRUE
        window.pending.append(("cursor_enter", c.TRUE))
    match event:
        case MotionEvent(position=(x, y)):
            window.cursor_position = float(x), float(y)
            window.pending.append(("cursor_pos", *window.cursor_position))
        case ButtonEvent(down=down):
            button, modifiers = _BUTTONS[event.button], modifier_bits(desktop.devices.modifiers)
            (window.buttons.add if down else window.buttons.discard)(button)
            window.pending.append(("mouse_button", button, c.PRESS if down else c.RELEASE, modifiers))
        case ScrollEvent(right=right, up=up):
            window.pending.append(("scroll", float(-right), float(up)))  # glfw counts a turn to the left as positive.
