"""Machine code from LLVM's assembly text, for the few functions whose C prototypes numba cannot give."""

from collections.abc import Callable, Sequence
from typing import Any

from softgl._jit.native import code, loader
from softgl._jit.native.targets import Target, llvm, usable


class _Assembly(code.Code):
    def module(self, target: Target | None = None) -> Any:
        module = llvm().parse_assembly(self.function())
        module.triple = (target or usable()[0]).triple
        return module

    def emit(self, module: Any, target: Target) -> bytes:
        return target.machine(effort=1).emit_object(module)


def assembly_text(write: Callable[[], str]) -> Callable[[], str]:
    """Declare a function that writes LLVM's assembly, so that its code is compiled ahead as kernels are."""
    made = _Assembly(write)
    code.declarations.append(lambda: [made])
    return write


def load_assembly(write: Callable[[], str], symbols: Sequence[str]) -> dict[str, int]:
    """The addresses of symbols. The text is written only if it must be compiled."""
    with code.lock:
        return loader.load(_Assembly(write).object_file(), symbols, write.__module__)
