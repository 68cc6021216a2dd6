"""Replacing pygame's functions. Those that only pygame-ce has stay absent from pygame."""

from collections.abc import Callable
from functools import partial, update_wrapper
from types import ModuleType
from typing import Any


def wrap(module: ModuleType, name: str, wrapper: Callable[..., Any]) -> None:
    """Replace a function by one that is given the original as its first argument."""
    if original := getattr(module, name, None):
        setattr(module, name, update_wrapper(partial(wrapper, original), original))


def replace(module: ModuleType, **replacements: object) -> None:
    vars(module).update({name: value for name, value in replacements.items() if hasattr(module, name)})
