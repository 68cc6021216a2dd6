"""What OSMesa's and EGL's contexts have in common."""

from collections.abc import Sequence
from typing import Any, Self

from softgl._binding.current import current
from softgl._hosting.libraries.handles import new_handle
from softgl._windowing.desktop import desktop
from softgl.context import GLContext, _make_current


class OffscreenContext(GLContext):
    """It has no size until it is first given somewhere to draw."""

    def __init__(self, share: GLContext | None, **buffers: Any) -> None:
        super().__init__(1, 1, errors=desktop.error_mode(), share=share, **buffers)
        self.handle, self._has_viewport = new_handle(), False

    @classmethod
    def current(cls) -> Self | None:
        return current.context if isinstance(current.context, cls) else None

    @classmethod
    def release(cls) -> None:
        if cls.current():
            _make_current(None)
            desktop.release_context()

    def fit_first_viewport(self) -> None:
        if not self._has_viewport:
            self._has_viewport = True
            self.glViewport(0, 0, self.width, self.height)
            self.glScissor(0, 0, self.width, self.height)


def attribute_pairs(given: Sequence[int] | None, end: int) -> dict[int, int]:
    """A list of names and values. C's runs to `end`, and Python's may simply stop."""
    values = iter(() if given is None else given)
    return {int(name): int(next(values, 0)) for name in iter(lambda: next(values, end), end)}


def put(place: Any, value: int) -> None:
    """Give an answer to a caller that may not want it."""
    if place is not None:
        place[0] = value


def is_fixed_function(major_version: int) -> bool:
    """Many programs ask for 2.x out of habit, and use none of it. One that asks for more needs shaders."""
    return 1 <= major_version <= 2
