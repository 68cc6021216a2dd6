"""Reads `--keys`."""

import re
from collections.abc import Iterable, Iterator

from softgl._windowing.events import KeyEvent
from softgl._windowing.keyboard import CHARACTER_KEYS, MODIFIERS, SPECIAL_KEYS, Key

_ITEM = re.compile(rf"\s*(\d+)(?:-(\d+))?:((?:(?i:{'|'.join(MODIFIERS)})\+)*)(.+)")
_ALIASES = {"esc": "escape", "return": "enter", "pageup": "page_up", "pagedown": "page_down"}


def parse_keys(scripts: Iterable[str]) -> list[KeyEvent]:
    """Turn lists such as "0:w,5-20:left" into events in order. Before a frame, releases come before presses."""
    events = [event for script in scripts for item in script.split(",") for event in _events(item)]
    return sorted(events, key=lambda event: (event.frame, event.down))


def _events(item: str) -> Iterator[KeyEvent]:
    found = _ITEM.fullmatch(item)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise ValueError(f"--keys: {item!r} is not FRAME:KEY or FIRST-LAST:KEY")
    key = _key(found[4], frozenset(found[3].lower().split("+")[:-1]))
    yield KeyEvent(int(found[1]), True, key)
    yield KeyEvent(int(found[2] or found[1]) + 1, False, key)


def _key(word: str, modifiers: frozenset[str]) -> Key:
    name = _ALIASES.get(word.lower(), word.lower())
    if name in SPECIAL_KEYS:
        return Key(name, modifiers)
    if len(word) > 1 and name not in CHARACTER_KEYS:
        names = ", ".join([*CHARACTER_KEYS, *SPECIAL_KEYS])
        raise ValueError(f"--keys: there is no key {word!r}. Give one character, or one of: {names}")
    return Key.typing(CHARACTER_KEYS.get(name, word), modifiers)
