"""Replacing pygame's functions."""

from collections.abc import Callable
from functools import partial, update_wrapper
from types import ModuleType
from typing import Any


def wrap(module: ModuleType, name: str, wrapper: Callable[..., Any]) -> None:
    """Replace a function by one that is given the original as its first argument."""
    original = getattr(module, name)
    setattr(module, name, update_wrapper(partial(wrapper, original), original))
