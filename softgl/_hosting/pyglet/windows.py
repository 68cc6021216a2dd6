"""pyglet's windows."""

import warnings
from typing import Any

import pyglet
from pyglet.event import EventDispatcher
from pyglet.window import BaseWindow, DefaultMouseCursor

from softgl._hosting.pyglet.events import translated
from softgl._windowing.desktop import Size, desktop
from softgl._windowing.events import KeyEvent

__all__ = ["Window"]


class Window(BaseWindow):
    _location = (0, 0)
    _activations = 0  # of all windows; in one of them, as it was when that came to the front
    _width: int
    _height: int
    _visible: bool
    _mouse_in_window: bool

    def __init__(self, *arguments: Any, **options: Any) -> None:
        with warnings.catch_warnings():  # pyglet 1.5 warns of any GL before 2.0, and then uses none of 2.0
            warnings.filterwarnings("ignore", r"\s*Your graphics drivers do not support OpenGL 2.0")
            super().__init__(*arguments, **options)

    def _create(self) -> None:
        self.canvas = pyglet.canvas.Canvas(self.display)
        self.context.attach(self.canvas)
        self._recreate(())
        self.switch_to()

    def _recreate(self, changes: object) -> None:
        self._resize(self._width, self._height)

    def _resize(self, width: int, height: int) -> None:
        is_shadow = (width, height) == (1, 1)  # it is there only to have a context
        self._width, self._height = (1, 1) if is_shadow else desktop.granted(width, height)
        self.context.resize(self.get_size())
        self.dispatch_event("on_resize", self._width, self._height)

    def switch_to(self) -> None:
        if self.context:
            self.context.set_current()

    def flip(self) -> None:
        """A hidden window gives frames only if there is no other to give them."""
        if not self.context:
            return
        self.draw_mouse_cursor()
        if self._visible or not any(window.visible for window in pyglet.app.windows):
            desktop.swap(self.context.softgl)
        else:
            self.context.softgl.swap_buffers()

    def dispatch_pending_events(self) -> None:
        while self._event_queue:
            EventDispatcher.dispatch_event(self, *self._event_queue.pop(0))

    def dispatch_events(self) -> None:
        self.dispatch_pending_events()
        self._allow_dispatch_event = True
        try:
            self.take_input()
        finally:
            self._allow_dispatch_event = False

    def take_input(self) -> bool:
        """The window in front gets it all. Return whether there was any."""
        if self is not max(pyglet.app.windows, key=lambda w: (w.visible, vars(w).get("_activations", 0)), default=None):
            return False
        event = None
        for event in desktop.poll():
            if not isinstance(event, KeyEvent):
                self._follow_pointer()
            for arguments in translated(event, self._mouse_x, self._mouse_y):
                self.switch_to()
                self.dispatch_event(*arguments)
        return event is not None

    def _follow_pointer(self) -> None:
        x, y = desktop.devices.pointer
        self._mouse_x, self._mouse_y = x, self._height - y  # as on X11, where the top row is `height`
        if not self._mouse_in_window:
            self._mouse_in_window = True
            self.dispatch_event("on_mouse_enter", self._mouse_x, self._mouse_y)

    def set_mouse_position(self, x: int, y: int) -> None:
        desktop.devices.pointer = x, self._height - y

    def activate(self) -> None:
        self._activations = Window._activations = Window._activations + 1
        self.dispatch_event("on_activate")

    def set_visible(self, visible: bool = True) -> None:
        if visible != self._visible:
            self._visible = visible
            for name in ("on_show", "on_expose") if visible else ("on_hide",):
                self.dispatch_event(name)

    def minimize(self) -> None:
        self.dispatch_event("on_hide")

    def maximize(self) -> None:
        self._resize(*desktop.screen_size)

    def get_size(self) -> Size:
        return self._width, self._height

    def set_size(self, width: int, height: int) -> None:
        if self._fullscreen:
            raise pyglet.window.WindowException("Cannot set size of fullscreen window.")
        self._resize(width, height)

    def get_location(self) -> tuple[int, int]:
        return self._location

    def set_location(self, x: int, y: int) -> None:
        self._location = x, y
        self.dispatch_event("on_move", x, y)

    def set_caption(self, caption: str) -> None:
        self._caption = caption

    def set_vsync(self, vsync: bool) -> None:
        self._vsync = vsync

    def set_exclusive_mouse(self, exclusive: bool = True) -> None:
        self._mouse_exclusive = exclusive

    def get_system_mouse_cursor(self, name: str | None) -> DefaultMouseCursor:
        return DefaultMouseCursor()

    def _ask_window_manager(self, *arguments: Any, **options: Any) -> None:
        """These limit what a user may do to the window, or change what only a user would see."""

    set_minimum_size = set_maximum_size = set_exclusive_keyboard = set_mouse_platform_visible = _ask_window_manager
