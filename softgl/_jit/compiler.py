"""Compiles kernels on first use, with every numba option that softgl sets.

No option lets LLVM reorder or fuse floating-point operations, so a kernel gives the same bytes on every CPU.
"""

import contextlib
import ctypes
import functools
import gc
import hashlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import llvmlite.binding as llvm
import numba
from numba.extending import register_jitable

from softgl._jit import access, cache  # noqa: F401 (access teaches numba about structs)
from softgl._jit.structs import numba_type

_Function = TypeVar("_Function", bound=Callable[..., Any])

BOUNDS_CHECKED = bool(numba.config.BOUNDSCHECK)
_OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
_PATIENCE = 1.5  # seconds of compiling before a terminal is told why it waits

_lock = threading.RLock()
_seconds_compiling = 0.0
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def inline(function: _Function) -> _Function:
    """A function for kernels to call. Unlike njit, this does not compile it again for each constant argument."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: _Function) -> _Function:
    """A function for kernels to call that is too long to be copied into each caller."""
    return register_jitable(**_OPTIONS)(function)


@functools.cache
def _cpu() -> tuple[str, str]:
    name, features = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    if features is None:
        try:
            features = llvm.get_host_cpu_features().flatten()
        except RuntimeError:
            features = ""
    return llvm.get_host_cpu_name() if name is None else name, features


def _target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(*_cpu(), opt=2, reloc=relocation, codemodel="jitdefault", jit=True)


@functools.cache
def _engine() -> Any:
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target_machine())


def _explain_wait(seconds: float) -> None:
    global _seconds_compiling
    if _seconds_compiling <= _PATIENCE < _seconds_compiling + seconds and sys.stderr and sys.stderr.isatty():
        print("softgl: compiling kernels for this machine; later runs load them from a cache", file=sys.stderr)
    _seconds_compiling += seconds


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """The compiler makes so many objects that looking for cycles among them takes a tenth of its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Kernel:
    """A function whose annotations give its argument types. It returns nothing, and runs without the GIL."""

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function

    def module(self, symbol: str = "kernel") -> Any:
        """The optimised LLVM module, in which the kernel is the one visible symbol."""
        annotations = self._function.__annotations__
        types = tuple(numba_type(annotation) for name, annotation in annotations.items() if name != "return")
        compiled = numba.njit(**_OPTIONS)(self._function)
        compiled.compile(types)
        module = llvm.parse_assembly(compiled.inspect_llvm(types))
        for value in (*module.functions, *module.global_variables):
            if value.name == compiled.overloads[types].fndesc.mangled_name:
                value.name = symbol
            elif not value.is_declaration and value.linkage != llvm.Linkage.common:
                value.linkage = "internal"
        return module

    def _symbol(self) -> str:
        function = self._function
        variant = [cell.cell_contents for cell in function.__closure__ or ()]
        build = (function.__qualname__, variant, _cpu(), llvm.get_process_triple(), numba.__version__, BOUNDS_CHECKED)
        digest = hashlib.sha256(cache.source_digest(function.__module__) + repr(build).encode())
        return f"{function.__name__}_{digest.hexdigest()[:24]}"

    @functools.cached_property
    def address(self) -> int:
        with _lock:
            symbol = self._symbol()
            code = cache.load(symbol)
            if code is None:
                start = time.perf_counter()
                with _collector_paused():
                    code = _target_machine().emit_object(self.module(symbol))
                cache.store(symbol, code)
                _explain_wait(time.perf_counter() - start)
            _engine().add_object_file(llvm.ObjectFileRef.from_data(code))
            _engine().finalize_object()
            return _engine().get_function_address(symbol)

    @functools.cached_property
    def _native(self) -> Any:
        # numba's calling convention: places for the result and the exception come first, and a status is returned.
        words = 2 + self._function.__code__.co_argcount
        return ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * words)(self.address)

    def load(self) -> None:
        """Compile it, or read it from the cache, now."""
        self._native  # noqa: B018

    def __call__(self, *arguments: int) -> None:
        """Run on integers and the addresses of structs."""
        if self._native(_UNUSED_ADDRESS, _UNUSED_ADDRESS, *arguments) > 0:
            raise IndexError(f"kernel {self._function.__name__} failed a bounds check")


_UNUSED = (ctypes.c_int64 * 2)()
_UNUSED_ADDRESS = ctypes.addressof(_UNUSED)


def kernel(function: Callable[..., None]) -> Kernel:
    """Declare a kernel. It may close over plain constants, which then select a variant of the code."""
    return Kernel(function)
