"""PIL images as pixel data. They carry their own layout, so the store modes and the type do not apply."""

from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._pipeline.pixels.formats import COLOR, DEPTH, DEPTH_STENCIL, Layout, layout_of
from softgl._pipeline.pixels.image_view import Image
from softgl.errors import short_buffer

_TYPES = {"B": GL.UNSIGNED_BYTE, "H": GL.UNSIGNED_SHORT, "i": GL.INT, "f": GL.FLOAT}


def is_pillow_image(data: Any) -> bool:
    return hasattr(data, "getbands")  # importing PIL to ask would slow down every program's start


def _values(picture: Any, kind: int) -> np.ndarray:
    """The numbers of an image with one band. Mode I holds 16-bit data unless it holds indices."""
    values = np.asarray(picture)
    if picture.mode == "1":
        return values.astype(np.uint8) * np.uint8(255 if kind in (COLOR, DEPTH) else 1)
    if picture.mode.startswith("I;") or (picture.mode == "I" and kind in (COLOR, DEPTH)):
        return values.clip(0, 65535).astype(np.uint16)
    return values


def _colors(picture: Any, components: str) -> tuple[np.ndarray, str]:
    if picture.mode[0] in "IF" or (picture.mode in ("1", "L") and not picture.has_transparency_data):
        return _values(picture, COLOR), components if len(components) == 1 else "L"
    picture = picture.convert("LA") if picture.mode == "La" else picture
    if "L" in components:
        return np.asarray(picture.convert("RGBA").convert(components)), components
    return np.asarray(picture.convert("RGBA")).take(["RGBA".index(letter) for letter in components], axis=2), components


def pillow_image(picture: Any, width: int, height: int, layout: Layout) -> Image:
    if picture.width < width or picture.height < height:
        raise short_buffer(f"the image is {picture.width} by {picture.height}, but {width} by {height} is needed")
    if layout.kind == COLOR:
        values, components = _colors(picture, layout.components)
    elif layout.kind == DEPTH:
        values, components = _values(picture if picture.mode[0] in "1IF" else picture.convert("L"), DEPTH), "d"
    elif layout.kind == DEPTH_STENCIL:
        raise short_buffer("an image cannot hold both depths and stencil values")
    elif len(picture.getbands()) == 1:
        values, components = _values(picture, layout.kind), layout.components
    else:
        raise short_buffer(f"an image of mode {picture.mode} holds no indices; convert it to mode P or L")
    like = layout_of(GL.RED, _TYPES[values.dtype.char])
    layout = like._replace(kind=layout.kind, components=components, bits=like.bits * len(components))
    return Image.of(np.ascontiguousarray(values[:height, :width]), layout)
