"""softgl.install(): the toolkits, the C libraries and the workers of this process."""

import sys
from typing import Literal

from softgl._hosting import imports, workers
from softgl._hosting.libraries import elf, loader
from softgl._windowing.clocks import Clock

Choice = Literal["stand-in", "real"]
_MOVE = "Move softgl.install() to the top of the program, above {}, or start the program with `softgl exec`."
_USERS = "gymnasium.envs.mujoco", "dm_control._render", "mujoco", "miniworld"  # these import a GL for themselves
_pyopengl: Choice | None = None


def install(pyopengl: Choice | None = None) -> None:
    """Put softgl behind this process's OpenGL: PyOpenGL, GLUT, pygame, glfw, pyglet 1.5, OSMesa, EGL and C code.

    Call it before importing any of those, or it raises RuntimeError. Workers that multiprocessing starts get softgl
    too. `OpenGL` is softgl's stand-in, unless `pyopengl="real"` leaves the installed package to run on softgl's C
    libraries. A later call changes nothing that it does not name.
    """
    host(pyopengl)


def host(pyopengl: Choice | None = None, clock: Clock | None = None, tracing: bool = False) -> None:
    global _pyopengl
    if pyopengl not in (None, "stand-in", "real"):
        raise ValueError(f"pyopengl must be 'stand-in' or 'real', not {pyopengl!r}")
    pyopengl = pyopengl or _pyopengl or "stand-in"
    if pyopengl == "real" and not elf.can_load():
        raise RuntimeError(f"the real PyOpenGL cannot be used here: {elf.LIMIT}")
    if _pyopengl is None:
        _refuse_other_gl(pyopengl)
        if elf.can_load():
            loader.export()
    elif pyopengl != _pyopengl and "OpenGL" in sys.modules:
        raise RuntimeError(f"OpenGL has been imported as the {_pyopengl} one. " + _MOVE.format("`import OpenGL`"))
    _pyopengl = pyopengl
    imports.host_toolkits(clock, real_pyopengl=pyopengl == "real", tracing=tracing)
    workers.pass_on(pyopengl)


def _refuse_other_gl(pyopengl: Choice) -> None:
    modules = "OpenGL" if pyopengl == "stand-in" else "OpenGL.GLUT", "glfw", "pyglet.gl.lib"
    taken = next((name.removesuffix(".lib") for name in modules if name in sys.modules), None)
    if other := taken or loader.other_gl():
        culprit = next((name for name in _USERS if name in sys.modules), taken)
        place = f"the line that imports {culprit}" if culprit else "the line that loads it"
        raise RuntimeError(f"another OpenGL is already in use, through {other}. " + _MOVE.format(place))
