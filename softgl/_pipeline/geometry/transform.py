"""Coordinate transformations (section 2.11)."""

from typing import Annotated

import numpy as np

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import ints, select
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp, dot, dot4, normalized, transform
from softgl._jit.structs import Array, Float, Float4, Int, Pointer, Reference, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.tokens import Current
from softgl._pipeline.packets import NORMAL, POSITION, VertexPacket, Vertices

# The bits of `outside`: two for each of x, y and z, then the user's planes, then one for a vertex that is not finite.
USER_PLANE = 6
UNDRAWABLE = 1 << USER_PLANE + limits.CLIP_PLANES
_SUBPIXELS = 1 << limits.SUBPIXEL_BITS
_LARGEST = float(np.finfo(np.float32).max)


@inline
def _cofactor(m: Pointer, row: int, column: int) -> float:
    r, s, c, d = (row + 1) % 3, (row + 2) % 3, 4 * ((column + 1) % 3), 4 * ((column + 2) % 3)
    return m[c + r] * m[d + s] - m[d + r] * m[c + s]


@inline
def load_modelview(current: Current, m: Pointer) -> None:
    p = current.projection
    for i in range(16):
        row, column = i & 3, m + (i & 12)
        current.modelview[i] = m[i]
        current.to_clip[i] = (
            p[row] * column[0] + p[4 + row] * column[1] + p[8 + row] * column[2] + p[12 + row] * column[3]
        )
    determinant = m[0] * _cofactor(m, 0, 0) + m[4] * _cofactor(m, 0, 1) + m[8] * _cofactor(m, 0, 2)
    for i in range(9):  # the inverse, transposed; a singular matrix leaves normals alone
        r, c = i // 3, i % 3
        current.normal_matrix[r][c] = _cofactor(m, r, c) / determinant if determinant else 1.0 * (r == c)
    n = current.normal_matrix
    current.rescale = 1 / np.sqrt(n[0][2] * n[0][2] + n[1][2] * n[1][2] + n[2][2] * n[2][2])


@struct
class Viewport(Struct):
    scale: Annotated[Array, Float, 3]
    centre: Annotated[Array, Float, 3]


@inline
def project(v: VertexPacket, viewport: Viewport) -> None:
    """To window coordinates, with x and y snapped to the subpixel grid. They mean nothing for a vertex outside."""
    w = v.clip[3]
    for c in range(3):
        place = clamp(v.clip[c] / w, -1.0, 1.0) * viewport.scale[c] + viewport.centre[c]
        v.window[c] = place if c == 2 else floor(place * _SUBPIXELS + 0.5) * (1 / _SUBPIXELS)
    v.window[3] = 1.0 / w


@struct
class Projection(Struct):
    current: Annotated[Reference, Current]
    viewport: Viewport
    needs_eye: Int
    user_planes: Int  # a bit for each that is enabled
    planes: Annotated[Array, Float4, limits.CLIP_PLANES]


@kernel
def transform_positions(span: Vertices, u: Projection) -> None:
    for v in span:
        transform(u.current.to_clip, v.attributes[POSITION], v.clip)
        if u.needs_eye:
            transform(u.current.modelview, v.attributes[POSITION], v.eye)
        project(v, u.viewport)
        w, outside = v.clip[3], ints(0)
        finite = abs(w) <= _LARGEST
        for c in range(3):
            outside |= select(v.clip[c] < -w, ints(1 << 2 * c), 0) | select(v.clip[c] > w, ints(2 << 2 * c), 0)
            finite &= abs(v.clip[c]) <= _LARGEST
        for plane in range(limits.CLIP_PLANES):
            if u.user_planes >> plane & 1:
                outside |= select(dot4(v.eye, u.planes[plane]) < 0.0, ints(1 << USER_PLANE + plane), 0)
        v.outside = select(finite & ((w != 0.0) | (outside != 0)), outside, UNDRAWABLE)


@struct
class Normals(Struct):
    current: Annotated[Reference, Current]
    rescales: Int
    normalizes: Int


@kernel
def transform_normals(span: Vertices, u: Normals) -> None:
    rows, scale = u.current.normal_matrix, u.current.rescale if u.rescales else 1.0
    for v in span:
        n = v.attributes[NORMAL]
        x, y, z = dot(n, rows[0]), dot(n, rows[1]), dot(n, rows[2])
        n[0], n[1], n[2] = normalized(x, y, z) if u.normalizes else (x * scale, y * scale, z * scale)
