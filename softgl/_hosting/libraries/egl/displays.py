"""Errors, and the one device with its one display (sections 3.1 to 3.3)."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.handles import new_handle
from softgl._hosting.libraries.offscreen import put

_Value = TypeVar("_Value")
DEVICE, DISPLAY = new_handle(), new_handle()
_CLIENT_EXTENSIONS = (
    b"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    b"EGL_EXT_platform_base EGL_EXT_platform_device EGL_KHR_client_get_all_proc_addresses EGL_MESA_platform_surfaceless"
)
_STRINGS = {
    EGL.VENDOR: b"softgl",
    EGL.VERSION: b"1.4 softgl",
    EGL.CLIENT_APIS: b"OpenGL",
    EGL.EXTENSIONS: b"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_surfaceless_context",
}
_DEVICE_STRINGS = {
    EGL.EXTENSIONS: b"EGL_EXT_device_query_name EGL_MESA_device_software",
    **dict.fromkeys((EGL.VENDOR, EGL.RENDERER_EXT, EGL.DRIVER_NAME_EXT), b"softgl"),
}


class Failure(Exception):
    """Its argument is the code for eglGetError."""


class _Thread(threading.local):
    error = EGL.SUCCESS


class _Display:
    is_initialized = False

    def __init__(self) -> None:
        self.surfaces: dict[int, Any] = {}
        self.contexts: dict[int, Any] = {}


_thread, display = _Thread(), _Display()


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """Each call sets the thread's error, and gives 0 if it fails."""

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        _thread.error = EGL.SUCCESS
        try:
            answer = function(*arguments)
        except Failure as failure:
            _thread.error, answer = failure.args[0], 0
        return EGL.TRUE if answer is None else answer

    return call


def require(condition: object, error: int) -> None:
    if not condition:
        raise Failure(error)


def found(table: dict[int, _Value], key: int, error: int) -> _Value:
    require(key in table, error)
    return table[key]


def check_display(dpy: int) -> None:
    require(dpy == DISPLAY, EGL.BAD_DISPLAY)
    require(display.is_initialized, EGL.NOT_INITIALIZED)


def answer(values: dict[int, int], attribute: int, place: Any) -> None:
    require(place is not None, EGL.BAD_PARAMETER)
    place[0] = found(values, attribute, EGL.BAD_ATTRIBUTE)


def list_handles(handles: list[int], places: Any, room: int, count: Any) -> None:
    """With no places, only count them."""
    require(count is not None, EGL.BAD_PARAMETER)
    if places is not None:
        handles = handles[: max(room, 0)]
        for i, handle in enumerate(handles):
            places[i] = handle
    count[0] = len(handles)


def eglGetError() -> int:
    error, _thread.error = _thread.error, EGL.SUCCESS
    return error


@entry
def eglQueryDevicesEXT(max_devices: int, devices: Any, num_devices: Any) -> None:
    require(devices is None or max_devices > 0, EGL.BAD_PARAMETER)
    list_handles([DEVICE], devices, max_devices, num_devices)


@entry
def eglQueryDeviceStringEXT(device: int, name: int) -> bytes:
    require(device == DEVICE, EGL.BAD_DEVICE_EXT)
    return found(_DEVICE_STRINGS, name, EGL.BAD_PARAMETER)


@entry
def eglQueryDeviceAttribEXT(device: int, attribute: int, value: Any) -> None:
    """Only a GPU has attributes."""
    raise Failure(EGL.BAD_ATTRIBUTE if device == DEVICE else EGL.BAD_DEVICE_EXT)


@entry
def eglQueryDisplayAttribEXT(dpy: int, attribute: int, value: Any) -> None:
    check_display(dpy)
    answer({EGL.DEVICE_EXT: DEVICE}, attribute, value)


@entry
def eglGetDisplay(display_id: int) -> int:
    return 0 if display_id else DISPLAY


@entry
def eglGetPlatformDisplay(platform: int, native_display: int, attrib_list: Any) -> int:
    known = (EGL.PLATFORM_DEVICE_EXT, DEVICE), (EGL.PLATFORM_SURFACELESS_MESA, 0)
    require((platform, native_display) in known, EGL.BAD_PARAMETER)
    return DISPLAY


eglGetPlatformDisplayEXT = eglGetPlatformDisplay


@entry
def eglInitialize(dpy: int, major: Any, minor: Any) -> None:
    require(dpy == DISPLAY, EGL.BAD_DISPLAY)
    display.is_initialized = True
    put(major, 1)
    put(minor, 4)


@entry
def eglTerminate(dpy: int) -> None:
    """What is current lives on until its thread lets it go."""
    require(dpy == DISPLAY, EGL.BAD_DISPLAY)
    display.is_initialized, display.surfaces, display.contexts = False, {}, {}


@entry
def eglQueryString(dpy: int, name: int) -> bytes:
    if not dpy and name in (EGL.EXTENSIONS, EGL.VERSION):
        return _CLIENT_EXTENSIONS if name == EGL.EXTENSIONS else _STRINGS[name]
    check_display(dpy)
    return found(_STRINGS, name, EGL.BAD_PARAMETER)
