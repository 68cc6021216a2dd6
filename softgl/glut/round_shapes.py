"""Spheres, cones, cylinders and tori about the z axis, with freeglut's vertices."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from softgl import gl
from softgl.glu.mesh import NORMAL, POSITION, Floats, Mesh, Part, strips, vertices

__all__ = [
    *("glutSolidSphere", "glutSolidCone", "glutSolidCylinder", "glutSolidTorus"),
    *("glutWireSphere", "glutWireCone", "glutWireCylinder", "glutWireTorus"),
]


def glutSolidSphere(radius: float, slices: int, stacks: int) -> None:
    """Draw a sphere about the origin."""
    _draw(_sphere, True, (radius,), slices, stacks)


def glutWireSphere(radius: float, slices: int, stacks: int) -> None:
    """Draw the parallels and meridians of a sphere about the origin."""
    _draw(_sphere, False, (radius,), slices, stacks)


def glutSolidCone(base: float, height: float, slices: int, stacks: int) -> None:
    """Draw a closed cone with its base at z = 0 and its tip at z = height."""
    _draw(_tube, True, (base, 0, height), slices, stacks)


def glutWireCone(base: float, height: float, slices: int, stacks: int) -> None:
    """Draw the lines of a cone with its base at z = 0 and its tip at z = height."""
    _draw(_tube, False, (base, 0, height), slices, stacks)


def glutSolidCylinder(radius: float, height: float, slices: int, stacks: int) -> None:
    """Draw a closed cylinder from z = 0 to z = height."""
    _draw(_tube, True, (radius, radius, height), slices, stacks)


def glutWireCylinder(radius: float, height: float, slices: int, stacks: int) -> None:
    """Draw the lines of a cylinder from z = 0 to z = height."""
    _draw(_tube, False, (radius, radius, height), slices, stacks)


def glutSolidTorus(innerRadius: float, outerRadius: float, sides: int, rings: int) -> None:
    """Draw a torus: a tube of the inner radius round a circle of the outer."""
    _draw(_torus, True, (innerRadius, outerRadius), sides, rings)


def glutWireTorus(innerRadius: float, outerRadius: float, sides: int, rings: int) -> None:
    """Draw the lines of a torus: a tube of the inner radius round a circle of the outer."""
    _draw(_torus, False, (innerRadius, outerRadius), sides, rings)


def _draw(shape: Callable[..., list[Part]], solid: bool, sizes: tuple[float, ...], around: int, along: int) -> None:
    if around >= 1 and along >= 1:
        _mesh(shape, solid, *map(float, sizes), int(around), int(along)).draw()


@lru_cache(maxsize=256)
def _mesh(shape: Callable[..., list[Part]], *args: float) -> Mesh:
    return Mesh(shape(*args))


def _sphere(solid: bool, radius: float, slices: int, stacks: int) -> list[Part]:
    cos, sin = _clockwise(slices)
    down = np.linspace(0, np.pi, stacks + 1)[:, None]
    girth = np.sin(down)
    girth[-1] = 0
    normal = girth * cos, girth * sin, np.cos(down)
    rings = vertices([radius * component for component in normal], normal)
    if solid:
        return [(gl.GL_TRIANGLE_STRIP, strips(rings[1:], rings[:-1]))]
    return [(gl.GL_LINE_LOOP, rings[1:-1, :-1]), (gl.GL_LINE_STRIP, rings[:, :-1].swapaxes(0, 1))]


def _tube(solid: bool, base: float, top: float, height: float, slices: int, stacks: int) -> list[Part]:
    cos, sin = _clockwise(slices)
    radius, z = np.linspace(base, top, stacks + 1)[:, None], np.linspace(0, height, stacks + 1)[:, None]
    slope = 0 if base == top else np.arctan2(base - top, height)
    rings = vertices((radius * cos, radius * sin, z), (np.cos(slope) * cos, np.cos(slope) * sin, np.sin(slope)))
    if not solid:
        return [(gl.GL_LINE_LOOP, rings[: None if top else -1, :-1]), (gl.GL_LINES, rings[[0, -1], :-1].swapaxes(0, 1))]
    bands = [strips(*_cap(rings[:1], -1)), strips(rings[:-1], rings[1:])]
    if top:
        bands.append(strips(*reversed(_cap(rings[-1:], 1))))
    return [(gl.GL_TRIANGLE_STRIP, np.concatenate(bands))]


def _cap(ring: Floats, facing: int) -> tuple[Floats, Floats]:
    """The centre, once for each vertex of the rim, and the rim."""
    rim = ring.copy()
    rim[..., NORMAL] = 0, 0, facing
    centre = rim.copy()
    centre[..., POSITION] *= (0, 0, 1)
    return centre, rim


def _torus(solid: bool, inner: float, outer: float, sides: int, rings: int) -> list[Part]:
    cos, minus_sin = _clockwise(rings)
    out, up = _clockwise(sides)[..., None]
    reach = outer + inner * out
    grid = vertices((reach * cos, reach * -minus_sin, inner * up), (out * cos, out * -minus_sin, up))
    if solid:
        return [(gl.GL_TRIANGLE_STRIP, strips(grid[:-1], grid[1:]))]
    return [(gl.GL_LINE_LOOP, grid[:-1, :-1].swapaxes(0, 1)), (gl.GL_LINE_LOOP, grid[:-1, :-1])]


def _clockwise(steps: int) -> Floats:
    """The x and y of a closed unit circle."""
    angles = -2 * np.pi * (np.arange(steps + 1) % steps) / steps
    return np.array([np.cos(angles), np.sin(angles)])
