"""Setting and querying the ten maps of glPixelMap."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import assert_close, display_list, enum, gl_error, primitive, set_map

pytestmark = pytest.mark.usefixtures("ctx")
OF_INDICES = ["I_TO_I", "S_TO_S"]
INDEX_TO_COLOR = [f"I_TO_{c}" for c in "RGBA"]
COLOR_TO_COLOR = [f"{c}_TO_{c}" for c in "RGBA"]
OF_COLORS = INDEX_TO_COLOR + COLOR_TO_COLOR
MAPS = OF_INDICES + OF_COLORS
UNSIGNED = [(glPixelMapusv, glGetPixelMapusv, 2**16 - 1), (glPixelMapuiv, glGetPixelMapuiv, 2**32 - 1)]


def entries(name):
    return np.atleast_1d(glGetPixelMapfv(enum(f"PIXEL_MAP_{name}"))).tolist()


def size(name):
    return glGetIntegerv(enum(f"PIXEL_MAP_{name}_SIZE"))


@pytest.mark.parametrize("name", MAPS)
def test_a_map_starts_as_one_zero(name):
    assert (size(name), entries(name)) == (1, [0])


@pytest.mark.parametrize("name", MAPS)
def test_setting_a_map_takes_mapsize_values_and_leaves_the_other_maps(name):
    glPixelMapfv(enum(f"PIXEL_MAP_{name}"), 2, [1, 0, 1, 1])
    for other in MAPS:
        assert (size(other), entries(other)) == ((2, [1, 0]) if other == name else (1, [0]))


@pytest.mark.parametrize("name", OF_COLORS)
def test_color_entries_are_floats_clamped_when_set(name):
    set_map(name, [-0.5, 2**-12, 0.75, 3])
    assert entries(name) == [0, 2**-12, 0.75, 1]


@pytest.mark.parametrize("name", OF_COLORS)
@pytest.mark.parametrize(("setter", "getter", "largest"), UNSIGNED)
def test_the_largest_unsigned_integer_is_full_intensity(name, setter, getter, largest):
    values = [0, largest // 5, largest // 3, largest]
    setter(enum(f"PIXEL_MAP_{name}"), 4, values)
    assert_close(entries(name), [0, 1 / 5, 1 / 3, 1], 1e-7)
    assert_close(getter(enum(f"PIXEL_MAP_{name}")), values, largest * 2.0**-24)


@pytest.mark.parametrize("name", OF_INDICES)
@pytest.mark.parametrize(("setter", "getter", "largest"), UNSIGNED)
def test_unsigned_index_entries_are_whole_numbers(name, setter, getter, largest):
    setter(enum(f"PIXEL_MAP_{name}"), 4, [0, 1, 300, 65535])
    assert entries(name) == getter(enum(f"PIXEL_MAP_{name}")).tolist() == [0, 1, 300, 65535]


def test_color_index_entries_keep_their_fraction_and_sign():
    set_map("I_TO_I", [0.25, 7.5, -3, 1000])
    assert entries("I_TO_I") == [0.25, 7.5, -3, 1000]


def test_stencil_entries_round_to_nearest():
    set_map("S_TO_S", [0.25, 0.75, 6.6, 300.2])
    assert entries("S_TO_S") == [0, 1, 7, 300]


@pytest.mark.parametrize("name", MAPS)
def test_one_limit_holds_for_every_map(name):
    assert glGetIntegerv(GL_MAX_PIXEL_MAP_TABLE) == 65536
    set_map(name, np.zeros(65536))
    for bad in 0, -1, 65537, 131072:
        with gl_error(GL_INVALID_VALUE):
            glPixelMapfv(enum(f"PIXEL_MAP_{name}"), bad, np.zeros(131072))
    assert size(name) == 65536


@pytest.mark.parametrize("name", OF_INDICES + INDEX_TO_COLOR)
def test_a_map_addressed_by_index_needs_a_power_of_two(name):
    with gl_error(GL_INVALID_VALUE):
        set_map(name, [0, 1, 0])
    assert size(name) == 1


@pytest.mark.parametrize("name", COLOR_TO_COLOR)
def test_a_map_addressed_by_color_takes_any_size(name):
    set_map(name, [0, 1, 0])
    assert size(name) == 3


@pytest.mark.parametrize("name", [GL_PIXEL_MAP_I_TO_I_SIZE, GL_MAP_COLOR])
def test_other_names_are_refused(name):
    with gl_error(GL_INVALID_ENUM):
        glPixelMapfv(name, 1, [0])
    with gl_error(GL_INVALID_ENUM):
        glGetPixelMapfv(name, np.zeros(1, np.float32))


def test_maps_are_out_of_reach_between_begin_and_end():
    with primitive(GL_POINTS):
        with gl_error(GL_INVALID_OPERATION):
            set_map("R_TO_R", [1])
        with gl_error(GL_INVALID_OPERATION):
            entries("R_TO_R")
    assert entries("R_TO_R") == [0]


def test_values_are_copied_at_once_and_when_a_list_is_compiled():
    values = np.array([0.25, 0.5], np.float32)
    set_map("R_TO_R", values)
    with display_list() as name:
        set_map("G_TO_G", values)
    values[:] = 1
    assert entries("G_TO_G") == [0]
    glCallList(name)
    assert entries("R_TO_R") == entries("G_TO_G") == [0.25, 0.5]


def test_maps_belong_to_no_attribute_group():
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    set_map("R_TO_R", [1, 0])
    glPopAttrib()
    assert (size("R_TO_R"), entries("R_TO_R")) == (2, [1, 0])
