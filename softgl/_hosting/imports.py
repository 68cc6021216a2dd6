"""Serves `OpenGL` and `glfw` ahead of any installed copy, and adapts other toolkits as they are imported.

Nothing heavy is imported until a program asks for one of those.
"""

import importlib
import os
import sys
from collections.abc import Collection, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import softgl
from softgl._windowing.clocks import Clock, RealClock
from softgl._windowing.desktop import desktop

# Packages that softgl replaces, and the module whose `contents_of(name)` fills each of their modules.
STAND_INS = {"OpenGL": "softgl._pyopengl.stand_in.modules", "glfw": "softgl._hosting.glfw"}
# Real modules that softgl changes, and the module whose `adapt()` does so once they have loaded.
ADAPTERS = {"pygame": "softgl._hosting.pygame"}


def host_toolkits(clock: Clock | None = None, *, stand_ins: Collection[str] = STAND_INS, tracing: bool = False) -> None:
    """Put this process's toolkits on softgl's desktop, on real time by default. A second call changes nothing."""
    if is_hosting():
        return
    desktop.clock, desktop.ignores_stray_calls = clock or RealClock(), True
    desktop.gives_samples = True
    desktop.error_mode = lambda: "raise" if getattr(sys.modules.get("OpenGL"), "ERROR_CHECKING", True) else "record"
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    sys.meta_path[:0] = [_StandIns(stand_ins, tracing), _Adapters()]
    for name in ADAPTERS:
        if name in sys.modules:
            _adapt(name)


def is_hosting() -> bool:
    return any(isinstance(finder, _StandIns) for finder in sys.meta_path)


class _StandIns(MetaPathFinder, Loader):
    def __init__(self, packages: Collection[str], tracing: bool) -> None:
        self._packages, self._tracing = packages, tracing

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        contents = importlib.import_module(STAND_INS[package]).contents_of(name) if package in self._packages else None
        if contents is None:
            return None
        if self._tracing and package == "OpenGL":
            from softgl._pyopengl.stand_in import trace

            contents = trace.traced(contents)
        # Each is a package with nowhere to search, so a submodule that is not served is not found.
        return ModuleSpec(name, self, origin="softgl", loader_state=contents, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        from softgl._pyopengl.stand_in.modules import Link

        assert module.__spec__
        if softgl.current_context() is None:
            desktop.release_context()
        for name, value in module.__spec__.loader_state.items():
            setattr(module, name, importlib.import_module(value.name) if isinstance(value, Link) else value)


class _Adapters(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in ADAPTERS:
            return None
        specs = (finder.find_spec(name, path) for finder in sys.meta_path[sys.meta_path.index(self) + 1 :])
        spec = next(filter(None, specs), None)
        if spec and spec.loader:
            loader: Any = spec.loader
            load = loader.exec_module

            def load_and_adapt(module: ModuleType) -> None:
                load(module)
                if module.__name__ == name:  # A zip file has one loader for all its modules.
                    _adapt(name)

            loader.exec_module = load_and_adapt
        return spec


def _adapt(name: str) -> None:
    importlib.import_module(ADAPTERS[name]).adapt()
