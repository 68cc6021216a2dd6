"""Input events, named apart from any toolkit. Each comes before the frame that it names is drawn."""

from typing import Literal, NamedTuple

from softgl._windowing.keyboard import Key

Point = tuple[int, int]
"""Pixels right and down from the top left corner of the window."""
Button = Literal["left", "middle", "right"]
BUTTONS: tuple[Button, ...] = ("left", "middle", "right")


class KeyEvent(NamedTuple):
    frame: int
    down: bool
    key: Key


class MotionEvent(NamedTuple):
    frame: int
    position: Point
    modifiers: frozenset[str] = frozenset()
    step: Point = (0, 0)
    """How far the pointer has come. It is filled in when the event is delivered."""


class ButtonEvent(NamedTuple):
    frame: int
    down: bool
    button: Button
    modifiers: frozenset[str] = frozenset()


class ScrollEvent(NamedTuple):
    """One notch of a wheel."""

    frame: int
    right: int
    up: int
    modifiers: frozenset[str] = frozenset()


class MenuEvent(NamedTuple):
    """The choice of an entry of a pop-up menu. Only GLUT has those."""

    frame: int
    path: str
    """The labels that lead to the entry, joined by slashes."""


Event = KeyEvent | MotionEvent | ButtonEvent | ScrollEvent | MenuEvent
