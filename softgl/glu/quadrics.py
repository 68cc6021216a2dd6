"""Quadric objects: cylinders, disks and spheres. As in GLU, a bad argument goes to the error callback, if any."""

from collections.abc import Callable

from softgl import gl
from softgl.glu import constants as c
from softgl.glu import quadric_meshes
from softgl.glu.mesh import NORMAL, TEXCOORD, Mesh

__all__ = [
    "GLUquadric",
    "gluCylinder",
    "gluDeleteQuadric",
    "gluDisk",
    "gluNewQuadric",
    "gluPartialDisk",
    "gluQuadricCallback",
    "gluQuadricDrawStyle",
    "gluQuadricNormals",
    "gluQuadricOrientation",
    "gluQuadricTexture",
    "gluSphere",
]

# libGLU's limit on slices, and on a sphere's stacks.
_MOST_STEPS = 239


class GLUquadric:
    """How quadrics are drawn. Make one with gluNewQuadric."""

    def __init__(self) -> None:
        self._style = quadric_meshes.Style()
        self._on_error: Callable[[int], object] | None = None

    def _accepts(self, valid: bool, error: int) -> bool:
        if not valid and self._on_error:
            self._on_error(error)
        return valid

    def _draw(self, mesh: Mesh) -> None:
        mesh.draw()
        # libGLU draws in immediate mode, and programs go on to draw with the normal that it left behind.
        if self._style.normals != c.GLU_NONE:
            gl.glNormal3d(*mesh.last_vertex[NORMAL].tolist())
        if self._style.textured:
            gl.glTexCoord2d(*mesh.last_vertex[TEXCOORD].tolist())


def gluNewQuadric() -> GLUquadric:
    """Make a quadric object: filled, with smooth outward normals and no texture coordinates."""
    return GLUquadric()


def gluDeleteQuadric(quad: GLUquadric) -> None:
    """Let go of the error callback. The garbage collector frees the rest."""
    quad._on_error = None


def gluQuadricCallback(quad: GLUquadric, which: int, function: Callable[[int], object] | None) -> None:
    """Set the GLU_ERROR callback, which is given the error code."""
    if quad._accepts(which == c.GLU_ERROR, c.GLU_INVALID_ENUM):
        quad._on_error = function


def gluQuadricDrawStyle(quad: GLUquadric, draw: int) -> None:
    """Choose GLU_FILL, GLU_LINE, GLU_SILHOUETTE or GLU_POINT."""
    if quad._accepts(draw in (c.GLU_FILL, c.GLU_LINE, c.GLU_SILHOUETTE, c.GLU_POINT), c.GLU_INVALID_ENUM):
        quad._style = quad._style._replace(draw=draw)


def gluQuadricNormals(quad: GLUquadric, normal: int) -> None:
    """Choose GLU_SMOOTH, GLU_FLAT or GLU_NONE."""
    if quad._accepts(normal in (c.GLU_SMOOTH, c.GLU_FLAT, c.GLU_NONE), c.GLU_INVALID_ENUM):
        quad._style = quad._style._replace(normals=normal)


def gluQuadricOrientation(quad: GLUquadric, orientation: int) -> None:
    """Choose whether normals and front faces point to GLU_OUTSIDE or GLU_INSIDE."""
    if quad._accepts(orientation in (c.GLU_OUTSIDE, c.GLU_INSIDE), c.GLU_INVALID_ENUM):
        quad._style = quad._style._replace(inside=orientation == c.GLU_INSIDE)


def gluQuadricTexture(quad: GLUquadric, texture: int) -> None:
    """Choose whether texture coordinates are given."""
    quad._style = quad._style._replace(textured=bool(texture))


def gluCylinder(quad: GLUquadric, base: float, top: float, height: float, slices: int, stacks: int) -> None:
    """Draw an open cylinder or cone along z, with radius `base` at 0 and `top` at `height`."""
    valid = slices >= 2 and stacks >= 1 and min(base, top, height) >= 0 and (height > 0 or base != top)
    if quad._accepts(valid, c.GLU_INVALID_VALUE):
        sizes = float(base), float(top), float(height)
        quad._draw(quadric_meshes.cylinder(quad._style, *sizes, _steps(slices), int(stacks)))


def gluDisk(quad: GLUquadric, inner: float, outer: float, slices: int, loops: int) -> None:
    """Draw a disk or ring in the plane z = 0."""
    gluPartialDisk(quad, inner, outer, slices, loops, 0, 360)


def gluPartialDisk(
    quad: GLUquadric, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float
) -> None:
    """Draw a sector of a disk. Angles are in degrees, clockwise from +y."""
    if quad._accepts(slices >= 2 and loops >= 1 and outer > 0 and 0 <= inner <= outer, c.GLU_INVALID_VALUE):
        sweep = 360 if abs(sweep) > 360 else sweep
        arc = float(start + min(sweep, 0)), float(abs(sweep))
        quad._draw(quadric_meshes.disk(quad._style, float(inner), float(outer), _steps(slices), int(loops), *arc))


def gluSphere(quad: GLUquadric, radius: float, slices: int, stacks: int) -> None:
    """Draw a sphere about the origin, with its poles on the z axis."""
    if quad._accepts(slices >= 2 and stacks >= 1 and radius >= 0, c.GLU_INVALID_VALUE):
        quad._draw(quadric_meshes.sphere(quad._style, float(radius), _steps(slices), _steps(stacks)))


def _steps(count: int) -> int:
    return min(int(count), _MOST_STEPS)
