"""The vertices of GLU's quadrics, in the order that libGLU gives them.

Each shape is a grid [ring, slice]. Angles run clockwise from +y. A GLU_FLAT normal is taken half a step back, so that
the last vertex of a face, the one that flat shading uses, has the normal of the face's middle.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.mesh import NORMAL, Floats, Mesh, Part, strips, vertices


class Style(NamedTuple):
    draw: int = c.GLU_FILL
    normals: int = c.GLU_SMOOTH
    inside: bool = False
    textured: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.inside else 1

    @property
    def lag(self) -> float:
        return 0.5 if self.normals == c.GLU_FLAT else 0.0

    def mesh(self, parts: list[Part]) -> Mesh:
        return Mesh(parts, normals=self.normals != c.GLU_NONE, texcoords=self.textured)

    def bands(self, first: Floats, second: Floats) -> Floats:
        return strips(second, first) if self.inside else strips(first, second)


@lru_cache(maxsize=256)
def cylinder(style: Style, base: float, top: float, height: float, slices: int, stacks: int) -> Mesh:
    along = np.arange(stacks + 1)[:, None] / stacks
    radius, length = base + (top - base) * along, np.hypot(base - top, height)
    sin, cos = _circle(slices)

    def grid(lag: float) -> Floats:
        # libGLU does not turn the z of the normal for GLU_INSIDE.
        across = style.sign * height / length * _circle(slices, lag)
        position = radius * sin, radius * cos, height * along
        return vertices(position, (*across, (base - top) / length), (np.linspace(1, 0, slices + 1), along))

    rings = grid(style.lag)
    if style.draw == c.GLU_FILL:
        return style.mesh([(gl.GL_QUAD_STRIP, style.bands(rings[:-1], rings[1:]))])
    sides = grid(0)[:, :-1].swapaxes(0, 1)
    if style.draw == c.GLU_POINT:
        return style.mesh([(gl.GL_POINTS, sides)])
    sides[..., NORMAL] *= (1, 1, 0)  # libGLU gives the lines along a cone level normals.
    inner = list(range(1, stacks)) if style.draw == c.GLU_LINE else []
    return style.mesh([(gl.GL_LINE_STRIP, rings[[*inner, 0, stacks]]), (gl.GL_LINE_STRIP, sides)])


@lru_cache(maxsize=256)
def disk(style: Style, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float) -> Mesh:
    angles = np.radians(start + np.linspace(0, sweep, slices + 1))
    whole = sweep == 360
    if whole:
        angles[-1] = angles[0]
    radius = np.linspace(outer, inner, loops + 1)[:, None]
    x, y = radius * np.sin(angles), radius * np.cos(angles)
    rings = vertices((x, y, 0), (0, 0, style.sign), (x / outer / 2 + 0.5, y / outer / 2 + 0.5))
    if style.draw == c.GLU_FILL:
        return style.mesh(_filled_disk(style, rings, inner == 0))
    spokes = (rings[:, :-1] if whole else rings).swapaxes(0, 1)
    if style.draw == c.GLU_POINT:
        return style.mesh([(gl.GL_POINTS, spokes)])
    if style.draw == c.GLU_LINE:
        lines = [rings[:1]] if inner == outer else [rings, spokes]
    else:
        lines = [spokes[:0] if whole else spokes[[0, -1]], rings[:1] if inner == outer else rings[[0, -1]]]
    return style.mesh([(gl.GL_LINE_STRIP, rows) for rows in lines])


def _filled_disk(style: Style, rings: Floats, reaches_centre: bool) -> list[Part]:
    bands = style.bands(rings[:-1], rings[1:])
    if not reaches_centre:
        return [(gl.GL_QUAD_STRIP, bands)]
    return [_fan(rings[-1, 0], rings[-2, :: -style.sign]), (gl.GL_QUAD_STRIP, bands[:-1])]


@lru_cache(maxsize=256)
def sphere(style: Style, radius: float, slices: int, stacks: int) -> Mesh:
    def grid(slice_lag: float, stack_lag: float) -> Floats:
        position = _globe(slices, stacks, 0, 0) * radius
        position[:2, [0, -1]] = 0
        texcoord = np.linspace(1, 0, slices + 1), np.linspace(1, 0, stacks + 1)[:, None]
        return vertices(list(position), list(_globe(slices, stacks, slice_lag, stack_lag) * style.sign), texcoord)

    if style.draw == c.GLU_FILL:
        return style.mesh(_filled_sphere(style, grid(style.lag, style.lag)))
    if style.draw == c.GLU_POINT:
        return style.mesh([(gl.GL_POINTS, grid(0, 0)[:, :-1])])
    parallels, meridians = grid(style.lag, 0)[1:-1], grid(0, style.lag)[:, :-1].swapaxes(0, 1)
    return style.mesh([(gl.GL_LINE_STRIP, parallels), (gl.GL_LINE_STRIP, meridians)])


def _filled_sphere(style: Style, rings: Floats) -> list[Part]:
    bands = style.bands(rings[1:], rings[:-1])
    faces = rings[1:, :, NORMAL]
    if style.lag:
        # One normal is given per pair, between its vertices, so the first of a pair keeps that of the pair before.
        bands[:, 1::2, NORMAL] = faces
        bands[:, ::2, NORMAL] = np.roll(faces, 1, axis=1)
    if style.textured:
        # A fan could not give the pole a texture coordinate for each slice.
        return [(gl.GL_QUAD_STRIP, bands)]

    def cap(pole: int, ring: int, step: int) -> Part:
        rim = rings[ring].copy()
        if style.lag:
            rim[:, NORMAL] = faces[pole] if step > 0 else faces[pole, [*range(1, len(rim)), -1]]
        return _fan(rings[pole, 0], rim[::step])

    return [cap(0, 1, -style.sign), cap(-1, -2, style.sign), (gl.GL_QUAD_STRIP, bands[1:-1])]


def _fan(centre: Floats, rim: Floats) -> Part:
    return gl.GL_TRIANGLE_FAN, np.vstack([centre, rim])[None]


def _circle(slices: int, lag: float = 0) -> Floats:
    """Sines and cosines round a circle whose last point is exactly its first."""
    angles = 2 * np.pi * (np.arange(slices + 1) % slices - lag) / slices
    return np.array([np.sin(angles), np.cos(angles)])


def _globe(slices: int, stacks: int, slice_lag: float, stack_lag: float) -> Floats:
    """The unit sphere as [axis, ring, slice], from +z down."""
    sin, cos = _circle(slices, slice_lag)
    down = np.pi * (np.arange(stacks + 1)[:, None] - stack_lag) / stacks
    return np.array(np.broadcast_arrays(np.sin(down) * sin, np.sin(down) * cos, np.cos(down)))
