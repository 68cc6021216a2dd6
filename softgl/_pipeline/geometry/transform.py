"""Coordinate transformations (section 2.11)."""

from typing import Annotated

import numpy as np

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import ints, select
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp, dot, dot4, normalized, transform
from softgl._jit.structs import Array, Float, Float4, Int, Pointer, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.vertices import Shared, VertexPacket, Vertices
from softgl._pipeline.packets import NORMAL, POSITION

# The bits of `outside`: two for each of x, y and z, then the user's planes, then one for a vertex that is not finite.
NEAR_PLANE, USER_PLANE = 4, 6
UNDRAWABLE = 1 << USER_PLANE + limits.CLIP_PLANES
LARGEST = float(np.finfo(np.float32).max)
_SUBPIXELS = 1 << limits.SUBPIXEL_BITS


@inline
def _entry(value: float, rounded: int) -> float:
    return np.float64(np.float32(value)) if rounded else value


@inline
def load_matrices(shared: Shared, m: Pointer, p: Pointer, rounded: int) -> None:
    """From the modelview and the projection, `rounded` to what glGetFloatv gives."""
    for k in range(0, 16, 4):
        for row in range(4):
            shared.modelview[k + row] = m[k + row]
            total = _entry(p[row], rounded) * _entry(m[k], rounded)
            for i in range(1, 4):
                total += _entry(p[4 * i + row], rounded) * _entry(m[k + i], rounded)
            shared.to_clip[k + row] = total


@inline
def _cofactor(m: Pointer, row: int, column: int) -> float:
    r, s, c, d = (row + 1) % 3, (row + 2) % 3, 4 * ((column + 1) % 3), 4 * ((column + 2) % 3)
    return m[c + r] * m[d + s] - m[d + r] * m[c + s]


@inline
def load_normal_matrix(shared: Shared, m: Pointer) -> None:
    """The inverse of the modelview, transposed. A singular matrix leaves normals alone."""
    determinant, n = (
        m[0] * _cofactor(m, 0, 0) + m[4] * _cofactor(m, 0, 1) + m[8] * _cofactor(m, 0, 2),
        shared.normal_matrix,
    )
    for r in range(3):
        for c in range(3):
            n[r][c] = _cofactor(m, r, c) / determinant if determinant else 1.0 * (r == c)
    shared.rescale = 1 / np.sqrt(n[0][2] * n[0][2] + n[1][2] * n[1][2] + n[2][2] * n[2][2])


@struct
class Viewport(Struct):
    scale: Annotated[Array, Float, 3]
    centre: Annotated[Array, Float, 3]
    lowest: Annotated[Array, Float, 3]  # of the normalized device coordinates
    highest: Annotated[Array, Float, 3]


@inline
def project(v: VertexPacket, viewport: Viewport) -> None:
    """To window coordinates, with x and y snapped to the subpixel grid. They mean nothing for a vertex outside."""
    w = v.clip[3]
    for c in range(3):
        place = clamp(v.clip[c] / w, viewport.lowest[c], viewport.highest[c]) * viewport.scale[c] + viewport.centre[c]
        v.window[c] = place if c == 2 else floor(place * _SUBPIXELS + 0.5) * (1 / _SUBPIXELS)
    v.window[3] = 1.0 / w


@struct
class Projection(Struct):
    viewport: Viewport
    near_reach: Float  # the near plane is z = -near_reach * w
    needs_eye: Int
    enabled: Int  # the bits of `outside` that count
    planes: Annotated[Array, Float4, limits.CLIP_PLANES]


@kernel
def transform_positions(span: Vertices, u: Projection) -> None:
    for v in span:
        transform(v.shared.to_clip, v.attributes[POSITION], v.clip)
        if u.needs_eye:
            transform(v.shared.modelview, v.attributes[POSITION], v.eye)
        project(v, u.viewport)
        w, outside = v.clip[3], ints(0)
        finite = abs(w) <= LARGEST
        for c in range(3):
            lowest = -w * u.near_reach if c == 2 else -w
            outside |= select(v.clip[c] < lowest, ints(1 << 2 * c), 0) | select(v.clip[c] > w, ints(2 << 2 * c), 0)
            finite &= abs(v.clip[c]) <= LARGEST
        for plane in range(limits.CLIP_PLANES if u.enabled >> USER_PLANE else 0):
            if u.enabled >> USER_PLANE + plane & 1:
                outside |= select(dot4(v.eye, u.planes[plane]) < 0.0, ints(1 << USER_PLANE + plane), 0)
        outside &= u.enabled
        v.outside = select(finite & ((w != 0.0) | (outside != 0)), outside, UNDRAWABLE)


@struct
class Normals(Struct):
    rescales: Int
    normalizes: Int


@kernel
def transform_normals(span: Vertices, u: Normals) -> None:
    for v in span:
        n, rows, scale = v.attributes[NORMAL], v.shared.normal_matrix, v.shared.rescale if u.rescales else 1.0
        x, y, z = dot(n, rows[0]), dot(n, rows[1]), dot(n, rows[2])
        n[0], n[1], n[2] = normalized(x, y, z) if u.normalizes else (x * scale, y * scale, z * scale)
