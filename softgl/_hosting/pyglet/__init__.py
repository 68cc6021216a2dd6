"""A platform for pyglet 1.5. These modules take the place of those for X11 or EGL; the rest of pyglet is its own."""

import importlib
import re
import sys
from typing import Any

_MODULES = {"gl": "contexts", "canvas": "screens", "window": "windows", "app": "loop"}


def contents_of(name: str) -> dict[str, Any] | None:
    _, package, module = name.split(".")
    version = sys.modules["pyglet"].version
    if not version.startswith("1."):
        raise ImportError(f"pyglet {version} needs OpenGL 3.3, and softgl is 1.5: pip install 'pyglet<2'")
    if package == "font":
        from softgl._hosting.pyglet import fonts

        return None if fonts.system_has_some() else {"FreeTypeFont": fonts.PillowFont}
    served = importlib.import_module(f"{__name__}.{'functions' if module.startswith('lib_') else _MODULES[package]}")

    def find(wanted: str) -> Any:
        """XlibWindow and HeadlessWindow are both Window."""
        if (plain := re.sub("^(Xlib|Headless)", "", wanted)) not in served.__all__:
            raise AttributeError(f"module {name!r} has no attribute {wanted!r}")
        return getattr(served, plain)

    return {"__getattr__": find}
