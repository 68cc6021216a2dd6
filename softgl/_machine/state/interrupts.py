"""Ctrl-C, or an exception from any other signal handler, may come between any two steps of a command."""

import functools
from collections.abc import Callable
from typing import ParamSpec

_Arguments = ParamSpec("_Arguments")


def carried_through(change: Callable[_Arguments, None]) -> Callable[_Arguments, None]:
    """For a change that must not be left half made, and that does no harm if it is made twice."""

    @functools.wraps(change)
    def whole(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> None:
        try:
            change(*arguments, **keywords)
        except BaseException:
            change(*arguments, **keywords)
            raise

    return whole
