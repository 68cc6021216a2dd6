"""Python functions that C calls, made to behave as C functions do."""

import atexit
import ctypes
import functools
import gc
import os
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from types import FrameType
from typing import Any, NoReturn, TypeVar

_Value = TypeVar("_Value")
_inside = 0  # calls under way, in all threads
_collector_was_on = False


def forever(value: _Value) -> _Value:
    """C holds its address, and destructors may use that even after Python has cleared this module away."""
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(value))
    return value


def without_collection(function: Callable[..., Any]) -> Callable[..., Any]:
    """Destructors free GL objects and switch contexts. C code is not ready for that in the middle of a frame.

    Those that run while Python exits have nothing left to free, so their calls do nothing.
    """
    is_exiting = sys.is_finalizing

    def call(*arguments: Any) -> Any:
        global _inside, _collector_was_on
        if is_exiting():
            return 0
        _inside += 1
        try:
            if gc.isenabled():
                _collector_was_on = True
                gc.disable()
            return function(*arguments)
        finally:
            _inside -= 1
            if _collector_was_on and not _inside:
                _collector_was_on = False
                gc.enable()

    return call


def _forget_other_threads() -> None:
    global _inside, _collector_was_on
    if _collector_was_on:
        gc.enable()
    _inside, _collector_was_on = 0, False


def c_function(function: Callable[..., Any], result: Any, parameters: Sequence[Any]) -> int:
    """The address of a C function that calls this one. If it fails, C gets 0."""

    def guarded(*arguments: Any) -> Any:
        try:
            return function(*arguments) or 0
        except Exception:
            traceback.print_exc()
        except BaseException as interrupt:
            _raise_later(interrupt)
        return 0

    callback = forever(ctypes.CFUNCTYPE(result, *parameters)(without_collection(guarded)))
    return ctypes.cast(callback, ctypes.c_void_p).value or 0


def _is_ours(frame: FrameType) -> bool:
    return frame.f_code.co_filename == __file__


def _raise_later(interrupt: BaseException) -> None:
    """Ctrl-C cannot pass through C, so it is raised in the Python code that called C, once that goes on."""

    def deliver(*_: object) -> NoReturn:
        raise interrupt

    frame: FrameType | None = sys._getframe()
    while frame and _is_ours(frame):
        frame = frame.f_back
    if frame:
        frame.f_trace, frame.f_trace_opcodes = deliver, True
        sys.settrace(lambda *_: None)  # the exception turns tracing off again


def _unraisable(report: Any, others: Callable[[Any], object] = sys.unraisablehook) -> None:
    """A signal that came while C ran is handled as a callback starts, before that can catch anything."""
    if report.exc_traceback and _is_ours(report.exc_traceback.tb_frame) and not isinstance(report.exc_value, Exception):
        _raise_later(report.exc_value)
    else:
        others(report)


@functools.cache
def lasting(text: bytes) -> int:
    """The address of a C string."""
    return ctypes.addressof(forever(ctypes.create_string_buffer(text)))


_thread = threading.local()


def remember_thread() -> None:
    """Without this, Python forgets a thread that C started, and its current context, as each callback returns."""
    if not hasattr(_thread, "remembered"):
        _thread.remembered = True
        ctypes.pythonapi.PyGILState_Ensure()


atexit.register(setattr, sys, "unraisablehook", sys.unraisablehook)
sys.unraisablehook = _unraisable
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
