"""Ending the process as Python would, from any thread, and without waiting for ever."""

import atexit
import gc
import io
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TextIO

GRACE = 3.0
"""Real seconds that threads and child processes get to finish, once no more frames can come."""


def after_grace(action: Callable[[], object]) -> None:
    timer = threading.Timer(GRACE, action)
    timer.name, timer.daemon = "softgl grace", True
    timer.start()


def join_threads() -> None:
    """Stop executors and wait for the threads that are not daemons: Python's own first step at exit."""
    vars(threading)["_shutdown"]()


def clean_up() -> None:
    """Run the exit handlers, and flush the files that are open."""
    # One handler waits for child processes, which a script that was cut short never told to stop.
    if "multiprocessing" in sys.modules:
        after_grace(_stop_children)
    atexit._run_exitfuncs()
    _flush(*(file for file in gc.get_objects() if type(file) in (io.TextIOWrapper, io.BufferedWriter)))


def leave(status: int) -> NoReturn:
    """End without raising, because a script's `except:` would catch an exception and carry on."""
    try:
        _flush(sys.stdout, sys.stderr)
    finally:
        os._exit(status)


def _stop_children() -> None:
    for child in sys.modules["multiprocessing"].active_children():
        child.terminate()


def _flush(*files: io.IOBase | TextIO) -> None:
    for file in files:
        with suppress(OSError, ValueError):
            if file.writable():
                file.flush()
