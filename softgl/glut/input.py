"""Gives the desktop's key and mouse events to GLUT's callbacks, as freeglut does on X11."""

from softgl._windowing.desktop import desktop
from softgl._windowing.events import BUTTONS, ButtonEvent, KeyEvent, MenuEvent, MotionEvent, ScrollEvent
from softgl._windowing.keyboard import modifier_bits
from softgl.glut import constants as c
from softgl.glut.menus import entries_of
from softgl.glut.state import Window, state
from softgl.glut.windows import run_callback

_MOUSE_CALLBACKS = ("Mouse", "MouseWheel", "Motion", "PassiveMotion", "Entry")
# X has a button for each way that a wheel can turn.
_WHEEL_BUTTONS = {(0, 1): 3, (0, -1): 4, (-1, 0): 5, (1, 0): 6}


def deliver_input() -> None:
    """Called before each callback that may draw, since each may make the frame that an event must precede."""
    if state.warped:
        state.warped = False
        _move()
    for event in desktop.poll():
        match event:
            case KeyEvent():
                _type(event)
            case MotionEvent():
                _move()
            case ButtonEvent():
                _click(event)
            case ScrollEvent():
                _scroll(event)
            case MenuEvent():
                _choose(event.path)


def _tell(window: Window, callback: str, modifiers: frozenset[str], *args: object) -> None:
    if window.id in state.windows and (function := window.callbacks.get(callback)):
        state.select(window)
        state.modifiers = modifier_bits(modifiers)
        run_callback(function, *args)
        state.modifiers = 0


def _type(event: KeyEvent) -> None:
    """Give a key to the newest window that listens for it."""
    character = event.key.character
    name = ("Keyboard" if character else "Special") + ("" if event.down else "Up")
    key = character.encode("latin-1", "replace") if character else getattr(c, f"GLUT_KEY_{event.key.name.upper()}")
    if listeners := [window for window in state.windows.values() if window.callbacks.get(name)]:
        _tell(listeners[-1], name, event.key.modifiers, key, *listeners[-1].pointer)


def _pointed_at() -> Window | None:
    """The pointer is over the newest top-level window that has a use for it."""
    shown = [window for window in state.windows.values() if window.root.visible]
    listeners = [window for window in shown if window.menus or any(map(window.callbacks.get, _MOUSE_CALLBACKS))]
    return (listeners or shown)[-1].root.under(desktop.devices.pointer) if shown else None


def _mouse_window(*, is_dragging: bool) -> Window | None:
    """The window that gets an event of the mouse. It is told if the pointer has just come in."""
    left = state.entered
    window = left if is_dragging and left and left.id in state.windows else _pointed_at()
    if window is not left:
        state.entered = window
        for told, change in (left, c.GLUT_LEFT), (window, c.GLUT_ENTERED):
            if told:
                _tell(told, "Entry", frozenset(), change)
    if window:
        window.pointer = window.within(desktop.devices.pointer)
    return window


def _move() -> None:
    held = desktop.devices.buttons
    window = _mouse_window(is_dragging=bool(held))
    if window and not any(BUTTONS.index(button) in window.menus for button in held):
        _tell(window, "Motion" if held else "PassiveMotion", desktop.devices.modifiers, *window.pointer)


def _click(event: ButtonEvent) -> None:
    button = BUTTONS.index(event.button)
    if window := _mouse_window(is_dragging=not event.down or len(desktop.devices.buttons) > 1):
        if button in window.menus:
            _tell_of_menu(window, in_use=event.down)
        else:
            action = c.GLUT_DOWN if event.down else c.GLUT_UP
            _tell(window, "Mouse", desktop.devices.modifiers, button, action, *window.pointer)


def _scroll(event: ScrollEvent) -> None:
    if window := _mouse_window(is_dragging=bool(desktop.devices.buttons)):
        modifiers = desktop.devices.modifiers
        if event.up and window.callbacks.get("MouseWheel"):
            _tell(window, "MouseWheel", modifiers, 0, event.up, *window.pointer)
        else:
            for action in c.GLUT_DOWN, c.GLUT_UP:
                _tell(window, "Mouse", modifiers, _WHEEL_BUTTONS[event.right, event.up], action, *window.pointer)


def _choose(path: str) -> None:
    """Look in the menus of the window under the pointer, and then in those of the others."""
    first = _pointed_at()
    windows = sorted(state.windows.values(), key=lambda window: window is not first)
    entries = [(window, *entry) for window in windows for menu in window.menus.values() for entry in entries_of(menu)]
    for window, labels, menu, value in entries:
        if labels.casefold() == path.strip().casefold():
            _tell_of_menu(window, in_use=True)
            _tell_of_menu(window, in_use=False)
            if window.id in state.windows and callable(menu.callback):
                state.select(window)
                state.menu = menu
                run_callback(menu.callback, value)
            return
    known = ", ".join(dict.fromkeys(repr(entry[1]) for entry in entries)) or "none"
    raise LookupError(f"--mouse: no menu has the entry {path!r}. The entries are: {known}")


def _tell_of_menu(window: Window, *, in_use: bool) -> None:
    status = c.GLUT_MENU_IN_USE if in_use else c.GLUT_MENU_NOT_IN_USE
    for name, args in ("MenuState", ()), ("MenuStatus", window.pointer):
        if window.id in state.windows and (function := state.callbacks.get(name)):
            state.select(window)
            run_callback(function, status, *args)
