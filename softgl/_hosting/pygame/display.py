"""The window of `pygame.display`. The dummy driver gives the surface, and softgl the GL context."""

import os
from collections.abc import Callable
from typing import Any

import pygame

import softgl
from softgl import gl
from softgl._hosting.pygame import contexts, notices
from softgl._hosting.pygame.patching import replace, wrap
from softgl._windowing.desktop import Size, desktop

# What the dummy driver cannot give, or would give at a size of its own.
_WITHHELD = pygame.OPENGL | pygame.DOUBLEBUF | pygame.HWSURFACE | pygame.FULLSCREEN | pygame.SCALED
_REPORTED = pygame.OPENGL | pygame.FULLSCREEN | pygame.RESIZABLE | pygame.NOFRAME

other_windows: list[Any] = []
"""The open ones of pygame-ce's `Window` class."""


class _GLSurface(pygame.Surface):
    """Stands for a GL window. As in pygame, it is one object for as long as the window lasts, and is never shown."""

    flags = 0

    def get_flags(self) -> int:
        return self.flags or super().get_flags()


class _Display:
    def __init__(self) -> None:
        self.size: Size | None = None
        self.is_hidden = False
        self._context: softgl.GLContext | None = None
        self._buffers: set[str] = set()
        self._surface: _GLSurface | None = None

    def set_mode(
        self, real: Callable[..., Any], size: Any = (0, 0), flags: int = 0, depth: int = 0, display: int = 0,
        vsync: int = 0,
    ) -> Any:  # fmt: skip
        asked = tuple(int(given or whole) for given, whole in zip(size, desktop.screen_size, strict=True))
        granted = desktop.granted(*asked)
        surface = real(granted, flags & ~_WITHHELD)
        self._announce(granted, flags)
        if flags & pygame.OPENGL:
            self._open_gl(granted, flags)
            surface = self._stand_in_for(surface, flags)
        else:
            self._close_gl()
        self.size, self.is_hidden = granted, bool(flags & pygame.HIDDEN)
        if granted != asked:
            pygame.event.post(pygame.event.Event(pygame.VIDEORESIZE, size=granted, w=granted[0], h=granted[1]))
        return surface

    def get_surface(self, real: Callable[[], Any]) -> Any:
        return self._surface or real()

    def flip(self, real: Callable[..., Any], *args: Any, **named: Any) -> None:
        if self._context:
            desktop.swap(self._context)
        else:  # A program may show a plain 2D screen, such as a menu, before it opens its GL window.
            real(*args, **named)
            present(pygame.display.get_surface())

    def quit(self, real: Callable[[], None]) -> None:
        self._close_gl()
        for window in list(other_windows):
            window.destroy()
        self.size = None
        contexts.attributes.clear()
        notices.forget()
        real()

    def _announce(self, size: Size, flags: int) -> None:
        if flags & pygame.HIDDEN:
            return
        if not self.size or self.is_hidden or bool(flags & pygame.OPENGL) != bool(self._context):
            notices.opened()
        elif size != self.size:
            notices.exposed()

    def _open_gl(self, size: Size, flags: int) -> None:
        """As in pygame 2, the context outlives a change of mode, and a resizable window's viewport follows its size."""
        if not (self._context and contexts.asked_for() <= self._buffers):
            self._close_gl()
            self._context = contexts.open_context(size, bool(flags & pygame.DOUBLEBUF))
            self._buffers = contexts.asked_for()
            return
        self._context.make_current()
        if size != self.size:
            self._context.resize(*size)
            if flags & (pygame.RESIZABLE | pygame.SCALED):
                gl.glViewport(0, 0, *size)

    def _stand_in_for(self, surface: Any, flags: int) -> _GLSurface:
        self._surface = self._surface or _GLSurface((0, 0))
        _GLSurface.__init__(self._surface, surface.get_size(), 0, surface)
        self._surface.flags = flags & _REPORTED & 0xFFFFFFFF
        return self._surface

    def _close_gl(self) -> None:
        if self._context:
            desktop.close(self._context)
        self._context = self._surface = None


class _Info:
    """Reports the virtual screen until there is a window."""

    def __init__(self, real: Callable[[], Any]) -> None:
        self._real = real()
        self.current_w, self.current_h = _display.size or desktop.screen_size

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


_display = _Display()


def focused_size() -> Size | None:
    """The size of the window that has the keyboard and the mouse, if any has."""
    if _display.size and not _display.is_hidden:
        return _display.size
    return other_windows[-1].size if other_windows else None


def present(surface: Any) -> None:
    """Make a frame of a 2D surface."""
    if desktop.on_frame:
        from PIL import Image

        copy = surface.copy()
        desktop.present(lambda: Image.frombytes("RGB", copy.get_size(), pygame.image.tostring(copy, "RGB")))


def _on_dummy_drivers(start: Callable[[], Any] = lambda: None) -> Any:
    """Chosen at the last moment, because scripts name the drivers of their author's machine."""
    os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
    return start()


def adapt() -> None:
    _on_dummy_drivers()  # For the parts that start without init.
    for module in (pygame, pygame.display):
        wrap(module, "init", _on_dummy_drivers)
        wrap(module, "quit", _display.quit)
    wrap(pygame.display, "set_mode", _display.set_mode)
    wrap(pygame.display, "get_surface", _display.get_surface)
    wrap(pygame.display, "flip", _display.flip)
    wrap(pygame.display, "update", _display.flip)
    wrap(pygame.display, "Info", lambda real: _Info(real))
    replace(
        pygame.display,
        gl_set_attribute=contexts.gl_set_attribute,
        gl_get_attribute=contexts.gl_get_attribute,
        get_desktop_sizes=lambda: [desktop.screen_size],
        list_modes=lambda *args, **named: [desktop.screen_size],
        toggle_fullscreen=lambda: 0,  # pygame's answer where the driver cannot.
    )
