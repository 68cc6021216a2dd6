"""What pixel transfer does to colours and depths, with values worked out from the rules."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("both_paths")


@pytest.mark.parametrize("channel", range(4))
def test_each_component_is_scaled_then_biased_then_clamped(ctx, channel):
    glPixelTransferf(enum(f"{CHANNELS[channel]}_SCALE"), 2)
    glPixelTransferf(enum(f"{CHANNELS[channel]}_BIAS"), -0.2)
    image = np.repeat([[[10], [100], [200]]], 4, axis=2)
    draw(image)
    image[0, :, channel] = 0, 149, 255
    assert_only(ctx.color, image)


@pytest.mark.parametrize("channel", range(4))
def test_each_component_goes_through_its_own_map(ctx, channel):
    set_map(f"{'RGBA'[channel]}_TO_{'RGBA'[channel]}", [0.2, 0.8])
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    draw([[BLANK, WHITE]])
    assert_only(ctx.color, [np.outer([51, 204], np.arange(4) == channel)])


def test_color_maps_do_nothing_until_map_color_is_set(ctx):
    set_map("R_TO_R", [1, 0])
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE)
    draw(noise(2, 3, 4))
    assert_only(ctx.color, noise(2, 3, 4))


def test_a_component_addresses_the_nearest_of_size_minus_one_steps(ctx):
    set_map("R_TO_R", [0.2, 0.4, 0.6])
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    draw([[0, 63, 64, 191, 192, 255]], GL_RED)
    assert_close(ctx.color[0, :6, 0], [51, 51, 102, 102, 153, 153])


@pytest.mark.parametrize("clamp_stages", [True, False])
def test_maps_come_after_scale_bias_and_a_clamp(new_context, clamp_stages):
    ctx = new_context(clamp_stages=clamp_stages)
    set_map("R_TO_R", [0.2, 0.4, 0.6])
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    glPixelTransferf(GL_RED_SCALE, -9)
    glPixelTransferf(GL_RED_BIAS, 5)
    draw([[0, 0.5, 1]], GL_RED, GL_FLOAT)
    assert_close(ctx.color[0, :3, 0], [153, 102, 51])


def test_missing_components_are_filled_in_before_transfer(ctx):
    glPixelTransferf(GL_GREEN_BIAS, 0.2)
    glPixelTransferf(GL_ALPHA_SCALE, 0.4)
    draw([[9]], GL_RED)
    assert_only(ctx.color, [[(9, 51, 0, 102)]])


def test_luminance_becomes_three_components_that_are_scaled_apart(ctx):
    glPixelTransferf(GL_GREEN_SCALE, 0.5)
    draw([[100]], GL_LUMINANCE)
    assert_only(ctx.color, [[(100, 50, 100, 255)]])


def test_luminance_is_read_as_the_clamped_sum_of_the_transferred_components(ctx):
    draw([[(10, 20, 40, 9), (120, 120, 120, 9), RED, GREEN]])
    assert_close(read(4, 1, GL_LUMINANCE), [70, 255, 255, 255])
    for name, weight in (GL_RED_SCALE, 0.2), (GL_GREEN_SCALE, 0.6), (GL_BLUE_SCALE, 0.2):
        glPixelTransferf(name, weight)
    assert_close(read(4, 1, GL_LUMINANCE), [22, 120, 51, 153])


def test_signed_integers_have_no_zero(ctx):
    draw([[-128, 0, 1, 50, 127]], GL_RED, GL_BYTE)
    assert_close(ctx.color[0, :5, 0], [0, 1, 3, 101, 255])
    assert_close(read(5, 1, GL_RED, GL_BYTE)[0, 1:], [0, 1, 50, 127])


def test_a_negative_value_can_be_biased_back_into_range(ctx):
    glPixelTransferf(GL_RED_BIAS, 1)
    draw([[-128, -26]], GL_RED, GL_BYTE)
    assert_close(ctx.color[0, :2, 0], [0, 204])


def test_a_copy_is_transferred_once(ctx):
    draw([[(200, 0, 0, 0)]])
    glPixelTransferf(GL_RED_SCALE, 0.5)
    glCopyPixels(0, 0, 1, 1, GL_COLOR)
    assert_only(ctx.color, [[(100, 0, 0, 0)]])


def test_a_change_of_map_or_scale_acts_on_the_next_image(ctx):
    image = np.full((64, 64), 255, np.uint8)
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    for entries, scale, expected in ([0, 0.2], 1, 51), ([0.6, 0.4], 1, 102), ([0.6, 0.4], 0, 153):
        set_map("R_TO_R", entries)
        glPixelTransferf(GL_RED_SCALE, scale)
        draw(image, GL_RED)
        assert_close(ctx.color[..., 0], expected)


def test_transfer_leaves_bitmaps_stipples_clears_and_geometry_alone(ctx):
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    glPixelTransferi(GL_INDEX_OFFSET, 1)
    glClearColor(0, 0, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glBitmap(2, 1, 0, 0, 0, 0, b"\x80")
    glPolygonStipple(noise(128))
    glRectf(0, 0, 1, 1)
    assert_close(ctx.color[[0, 0, 40], [0, 1, 40]], [WHITE, BLUE, WHITE])
    assert_close(glGetPolygonStipple(), noise(128))


def test_depth_is_scaled_biased_and_clamped_when_drawn_copied_and_read(ctx):
    glEnable(GL_DEPTH_TEST)
    glDepthFunc(GL_ALWAYS)
    glPixelTransferf(GL_DEPTH_SCALE, 2)
    glPixelTransferf(GL_DEPTH_BIAS, -0.25)
    glPixelTransferf(GL_RED_SCALE, 0)
    draw([[0, 0.3125, 0.75]], GL_DEPTH_COMPONENT, GL_FLOAT)
    assert_close(ctx.depth[0, :3], [0, 0.375, 1], 1e-6)
    glCopyPixels(0, 0, 3, 1, GL_DEPTH)
    assert_close(ctx.depth[0, :3], [0, 0.5, 1], 1e-6)
    assert_close(read(3, 1, GL_DEPTH_COMPONENT, GL_FLOAT), [0, 0.75, 1], 1e-6)
    assert_close(ctx.color[0, :3], WHITE)
