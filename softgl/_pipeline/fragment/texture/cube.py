"""Cube maps: the face that a direction points at (section 3.8.6), and how the faces meet."""

import functools
from typing import Annotated

import numpy as np

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import ints, select
from softgl._jit.structs import Array, Float, Floats, Int, Int32, Mask, Struct, struct
from softgl._jit.texels import union
from softgl._pipeline.packets import Packets


@inline
def _on_face(vector: Array, x_major: Mask, y_major: Mask, sign: Floats) -> tuple[Floats, Floats, Floats]:
    """sc, tc and |ma| of table 3.19."""
    x, y, z = vector[0], vector[1], vector[2]
    s = select(x_major, -sign * z, select(y_major, x, sign * x))
    return s, select(y_major, sign * z, -y), sign * select(x_major, x, select(y_major, y, z))


@struct
class Projection(Struct):
    slopes: Int  # 1 to project those too


@kernel
def choose_face(span: Packets, u: Projection) -> None:
    for p in span:
        lookup = p.texture
        x, y, z = lookup.coordinates[0], lookup.coordinates[1], lookup.coordinates[2]
        x_major = (abs(x) >= abs(y)) & (abs(x) >= abs(z))
        y_major = ~x_major & (abs(y) >= abs(z))
        negative = select(x_major, x, select(y_major, y, z)) < 0.0
        face = ints(select(x_major, 0.0, select(y_major, 2.0, 4.0)) + select(negative, 1.0, 0.0))
        lookup.face, lookup.faces = face, union(select(p.mask, 1 << face, 0))
        sign = select(negative, -1.0, 1.0)
        s, t, major = _on_face(lookup.coordinates, x_major, y_major, sign)
        s, t = s / major, t / major
        lookup.coordinates[0], lookup.coordinates[1] = 0.5 * s + 0.5, 0.5 * t + 0.5
        if u.slopes:
            for slopes in lookup.x_slopes, lookup.y_slopes:
                ds, dt, d_major = _on_face(slopes, x_major, y_major, sign)
                slopes[0], slopes[1] = 0.5 * (ds - s * d_major) / major, 0.5 * (dt - t * d_major) / major


@struct
class Seam(Struct):
    """The face across an edge, and what (s, t, 1) become on it when the two are laid flat."""

    face: Int32
    s: Annotated[Array, Float, 3]
    t: Annotated[Array, Float, 3]


_AXES = "-z -y +x", "+z -y -x", "+x +z +y", "+x -z -y", "+x -y +z", "-x -y -z"  # table 3.19: sc, tc and ma


@functools.cache
def seams() -> object:
    """For each face in turn, the seams at s = 0, s = 1, t = 0 and t = 1."""
    frames = np.array([[np.eye(3)["xyz".index(a[1])] * int(a[0] + "1") for a in axes.split()] for axes in _AXES])
    centred = np.array([[2, 0, -1], [0, 2, -1], [0, 0, 1]])  # takes (s, t, 1) to (sc, tc, ma)
    table = []
    for frame in frames:
        for axis, side in (0, -1), (0, 1), (1, -1), (1, 1):
            fold = np.eye(3)  # turns the face about the edge, into the plane of its neighbour
            fold[axis], fold[2] = (0, 0, side), 2 * fold[2] - side * fold[axis]
            face = int(np.argmax(frames[:, 2] @ (side * frame[axis])))
            s, t, _ = np.linalg.inv(centred) @ frames[face] @ frame.T @ fold @ centred
            table.append((face, tuple(s), tuple(t)))
    return (Seam * len(table))(*table)
