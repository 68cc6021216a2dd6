"""GLU's and GLUT's shapes against their geometry, and text against freeglut's measurements."""

from math import pi, sqrt

import numpy as np
import pytest

from softgl.gl import *
from softgl.glu import *
from softgl.glut import *

REACH = 4


def primitives(draw):
    """What a call draws, in object coordinates."""
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(-REACH, REACH, -REACH, REACH, REACH, -REACH)
    glMatrixMode(GL_MODELVIEW)
    glFeedbackBuffer(200_000, GL_3D)
    glRenderMode(GL_FEEDBACK)
    draw()
    return [(np.array([v.vertex for v in found[1:]]) / (32, 32, 0.5) - 1) * REACH for found in glRenderMode(GL_RENDER)]


def volume(polygons):
    """Positive if the surface is closed and its front faces are outside."""
    return sum(np.linalg.det(p[[0, i, i + 1]]) for p in polygons for i in range(1, len(p) - 1)) / 6


def ink(ctx):
    ys, xs = np.nonzero(ctx.color[..., 0])
    return xs.min(), ys.min(), xs.max(), ys.max()


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda: glutSolidCube(2), 8),
        (glutSolidTetrahedron, 8 / 9 / sqrt(3)),
        (glutSolidOctahedron, 4 / 3),
        (glutSolidDodecahedron, 10 + 2 * sqrt(5)),
        (glutSolidIcosahedron, 2 / 3 * sqrt(10 + 2 * sqrt(5))),
        (glutSolidRhombicDodecahedron, 2),
        (lambda: glutSolidSierpinskiSponge(2, (0, 0, 0), 1), 8 / 9 / sqrt(3) / 4),
        (lambda: glutSolidSphere(2, 4, 2), 32 / 3),
        (lambda: glutSolidCone(1, 3, 4, 2), 2),
        (lambda: glutSolidCylinder(1, 3, 4, 2), 6),
        (lambda: glutSolidTorus(1, 2, 4, 4), 16),
        (lambda: gluSphere(gluNewQuadric(), 2, 4, 2), 32 / 3),
        (lambda: gluCylinder(gluNewQuadric(), 1, 0, 3, 4, 2), 2),
    ],
)
def test_solids_enclose_their_volume_and_face_outwards(ctx, draw, expected):
    assert volume(primitives(draw)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("draw", "lines"),
    [
        (lambda: glutWireCube(1), 6 * 4),
        (glutWireDodecahedron, 12 * 5),
        (lambda: glutWireSphere(1, 5, 3), 2 * 5 + 5 * 3),
        (lambda: glutWireCone(1, 1, 5, 3), 3 * 5 + 5),
        (lambda: glutWireCylinder(1, 1, 5, 3), 4 * 5 + 5),
        (lambda: glutWireTorus(0.5, 1, 5, 3), 2 * 5 * 3),
        (lambda: glutWireSphere(1, 0, 0), 0),
    ],
)
def test_wire_shapes_are_their_lines(ctx, draw, lines):
    assert [len(primitive) for primitive in primitives(draw)] == [2] * lines


@pytest.mark.parametrize("teapot", [glutSolidTeapot, glutWireTeapot])
def test_the_teapot_has_newells_size(ctx, teapot):
    points = np.concatenate(primitives(lambda: teapot(2)))
    np.testing.assert_allclose(
        [points.min(axis=0), points.max(axis=0)], [(-3, -1.575, -2), (3.43, 1.575, 2)], atol=0.01
    )


@pytest.mark.parametrize("sphere", [glutSolidSphere, lambda *args: gluSphere(gluNewQuadric(), *args)])
def test_a_sphere_is_lit_by_its_normals_and_works_in_a_list(ctx, sphere):
    glNewList(1, GL_COMPILE)
    sphere(1, 60, 60)
    glEndList()
    for switch in (GL_LIGHTING, GL_LIGHT0, GL_CULL_FACE):
        glEnable(switch)
    glCallList(1)
    x = (np.arange(8, 56) + 0.5) / 32 - 1
    np.testing.assert_allclose(ctx.color[32, 8:56, 0], 255 * (0.04 + 0.8 * np.sqrt(1 - x * x)), atol=2)


def test_shapes_neither_use_nor_disturb_the_programs_arrays(ctx):
    glEnableClientState(GL_COLOR_ARRAY)
    glColorPointer(3, GL_FLOAT, 0, np.zeros(3, "f"))
    glClientActiveTexture(GL_TEXTURE1)
    glEnableClientState(GL_TEXTURE_COORD_ARRAY)
    glTexCoordPointer(2, GL_FLOAT, 0, np.zeros(2, "f"))
    glBindBuffer(GL_ARRAY_BUFFER, 3)
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 4)
    glutSolidCube(1)
    assert ink(ctx) == (16, 16, 47, 47)
    names = GL_COLOR_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_VERTEX_ARRAY, GL_ARRAY_BUFFER_BINDING
    assert [glGetIntegerv(name) for name in (*names, GL_ELEMENT_ARRAY_BUFFER_BINDING)] == [1, 1, 0, 3, 4]


def test_a_partial_disk_runs_clockwise_from_y(ctx):
    gluPartialDisk(gluNewQuadric(), 0, 1, 32, 1, 0, 90)
    assert ink(ctx) == (32, 32, 63, 63)
    assert ctx.color[..., 0].mean() / 255 == pytest.approx(pi / 16, rel=0.02)


def test_a_bad_quadric_argument_goes_to_the_callback(ctx):
    errors, quadric = [], gluNewQuadric()
    gluQuadricNormals(quadric, GL_SMOOTH)  # A common slip, which GLU ignores.
    gluQuadricCallback(quadric, GLU_ERROR, errors.append)
    assert primitives(lambda: gluSphere(quadric, -1, 8, 8)) == []
    assert errors == [GLU_INVALID_VALUE]


@pytest.mark.parametrize(
    ("font", "length", "height", "capital"),
    [(GLUT_BITMAP_8_BY_13, 40, 14, 9), (GLUT_BITMAP_9_BY_15, 45, 16, 10), (GLUT_BITMAP_HELVETICA_18, 42, 23, 14)],
)
def test_bitmap_text_has_gluts_metrics(ctx, font, length, height, capital):
    assert (glutBitmapLength(font, b"i\nHello"), glutBitmapHeight(font)) == (length, height)
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 3)
    glWindowPos2i(5, 40)
    glutBitmapCharacter(font, ord("H"))
    assert ink(ctx)[1::2] == (40, 40 + capital - 1)
    glWindowPos2i(5, 40)
    glutBitmapString(font, "ab\nHello")
    assert list(glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2]) == [5 + length, 40 - height]
    assert glGetIntegerv(GL_UNPACK_SKIP_ROWS) == 3


@pytest.mark.parametrize("font", [font for name, font in globals().items() if name.startswith("GLUT_BITMAP")], ids=repr)
def test_every_character_of_latin_1_has_a_glyph_of_its_own(ctx, font):
    def glyph(character):
        glClear(GL_COLOR_BUFFER_BIT), glWindowPos2i(5, 20), glutBitmapCharacter(font, character)
        assert glGetFloatv(GL_CURRENT_RASTER_POSITION)[0] == 5 + glutBitmapWidth(font, character)
        return ctx.color[..., 0] > 0

    shapes = [glyph(code).tobytes() for code in [*b" 123AEaeinou", *range(0xA1, 0x100)]]
    assert len(set(shapes)) == len(shapes)
    for marked, plain in zip("ÉôüÅ", "EouA", strict=True):
        top = np.flatnonzero(glyph(plain).any(axis=1))[-1]
        assert (glyph(marked)[: top + 1] == glyph(plain)[: top + 1]).all() and glyph(marked)[top + 1 :].any()
    assert glyph("ç")[:20].any() and not glyph("\N{NO-BREAK SPACE}").any()


@pytest.mark.parametrize(
    ("font", "left", "advance"), [(GLUT_STROKE_ROMAN, 2.5, 80.49), (GLUT_STROKE_MONO_ROMAN, 14.29, 104.76)]
)
def test_stroke_text_has_gluts_metrics(ctx, font, left, advance):
    glScalef(0.01, 0.01, 1)
    points = 100 * np.concatenate(primitives(lambda: glutStrokeCharacter(font, b"A")))[:, :2]
    np.testing.assert_allclose([points.min(axis=0), points.max(axis=0)], [(left, 0), (left + 76.19, 100)], atol=0.05)
    glLoadIdentity()
    glutStrokeString(font, b"AAA\nAA")
    np.testing.assert_allclose(glGetFloatv(GL_MODELVIEW_MATRIX)[3, :2], (2 * advance, -152.38), atol=0.02)
    assert glutStrokeWidth(font, "A") == round(advance)


def test_the_wrong_kind_of_font_is_refused(ctx):
    with pytest.raises(ValueError, match="GLUT_STROKE_ROMAN is not one of the GLUT_BITMAP_"):
        glutBitmapCharacter(GLUT_STROKE_ROMAN, 65)


@pytest.mark.parametrize("slices", [4, 40])
def test_a_shape_leaves_a_vertex_array_object_and_the_current_normal_alone(ctx, slices):
    glBindVertexArray(name := glGenVertexArrays(1)), glNormal3f(0, 1, 0)
    glutSolidSphere(0.5, slices, slices)
    assert ctx.color[32, 32, 0] == 255 and not glIsEnabled(GL_VERTEX_ARRAY)
    assert (glGetIntegerv(GL_VERTEX_ARRAY_BINDING), glGetFloatv(GL_CURRENT_NORMAL).tolist()) == (name, [0, 1, 0])
