"""The cube, the other regular solids, the rhombic dodecahedron and the Sierpinski sponge, placed as in freeglut."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import combinations, product

import numpy as np

from softgl import gl
from softgl.glu.mesh import POSITION, Floats, Mesh, vertices

__all__ = [
    *("glutSolidCube", "glutSolidTetrahedron", "glutSolidOctahedron", "glutSolidDodecahedron", "glutSolidIcosahedron"),
    *("glutWireCube", "glutWireTetrahedron", "glutWireOctahedron", "glutWireDodecahedron", "glutWireIcosahedron"),
    *("glutSolidRhombicDodecahedron", "glutSolidSierpinskiSponge"),
    *("glutWireRhombicDodecahedron", "glutWireSierpinskiSponge"),
]

_Point = tuple[float, ...]
_GOLDEN = (1 + 5**0.5) / 2


def _mirrored(*points: _Point) -> list[_Point]:
    """The points with every choice of signs."""
    return sorted({mirror for point in points for mirror in product(*({value, -value} for value in point))})


def _ring(x: float, count: int, turn: float = 0) -> list[_Point]:
    """Points of the unit sphere, evenly spaced round the x axis."""
    angles, radius = 2 * np.pi * (np.arange(count) / count + turn), (1 - x * x) ** 0.5
    return [(x, radius * np.cos(angle), radius * np.sin(angle)) for angle in angles]


_CORNERS = {
    "Cube": _mirrored((0.5, 0.5, 0.5)),
    "Tetrahedron": [(1, 0, 0), *_ring(-1 / 3, 3)],
    "Octahedron": _mirrored((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "Dodecahedron": _mirrored(
        (1, 1, 1), (0, _GOLDEN, _GOLDEN - 1), (_GOLDEN - 1, 0, _GOLDEN), (_GOLDEN, _GOLDEN - 1, 0)
    ),
    "Icosahedron": [(1, 0, 0), *_ring(5**-0.5, 5), *_ring(-(5**-0.5), 5, turn=0.5), (-1, 0, 0)],
    "RhombicDodecahedron": _mirrored((0, 0, 1), (0.5**0.5, 0.5**0.5, 0), (0.5**0.5, 0, 0.5), (0, 0.5**0.5, 0.5)),
}
# Cubes are often drawn blended, or lit from near by, so the order and the diagonals of their faces show.
_CUBE_FACES = [(7, 3, 1, 5), (7, 5, 4, 6), (7, 6, 2, 3), (3, 2, 0, 1), (0, 4, 5, 1), (4, 0, 2, 6)]


def glutSolidCube(size: float) -> None:
    """Draw a cube about the origin, with edges of this length."""
    _polyhedron("Cube", True, float(size)).draw()


def glutWireCube(size: float) -> None:
    """Draw the edges of a cube about the origin."""
    _polyhedron("Cube", False, float(size)).draw()


def glutSolidSierpinskiSponge(num_levels: int, offset: Sequence[float], scale: float) -> None:
    """Draw a tetrahedron that is replaced, so many times over, by four of half the size."""
    _sponge(True, int(num_levels), float(scale), *map(float, offset)).draw()


def glutWireSierpinskiSponge(num_levels: int, offset: Sequence[float], scale: float) -> None:
    """Draw the edges of a Sierpinski sponge."""
    _sponge(False, int(num_levels), float(scale), *map(float, offset)).draw()


def _solid_and_wire(name: str) -> list[Callable[[], None]]:
    def command(style: str) -> Callable[[], None]:
        def draw() -> None:
            _polyhedron(name, style == "Solid", 1.0).draw()

        draw.__name__ = draw.__qualname__ = f"glut{style}{name}"
        draw.__doc__ = f"Draw a {style.lower()} {name} about the origin."
        return draw

    return [command("Solid"), command("Wire")]


glutSolidTetrahedron, glutWireTetrahedron = _solid_and_wire("Tetrahedron")
glutSolidOctahedron, glutWireOctahedron = _solid_and_wire("Octahedron")
glutSolidDodecahedron, glutWireDodecahedron = _solid_and_wire("Dodecahedron")
glutSolidIcosahedron, glutWireIcosahedron = _solid_and_wire("Icosahedron")
glutSolidRhombicDodecahedron, glutWireRhombicDodecahedron = _solid_and_wire("RhombicDodecahedron")


@lru_cache(maxsize=256)
def _polyhedron(name: str, solid: bool, scale: float) -> Mesh:
    return _mesh(_faces(name), solid, scale, np.zeros((1, 3)))


@lru_cache(maxsize=8)
def _sponge(solid: bool, levels: int, scale: float, *offset: float) -> Mesh:
    centres = np.array([offset])
    for _ in range(levels):
        scale /= 2
        centres = (centres[:, None] + scale * np.array(_CORNERS["Tetrahedron"])).reshape(-1, 3)
    return _mesh(_faces("Tetrahedron"), solid, scale, centres)


def _mesh(faces: Floats, solid: bool, scale: float, centres: Floats) -> Mesh:
    copies = np.repeat(faces[None], len(centres), axis=0)
    copies[..., POSITION] = faces[..., POSITION] * scale + centres[:, None, None]
    return Mesh([(gl.GL_TRIANGLE_FAN if solid else gl.GL_LINE_LOOP, np.concatenate(copies))])


@cache
def _faces(name: str) -> Floats:
    """The vertices [face, corner] of a solid, anticlockwise from outside."""
    corners = np.array(_CORNERS[name], float)
    points = corners[np.array(_CUBE_FACES if name == "Cube" else _hull(corners))]
    normals = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
    normals /= np.sqrt((normals**2).sum(axis=1, keepdims=True))
    return vertices(list(np.moveaxis(points, 2, 0)), list(normals.T[..., None]))


def _hull(corners: Floats) -> list[list[int]]:
    """Find the faces: the planes through three corners that have no corner outside them."""
    faces = {}
    for a, b, c in combinations(corners, 3):
        normal = np.cross(b - a, c - a)
        normal *= np.sign((normal * a).sum())
        heights = ((corners - a) * normal).sum(axis=1)
        if normal.any() and heights.max() < 1e-9:
            face = np.flatnonzero(heights > -1e-9)
            spokes = corners[face] - corners[face].mean(axis=0)
            angles = np.arctan2((np.cross(spokes[0], spokes) * normal).sum(axis=1), (spokes[0] * spokes).sum(axis=1))
            faces[tuple(face)] = face[np.argsort(angles.round(6) % (2 * np.pi))].tolist()
    return list(faces.values())
