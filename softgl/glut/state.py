"""Everything that GLUT remembers between calls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from PIL.Image import Image

import softgl
from softgl._windowing.desktop import Size
from softgl._windowing.events import Point
from softgl.glut import constants as c

Callback = Callable[..., object]
Buffer = Literal["front", "color"]


@dataclass(eq=False)
class Window:
    id: int
    context: "softgl.GLContext"
    mode: int
    size: Size
    position: Point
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
    pointer: Point = (0, 0)
    """Where the window last saw it."""
    ignores_key_repeat: bool = False
    menus: dict[int, int] = field(default_factory=dict)
    data: Any = None

    @property
    def root(self) -> "Window":
        return self.parent.root if self.parent else self

    @property
    def origin(self) -> Point:
        """The top left corner, within the top-level window."""
        if not self.parent:
            return 0, 0
        return self.parent.origin[0] + self.position[0], self.parent.origin[1] + self.position[1]

    def within(self, point: Point) -> Point:
        """A point of the top-level window, as this one sees it."""
        return point[0] - self.origin[0], point[1] - self.origin[1]

    def under(self, point: Point) -> "Window":
        """The topmost subwindow at a point of the top-level window, or else this one."""
        for child in reversed(self.children):
            if child.visible and all(0 <= at < size for at, size in zip(child.within(point), child.size, strict=True)):
                return child.under(point)
        return self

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


class MenuItem(NamedTuple):
    label: str | bytes
    value: int
    is_submenu: bool = False
    """If so, the value names a menu."""


@dataclass(eq=False)
class Menu:
    id: int
    callback: Callback
    items: list[MenuItem] = field(default_factory=list)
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
        c.GLUT_MULTISAMPLE: 4,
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
    entered: Window | None = None
    """The window that has the mouse. It keeps it while a button is down."""
    warped: bool = False
    """Whether glutWarpPointer has made a movement that no callback has heard of."""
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
