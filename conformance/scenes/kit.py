"""The list of scenes, and the shapes, textures and cameras that they share."""

from collections.abc import Callable
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

SIZE = 128
HUES = [(1, 0.2, 0.1), (1, 0.8, 0.1), (0.2, 0.9, 0.2), (0.1, 0.8, 1), (0.3, 0.3, 1), (1, 0.3, 0.9), (1, 1, 1)]


class Scene(NamedTuple):
    draw: Callable
    tolerance: int  # how far a component may be from Mesa's, out of 255
    share: float  # the share of the drawn pixels that may be further


SCENES: dict[str, Scene] = {}


def scene(tolerance=2, share=0.003):
    """Add a scene. By default only rounding and a stray edge pixel may differ; a scene that allows more says why."""

    def add(draw):
        SCENES[draw.__name__] = Scene(draw, tolerance, share)
        return draw

    return add


def picture(gl, name):
    """Draw a scene in the current context, and return its RGBA bytes."""
    gl.glDisable(gl.GL_DITHER)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
    SCENES[name].draw(gl)
    pixels = np.zeros((SIZE, SIZE, 4), np.uint8)
    gl.glReadPixels(0, 0, SIZE, SIZE, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
    return pixels


def enums(gl, names):
    return [getattr(gl, f"GL_{name}") for name in names.split()]


def enable(gl, names):
    for switch in enums(gl, names):
        gl.glEnable(switch)


@contextmanager
def primitive(gl, mode):
    gl.glBegin(mode)
    yield
    gl.glEnd()


def tiles(gl, items):
    """Yield each item with the viewport on its own tile of a square grid. The modelview matrix is put back."""
    items = list(items)
    across = int(np.ceil(np.sqrt(len(items))))
    side = SIZE // across
    for i, item in enumerate(items):
        gl.glViewport(i % across * side, i // across * side, side, side)
        gl.glPushMatrix()
        yield item
        gl.glPopMatrix()


def window_coordinates(gl):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glOrtho(0, SIZE, 0, SIZE, -1, 1)
    gl.glMatrixMode(gl.GL_MODELVIEW)


def perspective(gl, distance=3.2):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-0.4, 0.4, -0.4, 0.4, 1, 20)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0, 0, -distance)
    gl.glEnable(gl.GL_DEPTH_TEST)


def colored(gl, mode, points, alpha=1.0):
    """A primitive with a different colour at each vertex."""
    with primitive(gl, mode):
        for i, point in enumerate(points):
            gl.glColor4f(*HUES[i % len(HUES)], alpha)
            gl.glVertex3f(*[*point, 0][:3])


def circle(count, radius=0.9, phase=0.2):
    angles = phase + 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def square(gl, low=0.0, high=1.0, r=0.0, units=1):
    """Most of the viewport, with texture coordinates from `low` to `high`."""
    with primitive(gl, gl.GL_QUADS):
        for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
            for unit in range(units):
                gl.glMultiTexCoord3f(gl.GL_TEXTURE0 + unit, (low, high)[s], (low, high)[t], r)
            gl.glVertex2f(1.8 * s - 0.9, 1.8 * t - 0.9)


def floor(gl, repeats=4):
    """A plane that runs through the near plane of `perspective` into the distance."""
    with primitive(gl, gl.GL_QUADS):
        for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
            gl.glTexCoord2f(repeats * s, repeats * t)
            gl.glVertex3f(10 * s - 5, 3.1 * t - 1.3, 3 - 13 * t)


def torus_arrays(rings=20, sides=12):
    """Positions, normals and texture coordinates, each [vertex, component], and the indices of quads."""
    s, t = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 1, rings + 1), np.linspace(0, 1, sides + 1)))
    outward = np.column_stack([np.cos(2 * np.pi * s), np.sin(2 * np.pi * s), 0 * s])
    normals = outward * np.cos(2 * np.pi * t)[:, None] + np.outer(np.sin(2 * np.pi * t), (0, 0, 1))
    corners = np.arange(len(s)).reshape(sides + 1, rings + 1)[:-1, :-1].reshape(-1, 1)
    quads = corners + np.array([0, 1, rings + 2, rings + 1])
    arrays = 0.75 * outward + 0.35 * normals, normals, np.column_stack([s, t])
    return *(array.astype(np.float32) for array in arrays), quads.ravel().astype(np.uint32)


def torus(gl):
    """A tilted torus of triangles, since the specification leaves open how a quad is split."""
    positions, normals, coordinates, quads = torus_arrays()
    gl.glPushMatrix()
    gl.glRotatef(-50, 1, 0.3, 0.1)
    with primitive(gl, gl.GL_TRIANGLES):
        for i in triangles_of(quads):
            gl.glNormal3fv(normals[i])
            gl.glTexCoord2fv(coordinates[i])
            gl.glVertex3fv(positions[i])
    gl.glPopMatrix()


def triangles_of(quads):
    return quads.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].ravel()


def noise(*shape, seed=0):
    return np.random.default_rng(seed).integers(30, 256, (*shape, 4), np.uint8)


def set_texture(gl, target, **parameters):
    for name, value in parameters.items():
        gl.glTexParameterf(target, *enums(gl, f"TEXTURE_{name.upper()}"), value)


def texture(gl, image, internal=None, filter=None, level=0):
    """Load and enable a 2D texture, by default with linear filters."""
    height, width = image.shape[:2]
    internal, filter = internal or gl.GL_RGBA8, filter or gl.GL_LINEAR
    gl.glTexImage2D(gl.GL_TEXTURE_2D, level, internal, width, height, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image)
    set_texture(gl, gl.GL_TEXTURE_2D, min_filter=filter, mag_filter=filter)
    gl.glEnable(gl.GL_TEXTURE_2D)
