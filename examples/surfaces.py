"""Surfaces drawn from vertex arrays, and a camera, for the examples that draw in three dimensions."""

import numpy as np

from softgl.gl import *


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def draw_grid(positions: np.ndarray, normals: np.ndarray, repeats: tuple[float, float] = (1, 1)) -> None:
    """Draw a surface from points [u, v, 3], with a texture repeated along u and v."""
    rows, columns = positions.shape[:2]
    coordinates = np.dstack(np.mgrid[0 : repeats[0] : rows * 1j, 0 : repeats[1] : columns * 1j])
    corners = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, np.dstack([coordinates, normals, positions]).astype(np.float32))
    glDrawElementsui(GL_QUADS, corners + np.array([0, 1, columns + 1, columns]))
    glPopClientAttrib()


def sphere(radius: float) -> None:
    longitude, latitude = np.mgrid[0 : 2 * np.pi : 65j, -np.pi / 2 : np.pi / 2 : 33j]
    normals = np.dstack([np.cos(longitude) * np.cos(latitude), np.sin(latitude), np.sin(longitude) * np.cos(latitude)])
    draw_grid(radius * normals, normals)


def knot(thickness: float, repeats: tuple[float, float] = (1, 1)) -> None:
    """A tube round a trefoil."""

    def curve(t: np.ndarray) -> np.ndarray:
        radius = 0.9 + 0.4 * np.cos(3 * t)
        return np.dstack([radius * np.sin(2 * t), radius * np.cos(2 * t), 0.45 * np.sin(3 * t)])

    along, around = np.mgrid[0 : 2 * np.pi : 241j, 0 : 2 * np.pi : 33j]
    tangent = unit(curve(along + 1e-4) - curve(along - 1e-4))
    side = unit(np.cross(tangent, (0, 0, 1)))
    normals = side * np.cos(around)[..., None] + np.cross(tangent, side) * np.sin(around)[..., None]
    draw_grid(curve(along) + thickness * normals, normals, repeats)


def camera(aspect: float, distance: float, height: float, tilt: float) -> None:
    """Look at the point `height` above the origin from `distance` away and `tilt` degrees above."""
    glMatrixMode(GL_PROJECTION)
    glFrustum(-0.3 * aspect, 0.3 * aspect, -0.3, 0.3, 1, 100)
    glMatrixMode(GL_MODELVIEW)
    glTranslatef(0, 0, -distance)
    glRotatef(tilt, 1, 0, 0)
    glTranslatef(0, -height, 0)
    glEnable(GL_DEPTH_TEST)
