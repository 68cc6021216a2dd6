"""The keyboard and the mouse: what they are going to do, and the state that they are in."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from softgl._windowing.events import Button, ButtonEvent, Event, KeyEvent, MotionEvent, Point, ScrollEvent
from softgl._windowing.keyboard import Key


@dataclass
class Devices:
    script: deque[Event] = field(default_factory=deque)
    pointer: Point = (0, 0)
    """A program may put it elsewhere, and it stays there until the script moves it."""
    buttons: set[Button] = field(default_factory=set)
    keys: set[Key] = field(default_factory=set)
    _has_moved: bool = False
    _gesture: MotionEvent | ButtonEvent | ScrollEvent | None = None
    """The last event of the mouse. Its modifiers are down for its frame, and for as long as a button is."""

    @property
    def modifiers(self) -> frozenset[str]:
        return frozenset().union(*(held.modifiers for held in (*self.keys, self._gesture) if held))

    def is_due(self, frame: int) -> bool:
        return bool(self.script) and self.script[0].frame <= frame

    def play(self, frame: int) -> Iterator[Event]:
        """Let the events that come before a frame happen, one at a time."""
        if self._gesture and self._gesture.frame < frame and not self.buttons:
            self._gesture = None
        while self.is_due(frame):
            if event := self._happen(self.script.popleft()):
                yield event

    def _happen(self, event: Event) -> Event | None:
        if isinstance(event, MotionEvent | ButtonEvent | ScrollEvent):
            self._gesture = event
        match event:
            case KeyEvent(down=down, key=key):
                (self.keys.add if down else self.keys.discard)(key)
            case ButtonEvent(down=down, button=button):
                (self.buttons.add if down else self.buttons.discard)(button)
            case MotionEvent(position=(x, y)):
                is_entering, self._has_moved = not self._has_moved and self.pointer == (0, 0), True
                step, self.pointer = (x - self.pointer[0], y - self.pointer[1]), (x, y)
                if not is_entering:  # A pointer that comes from outside has come no known distance.
                    return event._replace(step=step) if any(step) else None
        return event
