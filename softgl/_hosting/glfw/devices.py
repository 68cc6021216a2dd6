"""The state of glfw's keyboard and mouse. No joystick is ever plugged in."""

from typing import Any

from softgl._hosting.glfw import constants as c
from softgl._hosting.glfw.windows import Window, leaves_no_mark
from softgl._windowing.desktop import desktop
from softgl._windowing.keyboard import CHARACTER_KEYS, Key

__all__ = [
    *("get_key", "get_key_name", "get_key_scancode", "get_mouse_button", "get_cursor_pos", "set_cursor_pos"),
    *("get_input_mode", "set_input_mode", "raw_mouse_motion_supported"),
    *("create_cursor", "create_standard_cursor", "set_cursor", "destroy_cursor"),
    *("joystick_present", "joystick_is_gamepad", "get_joystick_axes", "get_joystick_buttons", "get_joystick_hats"),
    *("get_joystick_name", "get_joystick_guid", "get_joystick_user_pointer", "set_joystick_user_pointer"),
    *("get_gamepad_name", "get_gamepad_state", "update_gamepad_mappings"),
]

_NAMES = {character: name for name, character in CHARACTER_KEYS.items()}
_NAMED_CODES = vars(c) | c.numbered()
_MODIFIER_KEYS = {c.KEY_LEFT_SHIFT: "shift", c.KEY_LEFT_CONTROL: "ctrl", c.KEY_LEFT_ALT: "alt"}


def key_code(key: Key) -> int:
    """A printable key's code is that of its capital in ASCII."""
    name = _NAMES.get(key.name, key.name).upper()
    if len(name) == 1 and name.isascii():
        return ord(name)
    return int(_NAMED_CODES.get(f"KEY_{name}", c.KEY_UNKNOWN))


def get_key(window: Window, key: int) -> int:
    return c.PRESS if key in window.keys or _MODIFIER_KEYS.get(key) in desktop.devices.modifiers else c.RELEASE


def get_key_scancode(key: int) -> int:
    """Scancodes differ from one platform to the next. On this one they are the keys' own codes."""
    return key


def get_key_name(key: int, scancode: int) -> str | None:
    code = scancode if key == c.KEY_UNKNOWN else key
    return chr(code).lower() if c.KEY_SPACE < code <= c.KEY_GRAVE_ACCENT else None


def get_mouse_button(window: Window, button: int) -> int:
    return c.PRESS if button in window.buttons else c.RELEASE


def get_cursor_pos(window: Window) -> tuple[float, float]:
    return window.cursor_position


def set_cursor_pos(window: Window, xpos: float, ypos: float) -> None:
    window.cursor_position, desktop.devices.pointer = (float(xpos), float(ypos)), (int(xpos), int(ypos))


def get_input_mode(window: Window, mode: int) -> int:
    return window.input_modes.get(mode, 0)


def set_input_mode(window: Window, mode: int, value: int) -> None:
    window.input_modes[mode] = int(value)


def raw_mouse_motion_supported() -> bool:
    return False


def create_cursor(image: Any, xhot: int, yhot: int) -> object:
    return object()


def create_standard_cursor(shape: int) -> int:
    return shape


def joystick_present(joy: int) -> int:
    return c.FALSE


def joystick_is_gamepad(joystick_id: int) -> bool:
    return False


def _no_values(*joystick: int, **named: int) -> tuple[None, int]:
    """A null pointer and a count."""
    return None, 0


def update_gamepad_mappings(string: str) -> int:
    return c.TRUE


set_cursor = destroy_cursor = set_joystick_user_pointer = leaves_no_mark
get_joystick_axes = get_joystick_buttons = get_joystick_hats = _no_values
get_joystick_name = get_joystick_guid = get_joystick_user_pointer = leaves_no_mark
get_gamepad_name = get_gamepad_state = leaves_no_mark
