"""The one desktop that every toolkit's windows are on: it makes their contexts, shows frames and delivers input."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from time import sleep
from typing import TYPE_CHECKING, Literal, NoReturn

import softgl
from softgl._windowing.clocks import Clock, VirtualClock
from softgl._windowing.devices import Devices
from softgl._windowing.events import Event

if TYPE_CHECKING:
    from PIL.Image import Image

Size = tuple[int, int]
Picture = Callable[[], "Image"]
"""A frame, turned into an image only if it is wanted."""

_SCREEN = (1920, 1080)
_SAMPLES = 4
_MM_PER_PIXEL = 25.4 / 96
# A program that has asked for events this often since its last frame is waiting, not drawing...
_BUSY_POLLS = 20
# ...and after this many virtual seconds it is taken to be waiting for input.
_PATIENCE = 10.0
# One that sleeps, or polls with no picture to repeat, may be loading. It has stalled after so many rounds and seconds.
_LOST_ROUNDS, _LOST = 1000, 600.0
# How long a program that waits for another thread sleeps between looks, in real seconds.
_NAP = 0.005


@dataclass
class Desktop:
    clock: Clock = field(default_factory=VirtualClock)
    """Virtual for `softgl.glut` on its own. Whoever hosts a program chooses."""
    devices: Devices = field(default_factory=Devices)
    fps: float = 60
    forced_size: Size | None = None
    gives_samples: bool = False
    """Whether a window that asks for multisampling gets it."""
    error_mode: Callable[[], Literal["raise", "record"]] = field(default=lambda: "raise")
    ignores_stray_calls: bool = False
    """Whether GL calls that are made with no window do nothing. libGL ignores those, and programs lean on that."""
    on_frame: Callable[[int, Picture], None] | None = None
    on_stall: Callable[[bool], None] = field(default=lambda is_blocked: sleep(_NAP))
    """Called again and again while a program is blocked, or polls in vain, and the desktop has nothing for it."""
    on_exit: Callable[[], None] | None = None
    """Ends the process, for a toolkit that would call C's `exit` in a thread other than the main one."""
    frames: int = 0
    thread: threading.Thread | None = None
    """The thread that last opened a window."""
    _unseen: threading.local = field(default_factory=threading.local)
    _showing: Picture | None = None
    _shown_at: float = 0.0
    _polls: int = 0
    _sleeps: int = 0

    @property
    def screen_size(self) -> Size:
        return self.forced_size or _SCREEN

    @property
    def screen_millimetres(self) -> Size:
        return int(self.screen_size[0] * _MM_PER_PIXEL), int(self.screen_size[1] * _MM_PER_PIXEL)

    @property
    def on_drawing_thread(self) -> bool:
        return threading.current_thread() is (self.thread or threading.main_thread())

    @property
    def is_showing(self) -> bool:
        return self._showing is not None

    def granted(self, width: int, height: int) -> Size:
        """The size that a top-level window gets when it asks for this one."""
        return self.forced_size or (max(int(width), 1), max(int(height), 1))

    def open(
        self, size: Size, *, double: bool, stencil: bool, accum: bool, alpha: bool = True, samples: int = 0,
        index: bool = False, share: "softgl.GLContext | None" = None,
    ) -> "softgl.GLContext":  # fmt: skip
        """Make a window's context. Depth is always there, because real drivers give it unasked."""
        self.thread = threading.current_thread()
        return softgl.GLContext(
            *size,
            color_mode="index" if index else "rgba",
            stencil_bits=8 if stencil else 0,
            accum_bits=16 if accum and not index else 0,
            alpha_bits=8 if alpha else 0,
            samples=_SAMPLES if samples > 0 and self.gives_samples and not index else 0,
            double_buffer=double,
            share=share,
            errors=self.error_mode(),
        )

    def close(self, context: "softgl.GLContext") -> None:
        self._showing = None
        if softgl.current_context() is context:
            self.release_context()
        context.close()

    def current_context(self) -> "softgl.GLContext | None":
        context = softgl.current_context()
        return context if context and context._is_seen else None

    def release_context(self) -> None:
        """Leave this thread with no window's context. Stray calls then go to one that nobody sees."""
        if self.ignores_stray_calls:
            if not hasattr(self._unseen, "context"):
                self._unseen.context = softgl.GLContext(1, 1, errors="record")
                self._unseen.context._is_seen = False
            self._unseen.context.make_current()

    def swap(self, context: "softgl.GLContext") -> None:
        context.swap_buffers()
        self.present(partial(context.to_image, "front"))

    def present(self, picture: Picture) -> None:
        """Show a frame. Virtual time passes as if the swap waited for a monitor of `fps`; real time is not wasted."""
        self._showing, self._polls = picture, 0
        self._send(picture)
        if self.clock.is_virtual:
            self.clock.wait_until(self._shown_at + 1 / self.fps)
            self._shown_at = self.clock.now

    def hold(self) -> bool:
        """Count what is on the screen as one more frame. False if there is nothing there, or nobody watching."""
        if not (self._showing and self.on_frame):
            return False
        self._send(self._showing)
        self.clock.wait(1 / self.fps)
        return True

    def poll(self) -> Iterator[Event]:
        """Give the events that are due. Virtual time passes for a program that only polls."""
        self._polls += 1
        if self._polls > _BUSY_POLLS and self.clock.is_virtual:
            self.clock.wait(1e-3)
            is_waiting = self.clock.now - self._shown_at > _PATIENCE and not self.devices.is_due(self.frames)
            if is_waiting and not self.hold():
                self._stall_if_lost(self._polls)
        for event in self.devices.play(self.frames):
            self._polls = 0  # Let the program answer the event before its old picture is repeated.
            yield event

    def wait(self, timeout: float | None = None) -> None:
        """Pass the time for a program that has nothing to do until an event comes. This may return with none due."""
        if self.devices.is_due(self.frames):
            return
        if timeout is not None:
            self.sleep(timeout)
        elif not self.hold():
            self.on_stall(True)

    def sleep(self, seconds: float) -> None:
        self.clock.wait(seconds)
        self._sleeps += 1
        self._stall_if_lost(self._sleeps)

    def exit(self) -> NoReturn:
        if self.on_exit and threading.current_thread() is not threading.main_thread():
            self.on_exit()
        raise SystemExit(0)

    def _stall_if_lost(self, rounds: int) -> None:
        if self.on_frame and rounds > _LOST_ROUNDS and self.clock.now - self._shown_at > _LOST:
            self.on_stall(False)

    def _send(self, picture: Picture) -> None:
        self.frames, self._sleeps = self.frames + 1, 0
        if self.on_frame:
            self.on_frame(self.frames - 1, picture)


desktop = Desktop()
