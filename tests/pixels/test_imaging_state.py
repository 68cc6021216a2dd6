"""Defining and querying colour tables, filters, the histogram and minmax."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("ctx")
BYTES = GL_RGBA, GL_UNSIGNED_BYTE
TABLES = ["COLOR_TABLE", "POST_CONVOLUTION_COLOR_TABLE", "POST_COLOR_MATRIX_COLOR_TABLE"]
FILTERS = [GL_CONVOLUTION_1D, GL_CONVOLUTION_2D, GL_SEPARABLE_2D]


def fetch(getter, *arguments, shape):
    out = np.zeros((*shape, 4), np.uint8)
    getter(*arguments, *BYTES, out)
    return out


def counts(reset=GL_FALSE):
    return fetch(glGetHistogram, GL_HISTOGRAM, reset, shape=[2])


def extremes(reset=GL_FALSE):
    return fetch(glGetMinmax, GL_MINMAX, reset, shape=[2])


@pytest.mark.parametrize("target", [enum(name) for name in TABLES])
def test_a_sub_table_replaces_a_range_and_takes_the_tables_scale_and_bias(target):
    glColorTable(target, GL_RGBA, 4, *BYTES, [RED] * 4)
    glColorTableParameterfv(target, GL_COLOR_TABLE_SCALE, [0.2, 1, 1, 9])
    glColorTableParameterfv(target, GL_COLOR_TABLE_BIAS, [0, -0.2, 0, 0])
    glColorSubTable(target, 1, 2, *BYTES, [WHITE] * 2)
    assert_close(fetch(glGetColorTable, target, shape=[4]), [RED, (51, 204, 255, 255), (51, 204, 255, 255), RED])


@pytest.mark.parametrize("target", [enum(name) for name in TABLES])
def test_tables_are_copied_from_the_window_without_transfer(target):
    row = noise(1, 8, 4)
    draw(row)
    glPixelTransferf(GL_RED_SCALE, 0)
    glCopyColorTable(target, GL_RGBA, 1, 0, 4)
    glCopyColorSubTable(target, 2, 6, 0, 2)
    assert_close(fetch(glGetColorTable, target, shape=[4]), row[0, [1, 2, 6, 7]])


@pytest.mark.parametrize("name", TABLES)
def test_a_proxy_table_answers_without_defining_anything(name):
    proxy = enum(f"PROXY_{name}")
    glColorTable(proxy, GL_LUMINANCE, 16, *BYTES, None)
    assert glGetColorTableParameteriv(proxy, GL_COLOR_TABLE_WIDTH) == 16
    assert glGetColorTableParameteriv(proxy, GL_COLOR_TABLE_FORMAT) == GL_LUMINANCE
    assert glGetColorTableParameteriv(proxy, GL_COLOR_TABLE_LUMINANCE_SIZE) >= 8
    assert glGetColorTableParameteriv(proxy, GL_COLOR_TABLE_RED_SIZE) == 0
    assert glGetColorTableParameteriv(enum(name), GL_COLOR_TABLE_WIDTH) == 0
    glColorTable(proxy, GL_RGBA, 2**30, *BYTES, None)
    assert glGetColorTableParameteriv(proxy, GL_COLOR_TABLE_WIDTH) == 0


def test_filters_are_copied_from_the_window_without_transfer():
    image = noise(4, 5, 4)
    draw(image)
    glPixelTransferf(GL_RED_SCALE, 0)
    glCopyConvolutionFilter1D(GL_CONVOLUTION_1D, GL_RGBA, 1, 2, 3)
    glCopyConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGBA, 2, 1, 3, 2)
    assert_close(fetch(glGetConvolutionFilter, GL_CONVOLUTION_1D, shape=[3]), image[2, 1:4])
    assert_close(fetch(glGetConvolutionFilter, GL_CONVOLUTION_2D, shape=[2, 3]), image[1:3, 2:5])


def test_a_separable_filter_comes_back_as_its_row_and_column():
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_RGBA, 3, 2, *BYTES, noise(3, 4), noise(2, 4))
    row, column = np.zeros((3, 4), np.uint8), np.zeros((2, 4), np.uint8)
    glGetSeparableFilter(GL_SEPARABLE_2D, *BYTES, row, column, None)
    assert_close(row, noise(3, 4))
    assert_close(column, noise(2, 4))
    assert glGetConvolutionParameteriv(GL_SEPARABLE_2D, GL_CONVOLUTION_WIDTH) == 3
    assert glGetConvolutionParameteriv(GL_SEPARABLE_2D, GL_CONVOLUTION_HEIGHT) == 2


@pytest.mark.parametrize("target", FILTERS)
def test_filters_are_up_to_31_wide(target):
    assert glGetConvolutionParameteriv(target, GL_MAX_CONVOLUTION_WIDTH) == 31


def test_counts_add_up_until_they_are_reset():
    glHistogram(GL_HISTOGRAM, 2, GL_RGB, GL_FALSE)
    glEnable(GL_HISTOGRAM)
    draw([[RED, RED]])
    draw([[GREEN]])
    assert_close(counts(reset=GL_TRUE), [(1, 2, 3, 0), (2, 1, 0, 0)])
    assert_close(counts(), 0)
    draw([[RED]])
    glResetHistogram(GL_HISTOGRAM)
    assert_close(counts(), 0)


def test_a_count_too_large_for_its_type_is_clamped():
    glHistogram(GL_HISTOGRAM, 2, GL_RGBA, GL_FALSE)
    glEnable(GL_HISTOGRAM)
    draw([[WHITE] * 300])
    assert_close(counts(), [BLANK, WHITE])


def test_a_proxy_histogram_answers_without_defining_anything():
    glHistogram(GL_PROXY_HISTOGRAM, 64, GL_RGB, GL_FALSE)
    assert glGetHistogramParameteriv(GL_PROXY_HISTOGRAM, GL_HISTOGRAM_WIDTH) == 64
    assert glGetHistogramParameteriv(GL_HISTOGRAM, GL_HISTOGRAM_WIDTH) == 0
    glHistogram(GL_PROXY_HISTOGRAM, 2**30, GL_RGB, GL_FALSE)
    assert glGetHistogramParameteriv(GL_PROXY_HISTOGRAM, GL_HISTOGRAM_WIDTH) == 0


def test_extremes_widen_until_they_are_reset():
    glEnable(GL_MINMAX)
    draw([[(1, 20, 3, 40)]])
    draw([[(10, 2, 30, 4)]])
    assert_close(extremes(reset=GL_TRUE), [(1, 2, 3, 4), (10, 20, 30, 40)])
    draw([[(5, 6, 7, 8)]])
    assert_close(extremes(), (5, 6, 7, 8))
    glResetMinmax(GL_MINMAX)
    assert_close(extremes(), [WHITE, BLANK])


def test_a_list_copies_tables_and_filters_and_scales_them_when_it_runs():
    data = np.array([WHITE], np.uint8)
    with display_list() as name:
        glColorTable(GL_COLOR_TABLE, GL_RGBA, 1, *BYTES, data)
        glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_RGBA, 1, *BYTES, data)
    data[:] = 0
    glColorTableParameterfv(GL_COLOR_TABLE, GL_COLOR_TABLE_SCALE, [0.2] * 4)
    glConvolutionParameterfv(GL_CONVOLUTION_1D, GL_CONVOLUTION_FILTER_SCALE, [0.4] * 4)
    glCallList(name)
    assert_close(fetch(glGetColorTable, GL_COLOR_TABLE, shape=[1]), 51)
    assert_close(fetch(glGetConvolutionFilter, GL_CONVOLUTION_1D, shape=[1]), 102)


DATA = (*BYTES, bytes(4 * 32 * 32))


@pytest.mark.parametrize(
    ("code", "command", "arguments"),
    [
        (GL_INVALID_ENUM, glColorTable, (GL_HISTOGRAM, GL_RGBA, 2, *DATA)),
        (GL_INVALID_ENUM, glColorTable, (GL_COLOR_TABLE, GL_DEPTH_COMPONENT, 2, *DATA)),
        (GL_INVALID_ENUM, glColorTable, (GL_COLOR_TABLE, GL_RGBA, 2, GL_COLOR_INDEX, *DATA[1:])),
        (GL_INVALID_VALUE, glColorTable, (GL_COLOR_TABLE, GL_RGBA, 3, *DATA)),
        (GL_INVALID_VALUE, glColorTable, (GL_COLOR_TABLE, GL_RGBA, -1, *DATA)),
        (GL_TABLE_TOO_LARGE, glCopyColorTable, (GL_COLOR_TABLE, GL_RGBA, 0, 0, 2**30)),
        (GL_INVALID_VALUE, glColorSubTable, (GL_COLOR_TABLE, 0, 1, *DATA)),
        (GL_INVALID_ENUM, glColorTableParameterfv, (GL_COLOR_TABLE, GL_COLOR_TABLE_WIDTH, [1] * 4)),
        (GL_INVALID_ENUM, glConvolutionFilter1D, (GL_CONVOLUTION_2D, GL_RGBA, 3, *DATA)),
        (GL_INVALID_VALUE, glConvolutionFilter1D, (GL_CONVOLUTION_1D, GL_RGBA, 32, *DATA)),
        (GL_INVALID_VALUE, glConvolutionFilter2D, (GL_CONVOLUTION_2D, GL_RGBA, 3, 32, *DATA)),
        (GL_INVALID_VALUE, glSeparableFilter2D, (GL_SEPARABLE_2D, GL_RGBA, -1, 3, *DATA, DATA[2])),
        (GL_INVALID_ENUM, glConvolutionParameteri, (GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, GL_CLAMP)),
        (GL_INVALID_ENUM, glGetConvolutionFilter, (GL_SEPARABLE_2D, *BYTES, bytearray(64))),
        (GL_INVALID_VALUE, glHistogram, (GL_HISTOGRAM, 3, GL_RGBA, GL_FALSE)),
        (GL_INVALID_ENUM, glHistogram, (GL_HISTOGRAM, 4, GL_INTENSITY, GL_FALSE)),
        (GL_TABLE_TOO_LARGE, glHistogram, (GL_HISTOGRAM, 2**30, GL_RGBA, GL_FALSE)),
        (GL_INVALID_ENUM, glMinmax, (GL_MINMAX, GL_INTENSITY, GL_FALSE)),
        (GL_INVALID_ENUM, glResetHistogram, (GL_MINMAX,)),
        (GL_INVALID_ENUM, glResetMinmax, (GL_HISTOGRAM,)),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_bad_arguments_are_refused(code, command, arguments):
    with gl_error(code):
        command(*arguments)
