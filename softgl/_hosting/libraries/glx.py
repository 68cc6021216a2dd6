"""The one GLX call that has an answer with no X server. PyOpenGL asks it which context is current."""

from softgl._windowing.desktop import desktop


def glXGetCurrentContext() -> int:
    context = desktop.current_context()
    return id(context) if context else 0
