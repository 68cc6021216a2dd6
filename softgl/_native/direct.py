"""The commands that cannot wait in a queue: they give an answer, or use the caller's memory."""

import functools
from collections.abc import Callable
from typing import Any

from softgl._binding.current import current
from softgl._binding.namespace import Namespace
from softgl._machine.client.data import Address
from softgl._native.backlog import has_context
from softgl._native.callbacks import lasting
from softgl._native.prototypes import arguments_of, result_of
from softgl.errors import GLError

_functions = Namespace(current)


@functools.cache
def command(name: str) -> Callable[..., Any]:
    """The command as a function of C's numbers, in which a pointer is an integer."""
    function, answers = _functions.c_form(name), result_of(name).c_type is not None
    pointers = [i for i, argument in enumerate(arguments_of(name)) if argument.pointer]

    def call(*arguments: Any) -> Any:
        if not has_context():
            return None
        values = list(arguments)
        for i in pointers:
            values[i] = Address(values[i])
        try:
            answer = function(*values)
        except GLError as error:
            current.machine.error = current.machine.error or error.err
            return None
        return None if not answers else lasting(answer) if isinstance(answer, bytes) else answer

    return call
