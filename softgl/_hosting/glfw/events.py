"""glfw's callbacks and input."""

from collections.abc import Callable
from typing import Any

from softgl._hosting.glfw import constants as c
from softgl._hosting.glfw.windows import Window, leaves_no_mark, open_windows
from softgl._windowing.desktop import desktop
from softgl._windowing.events import KeyEvent
from softgl._windowing.keyboard import CHARACTER_KEYS, Key

__all__ = [
    *("poll_events", "wait_events", "wait_events_timeout", "post_empty_event", "get_key", "get_key_name"),
    *("get_mouse_button", "get_cursor_pos", "set_cursor_pos", "get_input_mode", "set_input_mode"),
    *("raw_mouse_motion_supported", "joystick_present", "create_standard_cursor", "set_cursor", "destroy_cursor"),
]

_EVENTS = (
    *("key", "char", "char_mods", "mouse_button", "cursor_pos", "cursor_enter", "scroll", "drop", "framebuffer_size"),
    *(f"window_{event}" for event in ("pos", "size", "close", "refresh", "focus", "iconify", "maximize")),
    "window_content_scale",
)
_NAMES = {character: name for name, character in CHARACTER_KEYS.items()}
_MODIFIER_KEYS = {"shift": c.KEY_LEFT_SHIFT, "ctrl": c.KEY_LEFT_CONTROL, "alt": c.KEY_LEFT_ALT}
_NAMED_CODES = vars(c) | c.numbered()


def _setter(event: str) -> Callable[..., Any]:
    def set_callback(window: Window, cbfun: Callable[..., object] | None) -> Any:
        previous, window.callbacks[event] = window.callbacks.get(event), cbfun
        return previous

    return set_callback


CALLBACK_SETTERS = {f"set_{event}_callback": _setter(event) for event in _EVENTS}


def poll_events() -> None:
    for event in desktop.poll():
        listeners = [window for window in open_windows if window.callbacks.get("key")] or open_windows
        if listeners and isinstance(event, KeyEvent):
            _type(listeners[-1], event)
    for window in list(open_windows):
        while window.pending and window in open_windows:
            name, *args = window.pending.popleft()
            if callback := window.callbacks.get(name):
                callback(window, *args)


# glfw may wake from a wait with no event, and with nobody at the keyboard that is how a program gets its next frame.
wait_events = poll_events
post_empty_event = set_cursor = destroy_cursor = leaves_no_mark


def wait_events_timeout(timeout: float) -> None:
    desktop.clock.wait(timeout)
    poll_events()


def get_key(window: Window, key: int) -> int:
    return c.PRESS if key in window.held else c.RELEASE


def get_key_name(key: int, scancode: int) -> str | None:
    return chr(key).lower() if c.KEY_SPACE < key <= c.KEY_GRAVE_ACCENT else None


def get_mouse_button(window: Window, button: int) -> int:
    return c.RELEASE


def get_cursor_pos(window: Window) -> tuple[float, float]:
    return window.cursor_position


def set_cursor_pos(window: Window, xpos: float, ypos: float) -> None:
    window.cursor_position = float(xpos), float(ypos)


def get_input_mode(window: Window, mode: int) -> int:
    return window.input_modes.get(mode, 0)


def set_input_mode(window: Window, mode: int, value: int) -> None:
    window.input_modes[mode] = int(value)


def raw_mouse_motion_supported() -> bool:
    return False


def joystick_present(joy: int) -> int:
    return 0


def create_standard_cursor(shape: int) -> int:
    return shape


def _type(window: Window, event: KeyEvent) -> None:
    key, code = event.key, _code(event.key)
    codes = {code, *(_MODIFIER_KEYS[name] for name in key.modifiers)}
    window.held = window.held | codes if event.down else window.held - codes
    window.pending.append(("key", code, 0, c.PRESS if event.down else c.RELEASE, key.modifier_bits))
    if event.down and key.character and key.character.isprintable():
        window.pending += [("char_mods", ord(key.character), key.modifier_bits), ("char", ord(key.character))]


def _code(key: Key) -> int:
    """A printable key's code is that of its capital in ASCII."""
    name = _NAMES.get(key.name, key.name).upper()
    if len(name) == 1 and name.isascii():
        return ord(name)
    return int(_NAMED_CODES.get(f"KEY_{name}", c.KEY_UNKNOWN))
