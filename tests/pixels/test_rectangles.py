"""The raster position, bitmaps, zoom and copies, and how pixel rectangles become fragments."""

import warnings

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *


@pytest.fixture(autouse=True)
def window_coordinates(ctx):
    use_window_coordinates()


def test_the_raster_position_goes_through_the_matrices_viewport_and_depth_range():
    glViewport(10, 20, 32, 16)
    glDepthRange(0.5, 1)
    glTranslatef(16, 0, 0)
    glRasterPos3f(16, 16, 0.5)
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION), (26, 24, 0.625, 1), 1e-5)


def test_a_window_position_is_never_clipped_and_its_depth_is_clamped_to_the_range():
    glDepthRange(0.25, 0.75)
    glWindowPos3f(-5, 900, 7)
    assert glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID)
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION), (-5, 900, 0.75, 1))


def test_the_raster_position_is_lit_textured_and_clipped_as_a_vertex_is():
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glMatrixMode(GL_TEXTURE)
    glTranslatef(1, 2, 3)
    glRasterPos2i(8, 8)
    assert_close(glGetFloatv(GL_CURRENT_RASTER_COLOR), (0.84, 0.84, 0.84, 1), 1e-6)
    assert_close(glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS), (1, 2, 3, 1))
    glClipPlane(GL_CLIP_PLANE0, (1, 0, 0, -10))
    glEnable(GL_CLIP_PLANE0)
    glRasterPos2i(8, 8)
    assert not glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID)


def test_nothing_is_drawn_at_an_invalid_position_and_one_warning_says_so(ctx):
    glRasterPos2f(-0.01, 8)
    with pytest.warns(softgl.GLWarning, match="raster position"):
        draw(noise(4, 4, 4))
    with warnings.catch_warnings(action="error"):
        draw(noise(4, 4, 4))
    assert not ctx.color.any()


@pytest.mark.filterwarnings("ignore::softgl.GLWarning")
def test_a_bitmap_cannot_move_an_invalid_position_back():
    glRasterPos2f(-0.01, 8)
    glBitmap(0, 0, 0, 0, 10, 0, None)
    assert not glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID)


def test_a_bitmap_can_move_a_valid_position_out_of_the_window(ctx):
    glRasterPos2i(32, 32)
    glBitmap(0, 0, 0, 0, -34, -33, None)
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2], (-2, -1), 1e-4)
    draw(noise(4, 4, 4))
    assert_only(ctx.color, noise(4, 4, 4)[1:, 2:])


def test_a_bitmap_takes_the_color_that_was_current_when_the_position_was_set(ctx):
    glColor3f(1, 0, 0)
    glRasterPos2i(8, 8)
    glColor3f(0, 1, 0)
    glBitmap(3, 1, 0, 0, 3, 0, bytes([0b10100000]))
    glBitmap(1, 1, 0, 0, 0, 0, bytes([0b10000000]))
    assert_only(ctx.color, [[RED, BLANK, RED, RED]], 8, 8)


def test_a_bitmap_starts_at_the_floor_of_the_position_less_its_origin_and_is_not_zoomed(ctx):
    glPixelZoom(3, 3)
    glWindowPos2f(8.75, 8.25)
    glBitmap(1, 1, 2, 0.5, 0, 0, b"\x80")
    assert_only(ctx.color, [[WHITE]], 6, 7)


def test_a_negative_zoom_flips_what_is_drawn_and_not_what_is_read(ctx):
    glWindowPos2i(0, 3)
    glPixelZoom(1, -1)
    draw(noise(3, 4, 4))
    assert_only(ctx.color, noise(3, 4, 4)[::-1])
    assert_close(read(4, 3), noise(3, 4, 4)[::-1])


@pytest.mark.parametrize(("dx", "dy"), [(1, 0), (-1, 0), (0, 1), (0, -1), (3, 2)])
def test_an_overlapping_copy_reads_all_its_source_first(new_context, dx, dy):
    ctx, image = new_context(620, 320), noise(300, 600, 4)
    glWindowPos2i(8, 8)
    draw(image)
    glWindowPos2i(8 + dx, 8 + dy)
    glCopyPixels(8, 8, 600, 300, GL_COLOR)
    assert_close(ctx.color[8 + dy : 308 + dy, 8 + dx : 608 + dx], image)


def test_images_and_bitmaps_are_depth_tested_at_the_raster_position(ctx):
    glEnable(GL_DEPTH_TEST)
    glColor3f(1, 0, 0)
    quad(0, 0, 2, 2, z=0.5)
    glColor3f(0, 0, 1)
    glRasterPos3f(0, 0, -0.5)
    draw([[GREEN] * 4])
    glBitmap(4, 1, 0, -1, 0, 0, b"\xf0")
    assert_only(ctx.color, [[RED, RED, GREEN, GREEN], [RED, RED, BLUE, BLUE]])
    assert_close(ctx.depth[:2, :4], (0.25, 0.25, 0.75, 0.75), 1e-6)


def test_a_depth_image_hides_later_geometry(ctx):
    depths = np.array([[0x2000, 0x2000, 0xE000, 0xE000]], np.uint16)
    glEnable(GL_DEPTH_TEST)
    glColorMask(0, 0, 0, 0)
    draw(depths, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT)
    glColorMask(1, 1, 1, 1)
    assert_close(ctx.depth[:1, :4], depths / 65535, 1e-6)
    quad(0, 0, 4, 1)
    assert_only(ctx.color, [[WHITE, WHITE]], x=2)


def test_without_the_depth_test_a_depth_image_writes_only_the_raster_color(ctx):
    draw([[0.5]], GL_DEPTH_COMPONENT, GL_FLOAT)
    assert_close(ctx.depth, 1)
    assert_only(ctx.color, [[WHITE]])


def test_a_large_depth_image_of_shorts_does_too(new_context):
    ctx = new_context(1024, 512)
    (
        glColor3f(1, 0, 0),
        glWindowPos2i(0, 0),
        draw(noise(512, 2048).view(np.uint16), GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT),
    )
    assert_close(ctx.color, RED)


def test_images_and_bitmaps_are_textured_at_the_raster_coordinates(ctx):
    upload([[RED, GREEN]])
    enable_texture()
    glTexCoord2f(0.75, 0.5)
    glRasterPos2i(0, 0)
    glTexCoord2f(0.25, 0.5)
    draw([[(100, 100, 100, 100)]])
    glBitmap(1, 1, -1, 0, 0, 0, b"\x80")
    assert_only(ctx.color, [[(0, 100, 0, 100), GREEN]])


def test_images_and_bitmaps_are_fogged_at_the_raster_distance(ctx):
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glRasterPos3f(0, 0, -0.8)
    draw([[RED]])
    glBitmap(1, 1, -1, 0, 0, 0, b"\x80")
    assert_only(ctx.color, [[(51, 0, 0, 255), (51, 51, 51, 255)]])


def test_dithering_changes_nothing_at_eight_bits(ctx):
    assert glIsEnabled(GL_DITHER)
    draw(np.full((8, 8), 100.4 / 255), GL_RED, GL_FLOAT)
    assert_close(ctx.color[:8, :8, 0], 100)


def test_a_depth_buffer_that_is_masked_is_not_cleared(ctx):
    glClearDepth(0.25)
    for mask, expected in (GL_FALSE, 1), (GL_TRUE, 0.25):
        glDepthMask(mask)
        glClear(GL_DEPTH_BUFFER_BIT)
        assert_close(ctx.depth, expected, 1e-6)
