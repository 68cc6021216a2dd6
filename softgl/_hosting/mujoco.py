"""Keeps each of MuJoCo's MjrContexts with the GL context that holds its objects.

Gymnasium and dm_control take for granted that theirs is still current. With a second renderer or another thread it is
not, and they would draw with the other's textures and lists, or delete them: the well-known black frames.
"""

import functools
import sys
import warnings
import weakref
from collections.abc import Callable
from typing import Any

import softgl
from softgl._hosting.libraries import elf
from softgl._windowing.desktop import desktop

_renderers: weakref.WeakSet[Any] = weakref.WeakSet()


def is_in_use(context: "softgl.GLContext") -> bool:
    return any(renderer._softgl_owner is context for renderer in _renderers)


def _is_at_hand(owner: Any) -> bool:
    """Whether the current context has the owner's objects."""
    current = desktop.current_context()
    if current is None or current is owner:
        return current is owner
    return current._is_open and current._target.machine.state.sharers is owner._target.machine.state.sharers


def _following_owner(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        owner = next(filter(None, (getattr(a, "_softgl_owner", None) for a in (*arguments, *named.values()))), None)
        if owner is None or not owner._is_open or _is_at_hand(owner):
            return function(*arguments, **named)
        with owner:
            return function(*arguments, **named)

    return call


def _owned(base: Any) -> type:
    free, is_exiting = _following_owner(base.free), sys.is_finalizing

    class MjrContext(base):
        __doc__, __module__, __qualname__ = base.__doc__, base.__module__, base.__qualname__
        _softgl_owner: "softgl.GLContext | None" = None

        def __init__(self, *arguments: Any, **named: Any) -> None:
            super().__init__(*arguments, **named)
            self._softgl_owner = desktop.current_context()
            _renderers.add(self)

        def free(self) -> None:
            if is_exiting():
                return
            if self._softgl_owner and not self._softgl_owner._is_open:
                self._softgl_owner = softgl.GLContext(1, 1)  # in which there is nothing to delete
            free(self)
            self._softgl_owner = None

        def __del__(self) -> None:
            if self._softgl_owner:
                self.free()

    return MjrContext


def adapt() -> None:
    if not elf.can_load():
        warnings.warn(f"MuJoCo will not render with softgl: {elf.LIMIT}", softgl.GLWarning, stacklevel=1)
        return
    names, package = vars(sys.modules["mujoco._render"]), vars(sys.modules["mujoco"])
    adapted: dict[str, Any] = {name: _following_owner(names[name]) for name in names if name.startswith("mjr_")}
    adapted["MjrContext"] = _owned(names["MjrContext"])
    names |= adapted
    package |= {name: adapted[name] for name in adapted if name in package}
