"""pyglet's GL and GLU functions. Those that take only numbers skip ctypes, which would cost more than they do."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

import pyglet
from pyglet.gl.lib import GLException, decorate_function, missing_function

from softgl._binding.current import current
from softgl._binding.namespace import Namespace
from softgl._generated import enums as GL
from softgl._generated import registry
from softgl._hosting.libraries.headers import address_of
from softgl._native.backlog import has_context
from softgl._native.callbacks import without_collection
from softgl._native.prototypes import arguments_of, is_attribute, result_of
from softgl.errors import GLError

__all__ = ["link_GL", "link_GLU", "link_GLX"]

_Function = Callable[..., Any]
_functions = Namespace(current)


def _checked(function: _Function, raises: bool) -> _Function:
    """As pyglet's `debug_gl` option has it: an error raises GLException, outside Begin and End, or else waits."""

    def call(*arguments: Any) -> Any:
        if not has_context():
            if raises:
                raise GLException("No GL context; create a Window first")
            return 0
        machine = current.machine
        try:
            result = function(*arguments)
        except GLError as error:
            machine.error, result = machine.error or error.err, 0
        if raises:
            if machine.backlog:
                machine.backlog()
            if machine.error and not machine.in_begin:
                code, machine.error = machine.error, GL.NO_ERROR
                raise GLException(GLError(code).description)
        return result

    return without_collection(call)


def _takes_numbers(name: str) -> bool:
    return name in registry.COMMANDS and not any(part.pointer for part in (result_of(name), *arguments_of(name)))


def link_GL(name: str, restype: Any, argtypes: Sequence[Any], requires: Any = None, suggestions: Any = None) -> Any:
    address = address_of(name)
    if address is None:
        return missing_function(name, requires, suggestions)
    if _takes_numbers(registry.ALIASES.get(name, name)) and not pyglet.options["debug_gl_trace"]:
        function: Any = _functions.c_form(name)
        if is_attribute(name):
            return function
        return _checked(function, pyglet.options["debug_gl"] and name != "glGetError")
    function = ctypes.CFUNCTYPE(restype, *argtypes)(address)
    function.__name__ = name
    if pyglet.options["debug_gl_trace"]:
        decorate_function(function, name)
    elif pyglet.options["debug_gl"] and name != "gluErrorString":
        return _checked(function, True)
    return function


link_GLU = link_GLX = link_GL
