"""The tessellator against winding numbers that are found another way, and its calling conventions."""

import ctypes
from collections import Counter

import numpy as np
import pytest

from softgl._pyopengl.stand_in.modules import contents_of
from softgl.gl import *
from softgl.glu import *
from tests.outlines import *

SQUARE = np.array([(0, 0), (4, 0), (4, 4), (0, 4)])
HOLE = SQUARE / 2 + 1
BOW_TIE = [(0, 0, 0), (4, 4, 4), (4, 0, 4), (0, 1, 0)]


def watched(*names):
    """A tessellator, and the list to which the named callbacks add their names and arguments."""
    tess, calls = gluNewTess(), []
    for name in names:
        gluTessCallback(tess, globals()[f"GLU_TESS_{name}"], lambda *given, name=name: calls.append((name, *given)))
    return tess, calls


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_inside_is_covered_once_and_its_boundary_goes_round_it(kind, rule):
    for seed in range(rule, rule + 40, 5):
        contours = KINDS[kind](np.random.default_rng(seed))
        inside = INSIDE[rule](windings(contours, SAMPLES))
        triangles = triangles_of(tessellate(contours, rule, (0, 0, 1)))
        loops = tessellate(contours, rule, (0, 0, 1), boundary=True)
        assert (coverage(triangles) == inside).all() and (area(triangles) > -1e-15).all(), seed
        assert (windings([loop for _, loop in loops], SAMPLES) == inside).all(), seed
        assert all(mode == GL_LINE_LOOP for mode, _ in loops)


@pytest.mark.parametrize("kind", ["scribbles", "on_a_grid", "boxes"])
def test_triangles_meet_side_to_side_except_where_they_are_flagged(kind):
    for seed in range(10):
        primitives = tessellate(KINDS[kind](np.random.default_rng(seed)), GLU_TESS_WINDING_NONZERO, flags=True)
        flags = {(*start[:2], *end[:2]): start[3] for start, end in sides(triangles_of(primitives)).tolist()}
        assert all(flag == ((*side[2:], *side[:2]) not in flags) for side, flag in flags.items()), seed
        assert [mode for mode, _ in primitives] == [GL_TRIANGLES]


def test_a_concave_outline_is_drawn_through_gl_with_its_notch_empty(new_context):
    context, tess = new_context(32, 24), gluNewTess()
    for which, function in (GLU_BEGIN, glBegin), (GLU_VERTEX, glVertex3dv), (GLU_END, glEnd):
        gluTessCallback(tess, which, function)
    give(tess, [[(-1, 1), (-1, -1), (1, -1), (1, 1), (0, -0.5)]])
    assert context.color[[2, 12, 18], [16, 1, 16], 0].tolist() == [255, 255, 0]


@pytest.mark.parametrize("normal, facing", [((0, 0, 0), -1), ((0, 0, 1), 1), ((0.3, 0.2, -1), -1)])
def test_triangles_face_the_normal_or_else_as_the_outline_does(normal, facing):
    for contours, size in ([SQUARE[::-1]], 16), ([SQUARE[::-1], HOLE], 12):
        assert area(triangles_of(tessellate(contours, normal=normal))).sum() == facing * size


@pytest.mark.parametrize("scale", [1e-150, 1e149])
@pytest.mark.parametrize("axes", [(0, 1, 2), (2, 0, 1), (1, 2, 0)])
def test_any_plane_and_any_scale_will_do(axes, scale):
    contours = [scale * np.column_stack([loop, [1] * 4])[:, axes] for loop in (SQUARE, HOLE)]
    triangles = triangles_of(tessellate(contours))[..., np.argsort(axes)] / scale
    assert area(triangles).sum() == pytest.approx(12)


def test_a_crossing_is_combined_from_the_ends_of_its_edges():
    tess, calls = watched("VERTEX")
    gluTessCallback(tess, GLU_TESS_COMBINE, lambda *given: calls.append(given) or "new")
    give(tess, [BOW_TIE])
    (location, data, weights), *vertices = calls
    assert location.tolist() == pytest.approx([0.8] * 3) and weights.dtype == np.float32
    assert dict(zip(data, weights, strict=True)) == pytest.approx(dict(zip(BOW_TIE, [0.4, 0.1, 0.1, 0.4], strict=True)))
    assert Counter(vertex for _, vertex in vertices) == dict.fromkeys(BOW_TIE, 1) | {"new": 2}


def test_a_crossing_with_no_combine_callback_is_an_error_and_draws_nothing():
    tess, calls = watched("BEGIN", "ERROR")
    give(tess, [BOW_TIE])
    assert calls == [("ERROR", GLU_TESS_NEED_COMBINE_CALLBACK)]
    assert gluErrorString(calls[0][1]) == b"need combine callback"


@pytest.mark.parametrize(
    "contours",
    [
        [[*SQUARE, SQUARE[0]], [*HOLE, HOLE[0]]],
        [SQUARE, np.add(SQUARE, (4, 1))],
        [[(0, 0), (1, 0), (1, 3)], [(0.1, 0.3), (0.6, 0.2), (0.7, 0.9)], [(0.7, 2.1), (0.9, 2), (0.9, 2.2)]],
    ],
    ids=["repeated vertices", "a shared edge", "vertices within a rounding of an edge"],
)
def test_outlines_that_only_touch_need_no_combine_callback(contours):
    tess, calls = watched("BEGIN", "ERROR")
    give(tess, contours)
    assert calls == [("BEGIN", GL_TRIANGLES)]


def test_vertices_that_coincide_are_offered_to_the_combine_callback():
    tess, calls = watched("COMBINE")
    give(tess, [SQUARE, SQUARE + 4])
    [(_, location, data, weights)] = calls
    assert (location.tolist(), data, weights.tolist()) == ([4, 4, 0], [(4, 4, 0)] * 2 + [None] * 2, [0.5, 0.5, 0, 0])


@pytest.mark.parametrize("contours", [[], [[]], [[(1, 1)] * 4], [[(0, 0), (1, 1)]], [[(0, 0), (2, 2), (1, 1), (5, 5)]]])
@pytest.mark.parametrize("boundary", [False, True])
def test_an_outline_with_no_area_gives_nothing(contours, boundary):
    assert tessellate(contours, boundary=boundary) == []


def test_an_outline_of_thousands_of_vertices_keeps_them_all():
    teeth = [(i // 2 % 2, (i + 1) // 2) for i in range(3000)]
    triangles = triangles_of(tessellate([[*teeth, (-1, 1500), (-1, 0)]]))
    assert len(triangles) == 3000 and area(triangles).min() > 0


def test_callbacks_with_data_take_the_place_of_the_plain_ones():
    tess, calls = watched("BEGIN", "BEGIN_DATA", "EDGE_FLAG_DATA", "VERTEX", "END_DATA")
    give(tess, [SQUARE[:3]], "mine")
    assert calls[:2] == [("BEGIN_DATA", GL_TRIANGLES, "mine"), ("EDGE_FLAG_DATA", 1, "mine")]
    assert [call[0] for call in calls[2:]] == ["VERTEX"] * 3 + ["END_DATA"]


def test_the_old_calls_make_a_polygon_with_a_hole():
    tess, calls = watched("VERTEX", "ERROR")
    gluBeginPolygon(tess)
    for loop in SQUARE, HOLE:
        for x, y in loop:
            gluTessVertex(tess, (x, y, 0), (x, y))
        gluNextContour(tess, GLU_INTERIOR)
    gluEndPolygon(tess)
    assert area(np.reshape([point for _, point in calls], (-1, 3, 2))).sum() == 12


def test_missing_calls_are_reported_and_made_good():
    tess, calls = watched("ERROR", "BEGIN")
    for x, y in SQUARE:
        gluTessVertex(tess, (x, y, 0))
    gluTessEndPolygon(tess), gluBeginPolygon(tess), gluDeleteTess(tess)
    missing = [GLU_TESS_MISSING_BEGIN_POLYGON, GLU_TESS_MISSING_BEGIN_CONTOUR, GLU_TESS_MISSING_END_CONTOUR]
    assert [value for _, value in calls] == [*missing, GL_TRIANGLE_FAN, missing[2], GLU_TESS_MISSING_END_POLYGON]


def test_a_coordinate_that_is_too_large_is_clamped_and_one_that_is_no_number_is_dropped():
    tess, calls = watched("ERROR", "BEGIN")
    give(tess, [[(0, 0), (np.inf, 0), (np.nan, 1), (0, 1e150)]])
    assert calls == [("ERROR", GLU_TESS_COORD_TOO_LARGE)] * 2 + [("BEGIN", GL_TRIANGLES)]


def test_properties_are_checked_and_read_back():
    (tess, calls), out = watched("ERROR"), ctypes.c_double()
    gluTessProperty(tess, GLU_TESS_TOLERANCE, 0.25), gluGetTessProperty(tess, GLU_TESS_TOLERANCE, out)
    gluTessProperty(tess, GLU_TESS_TOLERANCE, 2), gluTessProperty(tess, GLU_TESS_WINDING_RULE, 1)
    gluTessProperty(tess, GLU_CULLING, 1)
    assert (out.value, gluGetTessProperty(tess, GLU_TESS_WINDING_RULE)) == (0.25, GLU_TESS_WINDING_ODD)
    assert [code for _, code in calls] == [GLU_INVALID_VALUE, GLU_INVALID_VALUE, GLU_INVALID_ENUM]


def test_arguments_that_c_could_not_take_raise():
    with pytest.raises(ValueError, match="3 numbers, not 2"):
        gluTessVertex(gluNewTess(), (1, 2))
    with pytest.raises(ValueError, match="not one of this object's callbacks"):
        gluTessCallback(gluNewTess(), GLU_NURBS_BEGIN, print)
    with pytest.raises(TypeError, match="a function or None"):
        gluTessCallback(gluNewTess(), GLU_TESS_BEGIN, 5)


def test_a_tessellator_can_be_used_again_after_a_callback_raises():
    tess, calls = watched("ERROR", "BEGIN")
    gluTessCallback(tess, GLU_TESS_COMBINE, lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        give(tess, [BOW_TIE])
    give(tess, [SQUARE])
    assert calls == [("BEGIN", GL_TRIANGLE_FAN)]


def test_the_stand_in_goes_on_after_a_callback_raises_and_has_pyopengls_error(capsys):
    stand_in, calls = contents_of("OpenGL.GLU"), []
    tess = stand_in["gluNewTess"]()
    stand_in["gluTessCallback"](tess, GLU_TESS_COMBINE, lambda location, data, weights: data[3][0])
    stand_in["gluTessCallback"](tess, GLU_TESS_VERTEX, calls.append)
    give(tess, [SQUARE, SQUARE + 4])
    assert len(calls) == 12 and "TypeError" in capsys.readouterr().err
    with pytest.raises(stand_in["GLUError"], match="the knots decrease"):
        stand_in["gluNurbsCurve"](gluNewNurbsRenderer(), [1, 1, 0, 0], np.eye(2, 3), GL_MAP1_VERTEX_3)
