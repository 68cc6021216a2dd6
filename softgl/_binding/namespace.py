"""Every function of softgl.gl, by name, for one target."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

from softgl._binding.current import Target
from softgl._binding.entries import Function, c_entry
from softgl._generated import registry
from softgl._pyopengl.calls.forms import FORMS, SYNONYMS, Functions

_ALIASES = registry.ALIASES | SYNONYMS
NAMES = frozenset({*registry.COMMANDS, *FORMS, *SYNONYMS})


def canonical(name: str) -> str:
    return _ALIASES.get(name, name)


@functools.cache
def _signature(form: Function) -> inspect.Signature:
    return inspect.Signature([p.replace(annotation=p.empty) for p in inspect.signature(form).parameters.values()][1:])


class Namespace:
    def __init__(self, target: Target, otherwise: Callable[[str], Function] | None = None) -> None:
        """`otherwise` makes, for a command's name, the function that c_entry hands unusual arguments to."""
        self._target, self._otherwise = target, otherwise
        self._c_forms: dict[str, Function] = {}
        self._python_forms: dict[str, Function] = {}

    def c_form(self, name: str) -> Function:
        name = canonical(name)
        if name not in self._c_forms:
            self._c_forms[name] = c_entry(name, self._target, self._otherwise and self._otherwise(name))
        return self._c_forms[name]

    def python_form(self, name: str) -> Function:
        name = canonical(name)
        if name not in FORMS:
            return self.c_form(name)
        if name not in self._python_forms:
            self._python_forms[name] = self._bind_form(name)
        return self._python_forms[name]

    def _bind_form(self, name: str) -> Function:
        form, gl = FORMS[name], Functions(self.c_form, lambda: self._target.machine, name)
        most = len(registry.COMMANDS[name][1]) if self._otherwise and name in registry.COMMANDS else None

        def function(*arguments: Any, **keywords: Any) -> Any:
            try:
                return form(gl, *arguments, **keywords)
            except TypeError:
                if most is None or len(arguments) <= most:
                    raise
            return self.c_form(name)(*arguments, **keywords)  # which deals with the surplus

        docs = self.c_form(name).__doc__ if name in registry.COMMANDS else None, form.__doc__
        vars(function)["__signature__"] = _signature(form)
        function.__name__ = function.__qualname__ = name
        function.__module__, function.__doc__ = "softgl.gl", "\n\n".join(filter(None, docs))
        return function
