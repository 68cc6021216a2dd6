"""NURBS against scipy's B-splines and against circles, and their calling conventions."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from softgl.gl import *
from softgl.glu import *
from tests.outlines import KINDS, SAMPLES, area, coverage, sides, triangles_of, windings

LINEAR, CUBIC = [0, 0, 1, 1], [0, 0, 0, 0, 1, 1, 1, 1]
FLAT = np.array([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 0)]], float)
HILL = np.array([[(u / 3, v / 3, 0 < u < 3 and 0 < v < 3) for v in range(4)] for u in range(4)])
BORDER = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], float)
CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
CIRCLE = np.array(
    [(1, 0, 1), (1, 1, 1), (0, 1, 1), (-1, 1, 1), (-1, 0, 1), (-1, -1, 1), (0, -1, 1), (1, -1, 1), (1, 0, 1)]
)
CIRCLE = CIRCLE * np.resize([1, 0.5**0.5], (9, 1))
BY_STEPS = {GLU_SAMPLING_METHOD: GLU_DOMAIN_DISTANCE, GLU_U_STEP: 7, GLU_V_STEP: 5}


class Collector:
    """A NURBS object whose primitives are kept. A vertex is its position, and then its other values."""

    def __init__(self, properties=BY_STEPS, others=()):
        self.nurb, self.errors, self._primitives, self._others = gluNewNurbsRenderer(), [], [], []
        for name, value in {GLU_NURBS_MODE: GLU_NURBS_TESSELLATOR, **properties}.items():
            gluNurbsProperty(self.nurb, name, value)
        gluNurbsCallback(self.nurb, GLU_ERROR, self.errors.append)
        gluNurbsCallback(self.nurb, GLU_NURBS_BEGIN, lambda mode: self._primitives.append((mode, [])))
        gluNurbsCallback(self.nurb, GLU_NURBS_VERTEX, self._add)
        for which in others:
            gluNurbsCallback(self.nurb, which, self._others.extend)

    def _add(self, position):
        self._primitives[-1][1].append([*position, *self._others])
        self._others.clear()

    @property
    def primitives(self):
        return [(mode, np.array(vertices, float)) for mode, vertices in self._primitives]

    @property
    def vertices(self):
        return np.concatenate([vertices for _, vertices in self.primitives])


def surface(nurb, knots=LINEAR, control=FLAT, loops=()):
    gluBeginSurface(nurb)
    gluNurbsSurface(nurb, knots, knots, control, GL_MAP2_VERTEX_3)
    for loop in loops:
        gluBeginTrim(nurb)
        loop(nurb) if callable(loop) else gluPwlCurve(nurb, loop, GLU_MAP1_TRIM_2)
        gluEndTrim(nurb)
    gluEndSurface(nurb)


def random_knots(random, order, count):
    """Uneven, unclamped, and with one repeated."""
    knots = np.sort(random.integers(0, 64, order + count) / 16 + np.arange(order + count))
    return np.sort([*knots[:-1], knots[order]]) if order > 2 else knots


@pytest.mark.parametrize("orders", [(2, 3), (4, 4), (6, 2)])
def test_a_surface_and_its_normals_are_the_b_spline(orders):
    random, out = np.random.default_rng(1), Collector(others=[GLU_NURBS_NORMAL, GLU_NURBS_TEXTURE_COORD])
    (s_knots, t_knots), control = (random_knots(random, order, 8) for order in orders), random.random((8, 8, 3))
    gluBeginSurface(out.nurb)
    gluNurbsSurface(out.nurb, s_knots, t_knots, control, GL_MAP2_VERTEX_3)
    gluNurbsSurface(out.nurb, [-1, -1, 31, 31], [-1, -1, 31, 31], 32 * FLAT[..., :2] - 1, GL_MAP2_TEXTURE_COORD_2)
    gluEndSurface(out.nurb)
    position, (s, t), normal = out.vertices[:, :3], out.vertices[:, 3:5].T, out.vertices[:, 5:]
    across, up = (BSpline(knots, np.eye(8), order - 1) for knots, order in zip((s_knots, t_knots), orders, strict=True))
    at, along_s, along_t = (
        np.einsum("ni,nj,ijk->nk", across(s, i), up(t, j), control) for i, j in np.eye(3, 2, -1, int)
    )
    assert np.abs(position - at).max() < 1e-5
    assert (s.min(), s.max()) == (s_knots[orders[0] - 1], s_knots[8])
    expected, smooth = np.cross(along_s, along_t), ~np.isin(s, s_knots) & ~np.isin(t, t_knots)
    assert np.abs(normal - expected / np.linalg.norm(expected, axis=1, keepdims=True))[smooth].max() < 1e-2


def circle(nurb):
    (
        gluBeginCurve(nurb),
        gluNurbsCurve(nurb, CIRCLE_KNOTS, np.insert(CIRCLE, 2, 0, 1), GL_MAP1_VERTEX_4),
        gluEndCurve(nurb),
    )


@pytest.mark.parametrize("tolerance", [0.01, 0.0005])
def test_a_rational_curve_is_a_circle_to_within_the_parametric_tolerance(tolerance):
    out = Collector({GLU_SAMPLING_METHOD: GLU_OBJECT_PARAMETRIC_ERROR, GLU_PARAMETRIC_TOLERANCE: tolerance})
    circle(out.nurb)
    assert np.linalg.norm(out.vertices, axis=1) == pytest.approx(1)
    sag = 1 - np.linalg.norm(out.vertices[1:] + out.vertices[:-1], axis=1) / 2
    assert tolerance / 20 < sag.max() < tolerance


@pytest.mark.parametrize("loaded", [False, True])
def test_edges_are_no_longer_in_pixels_than_the_sampling_tolerance(new_context, loaded):
    out, turned = Collector({GLU_SAMPLING_TOLERANCE: 20, GLU_AUTO_LOAD_MATRIX: not loaded}), np.eye(4)[[0, 2, 1, 3]]
    if loaded:
        gluLoadSamplingMatrices(out.nurb, turned, np.eye(4), (0, 0, 300, 200))
    else:
        new_context(300, 200), glLoadMatrixd(turned)
    surface(out.nurb, CUBIC, HILL)
    edges = np.diff(sides(triangles_of(out.primitives)), axis=1)[:, 0, [0, 2]] * (150, 100)
    assert 5 < np.hypot(*edges.T).max() <= 20


def test_domain_distance_gives_steps_for_each_unit_of_the_knots():
    out = Collector()
    surface(out.nurb, [1, 1, 3, 3])
    assert [len(np.unique(out.vertices[:, axis])) for axis in (0, 1)] == [15, 11]


@pytest.mark.parametrize("seed", range(12))
def test_trimming_keeps_what_lies_left_of_the_loops_once(seed):
    random, out = np.random.default_rng(seed), Collector(BY_STEPS | {GLU_U_STEP: 8, GLU_V_STEP: 4 + seed})
    loops = [np.vstack([loop, loop[0]]) for loop in KINDS[("stars", "boxes", "on_a_grid")[seed % 3]](random)]
    loops = [1.4 * loop - 0.2 for loop in loops] if seed > 8 else loops  # reaching outside the domain
    surface(out.nurb, [0, 0, 0.5, 1, 1], np.dstack([*np.indices((3, 3)) / 2, np.zeros((3, 3))]), loops)
    assert (coverage(triangles_of(out.primitives)) == (windings(loops, SAMPLES) > 0)).all()
    assert out.errors == [] or seed % 3


def round_hole(nurb):
    gluNurbsCurve(nurb, CIRCLE_KNOTS, CIRCLE @ [[0.3, 0, 0], [0, -0.3, 0], [0.5, 0.5, 1]], GLU_MAP1_TRIM_3)


def test_a_rational_trimming_curve_cuts_a_round_hole_and_leaves_no_crack():
    out = Collector(BY_STEPS | {GLU_U_STEP: 30, GLU_V_STEP: 30})
    surface(out.nurb, loops=[BORDER, round_hole])
    triangles = triangles_of(out.primitives)
    assert area(triangles).sum() == pytest.approx(1 - np.pi * 0.09, abs=1e-3)
    edges = {(*start, *end) for start, end in sides(triangles[..., :2]).tolist()}
    rim = np.array([edge[:2] for edge in edges if (*edge[2:], *edge[:2]) not in edges]) - 0.5
    assert (np.isclose(np.hypot(*rim.T), 0.3, atol=1e-3) | (np.abs(rim).max(axis=1) == 0.5)).all()


def test_outlining_patches_gives_the_border_and_the_trimming_loops():
    out = Collector(BY_STEPS | {GLU_DISPLAY_MODE: GLU_OUTLINE_PATCH})
    surface(out.nurb, loops=[BORDER, BORDER[::-1] / 2 + 0.25])
    lengths = [np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for _, line in out.primitives]
    assert sorted(lengths) == pytest.approx([2, 4]) and {mode for mode, _ in out.primitives} == {GL_LINE_STRIP}


def test_a_drawn_surface_faces_its_normals_and_leaves_the_state_alone(new_context):
    context, nurb = new_context(40, 40), gluNewNurbsRenderer()
    (
        glMatrixMode(GL_PROJECTION),
        gluOrtho2D(0, 1, 0, 1),
        glPolygonMode(GL_FRONT_AND_BACK, GL_POINT),
        glNormal3f(0, 0, -1),
    )
    for switch in GL_CULL_FACE, GL_LIGHTING, GL_LIGHT0, GL_NORMALIZE:
        glEnable(switch)
    glNewList(1, GL_COMPILE), glEnable(GL_AUTO_NORMAL), surface(nurb, loops=[BORDER, round_hole]), glEndList()
    glCallList(1)
    radius = np.hypot(*(np.indices((40, 40)) - 19.5))
    assert (context.color[radius > 12.1, 0] == round(255 * 0.84)).all() and not context.color[radius < 11.5].any()
    assert not glIsEnabled(GL_MAP2_VERTEX_3) and glGetIntegerv(GL_POLYGON_MODE)[0] == GL_POINT
    assert glGetFloatv(GL_CURRENT_NORMAL).tolist() == [0, 0, -1]


def test_a_drawn_curve_takes_its_colours_from_a_second_spline(new_context):
    context, nurb = new_context(10, 1), gluNewNurbsRenderer()
    gluBeginCurve(nurb)
    gluNurbsCurve(nurb, LINEAR, [(-1, 0, 0), (1.2, 0, 0)], GL_MAP1_VERTEX_3)
    gluNurbsCurve(nurb, LINEAR, [(0, 0, 0, 1), (1, 1, 1, 1)], GL_MAP1_COLOR_4)
    gluEndCurve(nurb)
    assert context.color[0, 1:9, 0] == pytest.approx(255 * (np.arange(1, 9) + 0.5) / 11, abs=1)


@pytest.mark.parametrize("culling, drawn", [(False, 2), (True, 1)])
def test_culling_drops_the_pieces_that_are_out_of_sight(ctx, culling, drawn):
    out = Collector({GLU_CULLING: culling})
    gluNurbsCurve(out.nurb, [0, 0, 1, 2, 2], [(0, 0, 0), (2, 0, 0), (3, 0, 0)], GL_MAP1_VERTEX_3)
    assert len(out.primitives) == drawn


def test_the_c_forms_take_counts_and_strides():
    short, full = Collector(), Collector()
    surface(short.nurb, CUBIC, HILL, [BORDER / 2])
    padded = np.float32(np.pad(HILL.swapaxes(0, 1), ((0, 0), (0, 0), (0, 2))))
    gluBeginSurface(full.nurb)
    gluNurbsSurface(full.nurb, 8, [*CUBIC, 9], 8, CUBIC, 5, 20, padded.tobytes(), 4, 4, GL_MAP2_VERTEX_3)
    gluBeginTrim(full.nurb)
    gluPwlCurve(full.nurb, 4, BORDER.repeat(2, axis=0) / 2, 4, GLU_MAP1_TRIM_2)
    gluNurbsCurve(full.nurb, 4, LINEAR, 2, BORDER[3:] / 2, 2, GLU_MAP1_TRIM_2)
    gluEndTrim(full.nurb), gluEndSurface(full.nurb)
    assert short.vertices.tolist() == full.vertices.tolist()


def test_callbacks_with_data_get_the_object_that_was_given():
    out, calls = Collector(), []
    gluNurbsCallbackData(out.nurb, "mine"), gluNurbsCallback(out.nurb, GLU_NURBS_END_DATA, calls.append)
    circle(out.nurb)
    assert calls == ["mine"] * 4


@pytest.mark.parametrize(
    "loops, error",
    [([BORDER[:-1]], GLU_NURBS_ERROR31), ([BORDER[::-1]], GLU_NURBS_ERROR28), ([BORDER * np.nan], GLU_NURBS_ERROR31)],
)
def test_a_bad_loop_is_reported(loops, error):
    out = Collector()
    surface(out.nurb, loops=loops)
    assert (out.errors, out.primitives) == ([error], []) and b"trimming loop" in gluErrorString(error)


def test_bad_knots_leave_the_whole_curve_undrawn():
    out = Collector()
    gluBeginCurve(out.nurb), gluNurbsCurve(out.nurb, LINEAR, FLAT[0], GL_MAP1_VERTEX_3)
    gluNurbsCurve(out.nurb, 4, [1, 1, 1, 1], 3, FLAT, 2, GL_MAP1_NORMAL), gluEndCurve(out.nurb)
    assert (out.errors, out.primitives) == ([GLU_NURBS_ERROR3], [])


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([0, 2, 1, 3], FLAT[0]), "the knots decrease"),
        ((CUBIC, FLAT[0]), "too few knots"),
        ((LINEAR, FLAT), "2 dimensions, not 3"),
        ((8, CUBIC, 3, FLAT[0], 4), "need an array of 12 numbers, not 6"),
    ],
)
def test_arrays_that_do_not_fit_raise(arguments, message):
    with pytest.raises(ValueError, match=message):
        gluNurbsCurve(gluNewNurbsRenderer(), *arguments, GL_MAP1_VERTEX_3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [0, -1, np.nan, np.inf])
def test_any_tolerance_and_any_control_point_give_a_bounded_mesh(ctx, value):
    nurb = gluNewNurbsRenderer()
    gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, value)
    surface(nurb, CUBIC, HILL + value), surface(nurb)
    assert ctx.color[-1, -1, 0] == 255
