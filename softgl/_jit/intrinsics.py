"""Declaring the language's operations, which write LLVM's instructions themselves.

The modules named here are imported when an attribute is first read. Use them only inside an intrinsic, and declaring
it does not import numba.
"""

import importlib
from collections.abc import Callable
from typing import Any


class _Later:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(importlib.import_module(self._module), name)

    def __repr__(self) -> str:
        return self._module


ir: Any = _Later("llvmlite.ir")
types: Any = _Later("numba.core.types")
cgutils: Any = _Later("numba.core.cgutils")
low: Any = _Later("softgl._jit.backend.values")


class Callee:
    """Something that kernels can call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.__wrapped__, self.__name__, self.__doc__ = function, function.__name__, function.__doc__

    @property
    def _numba_type_(self) -> Any:
        from softgl._jit.backend import calls

        return calls.type_of(self)


class Intrinsic(Callee):
    def __init__(self, function: Callable[..., Any], prefer_literal: bool) -> None:
        super().__init__(function)
        self.prefer_literal = prefer_literal

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError(f"{self.__name__} works only in kernels")


def intrinsic(function: Any = None, *, prefer_literal: bool = False) -> Any:
    """As numba.extending.intrinsic: function(typing, *types) gives a signature and a function that writes the code."""
    if function is None:
        return lambda function: Intrinsic(function, prefer_literal)
    return Intrinsic(function, prefer_literal)
