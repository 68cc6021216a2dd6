"""Contexts (sections 3.7, 3.8 and 3.11)."""

from typing import Any

from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.egl.configs import Config, config_of
from softgl._hosting.libraries.egl.displays import DISPLAY, answer, check_display, display, entry, found, require
from softgl._hosting.libraries.egl.surfaces import Pbuffer, surface_of
from softgl._hosting.libraries.offscreen import OffscreenContext, attribute_pairs, is_fixed_function

_ATTRIBUTES = {
    *(EGL.CONTEXT_MAJOR_VERSION, EGL.CONTEXT_MINOR_VERSION, EGL.CONTEXT_FLAGS_KHR, EGL.CONTEXT_OPENGL_PROFILE_MASK),
    *(EGL.CONTEXT_OPENGL_DEBUG, EGL.CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL.CONTEXT_OPENGL_ROBUST_ACCESS),
    EGL.CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
}


class _Context(OffscreenContext):
    surface: Pbuffer | None = None

    def __init__(self, config: Config, share: "_Context | None") -> None:
        buffers = {"depth_bits": config[EGL.DEPTH_SIZE], "stencil_bits": config[EGL.STENCIL_SIZE], "accum_bits": 0}
        super().__init__(share, **buffers, alpha_bits=config[EGL.ALPHA_SIZE], samples=config[EGL.SAMPLES])
        self.config = config

    def draw_on(self, surface: Pbuffer | None) -> None:
        if surface is self.surface:
            return
        if self.surface:
            self.surface.take_back(self)
        self.surface = surface
        if surface:
            if surface.borrower:
                surface.borrower.draw_on(None)
            surface.lend(self)
            self.fit_first_viewport()

    def _free(self) -> None:
        """A pbuffer's picture outlives the context that drew it."""
        self.draw_on(None)
        super()._free()


def _context_of(dpy: int, ctx: int) -> _Context:
    check_display(dpy)
    return found(display.contexts, ctx, EGL.BAD_CONTEXT)


@entry
def eglBindAPI(api: int) -> None:
    require(api == EGL.OPENGL_API, EGL.BAD_PARAMETER)


@entry
def eglQueryAPI() -> int:
    return EGL.OPENGL_API


@entry
def eglCreateContext(dpy: int, config: int, share_context: int, attrib_list: Any) -> int:
    chosen, asked = config_of(dpy, config), attribute_pairs(attrib_list, EGL.NONE)
    require(asked.keys() <= _ATTRIBUTES, EGL.BAD_ATTRIBUTE)
    require(is_fixed_function(asked.get(EGL.CONTEXT_MAJOR_VERSION, 1)), EGL.BAD_MATCH)
    context = _Context(chosen, _context_of(dpy, share_context) if share_context else None)
    display.contexts[context.handle] = context
    return context.handle


@entry
def eglDestroyContext(dpy: int, ctx: int) -> None:
    """It lives on while it is current."""
    del display.contexts[_context_of(dpy, ctx).handle]


@entry
def eglMakeCurrent(dpy: int, draw: int, read: int, ctx: int) -> None:
    """A context may be taken from another thread, which must have stopped using it."""
    require(dpy == DISPLAY, EGL.BAD_DISPLAY)
    if not ctx:
        require(not (draw or read), EGL.BAD_MATCH)
        return _Context.release()
    context, surface = _context_of(dpy, ctx), surface_of(dpy, draw) if draw else None
    require(draw == read and (not surface or surface.config is context.config), EGL.BAD_MATCH)
    context.draw_on(surface)
    context.make_current()


@entry
def eglGetCurrentContext() -> int:
    context = _Context.current()
    return context.handle if context else 0


@entry
def eglGetCurrentDisplay() -> int:
    return DISPLAY if _Context.current() else 0


@entry
def eglGetCurrentSurface(readdraw: int) -> int:
    require(readdraw in (EGL.READ, EGL.DRAW), EGL.BAD_PARAMETER)
    context = _Context.current()
    return context.surface.handle if context and context.surface else 0


@entry
def eglQueryContext(dpy: int, ctx: int, attribute: int, value: Any) -> None:
    context = _context_of(dpy, ctx)
    values = {EGL.CONFIG_ID: context.config[EGL.CONFIG_ID], EGL.CONTEXT_CLIENT_TYPE: EGL.OPENGL_API}
    values |= {EGL.CONTEXT_CLIENT_VERSION: 1, EGL.RENDER_BUFFER: EGL.BACK_BUFFER if context.surface else EGL.NONE}
    answer(values, attribute, value)


@entry
def eglReleaseThread() -> None:
    _Context.release()


@entry
def eglWaitClient() -> None:
    if context := _Context.current():
        context.glFinish()


eglWaitGL = eglWaitClient


@entry
def eglWaitNative(engine: int) -> None:
    """Nothing else draws on a pbuffer."""
    require(engine == EGL.CORE_NATIVE_ENGINE, EGL.BAD_PARAMETER)
