"""softgl.gl takes and returns what PyOpenGL does."""

import ctypes

import numpy as np
import pytest

from softgl import gl
from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")
SUFFIXES = {"b": "i1", "s": "i2", "us": "u2", "i": "i4", "ui": "u4", "f": "f4"}


def form(value):
    """The type of a scalar, or the dtype and shape of an array."""
    return (value.dtype, value.shape) if isinstance(value, np.ndarray) else type(value)


@pytest.mark.parametrize("generate", [glGenTextures, glGenBuffers])
def test_one_name_is_a_scalar_and_several_are_an_array(generate):
    assert (form(generate(1)), form(generate(3))) == (np.uint32, (np.uint32, (3,)))
    array, single, pointed = np.zeros(2, np.uint32), ctypes.c_uint(), ctypes.c_uint()
    generate(2, array)
    generate(1, single)
    generate(1, ctypes.byref(pointed))
    assert len({0, *array.tolist(), single.value, pointed.value}) == 5


def test_other_results_have_pyopengls_types():
    assert form(glGenQueries(1)) == (np.uint32, (1,))
    assert {form(result) for result in (glGenLists(1), glIsEnabled(GL_FOG), glIsTexture(1), glIsList(1))} == {int}
    assert isinstance(glGetError(), int)
    assert form(glGetString(GL_VENDOR)) is bytes
    assert form(glGetPolygonStipple()) == (np.uint8, (128,))


@pytest.mark.parametrize("v", ["v", ""])
@pytest.mark.parametrize(
    ("name", "dtype"), [("Boolean", np.uint8), ("Integer", np.int32), ("Float", np.float32), ("Double", np.float64)]
)
def test_get_gives_a_scalar_a_vector_or_a_matrix(name, dtype, v):
    get = getattr(gl, f"glGet{name}{v}")
    forms = [form(get(pname)) for pname in (GL_LINE_WIDTH, GL_VIEWPORT, GL_MODELVIEW_MATRIX)]
    assert forms == [dtype, (dtype, (4,)), (dtype, (4, 4))]


def test_a_matrix_is_in_gls_memory_order_and_is_a_copy():
    glTranslatef(1, 2, 3)
    glGetDoublev(GL_MODELVIEW_MATRIX)[:] = 0
    assert_close(glGetDoublev(GL_MODELVIEW_MATRIX)[3], (1, 2, 3, 1))


def test_get_fills_an_output_argument():
    array, vector, single = np.full(5, 9, np.int32), (ctypes.c_float * 4)(), ctypes.c_int()
    glGetIntegerv(GL_VIEWPORT, array)
    glGetFloatv(GL_VIEWPORT, vector)
    glGetIntegerv(GL_PACK_ALIGNMENT, single)
    assert (array.tolist(), list(vector), single.value) == ([0, 0, 64, 64, 9], [0, 0, 64, 64], 4)


def test_other_getters_follow_the_same_rule():
    assert form(glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION)) == (np.float32, (3,))
    assert form(glGetMaterialiv(GL_FRONT, GL_SHININESS)) is np.int32
    assert form(glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR)) == (np.float32, (4,))
    assert form(glGetClipPlane(GL_CLIP_PLANE0)) == (np.float64, (4,))
    assert form(glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R)) is np.uint16
    set_map("R_TO_R", [0, 1])
    assert form(glGetPixelMapuiv(GL_PIXEL_MAP_R_TO_R)) == (np.uint32, (2,))


def test_bytes_are_read_without_padding_and_the_pack_state_is_left_alone():
    image = noise(3, 5, 4)
    draw(image)
    upload(image)
    glPixelStorei(GL_PACK_ROW_LENGTH, 9)
    assert glReadPixels(0.0, 0.0, 5, 3, GL_RGB, GL_UNSIGNED_BYTE) == image[..., :3].tobytes()
    assert glReadPixelsub(0, 0, 5, 3, GL_RGB) == glGetTexImageub(GL_TEXTURE_2D, 0, GL_RGB) == image[..., :3].tobytes()
    assert (glGetIntegerv(GL_PACK_ALIGNMENT), glGetIntegerv(GL_PACK_ROW_LENGTH)) == (4, 9)


def test_an_array_result_is_shaped_width_first_though_its_memory_is_in_rows():
    draw(noise(3, 5, 4))
    result = glReadPixels(0, 0, 5, 3, GL_RGBA, GL_UNSIGNED_BYTE, outputType=None)
    assert form(result) == (np.uint8, (5, 3, 4))
    assert_close(result.reshape(3, 5, 4), noise(3, 5, 4))
    assert form(glReadPixels(0, 0, 5, 3, GL_RGB, GL_UNSIGNED_SHORT_5_6_5)) == (np.uint16, (5, 3))


@pytest.mark.parametrize(("suffix", "dtype"), SUFFIXES.items())
def test_a_suffix_gives_the_type_to_read(suffix, dtype):
    upload(noise(3, 5, 4))
    assert form(getattr(gl, f"glReadPixels{suffix}")(0, 0, 5, 3, GL_RED)) == (dtype, (5, 3))
    assert form(getattr(gl, f"glGetTexImage{suffix}")(GL_TEXTURE_2D, 0, GL_RGB)) == (dtype, (5, 3, 3))


def test_an_array_given_to_read_pixels_is_returned():
    out = np.zeros(4, np.uint8)
    assert glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, array=out) is out


def test_a_suffixed_image_command_takes_its_width_from_the_first_axis(ctx):
    image = noise(5, 3, 4)
    glDrawPixelsub(GL_RGBA, image)
    glTexImage2Df(GL_TEXTURE_2D, 0, GL_RGBA, 0, GL_RGBA, image / 255)
    assert_only(ctx.color, image.reshape(3, 5, 4))
    assert_close(texels(), image.reshape(3, 5, 4))


@pytest.mark.parametrize("names", [b"AA", [65, 65], np.array([65, 65]), "AA"], ids=lambda names: type(names).__name__)
def test_call_lists_takes_the_names_alone(names):
    glNewList(65, GL_COMPILE)
    glPushMatrix()
    glEndList()
    glCallLists(names)
    glCallLists(65)
    assert glGetIntegerv(GL_MODELVIEW_STACK_DEPTH) == 4


@pytest.mark.parametrize("arguments", [([7],), (1, [7]), (7,), (np.uint32(7),)])
def test_delete_textures_takes_names_with_or_without_a_count(arguments):
    glBindTexture(GL_TEXTURE_2D, 7)
    glDeleteTextures(*arguments)
    assert not glIsTexture(7)


def test_suffixed_pointers_take_their_size_from_the_last_axis(ctx):
    use_window_coordinates()
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glVertexPointerd([(0.5, 0.5), (1.5, 0.5)])
    glColorPointerub([RED, GREEN])
    glDrawElementsus(GL_POINTS, [1])
    assert_only(ctx.color, [[GREEN]], x=1)


def test_buffer_data_is_raw_bytes_with_or_without_a_size():
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    for arguments, size in ((np.zeros(3),), 24), ((5, bytes(9)), 5), ((7, None), 7):
        glBufferData(GL_ARRAY_BUFFER, *arguments, GL_STATIC_DRAW)
        assert glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE) == size
    glBufferSubData(GL_ARRAY_BUFFER, 1, 2, b"abc")
    assert glGetBufferSubData(GL_ARRAY_BUFFER, 1, 2).tolist() == list(b"ab")


@pytest.mark.parametrize("arguments", [(255, 2, 3), (255, 2, 3, 1), ([255, 2, 3],), (np.uint8([255, 2, 3, 1]),)])
def test_color_without_a_suffix_takes_numbers_or_a_sequence_and_never_scales(arguments):
    glColor(*arguments)
    assert_close(glGetFloatv(GL_CURRENT_COLOR), (255, 2, 3, 1))


def test_other_names_without_a_suffix():
    glScale(2, 2, 2)
    glRotate(90, 0, 0, 1)
    glTranslate(0.25, 0, 0)
    glNormal(1, 2, 3)
    glTexCoord(4, 5)
    glRasterPos((0, 0))
    glLight(GL_LIGHT0, GL_SPOT_CUTOFF, 30)
    glMaterial(GL_FRONT, GL_SHININESS, 6)
    glMaterialfv(GL_BACK, GL_SHININESS, 7)
    glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (1.0, 0.0, 0.5, 1.0))
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2], (32, 48), 1e-4)
    assert_close([*glGetFloatv(GL_CURRENT_NORMAL), *glGetFloatv(GL_CURRENT_TEXTURE_COORDS)], (1, 2, 3, 4, 5, 0, 1))
    assert glGetLightfv(GL_LIGHT0, GL_SPOT_CUTOFF) == 30
    assert [glGetMaterialfv(face, GL_SHININESS) for face in (GL_FRONT, GL_BACK)] == [6, 7]
    assert_close(glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR), (1, 0, 0.5, 1))


def test_integers_out_of_range_wrap():
    glColor3ub(300, -1, 0)
    assert_close(glGetFloatv(GL_CURRENT_COLOR), (44 / 255, 1, 0, 1), 1e-7)


def test_a_transposed_view_transposes_a_matrix():
    matrix = np.arange(16, dtype=np.float32).reshape(4, 4)
    glLoadMatrixf(matrix.T)
    assert_close(glGetFloatv(GL_MODELVIEW_MATRIX), matrix.T)


@pytest.mark.parametrize(("command", "count"), [(glColor3fv, 2), (glVertex3fv, 2), (glLoadMatrixf, 9)])
def test_a_fixed_size_vector_cannot_be_short(command, count):
    with pytest.raises(ValueError, match=str(count)):
        command([0] * count)


def test_constants_are_integers_that_show_their_names():
    assert isinstance(GL_RED_SCALE, int)
    assert repr(GL_RED_SCALE) == "GL_RED_SCALE"
