"""A piece of machine code: taken from the cache, or else compiled for it."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterable
from typing import Any

from softgl._jit.native import cache, fingerprints, targets, waiting
from softgl._jit.native.targets import BOUNDS_CHECKED, Target

lock = threading.RLock()  # one lock for all compiling and loading, which a fork waits for
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)

declarations: list[Callable[[], Iterable["Code"]]] = []


def declared() -> list["Code"]:
    """All the code, in every variant, of the modules that have been imported."""
    return list(dict.fromkeys(code for declaration in declarations for code in declaration()))


class Code:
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

    def compile(self, target: Target) -> bytes:
        raise NotImplementedError

    def object_file(self, must_store: bool = False) -> bytes:
        """For this process. With `must_store`, a cache that cannot take it is an OSError."""
        target = targets.usable()[0]
        slot = f"{self.label}.{fingerprints.digest(target, BOUNDS_CHECKED)[:8]}"
        key = fingerprints.digest(self.fingerprint(), slot)
        if found := cache.load(slot, key):
            return found
        with lock, waiting.counted(), cache.turn_to_compile(key):
            if found := cache.load(slot, key):
                return found
            with waiting.undisturbed():
                made = self.compile(target)
            with contextlib.suppress(*() if must_store else [OSError]):
                if fingerprints.backend_is_as_imported():
                    cache.store(slot, key, made)
            cache.drop_abandoned()
        return made
