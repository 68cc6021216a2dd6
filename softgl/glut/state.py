"""Everything that GLUT remembers between calls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from PIL.Image import Image

import softgl
from softgl._windowing.desktop import Size
from softgl.glut import constants as c

Callback = Callable[..., object]
Buffer = Literal["front", "color"]


@dataclass(eq=False)
class Window:
    id: int
    context: "softgl.GLContext"
    mode: int
    size: Size
    position: tuple[int, int]
    parent: "Window | None" = None
    children: list["Window"] = field(default_factory=list)
    """Subwindows, the lowest first."""
    callbacks: dict[str, Callback | None] = field(default_factory=dict)
    pending_size: Size | None = None
    windowed_size: Size | None = None
    """The size to go back to, while the window fills the screen."""
    visible: bool = True
    told_visible: bool = False
    redisplay: bool = True
    showing: Buffer = "front"
    """The buffer that holds the window's picture."""
    times_shown: int = 0
    writes_shown: int = 0
    cursor: int = c.GLUT_CURSOR_INHERIT
    pointer: tuple[int, int] = (0, 0)
    ignores_key_repeat: bool = False
    menus: dict[int, int] = field(default_factory=dict)
    data: Any = None

    @property
    def root(self) -> "Window":
        return self.parent.root if self.parent else self

    @property
    def has_unshown_drawing(self) -> bool:
        return self.context._writes != self.writes_shown

    def picture(self) -> Image:
        """The window with its subwindows on top."""
        image = self.context.to_image(self.showing).convert("RGB")
        for child in self.children:
            if child.visible:
                image.paste(child.picture(), child.position)
        return image


@dataclass(eq=False)
class Menu:
    id: int
    callback: Callback
    items: list[tuple[str | bytes, int]] = field(default_factory=list)
    """Each label, with its value or its submenu."""
    on_destroy: Callback | None = None
    data: Any = None


def _initial_options() -> dict[int, int]:
    return {
        c.GLUT_INIT_STATE: 0,
        c.GLUT_INIT_WINDOW_X: -1,
        c.GLUT_INIT_WINDOW_Y: -1,
        c.GLUT_INIT_WINDOW_WIDTH: 300,
        c.GLUT_INIT_WINDOW_HEIGHT: 300,
        c.GLUT_INIT_DISPLAY_MODE: c.GLUT_RGBA | c.GLUT_SINGLE | c.GLUT_DEPTH,
        c.GLUT_INIT_MAJOR_VERSION: 1,
        c.GLUT_INIT_MINOR_VERSION: 0,
        c.GLUT_INIT_FLAGS: 0,
        c.GLUT_INIT_PROFILE: 0,
        c.GLUT_ACTION_ON_WINDOW_CLOSE: c.GLUT_ACTION_EXIT,
    }


@dataclass
class State:
    options: dict[int, int] = field(default_factory=_initial_options)
    started_at: float = 0.0
    windows: dict[int, Window] = field(default_factory=dict)
    windows_made: int = 0
    window: Window | None = None
    game_window: Window | None = None
    game_size: Size | None = None
    composites_due: list[Window] = field(default_factory=list)
    """Top-level windows whose frame waits until all their subwindows have drawn."""
    menus: dict[int, Menu] = field(default_factory=dict)
    menus_made: int = 0
    menu: Menu | None = None
    callbacks: dict[str, Callback | None] = field(default_factory=dict)
    timers: list[tuple[float, Callback, Any]] = field(default_factory=list)
    modifiers: int = 0
    key_repeat: int = c.GLUT_KEY_REPEAT_ON
    leaving: bool = False

    @property
    def current(self) -> Window:
        if self.window is None:
            raise RuntimeError("GLUT has no current window: call glutCreateWindow first")
        return self.window

    def select(self, window: Window) -> None:
        self.window = window
        window.context.make_current()

    def reset(self) -> None:
        vars(self).update(vars(State()))


state = State()
