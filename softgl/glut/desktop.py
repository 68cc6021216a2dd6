"""What every toolkit's windows share in place of a window system: a clock, a keyboard and somewhere to send frames."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from PIL.Image import Image

import softgl
from softgl.glut.keyboard import KeyEvent

Size = tuple[int, int]
Picture = Callable[[], Image]
"""A frame, turned into an image only if it is wanted."""

_SCREEN = (1920, 1080)
# A program that has asked for events this often since its last frame is waiting, not drawing...
_BUSY_POLLS = 20
# ...and after this many virtual seconds it is taken to be waiting for input.
_PATIENCE = 10.0
# A program that has read the clock this often with no wait between is spinning on it.
_BUSY_READS = 100_000


class Clock:
    """Virtual seconds since the start."""

    def __init__(self) -> None:
        self.now = 0.0
        self._reads = 0

    def read(self) -> float:
        """No two readings are equal, so a program may divide by their difference or spin until a deadline."""
        self._reads += 1
        self.now += 1e-6 if self._reads < _BUSY_READS else 1e-3
        return self.now

    def wait(self, seconds: float) -> None:
        self.wait_until(self.now + seconds)

    def wait_until(self, moment: float) -> None:
        if moment > self.now:
            self.now, self._reads = moment, 0


@dataclass
class Desktop:
    fps: float = 60
    forced_size: Size | None = None
    keys: deque[KeyEvent] = field(default_factory=deque)
    on_frame: Callable[[int, Picture], None] | None = None
    error_mode: Callable[[], Literal["raise", "record"]] = field(default=lambda: "raise")
    unseen_context: "softgl.GLContext | None" = None
    """Takes the calls that are made with no window. libGL ignores those, and programs lean on that."""
    clock: Clock = field(default_factory=Clock)
    frames: int = 0
    thread: threading.Thread | None = None
    """The thread that last opened a window."""
    _showing: Picture | None = None
    _shown_at: float = 0.0
    _polls: int = 0

    @property
    def screen_size(self) -> Size:
        return self.forced_size or _SCREEN

    def granted(self, width: int, height: int) -> Size:
        """The size that a top-level window gets when it asks for this one."""
        return self.forced_size or (max(int(width), 1), max(int(height), 1))

    def open(self, size: Size, *, double: bool, stencil: bool, accum: bool, index: bool = False) -> "softgl.GLContext":
        """Make a window's context. Depth is always there, because real drivers give it unasked."""
        self.thread = threading.current_thread()
        return softgl.GLContext(
            *size,
            color_mode="index" if index else "rgba",
            stencil_bits=8 if stencil else 0,
            accum_bits=16 if accum and not index else 0,
            double_buffer=double,
            errors=self.error_mode(),
        )

    def close(self, context: "softgl.GLContext") -> None:
        self._showing = None
        if softgl.current_context() is context:
            self.release_context()
        context.close()

    def release_context(self) -> None:
        if self.unseen_context:
            self.unseen_context.make_current()

    def swap(self, context: "softgl.GLContext") -> None:
        context.swap_buffers()
        self.present(partial(context.to_image, "front"))

    def present(self, picture: Picture) -> None:
        """Show a frame. Like a swap that waits for the monitor, this returns no more than `fps` times a second."""
        self._showing, self._polls = picture, 0
        self._send(picture)
        self.clock.wait_until(self._shown_at + 1 / self.fps)
        self._shown_at = self.clock.now

    def hold(self) -> bool:
        """Count what is on the screen as one more frame. False if there is nothing there, or nobody watching."""
        if not (self._showing and self.on_frame):
            return False
        self._send(self._showing)
        self.clock.wait(1 / self.fps)
        return True

    def poll(self) -> Iterator[KeyEvent]:
        """Give the key events that are due. Time passes for a program that only polls."""
        self._polls += 1
        if self._polls > _BUSY_POLLS:
            self.clock.wait(1e-3)
            if self.clock.now - self._shown_at > _PATIENCE and not self._key_is_due:
                self.hold()
        while self._key_is_due:
            self._polls = 0  # Let the program answer the key before its old picture is repeated.
            yield self.keys.popleft()

    @property
    def _key_is_due(self) -> bool:
        return bool(self.keys) and self.keys[0].frame <= self.frames

    def _send(self, picture: Picture) -> None:
        self.frames += 1
        if self.on_frame:
            self.on_frame(self.frames - 1, picture)


desktop = Desktop()
