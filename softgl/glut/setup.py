"""Starting and stopping GLUT, and the options that new windows are made with."""

import os
import re
from itertools import islice
from typing import Any

from softgl._windowing.desktop import desktop
from softgl.glu.strings import latin1
from softgl.glut import constants as c
from softgl.glut.state import state
from softgl.glut.windows import glutDestroyWindow

__all__ = [
    "glutExit",
    "glutInit",
    "glutInitContextFlags",
    "glutInitContextProfile",
    "glutInitContextVersion",
    "glutInitDisplayMode",
    "glutInitDisplayString",
    "glutInitWindowPosition",
    "glutInitWindowSize",
    "glutSetOption",
]

_CAPABILITIES = {
    "double": c.GLUT_DOUBLE, "depth": c.GLUT_DEPTH, "stencil": c.GLUT_STENCIL, "index": c.GLUT_INDEX,
    "acc": c.GLUT_ACCUM, "acca": c.GLUT_ACCUM, "alpha": c.GLUT_ALPHA, "rgba": c.GLUT_ALPHA,
    "samples": c.GLUT_MULTISAMPLE,
}  # fmt: skip
_X11_SWITCHES = (b"-direct", b"-indirect", b"-iconic", b"-gldebug", b"-sync")


def glutInit(*args: Any) -> list[bytes]:
    """Start GLUT's clock. Takes the arguments as a list, one by one, or after their count.

    Returns those that are not GLUT's own, of which -geometry sets the size and position of new windows.
    """
    if not state.options[c.GLUT_INIT_STATE]:
        state.options[c.GLUT_INIT_STATE], state.started_at = 1, desktop.clock.now
    given = (word for arg in args for word in (arg if isinstance(arg, list | tuple) else [arg]))
    words = (os.fsencode(word) for word in given if isinstance(word, str | bytes))
    kept = list(islice(words, 1))  # The program's name.
    for word in words:
        if word == b"-geometry":
            _set_geometry(next(words, b""))
        elif word == b"-display":
            next(words, None)
        elif word not in _X11_SWITCHES:
            kept.append(word)
    return kept


def _set_geometry(geometry: bytes) -> None:
    """Obey X's WxH+X+Y, in which a minus measures from the far edge of the screen."""
    found = re.fullmatch(rb"=?(?:(\d+)[xX](\d+))?(?:([+-]\d+)([+-]\d+))?", geometry)
    if found and found[1]:
        glutInitWindowSize(int(found[1]), int(found[2]))
    if found and found[3]:
        size = state.options[c.GLUT_INIT_WINDOW_WIDTH], state.options[c.GLUT_INIT_WINDOW_HEIGHT]
        axes = zip(found.groups()[2:], desktop.screen_size, size, strict=True)
        glutInitWindowPosition(*(int(at) + (screen - own) * at.startswith(b"-") for at, screen, own in axes))


def glutExit() -> None:
    """Destroy every window and forget all state."""
    while state.windows:
        glutDestroyWindow(min(state.windows))
    state.reset()


def glutSetOption(option: int, value: int) -> None:
    """Set a GLUT_INIT_* value, GLUT_MULTISAMPLE or GLUT_ACTION_ON_WINDOW_CLOSE. As in freeglut, others are ignored."""
    if option in state.options:
        state.options[option] = int(value)


def glutInitDisplayMode(mode: int) -> None:
    """Choose the buffers of new windows."""
    glutSetOption(c.GLUT_INIT_DISPLAY_MODE, mode)


def glutInitDisplayString(string: str | bytes) -> None:
    """Choose the buffers of new windows by a description such as "rgb double stencil>=2"."""
    wanted = {re.split("[=!<>~]", word)[0] for word in latin1(string).split() if not re.fullmatch(r"\w+<?=0", word)}
    glutInitDisplayMode(sum({_CAPABILITIES.get(name, 0) for name in wanted}))


def glutInitWindowSize(width: int, height: int) -> None:
    """Choose the size of new windows."""
    if width > 0 and height > 0:
        glutSetOption(c.GLUT_INIT_WINDOW_WIDTH, width)
        glutSetOption(c.GLUT_INIT_WINDOW_HEIGHT, height)


def glutInitWindowPosition(x: int, y: int) -> None:
    """Choose the position of new windows."""
    glutSetOption(c.GLUT_INIT_WINDOW_X, x)
    glutSetOption(c.GLUT_INIT_WINDOW_Y, y)


def glutInitContextVersion(majorVersion: int, minorVersion: int) -> None:
    """Note the version asked for. Windows are OpenGL 1.5 regardless, as many who ask for more use no more."""
    glutSetOption(c.GLUT_INIT_MAJOR_VERSION, majorVersion)
    glutSetOption(c.GLUT_INIT_MINOR_VERSION, minorVersion)


def glutInitContextFlags(flags: int) -> None:
    """Note the context flags asked for."""
    glutSetOption(c.GLUT_INIT_FLAGS, flags)


def glutInitContextProfile(profile: int) -> None:
    """Note the profile asked for."""
    glutSetOption(c.GLUT_INIT_PROFILE, profile)
