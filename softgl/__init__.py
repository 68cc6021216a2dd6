"""Fixed-function OpenGL 1.5 with ARB_imaging, in Python and numba. The gl* functions are in softgl.gl."""

from importlib import import_module as _import
from typing import TYPE_CHECKING as _TYPE_CHECKING

from softgl._binding.importing import uncollected as _uncollected
from softgl.errors import GLError, GLWarning

if _TYPE_CHECKING:
    from softgl._hosting.install import install
    from softgl.context import GLContext, current_context

__all__ = ["GLContext", "GLError", "GLWarning", "current_context", "install"]


def __getattr__(name: str) -> object:
    """The renderer takes a while to import, so it waits until a context is wanted."""
    if name in __all__:
        with _uncollected():
            module = _import("softgl._hosting.install" if name == "install" else "softgl.context")
        return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module 'softgl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
