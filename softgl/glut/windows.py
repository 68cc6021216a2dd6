"""Windows and subwindows, game mode and colour maps. With no screen, a title has no effect."""

import re
from typing import Any

from softgl._windowing.desktop import Size, desktop
from softgl.glu.strings import latin1
from softgl.glut import constants as c
from softgl.glut.state import Buffer, Callback, Window, state

__all__ = [
    *("glutCreateWindow", "glutCreateSubWindow", "glutDestroyWindow", "glutSetWindow", "glutGetWindow"),
    *("glutSwapBuffers", "glutPostRedisplay", "glutPostWindowRedisplay", "glutSetWindowData", "glutGetWindowData"),
    *("glutPositionWindow", "glutReshapeWindow", "glutFullScreen", "glutLeaveFullScreen", "glutFullScreenToggle"),
    *("glutShowWindow", "glutHideWindow", "glutIconifyWindow", "glutPopWindow", "glutPushWindow"),
    *("glutSetWindowTitle", "glutSetIconTitle", "glutSetCursor", "glutWarpPointer"),
    *("glutGameModeString", "glutEnterGameMode", "glutLeaveGameMode", "glutSetColor", "glutGetColor"),
    "glutCopyColormap",
]


def glutCreateWindow(title: str | bytes = b"") -> int:
    """Make a top-level window, and make it current."""
    options = state.options
    size = desktop.granted(options[c.GLUT_INIT_WINDOW_WIDTH], options[c.GLUT_INIT_WINDOW_HEIGHT])
    return _create(size, (max(options[c.GLUT_INIT_WINDOW_X], 0), max(options[c.GLUT_INIT_WINDOW_Y], 0))).id


def glutCreateSubWindow(window: int, x: int, y: int, width: int, height: int) -> int:
    """Make a window inside another, and make it current. (x, y) is its top left corner."""
    return _create(_positive(width, height), (int(x), int(y)), _by_id(window)).id


def glutDestroyWindow(window: int) -> None:
    """Destroy a window and its subwindows."""
    doomed, previous = state.windows.pop(window, None), state.window
    if doomed is None:
        return
    for child in list(doomed.children):
        glutDestroyWindow(child.id)
    if on_close := doomed.callbacks.get("Close"):
        state.select(doomed)
        on_close()
    if doomed.parent:
        doomed.parent.children.remove(doomed)
    desktop.close(doomed.context)
    state.window = None
    if previous:
        glutSetWindow(previous.id)


def glutSetWindow(window: int) -> None:
    """Make a window, and so its context, current. As in GLUT, an unknown one is ignored."""
    if window in state.windows:
        state.select(state.windows[window])


def glutGetWindow() -> int:
    """Return the current window, or 0."""
    return state.window.id if state.window else 0


def glutSwapBuffers() -> None:
    """Show what the current window has drawn. That is one frame."""
    state.current.context.swap_buffers()
    show(state.current, "front")


def show(window: Window, buffer: Buffer) -> None:
    """Make a frame of one of the window's buffers."""
    window.showing, window.writes_shown = buffer, window.context._writes
    window.times_shown += 1
    if not window.root.children:
        desktop.present(window.picture)
    elif window.root not in state.composites_due:
        state.composites_due.append(window.root)


def run_callback(function: Callback, *args: object) -> None:
    """Call a callback other than display. What it draws in a single-buffered window is seen at once."""
    if state.leaving:
        return
    if state.window is None and state.windows:
        state.select(state.windows[min(state.windows)])
    before = {window: window.context._writes for window in state.windows.values()}
    function(*args)
    for window, writes in before.items():
        is_single = window.id in state.windows and not window.mode & c.GLUT_DOUBLE
        if is_single and window.context._writes != writes and window.has_unshown_drawing:
            show(window, "color")


def glutPostRedisplay() -> None:
    """Ask for the current window's display callback to be called."""
    state.current.redisplay = True


def glutPostWindowRedisplay(window: int) -> None:
    """Ask for a window's display callback to be called."""
    _by_id(window).redisplay = True


def glutSetWindowData(data: Any) -> None:
    """Keep any object with the current window."""
    state.current.data = data


def glutGetWindowData() -> Any:
    """Return what glutSetWindowData kept."""
    return state.current.data


def glutPositionWindow(x: int, y: int) -> None:
    """Move the current window."""
    state.current.position = int(x), int(y)


def glutReshapeWindow(width: int, height: int) -> None:
    """Ask for a new size, which the window takes when the loop next runs."""
    window = state.current
    window.pending_size = _positive(width, height) if window.parent else desktop.granted(width, height)
    window.windowed_size = None


def glutFullScreen() -> None:
    """Ask for the size of the screen."""
    window = state.current
    window.windowed_size = window.windowed_size or window.pending_size or window.size
    window.pending_size = desktop.screen_size


def glutLeaveFullScreen() -> None:
    """Go back to the size from before glutFullScreen."""
    if size := state.current.windowed_size:
        glutReshapeWindow(*size)


def glutFullScreenToggle() -> None:
    """Enter or leave full screen."""
    (glutLeaveFullScreen if state.current.windowed_size else glutFullScreen)()


def glutShowWindow() -> None:
    """Show the current window."""
    state.current.visible = state.current.redisplay = True


def glutHideWindow() -> None:
    """Hide the current window. Its display callback is no longer called."""
    state.current.visible = False


glutIconifyWindow = glutHideWindow


def glutPopWindow() -> None:
    """Put the current subwindow above its siblings."""
    if parent := state.current.parent:
        parent.children.sort(key=lambda child: child is state.window)


def glutPushWindow() -> None:
    """Put the current subwindow below its siblings."""
    if parent := state.current.parent:
        parent.children.sort(key=lambda child: child is not state.window)


def glutSetWindowTitle(title: str | bytes) -> None:
    """Accept a title, which is no part of a frame."""


glutSetIconTitle = glutSetWindowTitle


def glutSetCursor(cursor: int) -> None:
    """Set what GLUT_WINDOW_CURSOR reports. The cursor is no part of a frame."""
    state.current.cursor = cursor


def glutWarpPointer(x: int, y: int) -> None:
    """Move the pointer. If that is a change, a motion callback hears of it."""
    window = state.current
    window.pointer = int(x), int(y)
    moved = window.origin[0] + int(x), window.origin[1] + int(y)
    state.warped |= moved != desktop.devices.pointer
    desktop.devices.pointer = moved


def glutGameModeString(string: str | bytes) -> None:
    """Choose the size of game mode by a string such as "640x480:32@60"."""
    size = re.match(r"\s*(\d+)x(\d+)", latin1(string))
    state.game_size = desktop.granted(int(size[1]), int(size[2])) if size else None


def glutEnterGameMode() -> int:
    """Make a window of the game mode's size, and make it current."""
    glutLeaveGameMode()
    state.game_window = _create(state.game_size or desktop.screen_size, (0, 0))
    return state.game_window.id


def glutLeaveGameMode() -> None:
    """Destroy the game mode's window."""
    if state.game_window:
        glutDestroyWindow(state.game_window.id)
        state.game_window = None


def glutSetColor(cell: int, red: float, green: float, blue: float) -> None:
    """Set an entry of the colour map of a GLUT_INDEX window."""
    state.current.context.palette[cell] = [round(255 * min(max(value, 0), 1)) for value in (red, green, blue)]


def glutGetColor(cell: int, component: int) -> float:
    """Return GLUT_RED, GLUT_GREEN or GLUT_BLUE of an entry of the colour map, or -1 if there is no such entry."""
    window = state.current
    if not (window.mode & c.GLUT_INDEX and 0 <= cell < len(window.context.palette)):
        return -1.0
    return float(window.context.palette[cell][component]) / 255


def glutCopyColormap(window: int) -> None:
    """Give the current window the colour map of another."""
    state.current.context.palette[:] = _by_id(window).context.palette


def _create(size: Size, position: tuple[int, int], parent: Window | None = None) -> Window:
    mode = state.options[c.GLUT_INIT_DISPLAY_MODE]
    context = desktop.open(
        size,
        double=bool(mode & c.GLUT_DOUBLE),
        stencil=bool(mode & c.GLUT_STENCIL),
        accum=bool(mode & c.GLUT_ACCUM),
        alpha=bool(mode & c.GLUT_ALPHA),
        samples=state.options[c.GLUT_MULTISAMPLE] if mode & c.GLUT_MULTISAMPLE else 0,
        index=bool(mode & c.GLUT_INDEX),
    )
    state.windows_made += 1
    window = Window(state.windows_made, context, mode, size, position, parent, pending_size=size)
    window.writes_shown = context._writes
    state.windows[window.id] = window
    if parent:
        parent.children.append(window)
    state.select(window)
    return window


def _by_id(window: int) -> Window:
    if window not in state.windows:
        raise ValueError(f"GLUT has no window {window!r}")
    return state.windows[window]


def _positive(width: int, height: int) -> Size:
    return max(int(width), 1), max(int(height), 1)
