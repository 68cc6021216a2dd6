"""What a window manager tells a window, and SDL's dummy driver does not.

Notices wait outside pygame's queue, so that they never delay a key in a program that takes one event a frame.
"""

from collections import deque
from typing import Any

import pygame

_MOUSE_FOCUS, _KEYBOARD_FOCUS = 1, 2
_waiting: deque[Any] = deque(maxlen=64)


def add(kind: int, **attributes: Any) -> None:
    _waiting.append(pygame.event.Event(kind, **attributes))


def exposed(window: Any = None) -> None:
    add(pygame.VIDEOEXPOSE)
    add(pygame.WINDOWEXPOSED, window=window)


def opened(window: Any = None) -> None:
    exposed(window)
    for focus, kind in (_MOUSE_FOCUS, pygame.WINDOWENTER), (_KEYBOARD_FOCUS, pygame.WINDOWFOCUSGAINED):
        add(pygame.ACTIVEEVENT, gain=1, state=focus)
        add(kind, window=window)


def post_one() -> bool:
    """False if none was waiting."""
    if not _waiting:
        return False
    pygame.event.post(_waiting.popleft())
    return True


def post_all() -> None:
    while post_one():
        pass


def forget() -> None:
    _waiting.clear()
