"""Cube maps: the face that a direction points at (section 3.8.6), and how the faces meet."""

import functools
from typing import Annotated

import numpy as np

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_as_floats, floats, floats_as_bits, ints, select
from softgl._jit.scattered import union
from softgl._jit.stages import Unused
from softgl._jit.structs import Array, Float, Floats, Int32, Mask, Struct, struct
from softgl._pipeline.packets import Packets


@inline
def _on_face(vector: Array, x_major: Mask, y_major: Mask, sign: Floats) -> tuple[Floats, Floats, Floats]:
    """sc, tc and |ma| of table 3.19."""
    x, y, z = vector[0], vector[1], vector[2]
    s = select(x_major, -sign * z, select(y_major, x, sign * x))
    return s, select(y_major, sign * z, -y), sign * select(x_major, x, select(y_major, y, z))


@inline
def _project_slopes(slopes: Array, face: tuple[Mask, Mask, Floats], s: Floats, t: Floats, major: Floats) -> None:
    ds, dt, d_major = _on_face(slopes, *face)
    slopes[0], slopes[1] = 0.5 * (ds - s * d_major) / major, 0.5 * (dt - t * d_major) / major


@variants(slopes=(False, True))
def choose_face(slopes: bool) -> Kernel:
    @kernel
    def choose_face(span: Packets, u: Unused) -> None:
        for p in span:
            lookup = p.texture
            x, y, z = lookup.coordinates[0], lookup.coordinates[1], lookup.coordinates[2]
            axis = select((abs(x) >= abs(y)) & (abs(x) >= abs(z)), ints(0), select(abs(y) >= abs(z), ints(2), 4))
            lookup.face = axis | select(select(axis == 0, x, select(axis == 2, y, z)) < 0.0, ints(1), 0)
        for p in span:
            lookup, number = p.texture, p.texture.face
            lookup.faces = union(select(p.mask, 1 << number, 0))
            face = number < 2, number & 2 == 2, bits_as_floats(number << 31 | floats_as_bits(floats(1.0)))
            s, t, major = _on_face(lookup.coordinates, *face)
            s, t = s / major, t / major
            lookup.coordinates[0], lookup.coordinates[1] = 0.5 * s + 0.5, 0.5 * t + 0.5
            if slopes:
                _project_slopes(lookup.x_slopes, face, s, t, major)
                _project_slopes(lookup.y_slopes, face, s, t, major)

    return choose_face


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
            table.append(Seam(face, tuple(s), tuple(t)))
    return (Seam * len(table))(*table)
