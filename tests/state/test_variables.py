"""Initial values, attribute groups and the conversions of glGet."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import assert_close, enum, gl_error
from tests.state.variables import ALL_BITS, FILTERS, MAPS, TABLES, VARIABLES

pytestmark = pytest.mark.usefixtures("ctx")
each_variable = pytest.mark.parametrize("variable", VARIABLES, ids=lambda variable: variable.name)


def push(server, client):
    glPushAttrib(server)
    glPushClientAttrib(client)


def pop():
    glPopClientAttrib()
    glPopAttrib()


def masks(groups):
    """The server mask and the client mask of some groups."""
    return [sum(enum(f"{g}_BIT") for g in groups if g.startswith("CLIENT") == client) for client in (False, True)]


def is_initial(variable):
    if variable.initial is ALL_BITS:
        return variable.get() & 255 == 255
    return np.allclose(variable.get(), variable.initial, rtol=0, atol=1e-7)


def test_each_variable_has_its_initial_value():
    assert [variable.name for variable in VARIABLES if not is_initial(variable)] == []


@each_variable
def test_a_variable_is_restored_by_its_own_groups_and_by_no_other(variable):
    for group in variable.groups:
        push(*masks([group]))
        variable.change()
        assert not is_initial(variable)
        pop()
        assert is_initial(variable), group
    server, client = masks(variable.groups)
    push(GL_ALL_ATTRIB_BITS & ~server, GL_CLIENT_ALL_ATTRIB_BITS & ~client)
    variable.change()
    pop()
    assert not is_initial(variable)


def test_a_pop_restores_the_values_at_the_push():
    stacked = [variable for variable in VARIABLES if variable.groups and "BUFFER_BINDING" not in variable.name]
    for variable in stacked[::2]:
        variable.change()
    pushed = [variable.get() for variable in stacked]
    push(GL_ALL_ATTRIB_BITS, GL_CLIENT_ALL_ATTRIB_BITS)
    for variable in stacked[1::2]:
        variable.change()
    pop()
    assert [v.name for v, value in zip(stacked, pushed, strict=True) if not np.array_equal(v.get(), value)] == []


def test_a_pop_does_not_transform_lights_and_planes_again():
    glLightfv(GL_LIGHT0, GL_POSITION, (1, 2, 3, 1))
    glClipPlane(GL_CLIP_PLANE0, (1, 2, 3, 1))
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glTranslatef(5, 5, 5)
    glPopAttrib()
    assert_close([glGetLightfv(GL_LIGHT0, GL_POSITION), glGetClipPlane(GL_CLIP_PLANE0)], (1, 2, 3, 1))


def test_the_texture_group_covers_every_unit():
    glPushAttrib(GL_TEXTURE_BIT)
    glActiveTexture(GL_TEXTURE5)
    glEnable(GL_TEXTURE_2D)
    glPopAttrib()
    glActiveTexture(GL_TEXTURE5)
    assert not glIsEnabled(GL_TEXTURE_2D)


@pytest.mark.parametrize(
    ("push", "pop", "name"),
    [(glPushAttrib, glPopAttrib, "ATTRIB"), (glPushClientAttrib, glPopClientAttrib, "CLIENT_ATTRIB")],
)
def test_an_attribute_stack_has_two_ends(push, pop, name):
    with gl_error(GL_STACK_UNDERFLOW):
        pop()
    for depth in range(glGetIntegerv(enum(f"MAX_{name}_STACK_DEPTH"))):
        assert glGetIntegerv(enum(f"{name}_STACK_DEPTH")) == depth
        push(0)
    with gl_error(GL_STACK_OVERFLOW):
        push(0)


def test_variables_that_only_other_state_changes_start_as_specified():
    initial = {"CURRENT_RASTER_INDEX": 1, "SECONDARY_COLOR_ARRAY_SIZE": 3, "RENDER_MODE": GL_RENDER, "RGBA_MODE": 1}
    zeros = "LIST_INDEX LIST_MODE NAME_STACK_DEPTH INDEX_MODE DOUBLEBUFFER STEREO SAMPLE_BUFFERS SAMPLES"
    initial |= dict.fromkeys([*zeros.split(), "NUM_COMPRESSED_TEXTURE_FORMATS"], 0)
    assert {name: glGetIntegerv(enum(name)) for name in initial} == initial
    assert glGetFloatv(GL_POINT_SIZE_MAX) >= glGetFloatv(GL_SMOOTH_POINT_SIZE_RANGE)[1]


def test_imaging_objects_start_empty_and_rgba():
    objects = [(glGetColorTableParameteriv, target, "COLOR_TABLE") for target in TABLES.split()]
    objects += [(glGetConvolutionParameteriv, target, "CONVOLUTION") for target in FILTERS.split()]
    for get, target, prefix in [*objects, (glGetHistogramParameteriv, "HISTOGRAM", "HISTOGRAM")]:
        assert [get(enum(target), enum(f"{prefix}_{name}")) for name in ("WIDTH", "FORMAT")] == [0, GL_RGBA]
    assert glGetMinmaxParameteriv(GL_MINMAX, GL_MINMAX_FORMAT) == GL_RGBA
    assert not glGetMinmaxParameteriv(GL_MINMAX, GL_MINMAX_SINK)
    assert not glGetHistogramParameteriv(GL_HISTOGRAM, GL_HISTOGRAM_SINK)


@pytest.mark.parametrize("dimensions", [1, 2])
def test_each_evaluator_starts_as_a_constant(dimensions):
    points = [(0, 0, 0), (0, 0, 0, 1), (1,), (1, 1, 1, 1), (0, 0, 1), (0,), (0, 0), (0, 0, 0), (0, 0, 0, 1)]
    for name, point in zip(MAPS, points, strict=True):
        for query, expected in (GL_COEFF, point), (GL_ORDER, [1] * dimensions), (GL_DOMAIN, [0, 1] * dimensions):
            out = np.full(len(expected), 9, np.float32)
            glGetMapfv(enum(f"MAP{dimensions}_{name}"), query, out)
            assert_close(out, expected)


def test_limits_are_at_least_the_specifications():
    least = {"LIGHTS": 8, "CLIP_PLANES": 6, "ATTRIB_STACK_DEPTH": 16, "CLIENT_ATTRIB_STACK_DEPTH": 16, "EVAL_ORDER": 8}
    least |= {"NAME_STACK_DEPTH": 64, "LIST_NESTING": 64, "VIEWPORT_DIMS": 64, "TEXTURE_LOD_BIAS": 2}
    assert [name for name, value in least.items() if np.min(glGetIntegerv(enum(f"MAX_{name}"))) < value] == []


def test_a_float_is_got_as_the_nearest_integer_and_as_true_unless_zero():
    glPixelZoom(-2.7, 0.2)
    assert (glGetIntegerv(GL_ZOOM_X), glGetIntegerv(GL_ZOOM_Y)) == (-3, 0)
    assert (glGetBooleanv(GL_ZOOM_Y), glGetBooleanv(GL_RED_BIAS)) == (1, 0)


def test_colors_normals_and_depths_are_got_across_the_range_of_integers():
    glNormal3f(1, -1, 0.5)
    assert_close(glGetIntegerv(GL_CURRENT_NORMAL), [2**31 - 1, -(2**31), 2**30], 1)
    for name in GL_CURRENT_COLOR, GL_DEPTH_CLEAR_VALUE:
        assert_close(glGetIntegerv(name), 2**31 - 1)


def test_clamped_values_are_clamped_when_set():
    glClearColor(2, -1, 0.5, 1)
    glDepthRange(-1, 2)
    glAlphaFunc(GL_LESS, 7)
    glClearAccum(2, -2, -0.5, 0)
    assert_close(glGetFloatv(GL_COLOR_CLEAR_VALUE), (1, 0, 0.5, 1))
    assert_close(glGetFloatv(GL_DEPTH_RANGE), (0, 1))
    assert_close(glGetFloatv(GL_ALPHA_TEST_REF), 1)
    assert_close(glGetFloatv(GL_ACCUM_CLEAR_VALUE), (1, -1, -0.5, 0))


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (glEnable, GL_RED_SCALE),
        (glDisable, GL_MAP_COLOR),
        (glIsEnabled, GL_DEPTH_WRITEMASK),
        (glGetFloatv, GL_RGBA),
        (glEnableClientState, GL_BLEND),
        (glGetString, GL_BLEND),
    ],
)
def test_a_name_of_the_wrong_kind_is_refused(command, name):
    with gl_error(GL_INVALID_ENUM):
        command(name)


def test_the_strings_name_the_version_and_the_imaging_subset():
    assert glGetString(GL_VERSION).startswith(b"1.5")
    assert b"GL_ARB_imaging" in glGetString(GL_EXTENSIONS).split()
