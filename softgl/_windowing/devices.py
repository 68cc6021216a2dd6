"""The keyboard and the mouse: what they are going to do, and the state that they are in."""

from collections import deque
from dataclasses import dataclass, field

from softgl._windowing.events import Button, ButtonEvent, Event, KeyEvent, MotionEvent, Point
from softgl._windowing.keyboard import Key


@dataclass
class Devices:
    script: deque[Event] = field(default_factory=deque)
    pointer: Point = (0, 0)
    """A program may put it elsewhere, and it stays there until the script moves it."""
    buttons: set[Button] = field(default_factory=set)
    keys: set[Key] = field(default_factory=set)
    _mouse_modifiers: frozenset[str] = frozenset()

    @property
    def modifiers(self) -> frozenset[str]:
        """Those that go with the keys and buttons that are down."""
        return self._mouse_modifiers.union(*(key.modifiers for key in self.keys))

    def is_due(self, frame: int) -> bool:
        return bool(self.script) and self.script[0].frame <= frame

    def next_event(self) -> Event:
        """Take an event from the script, and let it happen."""
        match event := self.script.popleft():
            case KeyEvent(down=down, key=key):
                (self.keys.add if down else self.keys.discard)(key)
            case ButtonEvent(down=down, button=button):
                (self.buttons.add if down else self.buttons.discard)(button)
                self._mouse_modifiers = event.modifiers if down else frozenset()
            case MotionEvent(position=(x, y)):
                event = event._replace(step=(x - self.pointer[0], y - self.pointer[1]))
                self.pointer = x, y
        return event
