"""pygame's window. The dummy driver gives the surface, and softgl the GL context."""

import os
from collections.abc import Callable
from typing import Any

import pygame
from PIL import Image

import softgl
from softgl._hosting.pygame.patching import wrap
from softgl._windowing.desktop import Size, desktop

_ACCUM = [getattr(pygame, f"GL_ACCUM_{colour}_SIZE") for colour in ("RED", "GREEN", "BLUE", "ALPHA")]
_COLOUR = [getattr(pygame, f"GL_{colour}_SIZE") for colour in ("RED", "GREEN", "BLUE", "ALPHA")]
# What the dummy driver cannot give, or would give at a size of its own.
_WITHHELD = pygame.OPENGL | pygame.DOUBLEBUF | pygame.HWSURFACE | pygame.FULLSCREEN | pygame.SCALED


class _Display:
    def __init__(self) -> None:
        self.context: softgl.GLContext | None = None
        self.buffers: dict[str, bool] = {}
        self.attributes: dict[int, int] = {}

    def set_mode(
        self, real: Callable[..., Any], size: Any = (0, 0), flags: int = 0, depth: int = 0, display: int = 0,
        vsync: int = 0,
    ) -> Any:  # fmt: skip
        asked = tuple(int(given or whole) for given, whole in zip(size, desktop.screen_size, strict=True))
        granted = desktop.granted(*asked)
        surface = real(granted, flags & ~_WITHHELD)
        if flags & pygame.OPENGL:
            self._open(granted, bool(flags & pygame.DOUBLEBUF))
        else:
            self._close()
        if granted != asked:
            pygame.event.post(pygame.event.Event(pygame.VIDEORESIZE, size=granted, w=granted[0], h=granted[1]))
        return surface

    def flip(self, real: Callable[..., Any], *args: Any, **named: Any) -> None:
        if self.context:
            desktop.swap(self.context)
            return
        real(*args, **named)
        # A program may show a plain 2D screen, such as a menu, before it opens its GL window.
        surface = pygame.display.get_surface().copy()
        desktop.present(lambda: Image.frombytes("RGB", surface.get_size(), pygame.image.tostring(surface, "RGB")))

    def quit(self, real: Callable[[], None]) -> None:
        self._close()
        self.attributes.clear()
        real()

    def gl_set_attribute(self, flag: int, value: int) -> None:
        self.attributes[flag] = int(value)

    def gl_get_attribute(self, flag: int) -> int:
        actual = {
            pygame.GL_DEPTH_SIZE: 24,
            pygame.GL_STENCIL_SIZE: 8 * self.buffers.get("stencil", 0),
            pygame.GL_DOUBLEBUFFER: int(self.buffers.get("double", 0)),
            pygame.GL_MULTISAMPLEBUFFERS: 0,
            pygame.GL_MULTISAMPLESAMPLES: 0,
            **dict.fromkeys(_COLOUR, 8),
            **dict.fromkeys(_ACCUM, 16 * self.buffers.get("accum", 0)),
        }
        return actual.get(flag, self.attributes.get(flag, 0))

    def _open(self, size: Size, double: bool) -> None:
        stencil, accum = self.attributes.get(pygame.GL_STENCIL_SIZE), any(map(self.attributes.get, _ACCUM))
        buffers = {"double": double, "stencil": bool(stencil), "accum": accum}
        # As in pygame 2, textures and lists outlive a change of size.
        if self.context and buffers == self.buffers:
            self.context.resize(*size)
        else:
            self._close()
            self.context, self.buffers = desktop.open(size, **buffers), buffers
        self.context.make_current()

    def _close(self) -> None:
        if self.context:
            desktop.close(self.context)
        self.context, self.buffers = None, {}


class _Info:
    """Reports the virtual screen until there is a window."""

    def __init__(self, real: Callable[[], Any]) -> None:
        self._real = real()
        surface = pygame.display.get_surface()
        self.current_w, self.current_h = surface.get_size() if surface else desktop.screen_size

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


def _on_dummy_drivers(start: Callable[[], Any] = lambda: None) -> Any:
    """Chosen at the last moment, because scripts name the drivers of their author's machine."""
    os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
    return start()


def adapt() -> None:
    display = _Display()
    _on_dummy_drivers()  # For the parts that start without init.
    for module in (pygame, pygame.display):
        wrap(module, "init", _on_dummy_drivers)
    wrap(pygame.display, "set_mode", display.set_mode)
    wrap(pygame.display, "flip", display.flip)
    wrap(pygame.display, "update", display.flip)
    wrap(pygame.display, "quit", display.quit)
    wrap(pygame, "quit", display.quit)
    wrap(pygame.display, "Info", lambda real: _Info(real))
    vars(pygame.display).update(
        gl_set_attribute=display.gl_set_attribute,
        gl_get_attribute=display.gl_get_attribute,
        get_desktop_sizes=lambda: [desktop.screen_size],
        list_modes=lambda *args, **named: [desktop.screen_size],
        toggle_fullscreen=lambda: 0,  # pygame's answer where the driver cannot.
    )
