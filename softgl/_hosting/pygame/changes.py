"""For pygame-ce's `get_just_pressed` and `get_just_released`."""

from collections.abc import Hashable


class Changes:
    """The keys or buttons that went down or up when events were last pumped."""

    def __init__(self) -> None:
        self.pressed: set[Hashable] = set()
        self.released: set[Hashable] = set()

    def note(self, which: Hashable, down: bool) -> None:
        (self.pressed if down else self.released).add(which)

    def forget(self) -> None:
        self.pressed.clear()
        self.released.clear()
