"""The imaging stages against the reference, alone and chained, and convolution against scipy."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import ndimage

from conformance import driver, strategies
from conformance.driver import enum
from conformance.reference import imaging, memory
from conformance.reference.bounds import ROUNDING, Bounds
from conformance.reference.transfer import Transfer
from conformance.strategies import IMAGING, client_bytes, core_transfers, imaging_transfers, layouts, seeds, transfers
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
counted_formats = st.sampled_from([name for name in imaging.SOURCES if name != "INTENSITY"])
rows = st.tuples(st.just(1), st.sampled_from([1, 2, 8, 16]))


def draw(layout, seed, transfer):
    """Draw an image. Return the colours that should reach the histogram."""
    return driver.unpacked_colors(layout, driver.draw(layout, seed, transfer), transfer)


def check_draw(layout, seed, transfer):
    with driver.window(layout.shape, transfer) as ctx:
        colors = draw(layout, seed, transfer)
        driver.check_drawn(ctx.color, np.zeros((*layout.shape, 4)), driver.as_bytes(colors))


@pytest.mark.parametrize("stage", IMAGING)
@settings(max_examples=25)
@given(st.data(), layouts(), seeds, st.booleans())
def test_each_stage_alone(stage, data, layout, seed, clamp_stages):
    check_draw(layout, seed, Transfer(clamp_stages=clamp_stages, **{stage: data.draw(IMAGING[stage])}))


@given(layouts(), seeds, imaging_transfers)
def test_any_chain_of_stages(layout, seed, transfer):
    check_draw(layout, seed, transfer)


@settings(max_examples=40)
@given(layouts(), seeds, st.builds(Transfer, **strategies.CORE, **IMAGING))
def test_all_stages_together(layout, seed, transfer):
    check_draw(layout, seed, transfer)


@settings(max_examples=60)
@given(layouts(), seeds, transfers, st.sampled_from([1, 4, 64, 256]), counted_formats, st.booleans())
def test_the_histogram_counts_the_transferred_colors(layout, seed, transfer, width, format, sink):
    counts = np.zeros((width, 4), np.uint32)
    with driver.window(layout.shape, transfer) as ctx:
        glHistogram(GL_HISTOGRAM, width, enum(format), sink)
        glEnable(GL_HISTOGRAM)
        colors = draw(layout, seed, transfer)
        glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RGBA, GL_UNSIGNED_INT, counts)
        driver.check_drawn(ctx.color, np.zeros((*layout.shape, 4)), driver.as_bytes(colors[:0] if sink else colors))
    imaging.histogram(colors, width, format).check(counts)
    np.testing.assert_array_equal(counts.sum(0), colors.shape[0] * colors.shape[1] * imaging.kept(format))


@settings(max_examples=60)
@given(layouts(), seeds, transfers, counted_formats, st.booleans())
def test_minmax_finds_the_extremes_of_the_transferred_colors(layout, seed, transfer, format, sink):
    extremes = np.zeros((2, 4), np.float32)
    with driver.window(layout.shape, transfer) as ctx:
        glMinmax(GL_MINMAX, enum(format), sink)
        glEnable(GL_MINMAX)
        colors = draw(layout, seed, transfer)
        glGetMinmax(GL_MINMAX, GL_FALSE, GL_RGBA, GL_FLOAT, extremes)
        driver.check_drawn(ctx.color, np.zeros((*layout.shape, 4)), driver.as_bytes(colors[:0] if sink else colors))
    assume(all(colors.shape))
    imaging.minmax(colors, format).clamp().check(extremes.clip(0, 1))


@pytest.mark.parametrize("border_mode", ["REDUCE", "CONSTANT_BORDER", "REPLICATE_BORDER"])
def test_an_image_large_enough_for_several_threads_is_filtered_and_counted_as_one(border_mode):
    layout, counts = memory.Layout("RGB", "UNSIGNED_BYTE", (300, 421)), np.zeros((16, 4), np.uint32)
    weights = strategies.floats(np.random.default_rng(0), 0, 0.6, (3, 1, 4))
    transfer = Transfer(filter=imaging.Filter("CONVOLUTION_2D", "RGB", (weights,), border_mode))
    with driver.window(layout.shape) as ctx:
        glHistogram(GL_HISTOGRAM, 16, GL_RGBA, GL_FALSE)
        glEnable(GL_HISTOGRAM)
        colors = draw(layout, 0, transfer)
        glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RGBA, GL_UNSIGNED_INT, counts)
        driver.as_bytes(colors).check(ctx.color[: colors.shape[0]])
    imaging.histogram(colors, 16, "RGBA").check(counts)


def check_round_trip(define, get, source, result, seed, format, transfer):
    """A table or filter comes back with zeros for the components it lacks, whatever the transfer modes are."""
    data, result = client_bytes(source, seed), replace(result, shape=source.shape)
    with driver.window((1, 1)):
        driver.set_transfer(transfer)
        driver.set_store("UNPACK", source.store)
        define(enum(format), source.shape[1], *driver.format_and_type(source), data)
        kept = memory.unpack_colors(source, data).map(lambda colors: colors * imaging.kept(format))
        driver.check_packed(result, memory.pack_colors(result, kept, luminance=(1, 0, 0)), get)


@settings(max_examples=40)
@given(st.sampled_from(driver.TABLES), layouts(shapes=rows), layouts(), seeds, strategies.base_formats, core_transfers)
def test_a_table_is_unpacked_and_packed_without_transfer(name, source, result, seed, format, transfer):
    define, get = partial(glColorTable, enum(name)), partial(glGetColorTable, enum(name))
    check_round_trip(define, get, source, result, seed, format, transfer)


@settings(max_examples=40)
@given(layouts(shapes=rows), layouts(), seeds, strategies.base_formats, core_transfers)
def test_a_filter_is_unpacked_and_packed_without_transfer(source, result, seed, format, transfer):
    assume(result.kind != "FLOAT")  # implementations differ on whether weights read as floats are clamped
    define, get = partial(glConvolutionFilter1D, GL_CONVOLUTION_1D), partial(glGetConvolutionFilter, GL_CONVOLUTION_1D)
    check_round_trip(define, get, source, result, seed, format, transfer)


def scipy_filter(image, weights, border_mode, border):
    mode = "nearest" if border_mode == "REPLICATE_BORDER" else "constant"
    planes = [ndimage.correlate(image[..., c], weights[..., c], mode=mode, cval=border[c]) for c in range(4)]
    result, (height, width) = np.stack(planes, -1), weights.shape[:2]
    if border_mode == "REDUCE":
        return result[height // 2 :, width // 2 :][: len(image) - height + 1, : image.shape[1] - width + 1]
    return result


@pytest.mark.parametrize("border_mode", ["REDUCE", "CONSTANT_BORDER", "REPLICATE_BORDER"])
@pytest.mark.parametrize("target", ["CONVOLUTION_2D", "SEPARABLE_2D"])
@pytest.mark.parametrize(("height", "width"), [(3, 3), (2, 6), (31, 1), (1, 31), (31, 31)])
def test_convolution_is_scipys_correlation(border_mode, target, height, width):
    generator, border = np.random.default_rng(0), (0.25, 1, 0, 0.5)
    shape = (70, 300) if height * width < 100 else (40, 45)
    row = strategies.floats(generator, -0.5 / width, 2.3 / width, (1, width, 4))
    column = strategies.floats(generator, -0.5 / height, 2.3 / height, (height, 1, 4))
    image = generator.integers(0, 256, (*shape, 4), np.uint8)
    data = (row, column) if target == "SEPARABLE_2D" else (row * column,)
    with driver.window(shape) as ctx:
        driver.set_filter(imaging.Filter(target, "RGBA", data, border_mode, border))
        driver.fill("RGBA", image)
        filtered = scipy_filter(image / 255, row * column, border_mode, border)
        drawn = ctx.color[: filtered.shape[0], : filtered.shape[1]]
        Bounds.around(filtered, ROUNDING * (height * width + 2)).fixed(255).check(drawn)
