"""glDrawPixels against the reference."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformance import driver
from conformance.reference import memory
from conformance.reference.bounds import Bounds
from conformance.reference.transfer import Transfer
from conformance.strategies import client_bytes, core_transfers, layouts, pairs, seeds, transfers
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
COLOR_SOURCES = (*memory.COLOR_FORMATS, "COLOR_INDEX")


def check_colors(layout, seed, transfer):
    with driver.window(layout.shape, transfer) as ctx:
        before = driver.fill_with_noise("RGBA", layout.shape, seed)
        data = driver.draw(layout, seed, transfer)
        driver.check_drawn(ctx.color, before, driver.as_bytes(driver.unpacked_colors(layout, data, transfer)))


@pytest.mark.parametrize("format", memory.COLOR_FORMATS)
def test_every_type_of_each_color_format_is_unpacked(format):
    for pair in pairs([format]):
        for swap_bytes in False, True:
            check_colors(memory.Layout(*pair, (3, 7), memory.Store(swap_bytes=swap_bytes)), 1, Transfer())


@settings(max_examples=200)
@given(layouts(), seeds, core_transfers)
def test_colors_are_unpacked_and_transferred(layout, seed, transfer):
    check_colors(layout, seed, transfer)


@given(layouts(["COLOR_INDEX"]), seeds, transfers)
def test_indices_become_colors(layout, seed, transfer):
    check_colors(layout, seed, transfer)


@given(layouts(["COLOR_INDEX", "STENCIL_INDEX"]), seeds, transfers, st.sampled_from([8, 4, 12]))
def test_indices_are_transferred_and_masked_to_their_buffer(layout, seed, transfer, index_bits):
    with driver.window(layout.shape, transfer, color_mode="index", index_bits=index_bits) as ctx:
        data = driver.draw(layout, seed, transfer)
        indices = transfer.indices(memory.unpack_indices(layout, data), layout.format)
        buffer, bits = (ctx.index, index_bits) if layout.format == "COLOR_INDEX" else (ctx.stencil, 8)
        np.testing.assert_array_equal(buffer, indices % 2**bits)


@settings(max_examples=60)
@given(layouts(["DEPTH_COMPONENT"]), seeds, transfers)
def test_depths_are_unpacked_and_transferred(layout, seed, transfer):
    with driver.window(layout.shape, transfer) as ctx:
        glEnable(GL_DEPTH_TEST)
        glDepthFunc(GL_ALWAYS)
        data = driver.draw(layout, seed, transfer)
        depths = Bounds.around(memory.unpack_components(layout, data)[..., 0])
        transfer.depths(depths).widen(driver.DEPTH_STEP).check(ctx.depth)


@settings(max_examples=60)
@given(layouts(COLOR_SOURCES), seeds, transfers)
def test_a_list_unpacks_when_compiled_and_transfers_when_run(layout, seed, transfer):
    data = client_bytes(layout, seed)
    with driver.window(layout.shape, transfer) as ctx:
        driver.set_store("UNPACK", layout.store)
        glNewList(1, GL_COMPILE)
        glDrawPixels(*layout.shape[::-1], *driver.format_and_type(layout), data)
        glEndList()
        driver.set_store("UNPACK", memory.Store())
        driver.set_transfer(transfer)
        glCallList(1)
        colors = driver.as_bytes(driver.unpacked_colors(layout, data, transfer))
        driver.check_drawn(ctx.color, np.zeros((*layout.shape, 4)), colors)


@settings(max_examples=60)
@given(layouts(["COLOR_INDEX"]), seeds, st.integers(-4, 4), st.integers(-2, 2))
def test_a_bitmap_is_unpacked_under_the_store_modes(layout, seed, x, y):
    layout = memory.Layout("COLOR_INDEX", "BITMAP", layout.shape, layout.store)
    data = client_bytes(layout, seed)
    with driver.window(layout.shape) as ctx:
        driver.set_store("UNPACK", layout.store)
        glBitmap(*layout.shape[::-1], -x, -y, 0, 0, data)
        bits = Bounds.around(255 * memory.unpack_indices(layout, data))
        driver.check_drawn(ctx.color[..., 0], np.zeros(layout.shape), bits, (x, y))
