"""softgl's tessellator against libGLU's, on seeded outlines."""

import ctypes
from collections import Counter

import numpy as np
import pytest

from conformance.libglu import libraries, real
from softgl import gl, glu
from tests.outlines import KINDS, RULES, SAMPLES, area, coverage, sides, tessellate, triangles_of, windings

pytestmark = pytest.mark.mesa
CLOSE = 1e-5  # libGLU places a crossing by weights that are floats
SOUND = [kind for kind in KINDS if kind != "nearly_on_a_grid"]  # libGLU gets the area of one in twenty of those wrong
DOUBLES = ctypes.POINTER(ctypes.c_double)


def by_libglu(contours, rule, normal=(0, 0, 0), boundary=False, flags=False):
    """As tests.outlines.tessellate. A vertex's data is its place in a list, counted from 1."""
    libraries()[1].gluNewTess.restype = ctypes.c_void_p
    tess, primitives, flag = ctypes.c_void_p(real("gluNewTess")), [], [None]
    points = [None, *(np.array([*point, 0][:3], float) for contour in contours for point in contour)]

    def combine(location, _data, _weights, out):
        out[0] = len(points)
        points.append(location[:3])

    word = ctypes.c_size_t
    callbacks = {
        glu.GLU_TESS_BEGIN: ctypes.CFUNCTYPE(None, ctypes.c_uint)(lambda mode: primitives.append((mode, []))),
        glu.GLU_TESS_VERTEX: ctypes.CFUNCTYPE(None, word)(lambda n: primitives[-1][1].append((*points[n], flag[-1]))),
        glu.GLU_TESS_COMBINE: ctypes.CFUNCTYPE(None, DOUBLES, word, word, ctypes.POINTER(word))(combine),
        glu.GLU_TESS_EDGE_FLAG: ctypes.CFUNCTYPE(None, ctypes.c_ubyte)(flag.append) if flags else None,
    }
    for which, callback in callbacks.items():
        real("gluTessCallback", tess, which, callback)
    real("gluTessProperty", tess, glu.GLU_TESS_WINDING_RULE, float(rule))
    real("gluTessProperty", tess, glu.GLU_TESS_BOUNDARY_ONLY, float(boundary))
    real("gluTessNormal", tess, *map(float, normal))
    real("gluTessBeginPolygon", tess, None)
    numbers = iter(range(1, len(points)))
    for contour in contours:
        real("gluTessBeginContour", tess)
        for _, number in zip(contour, numbers, strict=False):
            real("gluTessVertex", tess, points[number], word(number))
        real("gluTessEndContour", tess)
    real("gluTessEndPolygon", tess)
    real("gluDeleteTess", tess)
    return [(mode, np.array(vertices, float)) for mode, vertices in primitives]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", SOUND)
def test_the_same_area_is_covered_once(kind, rule):
    for seed in range(25):
        # Flags keep libGLU from its short cut for a single contour, which overlaps on spirals.
        contours = KINDS[kind](np.random.default_rng(seed))
        theirs = triangles_of(by_libglu(contours, rule, (0, 0, 1), flags=True))
        ours = triangles_of(tessellate(contours, rule, (0, 0, 1)))
        assert area(ours).sum() == pytest.approx(area(theirs).sum(), abs=CLOSE), seed
        assert (coverage(ours) == coverage(theirs)).all() and coverage(ours).max() <= 1, seed


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", SOUND)
def test_boundaries_go_round_the_same_area(kind, rule):
    for seed in range(10):
        contours = KINDS[kind](np.random.default_rng(seed))
        results = (run(contours, rule, (0, 0, 1), boundary=True, flags=True) for run in (tessellate, by_libglu))
        ours, theirs = (windings([loop for _, loop in primitives], SAMPLES) for primitives in results)
        assert (ours == theirs).all(), seed


@pytest.mark.parametrize("rule", RULES)
def test_the_same_edges_are_flagged(rule):
    def flagged(primitives):
        edges = sides(triangles_of(primitives))
        return edges[edges[:, 0, 3] == 1][..., :2].reshape(-1, 4)

    for seed in range(20):
        contours = KINDS["scribbles"](np.random.default_rng(seed))
        ours, theirs = (flagged(run(contours, rule, flags=True)) for run in (tessellate, by_libglu))
        assert len(ours) == len(theirs), seed
        assert (np.abs(ours[:, None] - theirs).max(axis=2) < CLOSE).any(axis=1).all(), seed


@pytest.mark.parametrize("rule", RULES)
def test_a_polygon_in_space_faces_the_same_way(rule):
    def vector_area(primitives):
        corners = triangles_of(primitives)[..., :3]
        return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).sum(axis=0)

    for seed in range(30):
        random = np.random.default_rng(seed)
        axes = random.normal(size=(2, 3))
        contours = [contour @ axes + 5 for contour in KINDS["scribbles"](random)]
        normal = (seed % 3 - 1) * np.cross(*axes)
        ours, theirs = (vector_area(run(contours, rule, normal, flags=True)) for run in (tessellate, by_libglu))
        assert ours == pytest.approx(theirs, abs=CLOSE), seed


def test_simple_outlines_mostly_get_the_very_same_triangles():
    """So that colours which differ from vertex to vertex are mostly blended alike."""
    found = [Counter(), Counter()]
    for seed in range(50):
        for run, triangles in zip((tessellate, by_libglu), found, strict=True):
            primitives = run(KINDS["stars"](np.random.default_rng(seed)), glu.GLU_TESS_WINDING_ODD)
            triangles.update(frozenset(map(tuple, corners)) for corners in triangles_of(primitives)[..., :2].tolist())
    assert (found[0] & found[1]).total() > 0.9 * found[1].total()


def test_a_convex_outline_is_the_same_fan():
    for contour in np.array([(0, 0), (2, 0), (3, 1), (1, 3), (-1, 1)]), np.array([(0, 0), (0, 1), (1, 1), (1, 0)]):
        (mode, ours), (their_mode, theirs) = (run([contour], RULES[0])[0] for run in (tessellate, by_libglu))
        assert mode == their_mode == gl.GL_TRIANGLE_FAN
        assert ours[:, :3].tolist() == theirs[:, :3].tolist()
