"""Setting and querying the parameters of glPixelTransfer."""

import pytest

from softgl.gl import *
from tests.drawing import CHANNELS, enum, gl_error, primitive

pytestmark = pytest.mark.usefixtures("ctx")
SCALED = ["DEPTH", *(stage + c for stage in ("", "POST_CONVOLUTION_", "POST_COLOR_MATRIX_") for c in CHANNELS)]
FLOATS = {f"{name}_{part}": initial for name in SCALED for part, initial in (("SCALE", 1), ("BIAS", 0))}
INITIAL = {"MAP_COLOR": 0, "MAP_STENCIL": 0, "INDEX_SHIFT": 0, "INDEX_OFFSET": 0, **FLOATS}


def parameters():
    return {name: glGetFloatv(enum(name)) for name in INITIAL}


def test_scales_start_at_one_and_all_else_at_zero():
    assert parameters() == INITIAL


@pytest.mark.parametrize("name", FLOATS)
def test_a_scale_or_bias_takes_any_value_and_changes_nothing_else(name):
    for value in -2.5, 2.0**100:
        glPixelTransferf(enum(name), value)
        assert parameters() == INITIAL | {name: value}


@pytest.mark.parametrize("name", FLOATS)
def test_an_integer_becomes_a_float_unscaled(name):
    glPixelTransferi(enum(name), -3)
    assert glGetDoublev(enum(name)) == -3


@pytest.mark.parametrize("name", [GL_MAP_COLOR, GL_MAP_STENCIL])
@pytest.mark.parametrize(
    ("setter", "value"),
    [(glPixelTransferf, 0.25), (glPixelTransferf, -1e-9), (glPixelTransferi, -7), (glPixelTransferi, 256)],
)
def test_any_value_but_zero_is_true(name, setter, value):
    setter(name, value)
    assert (glGetBooleanv(name), glGetIntegerv(name), glGetFloatv(name)) == (1, 1, 1)
    setter(name, 0)
    assert glGetBooleanv(name) == GL_FALSE


@pytest.mark.parametrize("name", [GL_INDEX_SHIFT, GL_INDEX_OFFSET])
@pytest.mark.parametrize(("value", "rounded"), [(2.7, 3), (2.2, 2), (-2.7, -3), (-2.2, -2), (1000.0, 1000)])
def test_a_float_for_an_integer_rounds_to_nearest(name, value, rounded):
    glPixelTransferf(name, value)
    assert glGetFloatv(name) == rounded


@pytest.mark.parametrize("name", [GL_INDEX_SHIFT, GL_INDEX_OFFSET])
@pytest.mark.parametrize("value", [2**31 - 1, -(2**31)])
def test_an_integer_parameter_takes_any_integer(name, value):
    glPixelTransferi(name, value)
    assert glGetIntegerv(name) == value


@pytest.mark.parametrize("setter", [glPixelTransferf, glPixelTransferi])
@pytest.mark.parametrize("name", [GL_ZOOM_X, GL_UNPACK_ALIGNMENT, GL_PIXEL_MAP_R_TO_R, GL_READ_BUFFER, 0])
def test_other_names_are_refused(setter, name):
    with gl_error(GL_INVALID_ENUM):
        setter(name, 1)


@pytest.mark.parametrize("setter", [glPixelTransferf, glPixelTransferi])
def test_setting_is_forbidden_between_begin_and_end(setter):
    with primitive(GL_POINTS), gl_error(GL_INVALID_OPERATION):
        setter(GL_RED_SCALE, 2)
    assert parameters() == INITIAL
