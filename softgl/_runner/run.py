"""One run of a script, from setting the stage to ending the process."""

import os
import random
import sys
import threading
from collections import deque
from dataclasses import dataclass, field
from time import monotonic
from typing import NoReturn

import numpy as np

from softgl._hosting.install import host
from softgl._pyopengl.stand_in import unavailable
from softgl._runner import ending, script, virtual_time
from softgl._runner.recorder import Recorder
from softgl._runner.stalls import StallWatch
from softgl._runner.watchdog import Watchdog
from softgl._windowing.clocks import VirtualClock
from softgl._windowing.desktop import Picture, Size, desktop
from softgl._windowing.events import Event

_TIMED_OUT = 124  # As coreutils' `timeout` has it.
_NO_FRAME = "A frame is a buffer swap, a pygame flip, or a GLUT display callback that draws."
_HOW_TO_SEND = "--keys and --mouse can send events. Before the first frame, only those of frame 0 come."


@dataclass
class Run:
    argv: list[str]
    recorder: Recorder
    fps: float
    size: Size | None
    events: list[Event]
    multisample: bool
    trace: bool
    timeout: float | None
    _turn: threading.RLock = field(default_factory=threading.RLock)
    """Held while a frame is saved, and for good by whichever thread ends the run."""
    _status: int = 0
    """That of the script's main thread, which other threads may outlive."""
    _owner: int | None = None
    """The process that took the first frame."""
    _saved_at: float | None = None

    def __post_init__(self) -> None:
        self._stalls = StallWatch(self._give_up)

    def start(self) -> NoReturn:
        self._set_stage()
        if self.timeout:
            Watchdog(self.timeout, self._time_out).start()
        status = script.execute(self.argv)
        self._status = status or 0
        self._join_threads(status)
        self._finish()

    def _set_stage(self) -> None:
        desktop.fps, desktop.forced_size, desktop.devices.script = self.fps, self.size, deque(self.events)
        desktop.on_frame, desktop.on_stall, desktop.on_exit = self._take, self._stalls.stalled, self._finish
        os.environ["SDL_NO_SIGNAL_HANDLERS"] = "1"  # SDL would turn SIGTERM into an event that a script may ignore.
        host(clock=VirtualClock(), tracing=self.trace)
        desktop.gives_samples = self.multisample
        desktop.release_context()
        virtual_time.install(script.folder_of(self.argv[0]))
        random.seed(0)
        np.random.seed(0)

    def _join_threads(self, status: int | None) -> None:
        """Python waits without limit. So does a run, unless the script has failed or has left its window."""
        if status or (status == 0 and desktop.thread is threading.main_thread()):
            ending.after_grace(self._finish)
        try:
            ending.join_threads()
        except KeyboardInterrupt:
            self._status = script.INTERRUPTED

    def _take(self, number: int, picture: Picture) -> None:
        if self._is_copy:
            return
        with self._turn:
            self._owner = os.getpid()
            self._stalls.reset()
            try:
                self.recorder.take(number, picture)
            except (OSError, ValueError) as error:
                self._cannot_save(error)
            if self.recorder.is_full:
                self._end(self._status)

    @property
    def _is_copy(self) -> bool:
        """A process that was forked after the first frame leaves the recording to its parent."""
        return self._owner not in (None, os.getpid())

    def _finish(self) -> NoReturn:
        with self._turn:
            if self._status == 0 and not self.recorder.count:
                self._fail(1, f"the script ended {self.recorder.shortfall}. {unavailable.last_refusal() or _NO_FRAME}")
            self._end(self._status)

    def _give_up(self) -> NoReturn:
        with self._turn:
            where = self._where(threading.current_thread())
            message = f"the script is waiting for an event that will never come, {where}\n{_HOW_TO_SEND}"
            self._fail(self._status or int(not self.recorder.count), message)

    def _time_out(self) -> NoReturn:
        """The script is still running, and its exit handlers could wait for it, so they do not run."""
        while not self._turn.acquire(timeout=0.1):
            if self._saved_at and monotonic() - self._saved_at > 2 * ending.GRACE:
                self.recorder.say(f"timed out after {self.timeout:g} s, in an exit handler", sys.__stderr__)
                ending.leave(_TIMED_OUT)
        where = self._where(desktop.thread or threading.main_thread())
        self.recorder.say(f"timed out after {self.timeout:g} s, {where}", sys.__stderr__)
        self._save()
        ending.leave(_TIMED_OUT)

    def _where(self, thread: threading.Thread) -> str:
        return f"{self.recorder.shortfall}, at:\n{script.stack_of(thread).rstrip()}"

    def _fail(self, status: int, message: str) -> NoReturn:
        self.recorder.say(message.rstrip(), sys.__stderr__)
        self._end(status)

    def _cannot_save(self, error: Exception) -> NoReturn:
        self.recorder.say(f"cannot save {self.recorder.path}: {error}", sys.__stderr__)
        self._exit(1)

    def _save(self) -> None:
        desktop.on_frame = None
        try:
            if not self._is_copy:
                self.recorder.finish()
        except KeyboardInterrupt:
            ending.leave(script.INTERRUPTED)
        except Exception as error:  # Whatever an encoder raises must not reach the script.
            self._cannot_save(error)

    def _end(self, status: int) -> NoReturn:
        if self._saved_at:  # An exit handler has stalled.
            ending.leave(status)
        self._save()
        self._exit(status)

    def _exit(self, status: int) -> NoReturn:
        self._saved_at = monotonic()
        try:
            ending.clean_up()
        finally:
            ending.leave(status)
