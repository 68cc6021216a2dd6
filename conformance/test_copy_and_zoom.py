"""glCopyPixels and glPixelZoom against the reference. Source and destination overlap in most examples."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformance import driver
from conformance.reference import memory
from conformance.reference.bounds import Bounds
from conformance.strategies import layouts, seeds, transfers
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
SHAPE = (14, 18)
# Quarters and eighths put edges exactly on pixel centres; the other factors never do.
factors = st.integers(-24, 24).map(lambda n: n / 8) | st.sampled_from([1, -1, 2, 0.371, 1.733, -2.319])
zooms = st.just((1, 1)) | st.tuples(factors, factors)
coordinates = st.integers(-3, 12) | st.integers(-12, 60).map(lambda n: n / 4)
positions = st.tuples(coordinates, coordinates)
rectangles = st.tuples(st.integers(0, 6), st.integers(0, 5), st.integers(1, 12), st.integers(1, 9))


def aim(position, zoom):
    glWindowPos2f(*position)
    glPixelZoom(*zoom)


def copy(format, kind, seed, rectangle, position, zoom, transfer):
    """Copy within a noisy buffer. Return the buffer as it was, and the source rectangle."""
    x, y, width, height = rectangle
    before = driver.fill_with_noise(format, SHAPE, seed)
    driver.set_transfer(transfer)
    aim(position, zoom)
    if kind == GL_DEPTH:
        glEnable(GL_DEPTH_TEST)
        glDepthFunc(GL_ALWAYS)
    glCopyPixels(*rectangle, kind)
    return before, before[y : y + height, x : x + width]


@settings(max_examples=150)
@given(rectangles, seeds, positions, zooms, st.sampled_from(["RGBA", "STENCIL_INDEX"]))
def test_a_zoomed_pixel_covers_the_centers_in_its_rectangle(rectangle, seed, position, zoom, format):
    width, height = rectangle[2:]
    image = np.random.default_rng(seed).integers(1, 256, (height, width, 4), np.uint8)
    with driver.window(SHAPE) as ctx:
        aim(position, zoom)
        image = image if format == "RGBA" else image[..., 0]
        driver.fill(format, image)
        buffer = ctx.color if format == "RGBA" else ctx.stencil
        driver.check_drawn(buffer, np.zeros(buffer.shape), Bounds.around(image), position, zoom)


@settings(max_examples=60)
@given(layouts((*memory.COLOR_FORMATS, "COLOR_INDEX")), seeds, positions, zooms, transfers)
def test_any_image_is_zoomed_and_cut_to_the_window(layout, seed, position, zoom, transfer):
    with driver.window(SHAPE, transfer) as ctx:
        aim(position, zoom)
        colors = driver.as_bytes(driver.unpacked_colors(layout, driver.draw(layout, seed, transfer), transfer))
        driver.check_drawn(ctx.color, np.zeros((*SHAPE, 4)), colors, position, zoom)


@given(seeds, rectangles, positions, zooms, transfers)
def test_colors_are_copied(seed, rectangle, position, zoom, transfer):
    with driver.window(SHAPE, transfer) as ctx:
        before, source = copy("RGBA", GL_COLOR, seed, rectangle, position, zoom, transfer)
        colors = driver.as_bytes(transfer.colors(Bounds.rounded(source / 255)))
        driver.check_drawn(ctx.color, before, colors, position, zoom)


@settings(max_examples=60)
@given(st.sampled_from(["COLOR_INDEX", "STENCIL_INDEX"]), seeds, rectangles, positions, zooms, transfers)
def test_indices_are_copied(format, seed, rectangle, position, zoom, transfer):
    with driver.window(SHAPE, transfer, color_mode="index") as ctx:
        kind = GL_COLOR if format == "COLOR_INDEX" else GL_STENCIL
        before, source = copy(format, kind, seed, rectangle, position, zoom, transfer)
        indices = Bounds.around(transfer.indices(source, format) % 256)
        driver.check_drawn(ctx.index if kind == GL_COLOR else ctx.stencil, before, indices, position, zoom)


@settings(max_examples=40)
@given(seeds, rectangles, positions, zooms, transfers)
def test_depths_are_copied(seed, rectangle, position, zoom, transfer):
    with driver.window(SHAPE, transfer) as ctx:
        before, source = copy("DEPTH_COMPONENT", GL_DEPTH, seed, rectangle, position, zoom, transfer)
        depths = transfer.depths(driver.stored_depths(source))
        placed = depths.map(lambda values: driver.place(before, values, position, zoom))
        placed.widen(driver.DEPTH_STEP).check(ctx.depth)
