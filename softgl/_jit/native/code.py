"""A piece of machine code: taken from the package or the cache, or else compiled."""

import abc
import contextlib
import logging  # noqa: F401 (numba logs, so a fork must take the lock below before it takes this module's)
import os
import threading
from collections.abc import Callable, Iterable
from typing import Any

from softgl._jit.native import bundle, cache, fingerprints, targets, waiting
from softgl._jit.native.targets import BOUNDS_CHECKED, Target

lock = threading.RLock()  # one lock for all compiling and loading, which a fork waits for
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)

declarations: list[Callable[[], Iterable["Code"]]] = []


def declared() -> list["Code"]:
    """All the code, in every variant, of the modules that have been imported."""
    return list(dict.fromkeys(code for declaration in declarations for code in declaration()))


class Code(abc.ABC):
    """What a Python function stands for. A subclass says how that becomes an object file."""

    def __init__(self, function: Any) -> None:
        self.function = function
        self.name = f"{function.__module__}.{function.__qualname__}"

    def __repr__(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        """Its name, in a form that suits files and symbols."""
        return f"{self.function.__name__}_{fingerprints.digest(self.name)[:12]}"

    def fingerprint(self) -> str:
        return fingerprints.of(self.function)

    @abc.abstractmethod
    def module(self, target: Target | None = None) -> Any:
        """Its LLVM module, ready to emit or to print."""

    def emit(self, module: Any, target: Target) -> bytes:
        return target.machine().emit_object(module)

    def _slot_and_key(self) -> tuple[str, str]:
        slot = f"{self.label}.{fingerprints.digest(str(targets.usable()[0]), BOUNDS_CHECKED)[:8]}"
        return slot, fingerprints.digest(self.fingerprint(), slot)

    def cached(self) -> bytes | None:
        return cache.load(*self._slot_and_key())

    def object_file(self, must_store: bool = False) -> bytes:
        """For this process. With `must_store`, a cache that cannot take it is an OSError."""
        with lock:
            return bundle.find(self.name) or self.cached() or self._compile(must_store)

    def _compile(self, must_store: bool) -> bytes:
        (slot, key), target = self._slot_and_key(), targets.usable()[0]
        with waiting.counted(), cache.turn_to_compile(key):
            if found := cache.load(slot, key):
                return found
            with waiting.undisturbed():
                made = self.emit(self.module(target), target)
            with contextlib.suppress(*() if must_store else [OSError]):
                if fingerprints.backend_is_as_imported():
                    cache.store(slot, key, made)
            cache.drop_abandoned()
        return made
