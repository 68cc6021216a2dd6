"""Serves `OpenGL` and `glfw` ahead of any installed copy, and adapts pygame as it is imported."""

import importlib
import os
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from softgl._hosting import glfw
from softgl._pyopengl.stand_in import modules, trace


def install(tracing: bool) -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    sys.meta_path[:0] = [_StandIns(tracing), _PygameFinder()]


class _StandIns(MetaPathFinder, Loader):
    def __init__(self, tracing: bool) -> None:
        self._tracing = tracing

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package not in ("OpenGL", "glfw"):
            return None
        contents = modules.contents_of(name) if package == "OpenGL" else glfw.contents_of(name)
        if contents is None:
            return None
        if self._tracing and package == "OpenGL":
            contents = trace.traced(contents)
        # Each is a package with nowhere to search, so a submodule that is not served is not found.
        return ModuleSpec(name, self, origin="softgl", loader_state=contents, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        for name, value in module.__spec__.loader_state.items():
            setattr(module, name, importlib.import_module(value.name) if isinstance(value, modules.Link) else value)


class _PygameFinder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == "pygame" else None
        if spec and spec.loader:
            loader: Any = spec.loader
            load = loader.exec_module

            def load_and_adapt(module: ModuleType) -> None:
                load(module)
                importlib.import_module("softgl._hosting.pygame").adapt()

            loader.exec_module = load_and_adapt
        return spec
