"""glutGet and its relatives. As in GLUT, an unknown name gives -1."""

import sys
from collections.abc import Callable

from softgl import gl
from softgl._windowing.desktop import desktop
from softgl.glu.strings import gluCheckExtension, gluErrorString, latin1
from softgl.glut import constants as c
from softgl.glut.state import Window, state

__all__ = [
    "glutDeviceGet",
    "glutExtensionSupported",
    "glutGameModeGet",
    "glutGet",
    "glutLayerGet",
    "glutReportErrors",
]

_COLOURS = ("RED", "GREEN", "BLUE", "ALPHA")
_FROM_GL = {
    getattr(c, f"GLUT_WINDOW_{name}_SIZE"): getattr(gl, f"GL_{name}_BITS")
    for name in ("DEPTH", "STENCIL", *_COLOURS, *(f"ACCUM_{colour}" for colour in _COLOURS))
}
_OF_WINDOW: dict[int, Callable[[Window], int]] = {
    c.GLUT_WINDOW_X: lambda window: window.position[0],
    c.GLUT_WINDOW_Y: lambda window: window.position[1],
    c.GLUT_WINDOW_WIDTH: lambda window: window.size[0],
    c.GLUT_WINDOW_HEIGHT: lambda window: window.size[1],
    c.GLUT_WINDOW_BUFFER_SIZE: lambda window: (
        8 if window.mode & c.GLUT_INDEX else 32 if window.mode & c.GLUT_ALPHA else 24
    ),
    c.GLUT_WINDOW_NUM_SAMPLES: lambda window: window.context.samples,
    c.GLUT_WINDOW_COLORMAP_SIZE: lambda window: 256 if window.mode & c.GLUT_INDEX else 0,
    c.GLUT_WINDOW_DOUBLEBUFFER: lambda window: bool(window.mode & c.GLUT_DOUBLE),
    c.GLUT_WINDOW_RGBA: lambda window: not window.mode & c.GLUT_INDEX,
    c.GLUT_WINDOW_PARENT: lambda window: window.parent.id if window.parent else 0,
    c.GLUT_WINDOW_NUM_CHILDREN: lambda window: len(window.children),
    c.GLUT_WINDOW_CURSOR: lambda window: window.cursor,
    c.GLUT_FULL_SCREEN: lambda window: bool(window.windowed_size),
}
_GENERAL: dict[int, Callable[[], float]] = {
    c.GLUT_ELAPSED_TIME: lambda: (desktop.clock.read() - state.started_at) * 1000,
    c.GLUT_SCREEN_WIDTH: lambda: desktop.screen_size[0],
    c.GLUT_SCREEN_HEIGHT: lambda: desktop.screen_size[1],
    c.GLUT_SCREEN_WIDTH_MM: lambda: desktop.screen_millimetres[0],
    c.GLUT_SCREEN_HEIGHT_MM: lambda: desktop.screen_millimetres[1],
    c.GLUT_MENU_NUM_ITEMS: lambda: len(state.menu.items) if state.menu else 0,
    c.GLUT_DISPLAY_MODE_POSSIBLE: lambda: not state.options[c.GLUT_INIT_DISPLAY_MODE] & c.GLUT_STEREO,
}
_FIXED = {
    c.GLUT_VERSION: 30400,  # The freeglut whose shapes and text metrics these follow.
    **dict.fromkeys([c.GLUT_WINDOW_STEREO, c.GLUT_WINDOW_FORMAT_ID], 0),
    **dict.fromkeys([c.GLUT_WINDOW_BORDER_WIDTH, c.GLUT_WINDOW_HEADER_HEIGHT], 0),
}


def glutGet(what: int) -> int:
    """Return a value of GLUT's state. A window's value is 0 when there is no window."""
    if what in _GENERAL:
        return int(_GENERAL[what]())
    if what in _OF_WINDOW:
        return int(_OF_WINDOW[what](state.window)) if state.window else 0
    if what in _FROM_GL:
        return int(gl.glGetIntegerv(_FROM_GL[what])) if state.window else 0
    return state.options.get(what, _FIXED.get(what, -1))


def glutDeviceGet(what: int) -> int:
    """Describe the input devices: a keyboard, a mouse, and no others."""
    present = {
        c.GLUT_HAS_KEYBOARD: 1,
        c.GLUT_HAS_MOUSE: 1,
        c.GLUT_NUM_MOUSE_BUTTONS: 3,
        c.GLUT_DEVICE_KEY_REPEAT: state.key_repeat,
        c.GLUT_DEVICE_IGNORE_KEY_REPEAT: int(bool(state.window and state.window.ignores_key_repeat)),
    }
    return present.get(what, 0 if c.GLUT_HAS_KEYBOARD <= what <= c.GLUT_JOYSTICK_POLL_RATE else -1)


def glutLayerGet(what: int) -> int:
    """Describe the layers: there is no overlay."""
    return (
        0 if what in (c.GLUT_OVERLAY_POSSIBLE, c.GLUT_LAYER_IN_USE, c.GLUT_HAS_OVERLAY, c.GLUT_NORMAL_DAMAGED) else -1
    )


def glutGameModeGet(what: int) -> int:
    """Describe game mode. Every size is possible."""
    width, height = state.game_size or desktop.screen_size
    return {
        c.GLUT_GAME_MODE_ACTIVE: int(bool(state.game_window)),
        c.GLUT_GAME_MODE_DISPLAY_CHANGED: int(bool(state.game_window and state.game_size)),
        c.GLUT_GAME_MODE_POSSIBLE: 1,
        c.GLUT_GAME_MODE_WIDTH: width,
        c.GLUT_GAME_MODE_HEIGHT: height,
        c.GLUT_GAME_MODE_PIXEL_DEPTH: 32,
        c.GLUT_GAME_MODE_REFRESH_RATE: round(desktop.fps),
    }.get(what, -1)


def glutExtensionSupported(name: str | bytes) -> int:
    """Tell whether the current context has an extension."""
    return gluCheckExtension(name, gl.glGetString(gl.GL_EXTENSIONS))


def glutReportErrors() -> None:
    """Print the GL errors that are waiting."""
    while error := gl.glGetError():
        print(f"GL error: {latin1(gluErrorString(error) or hex(error))}", file=sys.stderr)
