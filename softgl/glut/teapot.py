"""Martin Newell's teapot, divided as freeglut divides it. Like GLUT's, its front faces are clockwise."""

from functools import cache, lru_cache

import numpy as np

from softgl import gl
from softgl.glu.mesh import NORMAL, POSITION, Floats, Mesh, vertices
from softgl.glut.resources import data_lines

__all__ = ["glutSolidTeapot", "glutWireTeapot"]

_REVOLVED_PATCHES = 6
_HALF_HEIGHT = 1.575
_SOLID_POINTS, _WIRE_POINTS = 8, 10


def glutSolidTeapot(size: float) -> None:
    """Draw a teapot about the origin, lid towards +y and spout towards +x, with texture coordinates."""
    _teapot(True, float(size)).draw()


def glutWireTeapot(size: float) -> None:
    """Draw the lines of a teapot about the origin."""
    _teapot(False, float(size)).draw()


@lru_cache(maxsize=32)
def _teapot(solid: bool, size: float) -> Mesh:
    patches = _patches(_SOLID_POINTS if solid else _WIRE_POINTS).copy()
    patches[..., POSITION] *= size
    if not solid:
        return Mesh([(gl.GL_LINE_STRIP, np.concatenate(lines)) for lines in (patches.swapaxes(1, 2), patches)])
    cells = np.stack([patches[:, :-1, :-1], patches[:, 1:, :-1], patches[:, 1:, 1:], patches[:, :-1, 1:]], axis=3)
    return Mesh([(gl.GL_TRIANGLE_FAN, cells.reshape(-1, *cells.shape[3:]))], texcoords=True)


@cache
def _patches(count: int) -> Floats:
    """The vertices [patch, u, v] of a teapot of size 1."""
    nets, t = _control_nets(), np.linspace(0, 1, count)
    # A row of the knob and of the bottom is a single point, so tangents are taken just inside the edge.
    inside = t.clip(1e-6, 1)
    normals = np.cross(_surface(nets, _weights(inside), _slopes(t)), _surface(nets, _slopes(inside), _weights(t)))
    points = _surface(nets, _weights(t), _weights(t))
    patches = vertices(list(np.moveaxis(points, 3, 0)), texcoord=(t[:, None], t))
    patches[..., NORMAL] = normals / np.sqrt((normals**2).sum(axis=3, keepdims=True))
    return patches


def _control_nets() -> Floats:
    """All 32 patches, turned so that y is up."""
    x, y, z = np.loadtxt(data_lines("teapot.txt")).reshape(-1, 4, 4, 3).transpose(3, 0, 1, 2)
    nets = []
    for index, net in enumerate(np.stack([x, z - _HALF_HEIGHT, -y], axis=3) / 2):
        if index < _REVOLVED_PATCHES:
            turned = net[..., ::-1] * (1, 1, -1)
            nets += [net, turned, net * (-1, 1, -1), turned * (-1, 1, -1)]
        else:
            nets += [net, net[::-1] * (1, 1, -1)]
    return np.array(nets)


def _surface(nets: Floats, along_u: Floats, along_v: Floats) -> Floats:
    """Summed term by term, because einsum and BLAS may fuse operations on one CPU and not on another."""
    terms = [np.outer(along_u[i], along_v[j])[..., None] * nets[:, None, None, i, j] for i, j in np.ndindex(4, 4)]
    return np.sum(terms, axis=0)


def _weights(t: Floats) -> Floats:
    s = 1 - t
    return np.array([s * s * s, 3 * t * s * s, 3 * t * t * s, t * t * t])


def _slopes(t: Floats) -> Floats:
    s = 1 - t
    return 3 * np.array([-s * s, s * (s - 2 * t), t * (2 * s - t), t * t])
