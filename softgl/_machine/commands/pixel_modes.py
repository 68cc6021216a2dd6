"""Pixel storage and transfer modes, maps and zoom (sections 3.6.1 and 3.6.3)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.data import is_null, numbers, write
from softgl._machine.client.pixel_store import pixel_buffer
from softgl._machine.commands.parameters import set_parameter, set_variable
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.pixel_variables import PIXEL_MAPS
from softgl._pipeline import limits
from softgl.errors import check_enum, check_range, invalid_value

_INDEX_RESULTS = GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_S_TO_S


@command("glPixelStore{f,i}", IMMEDIATE, batched=True)
def pixel_store(ctx: Machine, pname: int, param: float) -> None:
    """Set how images lie in client memory: a GL_PACK_ or GL_UNPACK_ alignment, row length, skip or byte order."""
    set_parameter(ctx, "glPixelStore", pname, param)


@command("glPixelTransfer{f,i}", batched=True)
def pixel_transfer(ctx: Machine, pname: int, param: float) -> None:
    """Set a transfer mode, which acts on every image that is later drawn, read, copied or made a texture.

    Colours and depths are multiplied by GL_RED_SCALE, GL_DEPTH_SCALE and their kin, added to the matching _BIAS, and
    clamped. Indices are shifted by GL_INDEX_SHIFT and added to GL_INDEX_OFFSET. GL_MAP_COLOR and GL_MAP_STENCIL then
    look values up in the tables of glPixelMap. The GL_POST_CONVOLUTION_ and GL_POST_COLOR_MATRIX_ scales and biases
    follow those two imaging stages.
    """
    set_parameter(ctx, "glPixelTransfer", pname, param)


@command("glPixelZoom", batched=True)
def pixel_zoom(ctx: Machine, xfactor: float, yfactor: float) -> None:
    """Set how many window pixels each drawn or copied pixel covers. A negative factor mirrors the image."""
    ctx.state.accept({GL.ZOOM_X: xfactor, GL.ZOOM_Y: yfactor})


def _entries(name: int, given: np.ndarray) -> np.ndarray:
    entries = np.nan_to_num(given.astype(np.float64))
    if name in _INDEX_RESULTS:
        return entries if name == GL.PIXEL_MAP_I_TO_I else np.trunc(entries + np.copysign(0.5, entries))
    return entries.clip(0, 1) if given.dtype.kind == "f" else entries / np.iinfo(given.dtype).max


def _returned(name: int, entries: np.ndarray, dtype: np.dtype) -> np.ndarray:
    if dtype.kind == "f":
        return entries.clip(np.finfo(dtype).min, np.finfo(dtype).max).astype(dtype)
    whole = np.floor(entries if name in _INDEX_RESULTS else entries * np.iinfo(dtype).max + 0.5)
    return np.mod(whole, np.iinfo(dtype).max + 1).astype(dtype)


def _declare_maps(suffix: str, dtype: np.dtype) -> None:
    @command(f"glPixelMap{suffix}v", SPLIT, batched=True)
    def pixel_map(ctx: Machine, map: int, mapsize: int, values: Any) -> Callable[[], None]:
        """Set one of the ten GL_PIXEL_MAP_ tables. One that indices address must have a power of two for its size."""
        check_enum("map", map, PIXEL_MAPS)
        check_range("mapsize", mapsize, 1, limits.TABLE_SIZE)
        if map <= GL.PIXEL_MAP_I_TO_A and mapsize & (mapsize - 1):
            raise invalid_value(f"mapsize must be a power of two for this map, not {mapsize}")
        memory = pixel_buffer(ctx.state, GL.PIXEL_UNPACK_BUFFER_BINDING, values, dtype)
        given = numbers(values if memory is None else memory.data, dtype, mapsize, "values")
        return functools.partial(set_variable, ctx, map, _entries(map, given))

    @command(f"glGetPixelMap{suffix}v", IMMEDIATE, batched=True)
    def get_pixel_map(ctx: Machine, map: int, values: Any) -> Any:
        """Return one of the ten GL_PIXEL_MAP_ tables."""
        check_enum("map", map, PIXEL_MAPS)
        entries = _returned(map, ctx.state[map], dtype)
        memory = pixel_buffer(ctx.state, GL.PIXEL_PACK_BUFFER_BINDING, values, dtype)
        if memory is None and is_null(values):
            return entries if len(entries) > 1 else entries[0]
        write(values if memory is None else memory.data, entries, "values")
        return values


for _suffix, _dtype in ("f", "f4"), ("ui", "u4"), ("us", "u2"):
    _declare_maps(_suffix, np.dtype(_dtype))
