"""Seeded outlines in the unit square, and measures of what a tessellator makes of them."""

import numpy as np

from softgl.gl import GL_QUAD_STRIP, GL_TRIANGLE_FAN, GL_TRIANGLE_STRIP, GL_TRIANGLES
from softgl.glu import *

SAMPLES = np.random.default_rng(1000).random((600, 2))
INSIDE = {
    GLU_TESS_WINDING_ODD: lambda winding: winding % 2 == 1,
    GLU_TESS_WINDING_NONZERO: lambda winding: winding != 0,
    GLU_TESS_WINDING_POSITIVE: lambda winding: winding > 0,
    GLU_TESS_WINDING_NEGATIVE: lambda winding: winding < 0,
    GLU_TESS_WINDING_ABS_GEQ_TWO: lambda winding: abs(winding) >= 2,
}
RULES = list(INSIDE)


def ring(angles, radii):
    return 0.5 + np.transpose(radii * np.array([np.cos(angles), np.sin(angles)]))


def scribbles(random):
    return [random.random((random.integers(3, 12), 2)) for _ in range(random.integers(1, 4))]


def on_a_grid(random):
    """Shared vertices, upright and overlapping edges, vertices on edges, and many edges through one point."""
    return [(4 * contour).round() / 4 for contour in scribbles(random)]


def nearly_on_a_grid(random):
    """The same, missed by a rounding."""
    return [
        (5 * contour).round() * 0.1 + (5 * contour[:, ::-1]).round() * (0.1, -0.1) + (0, 0.5)
        for contour in scribbles(random)
    ]


def boxes(random):
    corners = random.integers(0, 9, (6, 2, 2)) / 8
    return [
        np.array([(left, low), (right, low), (right, high), (left, high)]) for (left, low), (right, high) in corners
    ]


def stars(random):
    """Simple, with a hole at times."""
    count = random.integers(5, 30)
    outer = ring((np.arange(count) + random.random(count) / 2) * 2 * np.pi / count, random.uniform(0.2, 0.5, count))
    return [outer, ring(-np.arange(5) * 1.2, 0.08)][: random.integers(1, 3)]


def spirals(random):
    """Every triangle from the first vertex turns the same way, at times for more than a full turn."""
    count = random.integers(3, 14)
    return [ring(np.arange(count) * random.uniform(-1.3, 1.3), np.append(0, random.uniform(0.2, 0.5, count - 1)))]


KINDS = {kind.__name__: kind for kind in (scribbles, on_a_grid, nearly_on_a_grid, boxes, stars, spirals)}


def give(tess, contours, data=None):
    """Each vertex is its own data."""
    gluTessBeginPolygon(tess, data)
    for contour in contours:
        gluTessBeginContour(tess)
        for point in contour:
            gluTessVertex(tess, [*point, 0][:3], (*point, 0)[:3])
        gluTessEndContour(tess)
    gluTessEndPolygon(tess)


def tessellate(contours, rule=GLU_TESS_WINDING_ODD, normal=(0, 0, 0), boundary=False, flags=False):
    """Primitives, as their modes and arrays [vertex, (x, y, z, edge flag)]."""
    tess, primitives, flag = gluNewTess(), [], [None]
    gluTessCallback(tess, GLU_TESS_BEGIN, lambda mode: primitives.append((mode, [])))
    gluTessCallback(tess, GLU_TESS_VERTEX, lambda point: primitives[-1][1].append((*point, flag[-1])))
    gluTessCallback(tess, GLU_TESS_COMBINE, lambda location, data, weights: location)
    gluTessCallback(tess, GLU_TESS_EDGE_FLAG, flag.append if flags else None)
    gluTessProperty(tess, GLU_TESS_WINDING_RULE, rule)
    gluTessProperty(tess, GLU_TESS_BOUNDARY_ONLY, boundary)
    gluTessNormal(tess, *normal)
    give(tess, contours)
    return [(mode, np.array(vertices, float)) for mode, vertices in primitives]


def triangles_of(primitives):
    """[triangle, corner, field], each wound as GL takes it."""
    found = []
    for mode, vertices in primitives:
        first = np.arange(len(vertices) - 2)[:, None]
        if mode == GL_TRIANGLES:
            found += list(vertices[first[::3] + np.arange(3)])
        elif mode == GL_TRIANGLE_FAN:
            found += list(vertices[(first + np.arange(3)) * (0, 1, 1)])
        else:
            assert mode in (GL_TRIANGLE_STRIP, GL_QUAD_STRIP)
            found += list(vertices[first + np.where(first % 2, (1, 0, 2), (0, 1, 2))])
    return np.array(found) if found else np.zeros((0, 3, 4))


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def area(triangles):
    return cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def sides(triangles):
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2, triangles.shape[-1])


def windings(loops, points):
    """By the angle that each loop sweeps out, as seen from each point."""
    total = np.zeros(len(points))
    for loop in loops:
        spokes = np.asarray(loop)[:, None, :2] - points
        following = np.roll(spokes, -1, axis=0)
        total += np.arctan2(cross(spokes, following), (spokes * following).sum(axis=-1)).sum(axis=0)
    return (total / (2 * np.pi)).round().astype(int)


def coverage(triangles, points=SAMPLES):
    """How many counterclockwise triangles hold each point."""
    spokes = triangles[:, :, None, :2] - points
    return (cross(spokes, np.roll(spokes, -1, axis=1)) > 0).all(axis=1).sum(axis=0)
