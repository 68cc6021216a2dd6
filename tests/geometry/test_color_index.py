"""Rendering into a colour-index buffer."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *


@pytest.fixture
def ctx(new_context):
    return new_context(color_mode="index")


def test_primitives_and_bitmaps_write_the_current_index(ctx):
    glIndexi(5)
    glRecti(0, 0, 1, 1)
    glIndexf(6)
    shape(GL_POINTS, [(1.5, 0.5)])
    glIndexub(7)
    shape(GL_LINES, [(2.5, 0.5), (3.5, 0.5)])
    glIndexsv([256 + 8])
    glRasterPos2i(3, 0)
    glBitmap(1, 1, 0, 0, 0, 0, b"\x80")
    assert_only(ctx.index, [[5, 6, 7, 8]])


def test_indices_are_interpolated(ctx):
    glDisable(GL_DITHER)
    with primitive(GL_QUADS):
        for x, y in (0, 0), (64, 0), (64, 64), (0, 64):
            glIndexi(10 + 2 * x)
            glVertex2i(x, y)
    assert_close(ctx.index, 11 + 2 * np.arange(64))


def test_an_index_array_supplies_indices(ctx):
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_INDEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, [(0.5, 0.5), (1.5, 0.5)])
    glIndexPointer(GL_UNSIGNED_BYTE, 0, [200, 3])
    glDrawArrays(GL_POINTS, 0, 2)
    assert_only(ctx.index, [[200, 3]])


def test_the_write_mask_keeps_bit_planes_apart(ctx):
    glClearIndex(0x1F5)
    glIndexMask(0x0F)
    glClear(GL_COLOR_BUFFER_BIT)
    glIndexMask(0xF0)
    glIndexi(0xAA)
    glRecti(0, 0, 1, 1)
    assert_close(ctx.index[0, :2], [0xA5, 0x05])


def test_drawing_twice_with_xor_restores_the_buffer(ctx):
    glEnable(GL_INDEX_LOGIC_OP)
    glLogicOp(GL_XOR)
    glIndexi(0x3C)
    glRecti(0, 0, 2, 1)
    glRecti(0, 0, 1, 1)
    assert_only(ctx.index, [[0, 0x3C]])


def test_lighting_moves_from_the_ambient_index_to_the_diffuse_and_specular_ones(ctx):
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, (10, 110, 210))
    glNormal3f(0.8, 0, 0.6)
    for x, specular in enumerate([0, 0.25, 1]):
        glLightfv(GL_LIGHT0, GL_SPECULAR, (specular, specular, specular, 1))
        glRecti(x, 0, x + 1, 1)
    assert_only(ctx.index, [[10 + 0.6 * 100, 10 + 0.6 * 0.75 * 100 + 0.25 * 200, 210]])


def test_fog_adds_a_share_of_the_fog_index(ctx):
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glFogi(GL_FOG_INDEX, 40)
    glIndexi(16)
    quad(0, 0, 1, 1, z=-0.75)
    assert_only(ctx.index, [[16 + 30]])


def test_antialiasing_puts_coverage_in_the_low_four_bits(ctx):
    glEnable(GL_POINT_SMOOTH)
    glPointSize(9)
    glIndexi(0x50)
    shape(GL_POINTS, [(20.2, 20.3)])
    touched = ctx.index[ctx.index > 0]
    assert set(touched >> 4) == {5}
    assert ctx.index[20, 20] == 0x5F
    assert (touched & 15).sum() / 15 == pytest.approx(np.pi * 4.5**2, rel=0.05)


def test_textures_and_blending_do_not_act_on_indices(ctx):
    upload([[BLANK]])
    enable_texture()
    add_colors()
    glIndexi(9)
    quad(0, 0, 1, 1)
    quad(0, 0, 1, 1)
    assert_only(ctx.index, [[9]])


def test_feedback_gives_one_value_for_a_color():
    buffer = glFeedbackBuffer(5, GL_3D_COLOR)
    glRenderMode(GL_FEEDBACK)
    glIndexi(9)
    shape(GL_POINTS, [(1, 2)])
    assert len(glRenderMode(GL_RENDER)) == 1
    assert_close(buffer, [GL_POINT_TOKEN, 1, 2, 0.5, 9], 1e-5)


@pytest.mark.parametrize(("mode", "index", "red"), [("index", 7, 1), ("rgba", 1, 0.5)])
def test_the_raster_position_takes_only_the_color_of_its_mode(new_context, mode, index, red):
    new_context(color_mode=mode)
    glIndexi(7), glColor3f(0.5, 0, 0), glRasterPos2i(0, 0)
    assert (glGetFloatv(GL_CURRENT_RASTER_INDEX), glGetFloatv(GL_CURRENT_RASTER_COLOR)[0]) == (index, red)
