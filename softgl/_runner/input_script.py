"""Reads `--keys` and `--mouse`."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from softgl._windowing.events import BUTTONS, ButtonEvent, Event, KeyEvent, MenuEvent, MotionEvent, Point, ScrollEvent
from softgl._windowing.keyboard import CHARACTER_KEYS, MODIFIERS, SPECIAL_KEYS, Key

_ITEM = re.compile(rf"\s*(\d+)(?:-(\d+))?:((?:(?i:{'|'.join(MODIFIERS)})\+)*)(.+)")
_KEY_ALIASES = {"esc": "escape", "return": "enter", "pageup": "page_up", "pagedown": "page_down"}

# A menu's label may hold a comma.
_NEXT_MOUSE_ITEM = re.compile(r",(?=\s*\d+(?:-\d+)?:)")
_POINT = r"(-?\d{1,9})x(-?\d{1,9})"
_GESTURE = re.compile(rf"(\w+)(?:@{_POINT}(?:\.\.{_POINT})?)?\s*")
_BUTTONS = {button: button for button in BUTTONS} | {"click": BUTTONS[0], "drag": BUTTONS[0]}
_SCROLLS = {"scroll_up": (0, 1), "scroll_down": (0, -1), "scroll_left": (-1, 0), "scroll_right": (1, 0)}


class _Item(NamedTuple):
    first: int
    last: int
    modifiers: frozenset[str]
    action: str


def parse_input(keys: Iterable[str], mouse: Iterable[str], frames: int) -> list[Event]:
    """Turn lists such as "0:w,5-20:left" into the events of a run of so many frames. Releases come before presses."""
    events = [event for script in keys for text in script.split(",") for event in _key_events(text)]
    for script in mouse:
        events += (event for text in _NEXT_MOUSE_ITEM.split(script) for event in _mouse_events(text, frames))
    return sorted(events, key=lambda event: (event.frame, getattr(event, "down", True)))


def _item(text: str, option: str, what: str) -> _Item:
    found = _ITEM.fullmatch(text)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise ValueError(f"{option}: {text!r} is not FRAME:{what} or FIRST-LAST:{what}")
    return _Item(int(found[1]), int(found[2] or found[1]), frozenset(found[3].lower().split("+")[:-1]), found[4])


def _key_events(text: str) -> Iterator[Event]:
    item = _item(text, "--keys", "KEY")
    key = _key(item.action, item.modifiers)
    yield KeyEvent(item.first, True, key)
    yield KeyEvent(item.last + 1, False, key)


def _key(word: str, modifiers: frozenset[str]) -> Key:
    name = _KEY_ALIASES.get(word.lower(), word.lower())
    if name in SPECIAL_KEYS:
        return Key(name, modifiers)
    if len(word) > 1 and name not in CHARACTER_KEYS:
        names = ", ".join([*CHARACTER_KEYS, *SPECIAL_KEYS])
        raise ValueError(f"--keys: there is no key {word!r}. Give one character, or one of: {names}")
    return Key.typing(CHARACTER_KEYS.get(name, word), modifiers)


def _mouse_events(text: str, frames: int) -> Iterator[Event]:
    item = _item(text, "--mouse", "ACTION")
    if item.action.lower().startswith("menu="):
        yield MenuEvent(item.first, item.action.partition("=")[2])
        return
    name, path = _gesture(item.action)
    for frame in range(item.first, min(item.last, frames) + 1):
        if path:
            yield MotionEvent(frame, _along(path, frame - item.first, item.last - item.first), item.modifiers)
        if name in _SCROLLS:
            yield ScrollEvent(frame, *_SCROLLS[name], item.modifiers)
        if name in _BUTTONS and frame == item.first:
            yield ButtonEvent(frame, True, _BUTTONS[name], item.modifiers)
    if len(path) == 2 and item.first == item.last:
        yield MotionEvent(item.last, path[1], item.modifiers)
    if name in _BUTTONS:
        yield ButtonEvent(item.last + 1, False, _BUTTONS[name], item.modifiers)


def _gesture(action: str) -> tuple[str, list[Point]]:
    """What is done, and the points where it starts and ends, as far as those are given."""
    found, names = _GESTURE.fullmatch(action.lower()), ["move", *_BUTTONS, *_SCROLLS]
    if not found or found[1] not in names:
        raise ValueError(
            f"--mouse: there is no action {action!r}. Give menu=LABEL, or one of {', '.join(names)}, "
            "with a place such as @40x30 or a path such as @40x30..90x30"
        )
    numbers = [int(number) for number in found.groups()[1:] if number]
    if found[1] == "move" and not numbers:
        raise ValueError("--mouse: say where to move, as in move@40x30")
    return found[1], list(zip(numbers[::2], numbers[1::2], strict=True))


def _along(path: list[Point], step: int, steps: int) -> Point:
    (x, y), (last_x, last_y), part = path[0], path[-1], step / max(steps, 1)
    return round(x + (last_x - x) * part), round(y + (last_y - y) * part)
