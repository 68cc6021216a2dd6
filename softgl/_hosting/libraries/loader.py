"""Puts softgl where C code looks for GL, and sees whether another GL has got there first."""

import contextlib
import ctypes
import os
import re
import sys
from pathlib import Path

from softgl._hosting.libraries import elf, headers
from softgl._native.callbacks import c_function

_LIBRARY = "libsoftgl.so"
_VERSIONS = {"GL": (1,), "OpenGL": (0,), "GLX": (0,), "GLU": (1,), "EGL": (1,), "OSMesa": (6, 8)}
# There is no X server to speak to, so these all fail. Libraries that only link to them, as Qt does, can still load.
_GLX = """
    ChooseFBConfig ChooseVisual CopyContext CreateContext CreateGLXPixmap CreateNewContext CreatePbuffer CreatePixmap
    CreateWindow DestroyContext DestroyGLXPixmap DestroyPbuffer DestroyPixmap DestroyWindow GetClientString GetConfig
    GetCurrentDisplay GetCurrentDrawable GetCurrentReadDrawable GetFBConfigAttrib GetFBConfigs GetSelectedEvent
    GetVisualFromFBConfig IsDirect MakeContextCurrent MakeCurrent QueryContext QueryDrawable QueryExtension
    QueryExtensionsString QueryServerString QueryVersion SelectEvent SwapBuffers UseXFont WaitGL WaitX
"""
# libGL itself only dispatches, and OpenCV loads it without ever drawing. A driver is loaded when it is used.
_DRIVER = re.compile(r"/\S*/(?:libOSMesa\.so|lib(?:GLX|EGL)_\w+\.so|libgallium|\w+_dri\.so)\S*")


def export() -> None:
    addresses = {name: headers.address_of(name) or 0 for name in headers.NAMES}
    addresses |= dict.fromkeys((f"glX{name}" for name in _GLX.split()), c_function(int, ctypes.c_size_t, ()))
    elf.load(_LIBRARY, addresses)
    for name, versions in _VERSIONS.items():
        for ending in "", *(f".{version}" for version in versions):
            elf.load(f"lib{name}.so{ending}", {}, needs=_LIBRARY)


def other_gl() -> str | None:
    """A library that C code would find before softgl, or is already drawing with."""
    if sys.platform != "linux":
        return None
    with contextlib.suppress(OSError):
        if driver := _DRIVER.search(Path("/proc/self/maps").read_text(errors="replace")):
            return os.path.basename(driver[0])
    everything = ctypes.CDLL(None)
    symbol = next((name for name in (*headers.LOOK_UPS, "glGetString") if hasattr(everything, name)), None)
    return symbol and f"a library with {symbol}"
