"""Matrices, current values, lighting and fog, with values worked out from the rules."""

import numpy as np
import pytest

from softgl import gl
from softgl.gl import *
from tests.drawing import *

MATRIX = np.arange(16.0).reshape(4, 4) ** 2


def modelview():
    """As written in mathematics: GL's memory order is the transpose."""
    return glGetDoublev(GL_MODELVIEW_MATRIX).T


@pytest.mark.parametrize(
    ("command", "arguments", "rows"),
    [
        (glTranslatef, (1, 2, 3), [(1, 0, 0, 1), (0, 1, 0, 2), (0, 0, 1, 3), (0, 0, 0, 1)]),
        (glScaled, (2, 3, 4), np.diag([2, 3, 4, 1])),
        (glRotatef, (120, 5, 5, 5), np.eye(4)[[2, 0, 1, 3]]),
        (glOrtho, (0, 4, 1, 2, 1, 3), [(0.5, 0, 0, -1), (0, 2, 0, -3), (0, 0, -1, -2), (0, 0, 0, 1)]),
        (glFrustum, (0, 4, 1, 2, 1, 3), [(0.5, 0, 1, 0), (0, 2, 3, 0), (0, 0, -2, -3), (0, 0, -1, 0)]),
        (glMultMatrixf, (MATRIX,), MATRIX.T),
        (glMultTransposeMatrixd, (MATRIX,), MATRIX),
    ],
)
def test_a_matrix_command_multiplies_on_the_right(command, arguments, rows):
    glLoadTransposeMatrixf(MATRIX)
    command(*arguments)
    assert_close(modelview(), MATRIX @ rows, 1e-3)


@pytest.mark.parametrize(("name", "least"), [("MODELVIEW", 32), ("PROJECTION", 2), ("TEXTURE", 2), ("COLOR", 2)])
def test_each_matrix_stack_holds_its_stated_depth(name, least):
    glMatrixMode(enum(name))
    glLoadMatrixf(MATRIX)
    depth = glGetIntegerv(enum(f"MAX_{name}{'_MATRIX' * (name == 'COLOR')}_STACK_DEPTH"))
    assert depth >= least
    for _ in range(depth - 1):
        glPushMatrix()
        glTranslatef(1, 0, 0)
    with gl_error(GL_STACK_OVERFLOW):
        glPushMatrix()
    for _ in range(depth - 1):
        glPopMatrix()
    with gl_error(GL_STACK_UNDERFLOW):
        glPopMatrix()
    assert_close(glGetFloatv(enum(f"TRANSPOSE_{name}_MATRIX")), MATRIX.T)


@pytest.mark.parametrize(
    ("command", "planes"),
    [
        (glOrtho, (1, 1, 0, 1, 0, 1)),
        (glOrtho, (0, 1, 0, 1, 2, 2)),
        (glFrustum, (0, 1, 0, 1, 0, 1)),
        (glFrustum, (0, 1, 0, 1, 1, -1)),
    ],
)
def test_an_impossible_view_volume_is_refused(command, planes):
    with gl_error(GL_INVALID_VALUE):
        command(*planes)


@pytest.mark.parametrize(("suffix", "bits"), [("b", 8), ("ub", 8), ("s", 16), ("us", 16), ("i", 32), ("ui", 32)])
def test_integer_colors_are_normalized(suffix, bits):
    signed = not suffix.startswith("u")
    values = np.array([2 ** (bits - signed) - 1, 0, 50])
    expected = (2 * values + 1 if signed else values) / (2**bits - 1)
    getattr(gl, f"glColor3{suffix}")(*values.tolist())
    getattr(gl, f"glSecondaryColor3{suffix}v")(values)
    assert_close(glGetFloatv(GL_CURRENT_COLOR), [*expected, 1], 1e-7)
    assert_close(glGetFloatv(GL_CURRENT_SECONDARY_COLOR)[:3], expected, 1e-7)


@pytest.mark.parametrize("suffix", "sifd")
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_coordinates_are_not_normalized_and_are_completed(suffix, count):
    values = [5, 6, 7, 8][:count]
    getattr(gl, f"glTexCoord{count}{suffix}")(*values)
    getattr(gl, f"glMultiTexCoord{count}{suffix}v")(GL_TEXTURE3, values)
    for unit in GL_TEXTURE0, GL_TEXTURE3:
        glActiveTexture(unit)
        assert_close(glGetFloatv(GL_CURRENT_TEXTURE_COORDS), values + [0, 0, 0, 1][count:])


@pytest.fixture
def lit(ctx):
    """A function that returns the red of a point at (0.5, 0.5, 0), lit by light 0 with no ambient light."""
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))

    def red():
        shape(GL_POINTS, [(0.5, 0.5)])
        return pytest.approx(ctx.color[0, 0, 0] / 255, abs=0.51 / 255)

    return red


@pytest.mark.parametrize(("repair", "diffuse"), [(GL_DITHER, 0.8 / 4), (GL_NORMALIZE, 0.8), (GL_RESCALE_NORMAL, 0.8)])
def test_scaling_a_model_dims_it_unless_normals_are_repaired(ctx, repair, diffuse):
    for switch in GL_LIGHTING, GL_LIGHT0, repair:
        glEnable(switch)
    glScalef(4, 4, 4)
    quad(0, 0, 1, 1)
    assert_close(ctx.color[:4, :4, :3], 255 * (0.2 * 0.2 + diffuse), 0.51)


def test_diffuse_light_follows_the_cosine(lit):
    glNormal3f(0.8, 0, 0.6)
    assert lit() == 0.8 * 0.6
    glNormal3f(0, 0, -1)
    assert lit() == 0


def test_a_positional_light_is_attenuated(lit):
    glLightfv(GL_LIGHT0, GL_POSITION, (0.5, 0.5, 2, 1))
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.5)
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.25)
    assert lit() == 0.8 / 3


def test_a_spot_light_falls_off_and_is_cut_off(lit):
    glLightfv(GL_LIGHT0, GL_POSITION, (0.5, 0.5, 2, 1))
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, (0.6, 0, -0.8))
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 3)
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 37)
    assert lit() == 0.8 * 0.8**3
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 36)
    assert lit() == 0


def test_specular_light_follows_the_half_vector(lit):
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (0, 0, 0, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (1, 1, 1, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 10)
    glLightfv(GL_LIGHT0, GL_POSITION, (np.sin(1), 0, np.cos(1), 0))
    assert lit() == np.cos(0.5) ** 10


def test_a_material_tracks_the_color_and_keeps_the_last_one(lit):
    glEnable(GL_COLOR_MATERIAL)
    glColor3f(0.4, 0, 0)
    assert lit() == 0.4
    glDisable(GL_COLOR_MATERIAL)
    glColor3f(1, 1, 1)
    assert lit() == 0.4
    assert_close(glGetMaterialfv(GL_BACK, GL_AMBIENT), (0.4, 0, 0, 1), 1e-7)


def test_a_material_can_change_between_vertices(ctx, lit):
    with primitive(GL_POINTS):
        for x, red in enumerate([0.2, 0.6]):
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (red, 0, 0, 0.4))
            glVertex2f(x + 0.5, 0.5)
    assert_only(ctx.color, [[(51, 0, 0, 102), (153, 0, 0, 102)]])


def test_a_light_is_put_in_eye_space_when_it_is_set():
    glTranslatef(1, 2, 3)
    glRotatef(90, 0, 0, 1)
    glLightfv(GL_LIGHT7, GL_POSITION, (1, 0, 0, 1))
    glLightfv(GL_LIGHT7, GL_SPOT_DIRECTION, (1, 0, 0))
    assert_close(glGetLightfv(GL_LIGHT7, GL_POSITION), (1, 3, 3, 1), 1e-6)
    assert_close(glGetLightfv(GL_LIGHT7, GL_SPOT_DIRECTION), (0, 1, 0), 1e-6)


@pytest.mark.parametrize(
    ("name", "value"),
    [(GL_SPOT_CUTOFF, 91), (GL_SPOT_EXPONENT, 129), (GL_SPOT_EXPONENT, -1), (GL_LINEAR_ATTENUATION, -1)],
)
def test_light_parameters_out_of_range_are_refused(name, value):
    with gl_error(GL_INVALID_VALUE):
        glLightf(GL_LIGHT0, name, value)


@pytest.mark.parametrize(("mode", "factor"), [(GL_LINEAR, 0.25), (GL_EXP, np.exp(-1.5)), (GL_EXP2, np.exp(-2.25))])
def test_fog_blends_color_and_leaves_alpha(ctx, mode, factor):
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, mode)
    glFogf(GL_FOG_DENSITY, 2)
    glFogfv(GL_FOG_COLOR, (0, 1, 0, 0))
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD)
    glFogCoordf(0.75)
    glColor3f(1, 0, 0)
    quad(0, 0, 1, 1)
    assert_close(ctx.color[0, 0], 255 * np.array([factor, 1 - factor, 0, 1]), 0.6)
