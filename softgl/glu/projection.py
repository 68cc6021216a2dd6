"""Viewing matrices, picking, and the mapping between object and window coordinates."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from softgl import gl

__all__ = ["gluLookAt", "gluOrtho2D", "gluPerspective", "gluPickMatrix", "gluProject", "gluUnProject", "gluUnProject4"]

_Vector = tuple[float, float, float]


def gluOrtho2D(left: float, right: float, bottom: float, top: float) -> None:
    """Multiply the current matrix by a parallel projection with depths from -1 to 1."""
    gl.glOrtho(left, right, bottom, top, -1, 1)


def gluPerspective(fovy: float, aspect: float, zNear: float, zFar: float) -> None:
    """Multiply the current matrix by a perspective projection. One with no volume is ignored, as in GLU."""
    half, aspect, near, far = math.radians(fovy) / 2, float(aspect), float(zNear), float(zFar)
    if near == far or math.sin(half) == 0 or aspect == 0:
        return
    f = math.cos(half) / math.sin(half)
    a, b = (far + near) / (near - far), 2 * far * near / (near - far)
    gl.glMultMatrixd((f / aspect, 0, 0, 0, 0, f, 0, 0, 0, 0, a, -1, 0, 0, b, 0))


def gluLookAt(
    eyeX: float, eyeY: float, eyeZ: float,
    centerX: float, centerY: float, centerZ: float,
    upX: float, upY: float, upZ: float,
) -> None:  # fmt: skip
    """Multiply the current matrix by the view from the eye towards the centre."""
    x, y, z = float(eyeX), float(eyeY), float(eyeZ)
    f = _unit((float(centerX) - x, float(centerY) - y, float(centerZ) - z))
    s = _unit(_cross(f, (float(upX), float(upY), float(upZ))))
    u = _cross(s, f)
    gl.glMultMatrixd((s[0], u[0], -f[0], 0, s[1], u[1], -f[1], 0, s[2], u[2], -f[2], 0, 0, 0, 0, 1))
    gl.glTranslated(-x, -y, -z)


def gluPickMatrix(x: float, y: float, delX: float, delY: float, viewport: Sequence[int] | None = None) -> None:
    """Multiply the current matrix so that a region centred on (x, y) fills the viewport."""
    if delX <= 0 or delY <= 0:
        return
    left, bottom, width, height = viewport_of(viewport)
    gl.glTranslated((width - 2 * (x - left)) / delX, (height - 2 * (y - bottom)) / delY, 0)
    gl.glScaled(width / delX, height / delY, 1)


def gluProject(
    objX: float, objY: float, objZ: float,
    model: ArrayLike | None = None, proj: ArrayLike | None = None, view: Sequence[int] | None = None,
) -> _Vector:  # fmt: skip
    """Map object coordinates to window coordinates. What is omitted comes from the current state."""
    point = np.array([float(objX), float(objY), float(objZ), 1])
    x, y, z = _divided((object_to_clip(model, proj) * point).sum(axis=1).tolist())
    left, bottom, width, height = viewport_of(view)
    return left + width * (x + 1) / 2, bottom + height * (y + 1) / 2, (z + 1) / 2


def gluUnProject(
    winX: float, winY: float, winZ: float,
    model: ArrayLike | None = None, proj: ArrayLike | None = None, view: Sequence[int] | None = None,
) -> _Vector:  # fmt: skip
    """Map window coordinates to object coordinates. What is omitted comes from the current state."""
    return _divided(gluUnProject4(winX, winY, winZ, 1, model, proj, view))


def gluUnProject4(
    winX: float, winY: float, winZ: float, clipW: float,
    model: ArrayLike | None = None, proj: ArrayLike | None = None, view: Sequence[int] | None = None,
    near: float = 0.0, far: float = 1.0,
) -> tuple[float, ...]:  # fmt: skip
    """Like gluUnProject for any depth range and clip w. The result is homogeneous."""
    left, bottom, width, height = viewport_of(view)
    # Programs pass the 1x1 array that glReadPixels gave them as the depth.
    x, y, z = (np.asarray(value, float).item() for value in (winX, winY, winZ))
    unit = (x - left) / width, (y - bottom) / height, (z - near) / (far - near)
    return _solve(object_to_clip(model, proj), [*(2 * value - 1 for value in unit), clipW])


def _unit(v: _Vector) -> _Vector:
    length = math.hypot(*v)
    return (v[0] / length, v[1] / length, v[2] / length) if length else v


def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _divided(point: Sequence[float]) -> _Vector:
    x, y, z, w = point
    if w == 0:
        raise ValueError("Projection failed: the point is at infinity")
    return x / w, y / w, z / w


def viewport_of(view: Sequence[int] | None) -> list[float]:
    return [float(value) for value in (gl.glGetIntegerv(gl.GL_VIEWPORT) if view is None else view)]


def _matrix(given: ArrayLike | None, name: int) -> NDArray[np.float64]:
    return np.asarray(gl.glGetDoublev(name) if given is None else given, float).reshape(4, 4).T


# The product and the solver are written out because the last bits of BLAS and LAPACK depend on the CPU.
def object_to_clip(model: ArrayLike | None, proj: ArrayLike | None) -> NDArray[np.float64]:
    projection, modelview = _matrix(proj, gl.GL_PROJECTION_MATRIX), _matrix(model, gl.GL_MODELVIEW_MATRIX)
    return np.multiply(projection[:, :, None], modelview).sum(axis=1)


def _solve(matrix: NDArray[np.float64], vector: list[float]) -> tuple[float, ...]:
    rows = np.column_stack([matrix, vector])
    for i in range(4):
        best = i + int(np.abs(rows[i:, i]).argmax())
        if rows[best, i] == 0:
            raise ValueError("Projection failed: the matrices have no inverse")
        rows[[i, best]] = rows[[best, i]]
        pivot = rows[i] / rows[i, i]
        rows -= rows[:, i, None] * pivot
        rows[i] = pivot
    return tuple(rows[:, 4].tolist())
