"""Fixed-function OpenGL 1.5 with ARB_imaging, in Python and numba. The gl* functions are in softgl.gl."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from softgl.errors import GLError, GLWarning

if _TYPE_CHECKING:
    from softgl.context import GLContext, current_context

__all__ = ["GLContext", "GLError", "GLWarning", "current_context"]


def __getattr__(name: str) -> object:
    """numba is slow to import, so it waits until a context is wanted."""
    if name in __all__:
        from softgl import context

        return getattr(context, name)
    raise AttributeError(f"module 'softgl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
