"""The one GLX call that has an answer with no X server. PyOpenGL asks it which context is current."""

import softgl


def glXGetCurrentContext() -> int:
    context = softgl.current_context()
    return id(context) if context else 0
