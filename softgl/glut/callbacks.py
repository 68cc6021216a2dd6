"""Registering callbacks and timers."""

from collections.abc import Callable
from typing import Any

from softgl._windowing.desktop import desktop
from softgl.glut.state import Callback, state

__all__ = [
    *("glutIdleFunc", "glutTimerFunc"),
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
glutMenuStateFunc = _setter("MenuState", per_window=False)
glutMenuStatusFunc = _setter("MenuStatus", per_window=False)
glutMouseFunc = _setter("Mouse")
glutMouseWheelFunc = _setter("MouseWheel")
glutMotionFunc = _setter("Motion")
glutPassiveMotionFunc = _setter("PassiveMotion")
glutEntryFunc = _setter("Entry")

# Nobody moves a window, and there are no other devices, so these events never come.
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
    """Return the GLUT_ACTIVE_* bits of the key or click being handled."""
    return state.modifiers


def glutIgnoreKeyRepeat(ignore: int) -> None:
    """Set what GLUT_DEVICE_IGNORE_KEY_REPEAT reports. Keys never repeat here."""
    state.current.ignores_key_repeat = bool(ignore)


def glutSetKeyRepeat(repeatMode: int) -> None:
    """Set what GLUT_DEVICE_KEY_REPEAT reports. Keys never repeat here."""
    state.key_repeat = repeatMode
