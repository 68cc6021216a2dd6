"""Ready-made geometry, for the shapes of GLU and GLUT."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike, NDArray

from softgl import gl
from softgl.glu.client_state import no_arrays

Floats = NDArray[np.float64]
Part = tuple[int, Floats]
"""A primitive mode, and an array [primitive, vertex, field] of primitives of that mode."""

TEXCOORD, NORMAL, POSITION = slice(0, 2), slice(2, 5), slice(5, 8)

_FEW_VERTICES = 200  # up to which immediate mode costs less than setting up arrays

# By (has texture coordinates, has normals).
_LAYOUTS = {
    (False, False): (gl.GL_V3F, np.r_[POSITION]),
    (False, True): (gl.GL_N3F_V3F, np.r_[NORMAL, POSITION]),
    (True, False): (gl.GL_T2F_V3F, np.r_[TEXCOORD, POSITION]),
    (True, True): (gl.GL_T2F_N3F_V3F, np.r_[TEXCOORD, NORMAL, POSITION]),
}


def vertices(
    position: Sequence[ArrayLike], normal: Sequence[ArrayLike] = (0, 0, 1), texcoord: Sequence[ArrayLike] = (0, 0)
) -> Floats:
    """Broadcast the components against each other, and put them side by side on a new last axis."""
    return np.stack(np.broadcast_arrays(*texcoord, *normal, *position), axis=-1, dtype=float)


def strips(first: Floats, second: Floats) -> Floats:
    """Zip two arrays of rows into strips that take a vertex from each in turn."""
    return np.stack([first, second], axis=2).reshape(len(first), 2 * first.shape[1], first.shape[2])


class Mesh:
    """Primitives in drawing order. Drawing leaves the program's vertex arrays and current values as they were."""

    def __init__(self, parts: Sequence[Part], *, normals: bool = True, texcoords: bool = False) -> None:
        self._layout, fields = _LAYOUTS[texcoords, normals]
        every = np.concatenate([rows.reshape(-1, rows.shape[-1]) for _, rows in parts])
        self._vertices = np.ascontiguousarray(every[:, fields], np.float32)
        self.last_vertex: Floats = every[-1].copy()
        self._draws = [
            (mode, np.concatenate([indices for _, indices in run]))
            for mode, run in groupby(_indexed(parts), key=lambda draw: draw[0])
        ]
        self._setters = {"glTexCoord2f": TEXCOORD} if texcoords else {}
        self._setters |= {"glNormal3f": NORMAL} if normals else {}
        count = sum(indices[:, 1].sum() if mode in _CONNECTED_LINES else len(indices) for mode, indices in self._draws)
        self._calls = list(self._immediate(every)) if count <= _FEW_VERTICES else None

    def _immediate(self, every: Floats) -> Iterator[tuple[str, Sequence[float]]]:
        rows = every.astype(np.float32).tolist()
        current: dict[str, list[float]] = {}
        for mode, indices in self._draws:
            for run in [range(a, a + n) for a, n in indices] if mode in _CONNECTED_LINES else [indices]:
                yield "glBegin", (mode,)
                for row in map(rows.__getitem__, run):
                    for name, fields in self._setters.items():
                        if current.get(name) != row[fields]:
                            current[name] = row[fields]
                            yield name, tuple(row[fields])
                    yield "glVertex3f", tuple(row[POSITION])
                yield "glEnd", ()

    def draw(self) -> None:
        if self._calls is None:
            return self._draw_arrays()
        gl.glPushAttrib(gl.GL_CURRENT_BIT)
        for name, arguments in self._calls:
            getattr(gl, name)(*arguments)
        gl.glPopAttrib()

    def _draw_arrays(self) -> None:
        with no_arrays():
            gl.glInterleavedArrays(self._layout, 0, self._vertices)
            for mode, indices in self._draws:
                if mode in _CONNECTED_LINES:
                    gl.glMultiDrawArrays(mode, indices[:, 0], indices[:, 1], len(indices))
                else:
                    gl.glDrawElements(mode, len(indices), gl.GL_UNSIGNED_INT, indices)


# These stay whole, as (first, count) pairs, because separate lines would restart the stipple.
_CONNECTED_LINES = (gl.GL_LINE_STRIP, gl.GL_LINE_LOOP)


def _indexed(parts: Sequence[Part]) -> Iterator[tuple[int, NDArray[np.int32]]]:
    start = 0
    for mode, rows in parts:
        count, length = rows.shape[:2]
        firsts = start + length * np.arange(count)
        start += count * length
        if mode in _CONNECTED_LINES:
            yield mode, np.column_stack([firsts, np.full(count, length)]).astype(np.int32)
        else:
            separate_mode, corners = _separated(mode, length)
            yield separate_mode, np.add.outer(firsts, corners.ravel()).ravel().astype(np.uint32)


def _separated(mode: int, length: int) -> tuple[int, NDArray[np.int_]]:
    """Cut a strip or fan into separate primitives with the same winding and the same flat-shading vertex."""
    pairs = np.arange(0, length - 2, 2)[:, None]
    if mode == gl.GL_QUAD_STRIP:
        return gl.GL_QUADS, pairs + np.array([2, 0, 1, 3])
    if mode == gl.GL_TRIANGLE_STRIP:
        return gl.GL_TRIANGLES, pairs + np.array([0, 1, 2, 2, 1, 3])
    if mode == gl.GL_TRIANGLE_FAN:
        rim = np.arange(1, length - 1)
        return gl.GL_TRIANGLES, np.column_stack([0 * rim, rim, rim + 1])
    return mode, np.arange(length)
