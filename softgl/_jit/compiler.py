"""Declaring kernels and the functions that they call. docs/kernels.md describes the language."""

import ctypes
import functools
import itertools
import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from softgl._jit.intrinsics import Callee
from softgl._jit.native import code, fingerprints, loader, targets
from softgl._jit.native.targets import BOUNDS_CHECKED as BOUNDS_CHECKED
from softgl._jit.native.targets import Target
from softgl._jit.structs import Field, field_of

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Factory = TypeVar("_Factory", bound=Callable[..., "Kernel"])


class Helper(Callee):
    def __init__(self, function: Callable[..., Any], *attributes: str) -> None:
        super().__init__(function)
        self.attributes = attributes  # LLVM's

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.__wrapped__(*arguments, **keywords)


def inline(function: _Function) -> _Function:
    """A function for kernels to call, which is copied into each caller."""
    return Helper(function, "alwaysinline")  # type: ignore[return-value]


def subroutine(function: _Function) -> _Function:
    """A function for kernels to call that is too long to be copied into each caller."""
    return Helper(function)  # type: ignore[return-value]


def seldom(function: _Function) -> _Function:
    """A subroutine for a rare case. None of its work can be moved into the caller's usual path."""
    return Helper(function, "noinline", "cold")  # type: ignore[return-value]


class Kernel(code.Code):
    """A function whose annotations give its argument types. It returns nothing, and runs without the GIL."""

    _address = 0
    _native: Any = None

    @property
    def address(self) -> int:
        if not self._address:
            self.load()
        return self._address

    def load(self) -> None:
        """Have its machine code in the process now, compiling it if need be."""
        if self._native:
            return
        with code.lock:
            if not self._address:
                self._address = loader.load(self.object_file(), [self.label], self.name)[self.label]
            # numba's calling convention: places for the result and the exception come first, and a status is returned.
            words = 2 + self.function.__code__.co_argcount
            self._native = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * words)(self._address)

    def __call__(self, *arguments: int) -> None:
        """Run on integers and the addresses of structs."""
        if not self._native:
            self.load()
        if self._native(_UNUSED_ADDRESS, _UNUSED_ADDRESS, *arguments) > 0:
            raise IndexError(f"kernel {self.function.__name__} failed a bounds check")

    def _arguments(self) -> list[Field]:
        return [field_of(annotation) for name, annotation in self.function.__annotations__.items() if name != "return"]

    def fingerprint(self) -> str:
        return fingerprints.of(self.function, self._arguments())

    def module(self, target: Target | None = None) -> Any:
        target = target or targets.usable()[0]
        with code.lock:
            from softgl._jit.backend import linking

            return linking.optimised(self.function, self._arguments(), self.label, target.model)

    def assembly(self, target: Target | None = None) -> str:
        """Its instructions, to read."""
        return (target or targets.usable()[0]).machine().emit_assembly(self.module(target))


_UNUSED = (ctypes.c_int64 * 2)()
_UNUSED_ADDRESS = ctypes.addressof(_UNUSED)


def kernel(function: Callable[..., None]) -> Kernel:
    """Declare a kernel. Inside a factory it may close over constants, which then select a variant of the code."""
    made = Kernel(function)
    if "<locals>" not in function.__qualname__:
        code.declarations.append(lambda: [made])
    return made


def variants(where: Callable[..., object] | None = None, **choices: Iterable[Any]) -> Callable[[_Factory], _Factory]:
    """Declare a factory of kernels, with the values that each argument takes. `where` leaves combinations out."""

    def declare(factory: Any) -> Any:
        parameters = factory.__code__.co_varnames[: factory.__code__.co_argcount]
        values = [tuple(choices[name]) for name in parameters]

        @functools.cache
        def rows() -> dict[tuple[Any, ...], tuple[Any, ...]]:
            every = itertools.product(*values)
            return {row: row for row in every if not where or where(**dict(zip(parameters, row, strict=True)))}

        @functools.cache
        def make(row: tuple[Any, ...]) -> Kernel:
            name = f"{factory.__module__}.{factory.__qualname__}({', '.join(map(_spelled, rows().get(row, row)))})"
            if row not in rows():
                warnings.warn(f"undeclared kernel {name}: it cannot be compiled ahead", RuntimeWarning, stacklevel=3)
            made = factory(*rows().get(row, row))
            if "<locals>" in made.name:
                made.name = name
            return made

        code.declarations.append(lambda: map(make, rows()))
        return functools.wraps(factory)(lambda *row: make(row))

    return declare


def _spelled(choice: Any) -> str:
    if isinstance(choice, tuple):
        return f"({', '.join(map(_spelled, choice))})"
    return getattr(choice, "__name__", None) or str(choice)
