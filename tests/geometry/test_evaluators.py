"""Bézier maps, checked through feedback against their polynomials."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

CURVE = np.array([(4, 4, 0), (20, 60, 0), (60, 12, 0)], np.float32)
PATCH = np.array([[(8, 8, 0), (8, 40, 0)], [(56, 8, 0), (56, 40, 0)]], np.float32)


def curve(t):
    return ((1 - t) ** 2 * CURVE[0] + 2 * t * (1 - t) * CURVE[1] + t**2 * CURVE[2])[:2]


def fed_back(commands):
    glFeedbackBuffer(4096, GL_3D_COLOR_TEXTURE)
    glRenderMode(GL_FEEDBACK)
    commands()
    return [vertex for record in glRenderMode(GL_RENDER) for vertex in record[1:]]


def evaluated(command, *arguments):
    def point():
        with primitive(GL_POINTS):
            command(*arguments)

    return fed_back(point)


@pytest.fixture(autouse=True)
def maps(ctx):
    glMap1f(GL_MAP1_VERTEX_3, 2, 6, CURVE)
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 2, PATCH)
    glEnable(GL_MAP1_VERTEX_3)
    glEnable(GL_MAP2_VERTEX_3)


def test_a_map_is_a_bernstein_polynomial_over_its_domain():
    assert_close(evaluated(glEvalCoord1f, 3)[0].vertex[:2], curve(0.25), 1e-4)
    assert_close(evaluated(glEvalCoord2d, 0.25, 1.5)[0].vertex[:2], (20, 32), 1e-4)


def test_no_vertex_comes_without_a_vertex_map():
    glDisable(GL_MAP1_VERTEX_3)
    assert evaluated(glEvalCoord1f, 3) == []


def test_a_mesh_and_a_grid_point_follow_the_grid():
    glMapGrid1f(8, 2, 6)
    vertices = fed_back(lambda: glEvalMesh1(GL_POINT, 2, 8))
    assert_close([vertex.vertex[:2] for vertex in vertices], [curve(i / 8) for i in range(2, 9)], 1e-4)
    assert_close(evaluated(glEvalPoint1, 3)[0].vertex[:2], curve(3 / 8), 1e-4)


def test_a_filled_mesh_covers_its_patch_once(ctx):
    add_colors()
    glColor4ub(1, 0, 0, 0)
    glMapGrid2f(5, 0, 1, 3, 0, 2)
    glEvalMesh2(GL_FILL, 0, 5, 0, 3)
    assert_only(ctx.color[..., 0], np.ones((32, 48)), 8, 8)


def test_evaluated_values_do_not_become_current():
    glMap1f(GL_MAP1_COLOR_4, 2, 6, [(1, 0, 0, 1), (0, 1, 0, 0)])
    glMap1f(GL_MAP1_TEXTURE_COORD_2, 2, 6, [(0, 8), (4, 0)])
    glEnable(GL_MAP1_COLOR_4)
    glEnable(GL_MAP1_TEXTURE_COORD_2)
    (vertex,) = evaluated(glEvalCoord1f, 3)
    assert_close([vertex.color, vertex.texture], [(0.75, 0.25, 0, 0.75), (1, 6, 0, 1)], 1e-6)
    assert_close(glGetFloatv(GL_CURRENT_COLOR), 1)
    assert_close(glGetFloatv(GL_CURRENT_TEXTURE_COORDS), (0, 0, 0, 1))


def test_an_automatic_normal_is_the_unit_cross_product_of_the_tangents():
    glNormal3f(1, 0, 0)
    for switch in GL_AUTO_NORMAL, GL_LIGHTING, GL_LIGHT0:
        glEnable(switch)
    assert_close(evaluated(glEvalCoord2f, 0.5, 0.5)[0].color[:3], 0.2 * 0.2 + 0.8, 1e-5)


def test_the_c_form_takes_strides_and_the_map_can_be_queried():
    glMap1d(GL_MAP1_NORMAL, -1, 1, 4, 2, [1, 2, 3, 99, 4, 5, 6])
    for query, expected in (GL_COEFF, [1, 2, 3, 4, 5, 6]), (GL_ORDER, [2]), (GL_DOMAIN, [-1, 1]):
        out = np.zeros(len(expected), np.int32)
        glGetMapiv(GL_MAP1_NORMAL, query, out)
        assert out.tolist() == expected


@pytest.mark.parametrize("arguments", [(1, 1, 3, 2), (0, 1, 2, 2), (0, 1, 3, 0), (0, 1, 3, 1000)])
def test_an_empty_domain_a_short_stride_or_a_bad_order_is_refused(arguments):
    with gl_error(GL_INVALID_VALUE):
        glMap1f(GL_MAP1_VERTEX_3, *arguments, np.zeros(3000, np.float32))
