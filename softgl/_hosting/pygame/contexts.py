"""SDL's GL attributes, and the contexts that are made from them."""

import pygame

import softgl
from softgl import gl
from softgl._windowing.desktop import Size, desktop

_COLOURS = ("RED", "GREEN", "BLUE", "ALPHA")
_ACCUM = [getattr(pygame, f"GL_ACCUM_{colour}_SIZE") for colour in _COLOURS]
_GL_NAMES = {
    **{
        getattr(pygame, f"GL_{name}_SIZE"): getattr(gl, f"GL_{name}_BITS")
        for name in ("DEPTH", "STENCIL", *_COLOURS, *(f"ACCUM_{colour}" for colour in _COLOURS))
    },
    pygame.GL_DOUBLEBUFFER: gl.GL_DOUBLEBUFFER,
    pygame.GL_MULTISAMPLEBUFFERS: gl.GL_SAMPLE_BUFFERS,
    pygame.GL_MULTISAMPLESAMPLES: gl.GL_SAMPLES,
}
_ALWAYS = {pygame.GL_DEPTH_SIZE: 24, pygame.GL_RED_SIZE: 8, pygame.GL_GREEN_SIZE: 8, pygame.GL_BLUE_SIZE: 8}

attributes: dict[int, int] = {}


def asked_for() -> set[str]:
    """The buffers that a window has only on request."""
    flags = {"stencil": [pygame.GL_STENCIL_SIZE], "accum": _ACCUM, "alpha": [pygame.GL_ALPHA_SIZE]}
    return {name for name in flags if any(map(attributes.get, flags[name]))}


def open_context(size: Size, double: bool) -> "softgl.GLContext":
    """Make a context as the attributes ask, and make it current."""
    asked = asked_for()
    context = desktop.open(
        size,
        double=double,
        stencil="stencil" in asked,
        accum="accum" in asked,
        alpha="alpha" in asked,
        samples=max(attributes.get(name, 0) for name in (pygame.GL_MULTISAMPLESAMPLES, pygame.GL_MULTISAMPLEBUFFERS)),
    )
    context.make_current()
    return context


def gl_set_attribute(flag: int, value: int) -> None:
    attributes[flag] = int(value)


def gl_get_attribute(flag: int) -> int:
    """What the current context has, or else what any would have, or else what was asked for."""
    if flag == pygame.GL_BUFFER_SIZE:
        return sum(gl_get_attribute(getattr(pygame, f"GL_{colour}_SIZE")) for colour in _COLOURS)
    if flag in _GL_NAMES and (context := desktop.current_context()):
        return int(context.glGetIntegerv(_GL_NAMES[flag]))
    return _ALWAYS.get(flag, attributes.get(flag, 0))
