"""pygame-ce's `Window` class."""

from typing import Any

import pygame

from softgl._hosting.pygame import contexts, display, notices
from softgl._hosting.pygame.patching import replace
from softgl._windowing.desktop import Size, desktop

_Real: Any = getattr(pygame, "Window", object)


class Window(_Real):
    _context = None

    def __init__(self, title: str = "pygame window", size: Any = (640, 480), *args: Any, **flags: Any) -> None:
        opengl, granted = flags.pop("opengl", False), desktop.granted(*size)
        if flags.pop("fullscreen_desktop", False):
            granted = desktop.screen_size
        flags.pop("fullscreen", None)
        super().__init__(title, granted, *args, **flags)
        if opengl:
            self._context = contexts.open_context(granted, bool(contexts.attributes.get(pygame.GL_DOUBLEBUFFER, 1)))
        display.other_windows.append(self)
        if not flags.get("hidden"):
            notices.opened(self)
        if granted != tuple(size):
            notices.add(pygame.WINDOWRESIZED, x=granted[0], y=granted[1], window=self)

    @property
    def opengl(self) -> bool:
        return self._context is not None

    @property
    def focused(self) -> bool:
        return display.other_windows[-1:] == [self]

    @property
    def size(self) -> Size:
        return tuple(super().size)

    @size.setter
    def size(self, size: Any) -> None:
        if (granted := desktop.granted(*size)) != self.size:
            _Real.size.__set__(self, granted)
            notices.exposed(self)
            if self._context:
                self._context.resize(*granted)

    def flip(self) -> None:
        if self._context:
            desktop.swap(self._context)
        else:
            super().flip()
            display.present(self.get_surface())

    def destroy(self) -> None:
        if self in display.other_windows:
            display.other_windows.remove(self)
            if self._context:
                desktop.close(self._context)
        super().destroy()


def adapt() -> None:
    if _Real is not object:
        replace(pygame, Window=Window)
        replace(vars(pygame)["window"], Window=Window)
