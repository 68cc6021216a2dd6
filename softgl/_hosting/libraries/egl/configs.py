"""Configurations (section 3.4)."""

import itertools
from typing import Any

from softgl._hosting.libraries.egl import constants as EGL
from softgl._hosting.libraries.egl.displays import answer, check_display, entry, found, list_handles, require
from softgl._hosting.libraries.handles import new_handle
from softgl._hosting.libraries.offscreen import attribute_pairs
from softgl._pipeline.limits import WINDOW_SIZE

Config = dict[int, int]

# How table 3.4 matches each attribute, and the values that all configurations share.
_AT_LEAST = {EGL.RED_SIZE: 8, EGL.GREEN_SIZE: 8, EGL.BLUE_SIZE: 8, EGL.LUMINANCE_SIZE: 0, EGL.ALPHA_MASK_SIZE: 0}
_MASKS = {
    EGL.SURFACE_TYPE: EGL.PBUFFER_BIT | EGL.SWAP_BEHAVIOR_PRESERVED_BIT,
    **dict.fromkeys((EGL.RENDERABLE_TYPE, EGL.CONFORMANT), EGL.OPENGL_BIT),
}
_EXACT = {
    EGL.COLOR_BUFFER_TYPE: EGL.RGB_BUFFER,
    **dict.fromkeys((EGL.CONFIG_CAVEAT, EGL.TRANSPARENT_TYPE), EGL.NONE),
    **dict.fromkeys((EGL.LEVEL, EGL.NATIVE_RENDERABLE, EGL.BIND_TO_TEXTURE_RGB, EGL.BIND_TO_TEXTURE_RGBA), 0),
    **dict.fromkeys((EGL.MIN_SWAP_INTERVAL, EGL.MAX_SWAP_INTERVAL), 1),
}
_IGNORED = {
    **{EGL.MAX_PBUFFER_WIDTH: WINDOW_SIZE, EGL.MAX_PBUFFER_HEIGHT: WINDOW_SIZE, EGL.MAX_PBUFFER_PIXELS: WINDOW_SIZE**2},
    **{EGL.NATIVE_VISUAL_ID: 0, EGL.NATIVE_VISUAL_TYPE: EGL.NONE},
    **dict.fromkeys((EGL.TRANSPARENT_RED_VALUE, EGL.TRANSPARENT_GREEN_VALUE, EGL.TRANSPARENT_BLUE_VALUE), 0),
}
_DEPTHS_AND_STENCILS = (0, 0), (16, 0), (24, 0), (24, 8), (32, 0)


def _config(number: int, alpha: int, samples: int, depth: int, stencil: int) -> Config:
    own = {EGL.CONFIG_ID: number, EGL.BUFFER_SIZE: 24 + alpha, EGL.ALPHA_SIZE: alpha, EGL.SAMPLES: samples}
    own |= {EGL.SAMPLE_BUFFERS: int(samples > 0), EGL.DEPTH_SIZE: depth, EGL.STENCIL_SIZE: stencil}
    return _AT_LEAST | _MASKS | _EXACT | _IGNORED | own


# In the order in which eglChooseConfig must give them.
_CONFIGS = {
    new_handle(): _config(number, alpha, samples, *others)
    for number, (alpha, samples, others) in enumerate(itertools.product((0, 8), (0, 4), _DEPTHS_AND_STENCILS), 1)
}


def config_of(dpy: int, config: int) -> Config:
    check_display(dpy)
    return found(_CONFIGS, config, EGL.BAD_CONFIG)


def _satisfies(config: Config, name: int, wanted: int) -> bool:
    if wanted == EGL.DONT_CARE or name in _IGNORED:
        return True
    if name in _MASKS:
        return config[name] & wanted == wanted
    return config[name] == wanted if name in _EXACT or name == EGL.CONFIG_ID else config[name] >= wanted


@entry
def eglGetConfigs(dpy: int, configs: Any, config_size: int, num_config: Any) -> None:
    check_display(dpy)
    list_handles(list(_CONFIGS), configs, config_size, num_config)


@entry
def eglChooseConfig(dpy: int, attrib_list: Any, configs: Any, config_size: int, num_config: Any) -> None:
    """The specification's defaults ask for a window and for OpenGL ES, which would match nothing. They are left out."""
    check_display(dpy)
    wanted = attribute_pairs(attrib_list, EGL.NONE)
    require(wanted.keys() <= next(iter(_CONFIGS.values())).keys(), EGL.BAD_ATTRIBUTE)
    if wanted.get(EGL.CONFIG_ID, EGL.DONT_CARE) != EGL.DONT_CARE:
        wanted = {EGL.CONFIG_ID: wanted[EGL.CONFIG_ID]}
    chosen = [key for key, config in _CONFIGS.items() if all(_satisfies(config, *pair) for pair in wanted.items())]
    list_handles(chosen, configs, config_size, num_config)


@entry
def eglGetConfigAttrib(dpy: int, config: int, attribute: int, value: Any) -> None:
    answer(config_of(dpy, config), attribute, value)
