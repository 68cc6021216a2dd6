"""pyglet's display, which has one screen with one mode."""

from typing import Any

from pyglet.canvas import base
from pyglet.canvas.base import Canvas

from softgl._windowing.desktop import desktop

__all__ = ["Canvas", "Display", "Screen"]


class Display(base.Display):
    def __init__(self, name: str | None = None, x_screen: int | None = None) -> None:
        super().__init__()
        self.name, self.x_screen, self._screen = name, x_screen or 0, Screen(self, 0, 0, *desktop.screen_size)

    def get_screens(self) -> list["Screen"]:
        return [self._screen]


class Screen(base.Screen):
    def get_matching_configs(self, template: Any) -> list[Any]:
        configs = template.match(Canvas(self.display))
        for config in configs:
            config.screen = self
        return configs

    def get_mode(self) -> base.ScreenMode:
        mode = base.ScreenMode(self)
        mode.width, mode.height, mode.depth, mode.rate = self.width, self.height, 24, desktop.fps
        return mode

    def get_modes(self) -> list[base.ScreenMode]:
        return [self.get_mode()]

    def set_mode(self, mode: base.ScreenMode) -> None:
        """It can only be the present one."""

    def restore_mode(self) -> None:
        """It has not changed."""
