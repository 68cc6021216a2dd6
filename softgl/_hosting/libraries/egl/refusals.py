"""The calls for windows, pixmaps, texture binding, images and fences. Programs link to them, so each fails properly."""

from collections.abc import Callable
from typing import Any

from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.egl.displays import Failure, check_display, entry


def _failing(error: int) -> Callable[..., Any]:
    def refuse(dpy: int, *arguments: Any) -> None:
        check_display(dpy)
        raise Failure(error)

    return entry(refuse)


# No configuration has these abilities.
eglCreateWindowSurface = eglCreatePlatformWindowSurface = eglCreatePlatformWindowSurfaceEXT = _failing(EGL.BAD_MATCH)
eglCreatePixmapSurface = eglCreatePlatformPixmapSurface = eglCreatePlatformPixmapSurfaceEXT = _failing(EGL.BAD_MATCH)
eglBindTexImage = eglReleaseTexImage = eglCreateSync = _failing(EGL.BAD_MATCH)
eglCopyBuffers = _failing(EGL.BAD_NATIVE_PIXMAP)
# There is no valid buffer, image or fence to give to these.
eglCreatePbufferFromClientBuffer = eglCreateImage = eglDestroyImage = _failing(EGL.BAD_PARAMETER)
eglDestroySync = eglClientWaitSync = eglWaitSync = eglGetSyncAttrib = _failing(EGL.BAD_PARAMETER)
