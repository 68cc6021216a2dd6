"""Which context a function acts on."""

import threading
from collections.abc import Callable
from typing import Any, NoReturn

from softgl._machine.machine import Machine


class Absent:
    """Stands in for a machine and its token stream, so that calls need not test whether they have one."""

    def __init__(self, reason: str) -> None:
        self._reason = reason

    def __getattr__(self, name: str) -> NoReturn:
        self()

    def __call__(self, *arguments: Any) -> NoReturn:
        raise RuntimeError(self._reason)


CLOSED: Any = Absent("this context has been closed")
_NONE: Any = Absent(
    "no OpenGL context is current in this thread: make the calls inside `with softgl.GLContext(width, height):`, "
    "or call make_current() on a context"
)


class Target:
    machine: Machine = _NONE
    emit: Callable[[bytes], None] = _NONE
    context: Any = None
    on_leave: Callable[[], None] | None = None  # runs the calls that C made for the machine, if they still wait

    def aim(self, machine: Machine | None) -> None:
        if leave := self.on_leave:
            self.on_leave = None
            leave()
        self.machine = machine or _NONE
        self.emit = machine.tokens.extend if isinstance(machine, Machine) else machine or _NONE


class _Current(Target, threading.local):
    """The target of the functions in softgl.gl."""


current = _Current()
