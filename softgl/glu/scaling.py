"""Scaling images with a box filter."""

from typing import Any

import numpy as np

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.encodings import Encoding
from softgl.glu.mesh import Floats

__all__ = ["gluScaleImage"]


def gluScaleImage(
    format: int, wIn: int, hIn: int, typeIn: int, dataIn: Any, wOut: int, hOut: int, typeOut: int, dataOut: Any
) -> int:
    """Scale an image into dataOut: by averaging where it shrinks, and linearly, wrapping round, where it grows.

    Returns 0, or a GLU error code.
    """
    source, target = Encoding.of(format, typeIn), Encoding.of(format, typeOut)
    if 0 in (wIn, hIn, wOut, hOut):
        return 0
    if min(wIn, hIn, wOut, hOut) < 0:
        return c.GLU_INVALID_VALUE
    if not (source and target):
        return c.GLU_INVALID_ENUM
    if not (source.consistent and target.consistent):
        return c.GLU_INVALID_OPERATION
    values = resized(source.read(dataIn, (wIn, hIn)), (wOut, hOut), narrowest=1)
    is_index = format in (gl.GL_COLOR_INDEX, gl.GL_STENCIL_INDEX)
    target.write(values if is_index else values * target.full_scale / source.full_scale, dataOut)
    return 0


def resized(values: Floats, size: tuple[int, ...], narrowest: float = 0) -> Floats:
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
