"""Callbacks and the main loop. One turn of the loop runs reshape, visibility, keys, display, idle and timers."""

from collections.abc import Callable
from typing import Any

from softgl import gl
from softgl._windowing.desktop import desktop
from softgl._windowing.events import KeyEvent
from softgl.glut import constants as c
from softgl.glut.setup import glutExit
from softgl.glut.state import Callback, Window, state
from softgl.glut.windows import show

__all__ = [
    *("glutMainLoop", "glutMainLoopEvent", "glutLeaveMainLoop", "glutIdleFunc", "glutTimerFunc"),
    *("glutDisplayFunc", "glutReshapeFunc", "glutVisibilityFunc", "glutWindowStatusFunc", "glutCloseFunc"),
    *("glutWMCloseFunc", "glutKeyboardFunc", "glutKeyboardUpFunc", "glutSpecialFunc", "glutSpecialUpFunc"),
    *("glutGetModifiers", "glutIgnoreKeyRepeat", "glutSetKeyRepeat", "glutMenuStateFunc", "glutMenuStatusFunc"),
    *("glutMouseFunc", "glutMouseWheelFunc", "glutMotionFunc", "glutPassiveMotionFunc", "glutEntryFunc"),
    *("glutPositionFunc", "glutJoystickFunc", "glutOverlayDisplayFunc", "glutButtonBoxFunc", "glutDialsFunc"),
    *("glutSpaceballMotionFunc", "glutSpaceballRotateFunc", "glutSpaceballButtonFunc"),
    *("glutTabletMotionFunc", "glutTabletButtonFunc"),
]


def _setter(event: str, *, per_window: bool = True) -> Callable[..., None]:
    def register(function: Callback | None, *poll_interval: int) -> None:
        # As in freeglut, a window's callback is dropped when there is no window yet.
        if owner := state.window if per_window else state:
            owner.callbacks[event] = function if callable(function) else None

    register.__name__ = register.__qualname__ = f"glut{event}Func"
    register.__doc__ = f"Set the {event} callback{' of the current window' * per_window}, or remove it with None."
    return register


glutIdleFunc = _setter("Idle", per_window=False)
glutDisplayFunc = _setter("Display")
glutReshapeFunc = _setter("Reshape")
glutVisibilityFunc = _setter("Visibility")
glutWindowStatusFunc = _setter("WindowStatus")
glutCloseFunc = glutWMCloseFunc = _setter("Close")
glutKeyboardFunc = _setter("Keyboard")
glutKeyboardUpFunc = _setter("KeyboardUp")
glutSpecialFunc = _setter("Special")
glutSpecialUpFunc = _setter("SpecialUp")

# Nobody moves the mouse or a window, and there are no other devices, so these events never come.
glutMenuStateFunc = _setter("MenuState", per_window=False)
glutMenuStatusFunc = _setter("MenuStatus", per_window=False)
glutMouseFunc = _setter("Mouse")
glutMouseWheelFunc = _setter("MouseWheel")
glutMotionFunc = _setter("Motion")
glutPassiveMotionFunc = _setter("PassiveMotion")
glutEntryFunc = _setter("Entry")
glutPositionFunc = _setter("Position")
glutJoystickFunc = _setter("Joystick")
glutOverlayDisplayFunc = _setter("OverlayDisplay")
glutButtonBoxFunc = _setter("ButtonBox")
glutDialsFunc = _setter("Dials")
glutSpaceballMotionFunc = _setter("SpaceballMotion")
glutSpaceballRotateFunc = _setter("SpaceballRotate")
glutSpaceballButtonFunc = _setter("SpaceballButton")
glutTabletMotionFunc = _setter("TabletMotion")
glutTabletButtonFunc = _setter("TabletButton")


def glutTimerFunc(milliseconds: float, function: Callback, value: Any = 0) -> None:
    """Call function(value) once, after so many milliseconds."""
    state.timers.append((desktop.clock.now + milliseconds / 1000, function, value))


def glutGetModifiers() -> int:
    """Return the GLUT_ACTIVE_* bits of the key being handled."""
    return state.modifiers


def glutIgnoreKeyRepeat(ignore: int) -> None:
    """Set what GLUT_DEVICE_IGNORE_KEY_REPEAT reports. Keys never repeat here."""
    state.current.ignores_key_repeat = bool(ignore)


def glutSetKeyRepeat(repeatMode: int) -> None:
    """Set what GLUT_DEVICE_KEY_REPEAT reports. Keys never repeat here."""
    state.key_repeat = repeatMode


def glutMainLoop() -> None:
    """Run callbacks until glutLeaveMainLoop, until the last window is gone, or until nothing more can happen."""
    while state.windows and not state.leaving:
        frames = desktop.frames
        _turn(idle=True)
        if desktop.frames == frames and not state.leaving and not _wait():
            break
    exits = state.leaving and state.options[c.GLUT_ACTION_ON_WINDOW_CLOSE] == c.GLUT_ACTION_EXIT
    glutExit()
    if exits:
        raise SystemExit(0)


def glutMainLoopEvent() -> None:
    """Run one turn of the loop, without the idle callback."""
    _turn(idle=False)


def glutLeaveMainLoop() -> None:
    """End glutMainLoop, and with it the program unless GLUT_ACTION_ON_WINDOW_CLOSE says otherwise."""
    state.leaving = True


def _turn(*, idle: bool) -> None:
    _each_window(_configure)
    _type_keys()
    _each_window(_display)
    _present_composites()
    _type_keys()
    if idle and (function := state.callbacks.get("Idle")):
        _run(function)
    # Timers that these set wait for the next turn, or one of 0 ms would starve the display.
    due = sorted((timer for timer in state.timers if timer[0] <= desktop.clock.now), key=lambda timer: timer[0])
    state.timers = [timer for timer in state.timers if timer[0] > desktop.clock.now]
    for _, function, value in due:
        _type_keys()
        _run(function, value)
    _present_composites()


def _wait() -> bool:
    """After a turn with no frame, let time pass until something can happen. False if nothing ever can."""
    windows = state.windows.values()
    if state.callbacks.get("Idle") or any(w.pending_size or (w.redisplay and w.visible) for w in windows):
        return True
    if state.timers:
        desktop.clock.wait_until(min(timer[0] for timer in state.timers))
        return True
    return desktop.hold()


def _each_window(step: Callable[[Window], None]) -> None:
    for window in list(state.windows.values()):
        if window.id in state.windows and not state.leaving:
            step(window)


def _configure(window: Window) -> None:
    if size := window.pending_size:
        if size != window.size:
            window.context.resize(*size)
        window.size, window.pending_size, window.redisplay = size, None, True
        state.select(window)
        (window.callbacks.get("Reshape") or _fill_viewport)(*size)
    if window.visible != window.told_visible and window.id in state.windows:
        window.told_visible = window.visible
        # GLUT_VISIBLE and GLUT_FULLY_RETAINED are both 1, and their opposites 0.
        if function := window.callbacks.get("WindowStatus") or window.callbacks.get("Visibility"):
            state.select(window)
            function(int(window.visible))


def _fill_viewport(width: int, height: int) -> None:
    gl.glViewport(0, 0, width, height)


def _type_keys() -> None:
    """Called before each callback that may draw, since each may make the frame that a key must precede."""
    for event in desktop.poll():
        if isinstance(event, KeyEvent):
            _type(event)


def _type(event: KeyEvent) -> None:
    """Give a key to the newest window that listens for it."""
    character = event.key.character
    name = ("Keyboard" if character else "Special") + ("" if event.down else "Up")
    key = character.encode("latin-1", "replace") if character else getattr(c, f"GLUT_KEY_{event.key.name.upper()}")
    for window in reversed(state.windows.values()):
        if function := window.callbacks.get(name):
            state.select(window)
            state.modifiers = event.key.modifier_bits
            _run(function, key, *window.pointer)
            state.modifiers = 0
            return


def _display(window: Window) -> None:
    if not (window.redisplay and window.visible):
        return
    window.redisplay = False
    times_shown = window.times_shown
    if function := window.callbacks.get("Display"):
        state.select(window)
        function()
    if window.id in state.windows and window.times_shown == times_shown and window.has_unshown_drawing:
        show(window, "color")


def _run(function: Callback, *args: object) -> None:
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


def _present_composites() -> None:
    while state.composites_due:
        window = state.composites_due.pop(0)
        if window.id in state.windows:
            desktop.present(window.picture)
