"""The main loop. It goes round timers, reshape and visibility, display and idle, with input before each."""

from collections.abc import Callable

from softgl import gl
from softgl._windowing.desktop import desktop
from softgl.glut import constants as c
from softgl.glut.input import deliver_input
from softgl.glut.setup import glutExit
from softgl.glut.state import Window, state
from softgl.glut.windows import run_callback, show

__all__ = ["glutLeaveMainLoop", "glutMainLoop", "glutMainLoopEvent"]


def glutMainLoop() -> None:
    """Run callbacks until glutLeaveMainLoop or until the last window is gone, and then end the program.

    It returns instead if GLUT_ACTION_ON_WINDOW_CLOSE says so, or if nothing more can happen.
    """
    had_windows = bool(state.windows)
    _begin()
    while state.windows and not state.leaving:
        frames = desktop.frames
        _redraw()
        if idle := state.callbacks.get("Idle"):
            run_callback(idle)
        _run_timers()
        if desktop.frames == frames and state.windows and not state.leaving and not _wait():
            break
    is_over = state.leaving or (had_windows and not state.windows)
    exits = is_over and state.options[c.GLUT_ACTION_ON_WINDOW_CLOSE] == c.GLUT_ACTION_EXIT
    glutExit()
    if exits:
        desktop.exit()


def glutMainLoopEvent() -> None:
    """Go round the loop once, without the idle callback."""
    _begin()
    _redraw()
    _present_composites()


def glutLeaveMainLoop() -> None:
    """End glutMainLoop, and with it the program unless GLUT_ACTION_ON_WINDOW_CLOSE says otherwise."""
    state.leaving = True


def _begin() -> None:
    """Timers that are due come before the display. They may draw, so a new window is told its size first."""
    if any(timer[0] <= desktop.clock.now for timer in state.timers):
        _each_window(_configure)
        _run_timers()


def _redraw() -> None:
    _each_window(_configure)
    deliver_input()
    _each_window(_display)
    _present_composites()
    deliver_input()


def _run_timers() -> None:
    """Timers that these set wait for the next round, or one of 0 ms would starve the display."""
    now = desktop.clock.now
    due = sorted((timer for timer in state.timers if timer[0] <= now), key=lambda timer: timer[0])
    state.timers = [timer for timer in state.timers if timer[0] > now]
    for _, function, value in due:
        deliver_input()
        run_callback(function, value)
    _present_composites()


def _wait() -> bool:
    """After a round with no frame, let time pass until something can happen. False if nothing ever can."""
    has_work = any(w.pending_size or (w.redisplay and w.visible) for w in state.windows.values())
    if has_work or state.warped or state.callbacks.get("Idle"):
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


def _present_composites() -> None:
    while state.composites_due:
        window = state.composites_due.pop(0)
        if window.id in state.windows:
            desktop.present(window.picture)
