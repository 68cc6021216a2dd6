"""Pbuffers (sections 3.5 and 3.9)."""

import copy
import weakref
from collections.abc import Container
from typing import Any

from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.egl.configs import Config, config_of
from softgl._hosting.libraries.egl.displays import answer, check_display, display, entry, found, require
from softgl._hosting.libraries.handles import new_handle
from softgl._hosting.libraries.offscreen import OffscreenContext, attribute_pairs
from softgl._pipeline.framebuffer import Window
from softgl._pipeline.limits import WINDOW_SIZE

_CHOICES = {EGL.WIDTH: 0, EGL.HEIGHT: 0, EGL.LARGEST_PBUFFER: 0, EGL.MIPMAP_TEXTURE: 0}
_FIXED = {
    **{EGL.TEXTURE_FORMAT: EGL.NO_TEXTURE, EGL.TEXTURE_TARGET: EGL.NO_TEXTURE, EGL.MIPMAP_LEVEL: 0},
    **{EGL.GL_COLORSPACE: EGL.GL_COLORSPACE_LINEAR, EGL.MULTISAMPLE_RESOLVE: EGL.MULTISAMPLE_RESOLVE_DEFAULT},
    **{EGL.RENDER_BUFFER: EGL.BACK_BUFFER, EGL.SWAP_BEHAVIOR: EGL.BUFFER_PRESERVED},
    **dict.fromkeys((EGL.HORIZONTAL_RESOLUTION, EGL.VERTICAL_RESOLUTION, EGL.PIXEL_ASPECT_RATIO), EGL.UNKNOWN),
}
_SETTINGS: dict[int, Container[int]] = {
    EGL.SWAP_BEHAVIOR: (EGL.BUFFER_PRESERVED, EGL.BUFFER_DESTROYED),
    EGL.MULTISAMPLE_RESOLVE: (EGL.MULTISAMPLE_RESOLVE_DEFAULT,),
    EGL.MIPMAP_LEVEL: range(1 << 31),
}


class Pbuffer:
    """A context has buffers of its own, so a pbuffer trades its buffers for those while the context draws on it."""

    def __init__(self, config: Config, attributes: dict[int, int]) -> None:
        self.handle, self.config, self.attributes = new_handle(), config, attributes
        self._buffers: Window | None = None
        self._borrower: Any = lambda: None

    @property
    def borrower(self) -> Any:
        return self._borrower()

    def lend(self, context: OffscreenContext) -> None:
        if self._buffers is None:
            self._buffers = copy.copy(context._framebuffer)
            self._buffers.release()
            self._buffers.resize(max(self.attributes[EGL.WIDTH], 1), max(self.attributes[EGL.HEIGHT], 1))
        self._trade(context)
        self._borrower = weakref.ref(context)

    def take_back(self, context: OffscreenContext) -> None:
        self._trade(context)
        self._borrower = lambda: None

    def _trade(self, context: OffscreenContext) -> None:
        assert self._buffers
        context._target.machine.settle()
        context._framebuffer.trade(self._buffers)
        context.resize(context.width, context.height)  # so that it forgets all that it knew of the old ones


def surface_of(dpy: int, surface: int) -> Pbuffer:
    check_display(dpy)
    return found(display.surfaces, surface, EGL.BAD_SURFACE)


@entry
def eglCreatePbufferSurface(dpy: int, config: int, attrib_list: Any) -> int:
    chosen, asked = config_of(dpy, config), _CHOICES | _FIXED | attribute_pairs(attrib_list, EGL.NONE)
    require(len(asked) == len(_CHOICES | _FIXED) and _FIXED.items() <= asked.items(), EGL.BAD_ATTRIBUTE)
    for side in EGL.WIDTH, EGL.HEIGHT:
        require(asked[side] >= 0, EGL.BAD_PARAMETER)
        require(asked[side] <= WINDOW_SIZE or asked[EGL.LARGEST_PBUFFER], EGL.BAD_ALLOC)
        asked[side] = min(asked[side], WINDOW_SIZE)
    surface = Pbuffer(chosen, asked | {EGL.CONFIG_ID: chosen[EGL.CONFIG_ID]})
    display.surfaces[surface.handle] = surface
    return surface.handle


@entry
def eglDestroySurface(dpy: int, surface: int) -> None:
    del display.surfaces[surface_of(dpy, surface).handle]


@entry
def eglQuerySurface(dpy: int, surface: int, attribute: int, value: Any) -> None:
    answer(surface_of(dpy, surface).attributes, attribute, value)


@entry
def eglSurfaceAttrib(dpy: int, surface: int, attribute: int, value: int) -> None:
    attributes = surface_of(dpy, surface).attributes
    require(value in found(_SETTINGS, attribute, EGL.BAD_ATTRIBUTE), EGL.BAD_MATCH)
    attributes[attribute] = value


@entry
def eglSwapBuffers(dpy: int, surface: int) -> None:
    """It has no effect on a pbuffer."""
    surface_of(dpy, surface)


@entry
def eglSwapInterval(dpy: int, interval: int) -> None:
    """It has no effect on a pbuffer."""
    check_display(dpy)
