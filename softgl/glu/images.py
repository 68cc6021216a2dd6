"""Image scaling and mipmap building. Each function returns 0, or a GLU error code."""

from typing import Any

import numpy as np

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.client_images import Encoding, tight_rows
from softgl.glu.mesh import Floats

__all__ = [
    "gluBuild1DMipmapLevels",
    "gluBuild1DMipmaps",
    "gluBuild2DMipmapLevels",
    "gluBuild2DMipmaps",
    "gluBuild3DMipmapLevels",
    "gluBuild3DMipmaps",
    "gluScaleImage",
]


def gluScaleImage(
    format: int, wIn: int, hIn: int, typeIn: int, dataIn: Any, wOut: int, hOut: int, typeOut: int, dataOut: Any
) -> int:
    """Scale an image into dataOut: by averaging where it shrinks, and linearly, wrapping round, where it grows."""
    source, target = Encoding.of(format, typeIn), Encoding.of(format, typeOut)
    if 0 in (wIn, hIn, wOut, hOut):
        return 0
    if min(wIn, hIn, wOut, hOut) < 0:
        return c.GLU_INVALID_VALUE
    if not (source and target):
        return c.GLU_INVALID_ENUM
    if not (source.consistent and target.consistent):
        return c.GLU_INVALID_OPERATION
    values = _resized(source.read(dataIn, (wIn, hIn)), (wOut, hOut), narrowest=1)
    is_index = format in (gl.GL_COLOR_INDEX, gl.GL_STENCIL_INDEX)
    target.write(values if is_index else values * target.full_scale / source.full_scale, dataOut)
    return 0


def gluBuild1DMipmaps(target: int, internalFormat: int, width: int, format: int, type: int, data: Any) -> int:
    """Scale an image to the nearest power of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width,), format, type, data)


def gluBuild2DMipmaps(
    target: int, internalFormat: int, width: int, height: int, format: int, type: int, data: Any
) -> int:
    """Scale an image to the nearest powers of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width, height), format, type, data)


def gluBuild3DMipmaps(
    target: int, internalFormat: int, width: int, height: int, depth: int, format: int, type: int, data: Any
) -> int:
    """Scale a volume to the nearest powers of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width, height, depth), format, type, data)


def gluBuild1DMipmapLevels(
    target: int, internalFormat: int, width: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the image of `level`."""
    return _build(target, internalFormat, (width,), format, type, data, (level, base, max))


def gluBuild2DMipmapLevels(
    target: int, internalFormat: int, width: int, height: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the image of `level`."""
    return _build(target, internalFormat, (width, height), format, type, data, (level, base, max))


def gluBuild3DMipmapLevels(
    target: int, internalFormat: int, width: int, height: int, depth: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the volume of `level`."""
    return _build(target, internalFormat, (width, height, depth), format, type, data, (level, base, max))


def _build(
    target: int, internal: int, size: tuple[int, ...], format: int, type: int, data: Any,
    levels: tuple[int, int, int] | None = None,
) -> int:  # fmt: skip
    encoding, size = Encoding.of(format, type), tuple(int(length) for length in size)
    if not encoding or format == gl.GL_STENCIL_INDEX:
        return c.GLU_INVALID_ENUM
    if not encoding.consistent:
        return c.GLU_INVALID_OPERATION
    fitted = size if levels else _texture_size(target, size)
    halvings = max(fitted).bit_length() - 1
    given, base, last = levels or (0, 0, halvings)
    if min(size) < 1 or not 0 <= given <= base <= last <= given + halvings:
        return c.GLU_INVALID_VALUE
    values, load = encoding.read(data, size), getattr(gl, f"glTexImage{len(size)}D")
    with tight_rows("UNPACK"):
        for level in range(given, last + 1):
            values = _resized(values, fitted)
            if level >= base:
                load(target, level, internal, *fitted, 0, format, type, encoding.encoded(values))
            fitted = _halved(fitted)
    return 0


def _halved(size: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(max(length // 2, 1) for length in size)


def _texture_size(target: int, size: tuple[int, ...]) -> tuple[int, ...]:
    """Round to powers of two, upwards from one and a half, and halve until GL can hold the texture."""
    size = tuple(1 << max((length * 4 // 3).bit_length() - 1, 0) for length in size)
    is_cube = gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X <= target <= gl.GL_TEXTURE_CUBE_MAP_NEGATIVE_Z
    flat_limit = gl.GL_MAX_CUBE_MAP_TEXTURE_SIZE if is_cube else gl.GL_MAX_TEXTURE_SIZE
    while max(size) > gl.glGetIntegerv(gl.GL_MAX_3D_TEXTURE_SIZE if len(size) == 3 else flat_limit):
        size = _halved(size)
    return size


def _resized(values: Floats, size: tuple[int, ...], narrowest: float = 0) -> Floats:
    for axis, length in enumerate(reversed(size)):
        if values.shape[axis] != length:
            values = _box_filtered(values.swapaxes(0, axis), length, narrowest).swapaxes(0, axis)
    return values


def _box_filtered(rows: Floats, length: int, narrowest: float) -> Floats:
    """Give each new row the mean of the old ones under it, through a box at least `narrowest` old rows wide."""
    if len(rows) == 2 * length:
        return (rows[::2] + rows[1::2]) / 2
    scale = len(rows) / length
    width = max(scale, narrowest)
    low = (np.arange(length) + 0.5) * scale - width / 2
    total = np.zeros((length, *rows.shape[1:]))
    for step in range(int(width) + 2):
        row = np.floor(low) + step
        overlap = (np.minimum(row + 1, low + width) - np.maximum(row, low)).clip(0)
        total += (rows[row.astype(int) % len(rows)].T * overlap).T
    return total / width
