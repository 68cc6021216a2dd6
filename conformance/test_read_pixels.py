"""glReadPixels against the reference."""

from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings

from conformance import driver
from conformance.reference import memory
from conformance.reference.bounds import Bounds
from conformance.reference.transfer import Transfer
from conformance.strategies import core_transfers, imaging_transfers, layouts, pairs, seeds, transfers
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
X, Y = 3, 2


def window_shape(layout):
    return layout.shape[0] + Y + 1, layout.shape[1] + X + 1


def prepare(format, layout, seed, transfer):
    """Fill a buffer and set the state. Return the rectangle that will be read."""
    values = driver.fill_with_noise(format, window_shape(layout), seed)
    driver.set_transfer(transfer)
    return values[Y:-1, X:-1]


def read(layout):
    return partial(glReadPixels, X, Y, *layout.shape[::-1])


def check_read_colors(layout, colors):
    """Convolution may have shrunk the image, which is then packed at its new size."""
    result = replace(layout, shape=colors.shape[:2])
    driver.check_packed(result, memory.pack_colors(result, colors), read(layout), spare=layout.size())


def check_colors(layout, seed, transfer):
    with driver.window(window_shape(layout), transfer):
        source = prepare("RGBA", layout, seed, transfer)
        check_read_colors(layout, transfer.colors(Bounds.rounded(source / 255)))


@pytest.mark.parametrize("format", memory.COLOR_FORMATS)
def test_every_type_of_each_color_format_is_packed(format):
    for pair in pairs([format]):
        for swap_bytes in False, True:
            check_colors(memory.Layout(*pair, (3, 7), memory.Store(swap_bytes=swap_bytes)), 1, Transfer())


@settings(max_examples=200)
@given(layouts(), seeds, core_transfers)
def test_colors_are_transferred_and_packed(layout, seed, transfer):
    check_colors(layout, seed, transfer)


@given(layouts(), seeds, imaging_transfers)
def test_imaging_acts_on_colors_as_they_are_read(layout, seed, transfer):
    check_colors(layout, seed, transfer)


@settings(max_examples=60)
@given(layouts(), seeds, transfers)
def test_an_index_buffer_is_read_as_colors(layout, seed, transfer):
    with driver.window(window_shape(layout), transfer, color_mode="index"):
        check_read_colors(layout, transfer.colors_of_indices(prepare("COLOR_INDEX", layout, seed, transfer)))


@given(layouts(["COLOR_INDEX", "STENCIL_INDEX"]), seeds, transfers)
def test_indices_are_transferred_and_masked_to_their_type(layout, seed, transfer):
    with driver.window(window_shape(layout), transfer, color_mode="index"):
        indices = transfer.indices(prepare(layout.format, layout, seed, transfer), layout.format)
        driver.check_packed(layout, memory.pack_indices(layout, indices), read(layout))


@settings(max_examples=60)
@given(layouts(["DEPTH_COMPONENT"]), seeds, transfers)
def test_depths_are_transferred_and_packed(layout, seed, transfer):
    with driver.window(window_shape(layout), transfer):
        depths = transfer.depths(driver.stored_depths(prepare("DEPTH_COMPONENT", layout, seed, transfer)))
        driver.check_packed(layout, memory.pack_components(layout, depths[..., None]), read(layout))
