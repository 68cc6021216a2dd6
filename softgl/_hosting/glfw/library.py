"""The parts of glfw that belong to no window: start-up, time and the clipboard."""

from dataclasses import dataclass
from typing import Any

from softgl._generated.registry import EXTENSIONS
from softgl._hosting.glfw import constants as c
from softgl._hosting.glfw.windows import default_window_hints, destroy_window, leaves_no_mark, open_windows
from softgl._hosting.mujoco import is_in_use
from softgl._windowing.desktop import desktop
from softgl.glu.strings import latin1

__all__ = [
    *("init", "init_hint", "terminate", "get_version", "get_version_string", "get_platform", "get_error"),
    *("set_error_callback", "set_monitor_callback", "set_joystick_callback", "extension_supported"),
    *("get_time", "set_time", "get_timer_value", "get_timer_frequency"),
    *("get_proc_address", "platform_supported", "vulkan_supported", "get_required_instance_extensions"),
    *("get_clipboard_string", "set_clipboard_string"),
]

_TIMER_FREQUENCY = 10**9


class GLFWError(UserWarning):
    """For `except` clauses. Nothing that could fail in glfw can fail here."""


@dataclass
class _State:
    started: bool = False
    time_origin: float = 0.0
    clipboard: bytes = b""


_state = _State()


def init() -> int:
    if not _state.started:
        _state.started = True
        set_time(0)
    return c.TRUE


def terminate() -> None:
    """Gymnasium calls this when it closes one environment, so the windows that MuJoCo still draws with are spared."""
    for window in list(open_windows):
        if not is_in_use(window.context):
            destroy_window(window)
    default_window_hints()
    _state.started = False


# No error happens, and no device comes or goes.
init_hint = set_error_callback = set_monitor_callback = set_joystick_callback = leaves_no_mark


def get_error() -> tuple[int, None]:
    return c.NO_ERROR, None


def get_version() -> tuple[int, int, int]:
    return c.VERSION_MAJOR, c.VERSION_MINOR, c.VERSION_REVISION


def get_version_string() -> bytes:
    return b"%d.%d.%d softgl" % get_version()


def get_platform() -> int:
    return c.PLATFORM_NULL


def platform_supported(platform: int) -> int:
    return int(platform == c.PLATFORM_NULL)


def vulkan_supported() -> bool:
    return False


def get_required_instance_extensions() -> list[str]:
    return []


def get_proc_address(procname: str | bytes) -> int | None:
    from softgl import cabi

    return cabi.get_proc_address(latin1(procname))


def extension_supported(extension: str | bytes) -> int:
    return int(latin1(extension) in EXTENSIONS)


def get_time() -> float:
    return desktop.clock.read() - _state.time_origin


def set_time(time: float) -> None:
    _state.time_origin = desktop.clock.now - time


def get_timer_value() -> int:
    return round(desktop.clock.read() * _TIMER_FREQUENCY)


def get_timer_frequency() -> int:
    return _TIMER_FREQUENCY


def get_clipboard_string(window: Any) -> bytes:
    return _state.clipboard


def set_clipboard_string(window: Any, string: str) -> None:
    _state.clipboard = string.encode()
