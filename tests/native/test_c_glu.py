from ctypes import CFUNCTYPE, POINTER, c_double, c_float, c_int, c_size_t, c_void_p

import pytest

from softgl import glu
from softgl._hosting.libraries import headers
from softgl.gl import *


def call(name, *arguments):
    _, result, parameters = headers.PROTOTYPES[name]
    types = [c_void_p if kind.endswith("*") or kind == "address" else headers.c_type(kind) for kind in parameters]
    return CFUNCTYPE(headers.c_type(result), *types)(headers.address_of(name))(*arguments)


def array(kind, *values):
    return (kind * len(values))(*values)


def test_every_function_of_glu_has_a_c_form():
    assert {name for name in glu.__all__ if name.startswith("glu")} <= set(headers.PROTOTYPES)
    assert all(callable(headers.implementation(name)) for name in headers.PROTOTYPES)


def test_projection_writes_through_its_pointers():
    identity, places = array(c_double, *(i % 5 == 0 for i in range(16))), [array(c_double, 0) for _ in range(3)]
    assert call("gluProject", 0.5, -1, 0, identity, identity, array(c_int, 0, 0, 40, 20), *places)
    assert [place[0] for place in places] == [30, 0, 0.5]
    assert not call("gluUnProject", 0, 0, 0, (c_double * 16)(), identity, array(c_int, 0, 0, 40, 20), *places)


def test_a_bow_tie_is_tessellated_through_c_callbacks(ctx):
    corners = [array(c_double, x, y, 0) for x, y in ((-1, -1), (1, 1), (1, -1), (-1, 1))]
    crossing, seen = array(c_double, 9, 9, 9), []

    @CFUNCTYPE(None, POINTER(c_double), c_void_p, POINTER(c_float), POINTER(POINTER(c_double)), c_size_t)
    def combine(location, vertices, weights, result, data):
        crossing[:], result[0] = location[:3], crossing
        seen.append((weights[:4], data))

    tess = call("gluNewTess")
    for which, name in (glu.GLU_BEGIN, "glBegin"), (glu.GLU_VERTEX, "glVertex3dv"), (glu.GLU_END, "glEnd"):
        call("gluTessCallback", tess, which, headers.address_of(name))
    call("gluTessCallback", tess, glu.GLU_TESS_COMBINE_DATA, combine)
    call("gluTessBeginPolygon", tess, 77)
    call("gluTessBeginContour", tess)
    for corner in corners:
        call("gluTessVertex", tess, corner, corner)
    call("gluEndPolygon", tess)
    call("gluDeleteTess", tess)
    assert seen == [([0.25] * 4, 77)]
    assert (ctx.color[..., 0] > 0).mean() == pytest.approx(0.5, abs=0.02)
    assert (ctx.color[32, 2, 0], ctx.color[2, 32, 0]) == (255, 0)


def test_a_trimmed_surface_is_read_from_pointers(ctx):
    nurb, knots = call("gluNewNurbsRenderer"), array(c_float, 0, 0, 1, 1)
    square = array(c_float, -1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0)
    call("gluBeginSurface", nurb)
    call("gluNurbsSurface", nurb, 4, knots, 4, knots, 6, 3, square, 2, 2, GL_MAP2_VERTEX_3)
    call("gluBeginTrim", nurb)
    call("gluPwlCurve", nurb, 5, array(c_float, 0, 0, 0.5, 0, 0.5, 1, 0, 1, 0, 0), 2, glu.GLU_MAP1_TRIM_2)
    call("gluEndTrim", nurb)
    call("gluEndSurface", nurb)
    assert ctx.color[:, :32].min() == 255 and ctx.color[:, 32:].max() == 0
