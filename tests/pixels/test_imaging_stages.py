"""What the imaging stages do, with values worked out from the rules."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("both_paths")
TABLES = [GL_COLOR_TABLE, GL_POST_CONVOLUTION_COLOR_TABLE, GL_POST_COLOR_MATRIX_COLOR_TABLE]


def convolve(weights, internal=GL_LUMINANCE, border=GL_REDUCE):
    height, width = np.shape(weights)
    glConvolutionFilter2D(GL_CONVOLUTION_2D, internal, width, height, GL_LUMINANCE, GL_FLOAT, weights)
    glConvolutionParameteri(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, border)
    glEnable(GL_CONVOLUTION_2D)


def look_up(target, entries, internal=GL_LUMINANCE):
    glColorTable(target, internal, len(entries), GL_LUMINANCE, GL_UNSIGNED_BYTE, entries)
    glEnable(target)


@pytest.mark.parametrize("stage", ["POST_CONVOLUTION", "POST_COLOR_MATRIX"])
@pytest.mark.parametrize("channel", range(4))
def test_each_component_is_scaled_biased_and_clamped_after_its_stage(ctx, stage, channel):
    convolve([[1]])
    glPixelTransferf(enum(f"{stage}_{CHANNELS[channel]}_SCALE"), 2)
    glPixelTransferf(enum(f"{stage}_{CHANNELS[channel]}_BIAS"), -0.2)
    image = np.repeat([[[10], [100], [200]]], 4, axis=2)
    draw(image)
    image[0, :, channel] = 0, 149, 255
    assert_only(ctx.color, image)


def test_post_convolution_scale_needs_a_filter_but_post_matrix_scale_always_acts(ctx):
    glPixelTransferf(GL_POST_CONVOLUTION_RED_SCALE, 0.2)
    glPixelTransferf(GL_POST_COLOR_MATRIX_GREEN_SCALE, 0.2)
    draw([[WHITE]])
    assert_only(ctx.color, [[(255, 51, 255, 255)]])


@pytest.mark.parametrize(("clamp_stages", "expected"), [(True, 51), (False, 153)])
@pytest.mark.parametrize("overshoot", [GL_RED_SCALE, GL_POST_CONVOLUTION_RED_SCALE])
def test_clamp_stages_decides_whether_an_overshoot_can_be_scaled_back(new_context, clamp_stages, expected, overshoot):
    ctx = new_context(clamp_stages=clamp_stages)
    convolve([[1]])
    glPixelTransferf(overshoot, 3)
    glPixelTransferf(GL_POST_COLOR_MATRIX_RED_SCALE, 0.2)
    draw([[WHITE]])
    assert ctx.color[0, 0, 0] == expected


def test_the_stages_run_in_order(ctx):
    for target, step in zip(TABLES, (1, 2, 3), strict=True):
        look_up(target, np.minimum(np.arange(256) + step, 255))
    convolve([[5]])
    glMatrixMode(GL_COLOR)
    glScalef(7, 1, 1)
    glPixelTransferf(GL_RED_SCALE, 2)
    draw([[2]], GL_RED)
    assert ctx.color[0, 0, 0] == ((2 * 2 + 1) * 5 + 2) * 7 + 3


@pytest.mark.parametrize("target", TABLES)
@pytest.mark.parametrize(("internal", "alpha"), [(GL_LUMINANCE, 255), (GL_INTENSITY, 40)])
def test_in_a_one_component_table_each_component_is_its_own_address(ctx, target, internal, alpha):
    look_up(target, [10, 20, 30, 40], internal)
    draw([[(0, 85, 170, 255)]])
    assert_only(ctx.color, [[(10, 20, 30, alpha)]])


@pytest.mark.parametrize("target", TABLES)
def test_a_table_that_is_empty_or_disabled_does_nothing(ctx, target):
    glEnable(target)
    draw([[RED]])
    look_up(target, [9])
    glDisable(target)
    glWindowPos2i(1, 0)
    draw([[GREEN]])
    assert_only(ctx.color, [[RED, GREEN]])


@pytest.mark.parametrize(
    ("border", "expected"),
    [
        (GL_REDUCE, [10, 20, 0, 0, 0]),
        (GL_CONSTANT_BORDER, [51, 51, 10, 20, 30]),
        (GL_REPLICATE_BORDER, [10, 10, 10, 20, 30]),
    ],
)
def test_a_filter_is_not_flipped_and_is_centered_on_half_its_width(ctx, border, expected):
    convolve([[1, 0, 0, 0]], border=border)
    glConvolutionParameterfv(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_COLOR, [0.2, 0, 0, 0])
    draw([[10, 20, 30, 40, 50]], GL_RED)
    assert_only(ctx.color[..., 0], [expected])


def test_components_that_a_filter_lacks_come_from_the_center_pixel(ctx):
    convolve([[1, 0, 0]])
    draw([[(1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12)]])
    assert_only(ctx.color, [[(1, 2, 3, 8)]])


def test_an_image_smaller_than_a_reducing_filter_vanishes(ctx):
    convolve(np.ones((3, 3)))
    draw(noise(2, 8, 4))
    assert not ctx.color.any()


def test_the_general_filter_wins_over_the_separable_one(ctx):
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_LUMINANCE, 1, 1, GL_LUMINANCE, GL_FLOAT, [3], [1])
    glEnable(GL_SEPARABLE_2D)
    convolve([[2]])
    draw([[10]], GL_RED)
    assert ctx.color[0, 0, 0] == 20


@pytest.mark.parametrize("target", [GL_HISTOGRAM, GL_MINMAX])
def test_a_sink_discards_pixels_that_are_drawn_read_or_loaded(ctx, target):
    upload([[GREEN]])
    draw([[GREEN]])
    glHistogram(GL_HISTOGRAM, 2, GL_RGBA, GL_TRUE)
    glMinmax(GL_MINMAX, GL_RGBA, GL_TRUE)
    glEnable(target)
    draw([[RED]])
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED)
    assert_close(read(1), BLANK)
    assert_only(ctx.color, [[GREEN]])
    assert_close(texels(), GREEN)


def test_a_histogram_sink_hides_pixels_from_minmax(ctx):
    glEnable(GL_MINMAX)
    draw([[(9, 9, 9, 9)]])
    glHistogram(GL_HISTOGRAM, 2, GL_RGBA, GL_TRUE)
    glEnable(GL_HISTOGRAM)
    draw([[RED]])
    extremes = np.zeros((2, 4), np.uint8)
    glGetMinmax(GL_MINMAX, GL_FALSE, GL_RGBA, GL_UNSIGNED_BYTE, extremes)
    assert_close(extremes, 9)


def test_the_histogram_counts_pixels_once_whether_hidden_or_zoomed(ctx):
    glHistogram(GL_HISTOGRAM, 1, GL_LUMINANCE, GL_FALSE)
    glEnable(GL_HISTOGRAM)
    glWindowPos2i(-20, 50)
    glPixelZoom(3, 3)
    draw(noise(100, 100, 4))
    count = np.zeros(1, np.uint32)
    glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RED, GL_UNSIGNED_INT, count)
    assert count == 100 * 100
