"""C function pointers for the commands, so that C programs can draw with softgl.

They act on the context that is current in the calling thread, and trust their pointers as any C library does. No
exception crosses into C: a GL error waits for glGetError whatever the context's error mode, and a call with no context
does nothing.
"""

import ctypes
import functools
import traceback
from typing import Any

import numpy as np

from softgl._binding.arguments import Parameter, signature_of
from softgl._binding.current import current
from softgl._binding.namespace import Namespace
from softgl._generated import registry
from softgl._machine.client.data import Address
from softgl.errors import GLError

__all__ = ["get_proc_address"]

_functions = Namespace(current)


def _c_type(parameter: Parameter) -> Any:
    if parameter.pointers:
        return ctypes.c_ssize_t
    return np.ctypeslib.as_ctypes_type(parameter.dtype) if parameter.code else None


@functools.cache
def _lasting(text: bytes) -> Any:
    return ctypes.create_string_buffer(text)


@functools.cache
def _callback(name: str) -> Any:
    function, (result, parameters) = _functions.c_form(name), signature_of(name)
    pointers, returns = [i for i, parameter in enumerate(parameters) if parameter.pointers], _c_type(result)

    def call(*arguments: Any) -> int:
        if current.context is None:
            return 0
        values = list(arguments)
        for i in pointers:
            values[i] = Address(values[i])
        try:
            answer = function(*values)
            if returns and answer:
                return ctypes.addressof(_lasting(answer)) if isinstance(answer, bytes) else answer
        except GLError as error:
            current.machine.error = current.machine.error or error.err
        except BaseException:
            traceback.print_exc()
        return 0

    return ctypes.CFUNCTYPE(returns, *map(_c_type, parameters))(call)


def get_proc_address(name: str | bytes) -> int | None:
    """The address of a command's C entry point, which lasts as long as the process; or None for an unknown name."""
    name = name.decode("latin-1") if isinstance(name, bytes) else name
    if name not in registry.COMMANDS:
        return None
    return ctypes.cast(_callback(registry.ALIASES.get(name, name)), ctypes.c_void_p).value
