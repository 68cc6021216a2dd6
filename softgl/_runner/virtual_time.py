"""Puts the script's use of the `time` module on the virtual clock.

Installed libraries and other threads keep real time: their timeouts must expire, and how often they look at the clock
must not change what the script sees.
"""

import functools
import os
import site
import sys
import sysconfig
import time
import timeit
from collections.abc import Callable
from typing import Any

import softgl
from softgl._runner.stalls import other_threads
from softgl._windowing.desktop import desktop

# What time.time() reads at the start: 2000-01-01 00:00 UTC.
_EPOCH = 946_684_800
_real_sleep = time.sleep


def install(script_folder: str) -> None:
    is_script = _script_test(script_folder)

    def replace(name: str, virtual: Callable[..., object]) -> None:
        setattr(time, name, _Switch(getattr(time, name), virtual, is_script))

    replace("sleep", _sleep)
    for name, origin in (("time", _EPOCH), ("monotonic", 0), ("perf_counter", 0)):
        replace(name, lambda origin=origin: origin + desktop.clock.read())
        replace(f"{name}_ns", lambda origin=origin: origin * 10**9 + round(desktop.clock.read() * 1e9))
    vars(timeit)["default_timer"] = time.perf_counter


class _Switch:
    """An object and not a function, so that like a built-in it does not bind when it is kept in a class."""

    def __init__(self, real: Callable[..., Any], virtual: Callable[..., Any], is_script: Callable[[str], bool]) -> None:
        functools.update_wrapper(self, real)
        self._real, self._virtual, self._is_script = real, virtual, is_script

    def __call__(self, *args: object) -> Any:
        caller = sys._getframe().f_back
        is_virtual = caller and self._is_script(caller.f_code.co_filename) and desktop.on_drawing_thread
        return (self._virtual if is_virtual else self._real)(*args)


def _sleep(seconds: float) -> None:
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    # With no window yet, the script may be giving a thread of its own the time to open one.
    if not desktop.thread and other_threads():
        _real_sleep(seconds)
    desktop.sleep(seconds)


def _script_test(script_folder: str) -> Callable[[str], bool]:
    """Make the test of whether a source file belongs to the script: it does unless the nearer root is a library's."""
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages(), *softgl.__path__]
    roots = {os.path.realpath(folder) + os.sep: False for folder in libraries} | {script_folder + os.sep: True}

    @functools.cache
    def is_script(filename: str) -> bool:
        if f"{os.sep}pyglet{os.sep}" in filename:  # its clock is the script's
            return True
        above = [root for root in roots if os.path.realpath(filename).startswith(root)]
        return not filename.startswith("<frozen") and (not above or roots[max(above, key=len)])

    return is_script
