"""glfw's windows and their contexts."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import softgl
from softgl._hosting.glfw import constants as c
from softgl._windowing.desktop import Size, desktop

__all__ = [
    *("default_window_hints", "window_hint", "window_hint_string", "create_window", "destroy_window"),
    *("make_context_current", "get_current_context", "swap_buffers", "swap_interval"),
    *("window_should_close", "set_window_should_close", "get_window_title", "set_window_title"),
    *("get_window_size", "get_framebuffer_size", "set_window_size", "get_window_pos", "set_window_pos"),
    *("get_window_frame_size", "get_window_content_scale", "get_window_monitor", "set_window_monitor"),
    *("get_window_attrib", "set_window_attrib", "get_window_user_pointer", "set_window_user_pointer"),
    *("show_window", "hide_window", "iconify_window", "maximize_window", "restore_window", "focus_window"),
    *("set_window_size_limits", "set_window_aspect_ratio", "set_window_icon", "set_window_opacity"),
    *("get_window_opacity", "request_window_attention"),
]

# glfw asks for alpha planes and a stencil buffer unless it is told not to.
_DEFAULT_HINTS = {
    **dict.fromkeys(
        [c.DOUBLEBUFFER, c.VISIBLE, c.RESIZABLE, c.DECORATED, c.FOCUSED, c.FOCUS_ON_SHOW, c.AUTO_ICONIFY], 1
    ),
    **{c.ALPHA_BITS: 8, c.STENCIL_BITS: 8, c.SAMPLES: 0, c.CLIENT_API: c.OPENGL_API},
    c.CONTEXT_CREATION_API: c.NATIVE_CONTEXT_API,
}
_ACCUM_HINTS = (c.ACCUM_RED_BITS, c.ACCUM_GREEN_BITS, c.ACCUM_BLUE_BITS, c.ACCUM_ALPHA_BITS)
_ACTUAL = {c.CONTEXT_VERSION_MAJOR: 1, c.CONTEXT_VERSION_MINOR: 5, c.OPENGL_PROFILE: c.OPENGL_ANY_PROFILE}


@dataclass(eq=False)
class Window:
    context: "softgl.GLContext"
    size: Size
    title: str
    monitor: Any
    attributes: dict[int, Any]
    position: tuple[int, int] = (0, 0)
    should_close: int = 0
    user_pointer: Any = None
    cursor_position: tuple[float, float] = (0.0, 0.0)
    input_modes: dict[int, int] = field(default_factory=lambda: {c.CURSOR: c.CURSOR_NORMAL})
    keys: set[int] = field(default_factory=set)
    buttons: set[int] = field(default_factory=set)
    opacity: float = 1.0
    callbacks: dict[str, Callable[..., object] | None] = field(default_factory=dict)
    pending: deque[tuple[Any, ...]] = field(default_factory=deque)
    """Events for the next poll: a callback's name, then its arguments."""

    def announce_size(self) -> None:
        self.pending += [("framebuffer_size", *self.size), ("window_size", *self.size), ("window_refresh",)]


hints: dict[int, Any] = dict(_DEFAULT_HINTS)
open_windows: list[Window] = []


def default_window_hints() -> None:
    hints.clear()
    hints.update(_DEFAULT_HINTS)


def window_hint(hint: int, value: Any) -> None:
    hints[hint] = value


window_hint_string = window_hint


def create_window(width: int, height: int, title: str, monitor: Any = None, share: Window | None = None) -> Window:
    size = desktop.granted(width, height)
    context = desktop.open(
        size,
        double=bool(hints[c.DOUBLEBUFFER]),
        stencil=bool(hints[c.STENCIL_BITS]),
        accum=any(map(hints.get, _ACCUM_HINTS)),
        alpha=bool(hints[c.ALPHA_BITS]),
        samples=hints[c.SAMPLES],
        share=share.context if share else None,
    )
    window = Window(context, size, title, monitor, hints | _ACTUAL)
    if hints[c.VISIBLE] and hints[c.FOCUSED]:
        window.pending.append(("window_focus", 1))
    else:
        window.attributes[c.FOCUSED] = 0
    if size == (width, height):
        window.pending.append(("window_refresh",))
    else:
        window.announce_size()
    open_windows.append(window)
    return window


def destroy_window(window: Window | None) -> None:
    if window and window in open_windows:
        open_windows.remove(window)
        desktop.close(window.context)


def make_context_current(window: Window | None) -> None:
    if window:
        window.context.make_current()
    else:
        desktop.release_context()


def get_current_context() -> Window | None:
    return next((window for window in open_windows if window.context is softgl.current_context()), None)


def swap_buffers(window: Window) -> None:
    desktop.swap(window.context)


def window_should_close(window: Window) -> int:
    return window.should_close


def set_window_should_close(window: Window, value: int) -> None:
    window.should_close = int(value)


def get_window_title(window: Window) -> str:
    return window.title


def set_window_title(window: Window, title: str) -> None:
    window.title = title


def get_window_size(window: Window) -> Size:
    return window.size


get_framebuffer_size = get_window_size


def set_window_size(window: Window, width: int, height: int) -> None:
    if (size := desktop.granted(width, height)) != window.size:
        window.size = size
        window.context.resize(*size)
        window.announce_size()


def get_window_pos(window: Window) -> tuple[int, int]:
    return window.position


def set_window_pos(window: Window, xpos: int, ypos: int) -> None:
    window.position = xpos, ypos
    window.pending.append(("window_pos", xpos, ypos))


def get_window_frame_size(window: Window) -> tuple[int, int, int, int]:
    return 0, 0, 0, 0


def get_window_content_scale(window: Window) -> tuple[float, float]:
    return 1.0, 1.0


def get_window_monitor(window: Window) -> Any:
    return window.monitor


def set_window_monitor(
    window: Window, monitor: Any, xpos: int, ypos: int, width: int, height: int, refresh_rate: int
) -> None:
    window.monitor, window.position = monitor, (xpos, ypos)
    set_window_size(window, width, height)


def get_window_attrib(window: Window, attrib: int) -> int:
    return int(window.attributes.get(attrib, 0))


def set_window_attrib(window: Window, attrib: int, value: int) -> None:
    window.attributes[attrib] = value


def get_window_user_pointer(window: Window) -> Any:
    return window.user_pointer


def set_window_user_pointer(window: Window, pointer: Any) -> None:
    window.user_pointer = pointer


def get_window_opacity(window: Window) -> float:
    return window.opacity


def set_window_opacity(window: Window, opacity: float) -> None:
    window.opacity = float(opacity)


def _setting(attributes: dict[int, int]) -> Callable[[Window], None]:
    return lambda window: window.attributes.update(attributes)


show_window = _setting({c.VISIBLE: 1, c.FOCUSED: 1})
hide_window = _setting({c.VISIBLE: 0, c.FOCUSED: 0})
iconify_window = _setting({c.ICONIFIED: 1})
maximize_window = _setting({c.MAXIMIZED: 1})
restore_window = _setting({c.ICONIFIED: 0, c.MAXIMIZED: 0})
focus_window = _setting({c.FOCUSED: 1})


def leaves_no_mark(*args: object, **named: object) -> None:
    """A request that cannot show in a frame, or a question about a device that is not there."""


swap_interval = set_window_size_limits = set_window_aspect_ratio = leaves_no_mark
set_window_icon = request_window_attention = leaves_no_mark
