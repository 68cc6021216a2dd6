"""One run of a script, from setting the stage to ending the process."""

import atexit
import gc
import io
import os
import random
import sys
import threading
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn, TextIO

import numpy as np

from softgl._hosting.imports import host_toolkits
from softgl._pyopengl.stand_in import unavailable
from softgl._runner import script, virtual_time
from softgl._runner.recorder import Recorder
from softgl._runner.watchdog import Watchdog
from softgl._windowing.clocks import VirtualClock
from softgl._windowing.desktop import Picture, Size, desktop
from softgl._windowing.events import Event

_TIMED_OUT = 124  # As coreutils' `timeout` has it.
_NO_FRAME = "A frame is a buffer swap, a pygame flip, or a GLUT display callback that draws."


@dataclass
class Run:
    argv: list[str]
    recorder: Recorder
    fps: float
    size: Size | None
    events: list[Event]
    trace: bool
    timeout: float | None
    _turn: threading.RLock = field(default_factory=threading.RLock)
    """Held while a frame is saved, and for good by whichever thread ends the run."""

    def start(self) -> NoReturn:
        self._set_stage()
        if self.timeout:
            Watchdog(self.timeout, self._time_out).start()
        status = script.execute(self.argv)
        if status == 0 and not self.recorder.count:
            self._fail(1, f"the script ended {self.recorder.shortfall}. {unavailable.last_refusal() or _NO_FRAME}")
        self._end(status)

    def _set_stage(self) -> None:
        desktop.fps, desktop.forced_size, desktop.devices.script = self.fps, self.size, deque(self.events)
        desktop.on_frame = self._take
        host_toolkits(VirtualClock(), tracing=self.trace)
        desktop.release_context()
        virtual_time.install(script.folder_of(self.argv[0]))
        random.seed(0)
        np.random.seed(0)

    def _take(self, number: int, picture: Picture) -> None:
        with self._turn:
            try:
                self.recorder.take(number, picture)
            except (OSError, ValueError) as error:
                self._cannot_save(error)
            if self.recorder.is_full:
                self._end(0)

    def _time_out(self) -> NoReturn:
        with self._turn:
            where = script.stack_of(desktop.thread or threading.main_thread())
            self._fail(_TIMED_OUT, f"timed out after {self.timeout:g} s, {self.recorder.shortfall}, at:\n{where}")

    def _fail(self, status: int, message: str) -> NoReturn:
        self.recorder.say(message.rstrip(), sys.__stderr__)
        self._end(status)

    def _cannot_save(self, error: Exception) -> NoReturn:
        self.recorder.say(f"cannot save {self.recorder.path}: {error}", sys.__stderr__)
        _exit(1)

    def _end(self, status: int) -> NoReturn:
        with self._turn:
            desktop.on_frame = None
            try:
                self.recorder.finish()
            except (OSError, ValueError) as error:
                self._cannot_save(error)
            _exit(status)


def _exit(status: int) -> NoReturn:
    """End the process without raising, because a script's `except:` would catch an exception and carry on."""
    try:
        # After a timeout the script is still running, and its exit handlers could wait for it.
        if status != _TIMED_OUT:
            atexit._run_exitfuncs()
            _flush(*(file for file in gc.get_objects() if type(file) in (io.TextIOWrapper, io.BufferedWriter)))
        _flush(sys.stdout, sys.stderr)
    finally:
        os._exit(status)


def _flush(*files: io.IOBase | TextIO) -> None:
    for file in files:
        with suppress(OSError, ValueError):
            if file.writable():
                file.flush()
