"""Texture names, bindings and units."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")


def test_new_names_are_distinct_and_avoid_those_in_use():
    glBindTexture(GL_TEXTURE_2D, 2)
    names = [*glGenTextures(3), *glGenTextures(3)]
    assert len({0, 2, *names}) == 8


def test_a_name_is_a_texture_from_its_first_binding_until_it_is_deleted():
    name = glGenTextures(1)
    assert not glIsTexture(name)
    glBindTexture(GL_TEXTURE_2D, name)
    assert glIsTexture(name)
    glDeleteTextures([name, 0, 999])
    assert not glIsTexture(name)
    assert not glIsTexture(0)


def test_each_object_has_its_own_images_and_parameters():
    for name, color, wrap in (0, RED, GL_CLAMP), (5, GREEN, GL_MIRRORED_REPEAT):
        glBindTexture(GL_TEXTURE_2D, name)
        upload([[color]])
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap)
    glBindTexture(GL_TEXTURE_2D, 0)
    assert_close(texels(), RED)
    assert glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S) == GL_CLAMP


def test_a_texture_keeps_the_target_of_its_first_binding():
    glBindTexture(GL_TEXTURE_2D, 1)
    with gl_error(GL_INVALID_OPERATION):
        glBindTexture(GL_TEXTURE_1D, 1)


def test_deleting_a_texture_unbinds_it_from_every_unit():
    for unit in GL_TEXTURE0, GL_TEXTURE7:
        glActiveTexture(unit)
        glBindTexture(GL_TEXTURE_2D, 4)
    glDeleteTextures([4])
    for unit in GL_TEXTURE0, GL_TEXTURE7:
        glActiveTexture(unit)
        assert glGetIntegerv(GL_TEXTURE_BINDING_2D) == 0


def test_there_are_eight_units_each_with_its_own_state():
    assert glGetIntegerv(GL_MAX_TEXTURE_UNITS) == 8
    glMatrixMode(GL_TEXTURE)
    for unit in range(8):
        glActiveTexture(GL_TEXTURE0 + unit)
        assert not glIsEnabled(GL_TEXTURE_2D)
        assert glGetIntegerv(GL_TEXTURE_BINDING_2D) == 0
        assert glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE) == GL_MODULATE
        assert_close(glGetFloatv(GL_TEXTURE_MATRIX), np.eye(4))
        glEnable(GL_TEXTURE_2D)
        glBindTexture(GL_TEXTURE_2D, 1)
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD)
        glScalef(2, 2, 2)
    with gl_error(GL_INVALID_ENUM):
        glActiveTexture(GL_TEXTURE8)


def test_priorities_are_clamped_and_textures_are_resident():
    for name in 1, 2:
        glBindTexture(GL_TEXTURE_2D, name)
    glPrioritizeTextures(3, [1, 2, 77], [0.25, -4, 1])
    assert glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY) == 0
    glBindTexture(GL_TEXTURE_2D, 1)
    assert glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY) == 0.25
    assert glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT)
    with gl_error(GL_INVALID_VALUE):
        glAreTexturesResident(2, [1, 77], np.zeros(2, np.uint8))


@pytest.mark.parametrize(
    ("code", "name", "value"),
    [
        (GL_INVALID_ENUM, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR),
        (GL_INVALID_ENUM, GL_TEXTURE_MIN_FILTER, GL_REPEAT),
        (GL_INVALID_ENUM, GL_TEXTURE_WRAP_S, GL_LINEAR),
        (GL_INVALID_ENUM, GL_TEXTURE_WIDTH, 1),
        (GL_INVALID_ENUM, GL_DEPTH_TEXTURE_MODE, GL_RGB),
        (GL_INVALID_VALUE, GL_TEXTURE_BASE_LEVEL, -1),
        (GL_INVALID_VALUE, GL_TEXTURE_MAX_LEVEL, -1),
    ],
)
def test_bad_parameters_are_refused(code, name, value):
    with gl_error(code):
        glTexParameteri(GL_TEXTURE_2D, name, value)


def test_a_name_that_is_deleted_and_bound_again_has_no_image(ctx):
    glBindTexture(GL_TEXTURE_2D, 1), upload([[RED]]), enable_texture(), quad(-1, -1, 1, 1)
    glDeleteTextures([1]), glBindTexture(GL_TEXTURE_2D, 1)
    with pytest.warns(softgl.GLWarning, match="incomplete"):
        quad(-1, -1, 1, 1)
    assert_close(ctx.color, WHITE)
