"""`pygame.mouse` on the desktop's mouse. SDL's dummy driver has no pointer, cursors or grabs."""

from collections.abc import Collection, Hashable
from typing import Any

import pygame

from softgl._hosting.pygame import display, notices
from softgl._hosting.pygame.changes import Changes
from softgl._hosting.pygame.patching import replace
from softgl._windowing.desktop import desktop
from softgl._windowing.events import BUTTONS, ButtonEvent, MotionEvent, Point, ScrollEvent

_WHEEL_BUTTONS = {1: pygame.BUTTON_WHEELUP, -1: pygame.BUTTON_WHEELDOWN}
_NOT_TOUCH: dict[str, Any] = {"touch": False, "window": None}

just = Changes()


class _Pointer:
    def __init__(self) -> None:
        self.travelled = 0, 0
        self._visible, self._grabbed, self._relative = True, False, False
        self._cursor = pygame.cursors.Cursor(pygame.SYSTEM_CURSOR_ARROW)

    def get_rel(self) -> Point:
        travelled, self.travelled = self.travelled, (0, 0)
        return travelled

    def set_pos(self, *position: Any) -> None:
        """As in SDL, this counts as no travel."""
        x, y = position if len(position) == 2 else position[0]
        moved, desktop.devices.pointer = (int(x), int(y)) != desktop.devices.pointer, (int(x), int(y))
        if moved and not self.get_relative_mode():
            notices.add(pygame.MOUSEMOTION, **_motion((0, 0)))

    def get_visible(self) -> bool:
        return self._visible and not self._relative

    def set_visible(self, value: bool) -> bool:
        previous, self._visible = self._visible, bool(value)
        return previous

    def get_grab(self) -> bool:
        return self._grabbed

    def set_grab(self, grab: bool) -> None:
        self._grabbed = bool(grab)

    def get_relative_mode(self) -> bool:
        return self._relative or (self._grabbed and not self._visible)

    def set_relative_mode(self, enable: bool) -> None:
        self._relative = bool(enable)

    def get_cursor(self) -> Any:
        return self._cursor

    def set_cursor(self, *args: Any) -> None:
        self._cursor = pygame.cursors.Cursor(*args)


_pointer = _Pointer()


def post(event: MotionEvent | ButtonEvent | ScrollEvent) -> None:
    match event:
        case MotionEvent(step=(right, down)):
            _pointer.travelled = _pointer.travelled[0] + right, _pointer.travelled[1] + down
            pygame.event.post(pygame.event.Event(pygame.MOUSEMOTION, **_motion(event.step)))
        case ButtonEvent():
            just.note(event.button, event.down)
            _post_button(BUTTONS.index(event.button) + 1, event.down)
        case ScrollEvent(right=x, up=y):
            if y:  # pygame 1 knew the wheel as two buttons, and pygame 2 still sends those.
                _post_button(_WHEEL_BUTTONS[y], True)
                _post_button(_WHEEL_BUTTONS[y], False)
            turn: dict[str, Any] = {"x": x, "y": y, "precise_x": float(x), "precise_y": float(y), "flipped": False}
            pygame.event.post(pygame.event.Event(pygame.MOUSEWHEEL, **turn, **_NOT_TOUCH))


def _post_button(button: int, down: bool) -> None:
    kind = pygame.MOUSEBUTTONDOWN if down else pygame.MOUSEBUTTONUP
    pygame.event.post(pygame.event.Event(kind, pos=_position(), button=button, clicks=1, **_NOT_TOUCH))


def _motion(step: Point) -> dict[str, Any]:
    buttons = tuple(map(int, _flags(desktop.devices.buttons, 3)))
    return {"pos": _position(), "rel": step, "buttons": buttons, **_NOT_TOUCH}


def _position() -> Point:
    """SDL keeps it inside the window."""
    (x, y), (width, height) = desktop.devices.pointer, display.focused_size() or desktop.screen_size
    return min(max(x, 0), width - 1), min(max(y, 0), height - 1)


def _flags(buttons: Collection[Hashable], count: int) -> tuple[bool, ...]:
    return (*(button in buttons for button in BUTTONS), False, False)[:count]


def adapt() -> None:
    replace(pygame.event, get_grab=_pointer.get_grab, set_grab=_pointer.set_grab)
    names = "get_rel set_pos get_visible set_visible get_relative_mode set_relative_mode get_cursor set_cursor"
    replace(
        pygame.mouse,
        **{name: getattr(_pointer, name) for name in names.split()},
        set_system_cursor=_pointer.set_cursor,
        get_pos=lambda desktop=False: _position(),
        get_focused=lambda: display.focused_size() is not None,
        get_pressed=lambda num_buttons=3, **where: _flags(desktop.devices.buttons, num_buttons),
        get_just_pressed=lambda: _flags(just.pressed, 5),
        get_just_released=lambda: _flags(just.released, 5),
    )
