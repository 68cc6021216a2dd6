"""Serves `OpenGL`, `glfw` and pyglet's platform ahead of any installed copy, and adapts others as they are imported.

Nothing heavy is imported until a program asks for one of those.
"""

import importlib
import os
import re
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import softgl
from softgl._windowing.clocks import Clock, RealClock
from softgl._windowing.desktop import desktop

_PYOPENGL = "softgl._pyopengl.stand_in.modules"
# The modules that softgl replaces, and the module whose `contents_of(name)` fills them. The first match counts.
_TOOLKITS = {
    r"OpenGL\.GLUT(\..*)?": _PYOPENGL,  # the real one would need freeglut and an X server
    r"glfw(\..*)?": "softgl._hosting.glfw",
    r"pyglet\.((gl|canvas|window|app)\.(xlib|headless)|gl\.lib_glx|font\.freetype)": "softgl._hosting.pyglet",
}
_OPENGL = {
    r"OpenGL(\.raw)?\.(osmesa(\.mesa)?|EGL(\.[A-Z]+(\.\w+)?)?)(\._types)?": "softgl._hosting.libraries.modules",
    r"OpenGL\.platform\.ctypesloader": "softgl._hosting.libraries.modules",
    r"OpenGL(\..*)?": _PYOPENGL,
}
# Real modules that softgl changes, and the module whose `adapt()` does so once they have loaded.
ADAPTERS = {"pygame": "softgl._hosting.pygame", "mujoco._render": "softgl._hosting.mujoco"}


def host_toolkits(clock: Clock | None = None, *, real_pyopengl: bool = False, tracing: bool = False) -> None:
    """Put this process's toolkits on softgl's desktop. Until a clock is given, it runs on real time."""
    _stand_ins.served = _TOOLKITS | ({} if real_pyopengl else _OPENGL)
    _stand_ins.tracing |= tracing
    desktop.clock = clock or (desktop.clock if is_hosting() else RealClock())
    if is_hosting():
        return
    desktop.ignores_stray_calls = desktop.gives_samples = True
    desktop.error_mode = lambda: "raise" if getattr(sys.modules.get("OpenGL"), "ERROR_CHECKING", True) else "record"
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    sys.meta_path[:0] = [_stand_ins, _Adapters()]
    for name in ADAPTERS:
        if name in sys.modules:
            _adapt(name)


def is_hosting() -> bool:
    return _stand_ins in sys.meta_path


class _StandIns(MetaPathFinder, Loader):
    def __init__(self) -> None:
        self.served: dict[str, str] = {}
        self.tracing = False

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        server = next((server for pattern, server in self.served.items() if re.fullmatch(pattern, name)), None)
        contents = importlib.import_module(server).contents_of(name) if server else None
        if contents is None:
            return None
        if self.tracing and server == _PYOPENGL:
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


_stand_ins = _StandIns()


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
