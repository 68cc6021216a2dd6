"""Which pixels points, lines and polygons cover, and with what values."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import Delaunay

from softgl.gl import *
from tests.drawing import *

SQUARE = [(4, 4), (12, 4), (12, 12), (4, 12)]


@pytest.fixture
def coverage(ctx):
    """A function that returns how many times each pixel has been drawn."""
    add_colors()
    glColor4ub(1, 0, 0, 0)
    return lambda: ctx.color[..., 0]


@settings(max_examples=60)
@given(st.integers(0, 2**16), st.integers(1, 300), st.sampled_from([1, 2, 16, 10**6]), st.sampled_from([0, 40]))
def test_a_random_triangulation_covers_each_pixel_once(coverage, seed, count, grid, overhang):
    # Coarse grids put vertices and edges exactly on pixel centres. An overhang makes the clipper cut shared edges.
    generator, low, high = np.random.default_rng(seed), -overhang, 64 + overhang
    inner = np.round(generator.uniform(low + 1, high - 1, (count, 2)) * grid) / grid
    points = np.vstack([inner, [(x, y) for x in (low, high) for y in (low, high)]])
    triangles = generator.permuted(Delaunay(points).simplices, axis=1)
    glClear(GL_COLOR_BUFFER_BIT)
    shape(GL_TRIANGLES, points[triangles.ravel()])
    assert_close(coverage(), 1)


def test_spokes_through_pixel_centers_are_drawn_once(coverage):
    rim = [(0, 0), (8.5, 0), (17, 0), (17, 8.5), (17, 17), (8.5, 17), (0, 17), (0, 8.5), (0, 0)]
    shape(GL_TRIANGLE_FAN, [(8.5, 8.5), *rim])
    assert_only(coverage(), np.ones((17, 17)))


@pytest.mark.parametrize(
    ("mode", "order"),
    [
        (GL_TRIANGLES, [0, 1, 2, 0, 2, 3, 1, 2]),
        (GL_TRIANGLE_STRIP, [0, 1, 3, 2]),
        (GL_TRIANGLE_FAN, [0, 1, 2, 3]),
        (GL_QUADS, [0, 1, 2, 3, 0, 1, 2]),
        (GL_QUAD_STRIP, [0, 1, 3, 2, 0]),
        (GL_POLYGON, [0, 1, 2, 3]),
    ],
)
def test_each_polygon_mode_keeps_its_winding_and_drops_spare_vertices(coverage, mode, order):
    glEnable(GL_CULL_FACE)
    shape(mode, [SQUARE[i] for i in order])
    glFrontFace(GL_CW)
    shape(mode, [SQUARE[i] for i in order])
    assert_only(coverage(), np.ones((8, 8)), 4, 4)


def test_an_edge_is_placed_to_eight_bits_of_a_pixel(coverage):
    assert glGetIntegerv(GL_SUBPIXEL_BITS) >= 8
    glRectf(2.5 - 1 / 256, 0, 4.5 + 1 / 256, 1)
    glRectf(2.5 + 1 / 256, 1, 4.5 - 1 / 256, 2)
    assert_only(coverage(), [[1, 1, 1], [0, 1, 0]], x=2)


@pytest.mark.parametrize("outline", [GL_LINE_LOOP, GL_QUADS])
def test_an_outline_has_each_corner_once(coverage, outline):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    shape(outline, np.add(SQUARE, 0.5))
    assert_only(coverage(), np.pad(np.zeros((7, 7)), 1, constant_values=1), 4, 4)


@pytest.mark.parametrize(("start", "end", "first"), [(2.5, 7.5, 2), (7.5, 2.5, 3)])
def test_a_line_leaves_out_its_last_pixel(coverage, start, end, first):
    shape(GL_LINES, [(start, 3.5), (end, 3.5)])
    assert_only(coverage(), np.ones((1, 5)), first, 3)


def test_a_wide_line_is_a_column_of_pixels_at_each_step(coverage):
    glLineWidth(3)
    shape(GL_LINES, [(2.5, 5.5), (12.5, 9.5)])
    assert_only(coverage().sum(0)[None], np.full((1, 10), 3), x=2)


@pytest.mark.parametrize(("mode", "expected"), [(GL_LINE_STRIP, "1100111111"), (GL_LINES, "1100111001")])
def test_the_stipple_runs_on_along_a_strip_and_restarts_for_each_separate_line(coverage, mode, expected):
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(2, 0b11101)
    shape(mode, [(x + 0.5, 0.5) for x in ([0, 5, 10] if mode == GL_LINE_STRIP else [0, 5, 5, 10])])
    assert_only(coverage(), [[int(bit) for bit in expected]])


@pytest.mark.parametrize(("size", "side", "corner"), [(1, 1, 8), (2, 2, 8), (3, 3, 7), (3.6, 4, 7), (0.2, 1, 8)])
def test_a_point_is_a_square_of_its_rounded_size(coverage, size, side, corner):
    glPointSize(size)
    shape(GL_POINTS, [(8.7, 8.7)])
    assert_only(coverage(), np.ones((side, side)), corner, corner)


def test_a_wide_point_is_dropped_when_its_center_is_outside(coverage):
    glPointSize(9)
    shape(GL_POINTS, [(-0.5, 8)])
    assert not coverage().any()


@pytest.mark.parametrize(
    ("smooth", "mode", "points", "area"),
    [
        (GL_POINT_SMOOTH, GL_POINTS, [(20.3, 20.6)], np.pi * 16),
        (GL_LINE_SMOOTH, GL_LINES, [(10.2, 10.1), (40.2, 50.1)], 50 * 3),
        (GL_POLYGON_SMOOTH, GL_TRIANGLES, [(10.2, 10.1), (40.2, 10.1), (22, 30.1)], 300),
    ],
)
def test_antialiased_coverage_adds_up_to_the_area(ctx, smooth, mode, points, area):
    glPointSize(8)
    glLineWidth(3)
    glEnable(smooth)
    shape(mode, points)
    alpha = ctx.color[..., 3] / 255
    assert alpha.sum() == pytest.approx(area, rel=0.03)
    assert np.count_nonzero((alpha > 0) & (alpha < 1)) > 10


def test_the_polygon_stipple_is_anchored_to_the_window(coverage):
    glPolygonStipple(noise(128))
    glEnable(GL_POLYGON_STIPPLE)
    glRecti(5, 3, 64, 64)
    assert_only(coverage(), np.tile(np.unpackbits(noise(128)).reshape(32, 32), (2, 2))[3:, 5:], 5, 3)


def test_an_edge_flag_hides_the_edge_that_starts_at_its_vertex(coverage):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    with primitive(GL_POLYGON):
        for i, corner in enumerate(np.add(SQUARE, 0.5)):
            glEdgeFlag(i == 0)
            glVertex2fv(corner)
    assert_only(coverage(), np.ones((1, 8)), 4, 4)


@pytest.mark.parametrize("clipped", [False, True])
@pytest.mark.parametrize(
    ("mode", "count", "provoking"), [(GL_TRIANGLES, 3, 2), (GL_QUADS, 4, 3), (GL_POLYGON, 4, 0), (GL_LINES, 2, 1)]
)
def test_flat_shading_takes_the_provoking_vertex(ctx, mode, count, provoking, clipped):
    glShadeModel(GL_FLAT)
    with primitive(mode):
        for i, (x, y) in enumerate(SQUARE[:count]):
            glColor3ub(10 + i, 0, 0)
            glVertex3f(x, y + 0.5, 3 * (clipped and i == provoking))
    assert set(ctx.color[..., 0].ravel()) == {0, 10 + provoking}


def test_colors_are_interpolated_in_perspective_and_depth_is_not(ctx):
    glEnable(GL_DEPTH_TEST)
    with primitive(GL_QUADS):
        for right, top in (0, 0), (1, 0), (1, 1), (0, 1):
            w = 1 + 3 * right
            glColor3f(right, 0, 0)
            glVertex4f(64 * right * w, 64 * top * w, -right * w, w)
    t = (np.arange(64) + 0.5) / 64
    assert_close(ctx.color[..., 0], 255 * (t / 4) / (1 - t + t / 4), 0.51)
    assert_close(ctx.depth, 0.5 + t / 2, 1e-6)


def test_polygon_offset_grows_with_the_slope(ctx):
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_POLYGON_OFFSET_FILL)
    glPolygonOffset(2, 0)
    shape(GL_QUADS, [(0, 0, 1), (64, 0, 0), (64, 64, 0), (0, 64, 1)])
    assert_close(ctx.depth, (np.arange(64) + 0.5 + 2) / 128, 1e-6)


def test_a_user_plane_stays_where_it_was_put_in_eye_space(coverage):
    glTranslatef(10, 0, 0)
    glClipPlane(GL_CLIP_PLANE5, (-1, 0, 0, 2))
    glLoadIdentity()
    glEnable(GL_CLIP_PLANE5)
    glRecti(0, 0, 64, 4)
    assert_only(coverage(), np.ones((4, 12)))


def test_polygons_are_clipped_to_the_viewport(coverage):
    glViewport(8, 4, 16, 32)
    glRecti(-100, -100, 200, 200)
    assert_only(coverage(), np.ones((32, 16)), 8, 4)


def test_lines_keep_to_the_scissor_box_after_a_draw_that_had_none(new_context):
    def lines(scissored):
        context = new_context(60, 50)
        glBegin(GL_POINTS), glVertex2f(0, 0), glEnd()
        glScissor(10, 12, 30, 20), (glEnable if scissored else glDisable)(GL_SCISSOR_TEST)
        glBegin(GL_LINES)
        for end in np.random.default_rng(1).uniform(-1, 1, (40, 2)):
            glVertex2f(*end)
        glEnd()
        return context.color[..., 0].copy()

    assert (lines(True) == np.pad(lines(False)[12:32, 10:40], ((12, 18), (10, 20)))).all()
