"""The texture image commands and glGetTexImage against the reference."""

from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from conformance import driver
from conformance.driver import enum
from conformance.reference import memory, textures
from conformance.reference.bounds import Bounds
from conformance.reference.transfer import Transfer
from conformance.strategies import client_bytes, layouts, seeds, transfers
from softgl import gl
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
SOURCES = (*memory.COLOR_FORMATS, "COLOR_INDEX")
sides = st.integers(1, 9)
SHAPES = {1: st.tuples(st.just(1), st.integers(1, 20)), 2: st.tuples(sides, sides), 3: st.tuples(sides, sides, sides)}
OFFSET = (2, 1, 3)
internal_formats = st.sampled_from(["RGBA", "RGB", "RGBA16"]) | st.sampled_from(list(textures.BASE_FORMATS))
each_dimension = pytest.mark.parametrize("dimensions", [1, 2, 3])


def call(command, dimensions, *arguments):
    getattr(gl, f"gl{command}{dimensions}D")(enum(f"TEXTURE_{dimensions}D"), 0, *arguments)


def size(shape, dimensions):
    return shape[::-1][:dimensions]


def check_texels(dimensions, texels, layout=None):
    layout = layout or memory.Layout("RGBA", "FLOAT", texels.shape[:-1])
    get = partial(glGetTexImage, enum(f"TEXTURE_{dimensions}D"), 0)
    driver.check_packed(layout, memory.pack_colors(layout, texels, luminance=(1, 0, 0), clamps=False), get)


def load(dimensions, internal, layout, seed, transfer):
    """Define a texture. Return its texels."""
    data = client_bytes(layout, seed)
    colors = driver.unpacked_colors(layout, data, textures.transfer_to(internal, transfer), dimensions)
    if not all(colors.shape):
        reject()
    driver.set_transfer(transfer)
    driver.set_store("UNPACK", layout.store)
    call(
        "TexImage",
        dimensions,
        enum(internal),
        *size(layout.shape, dimensions),
        0,
        *driver.format_and_type(layout),
        data,
    )
    return textures.texels(colors, internal)


def load_background(dimensions, internal):
    layout = memory.Layout("RGBA", "UNSIGNED_BYTE", {1: (1, 24), 2: (11, 12), 3: (12, 11, 12)}[dimensions])
    return load(dimensions, internal, layout, 0, Transfer())


def paste(background, texels, dimensions):
    corner = (0, OFFSET[0]) if dimensions == 1 else OFFSET[:dimensions][::-1]
    region = tuple(slice(start, start + length) for start, length in zip(corner, texels.shape, strict=False))
    background.low[region], background.high[region] = texels.low, texels.high
    return background


@pytest.mark.parametrize("internal", textures.BASE_FORMATS)
def test_each_internal_format_keeps_its_components_at_its_precision(internal):
    with driver.window((1, 1)):
        check_texels(2, load(2, internal, memory.Layout("RGBA", "UNSIGNED_SHORT", (3, 5)), 1, Transfer()))


@each_dimension
@settings(max_examples=60)
@given(st.data(), internal_formats, seeds, transfers)
def test_an_image_is_unpacked_and_transferred(dimensions, data, internal, seed, transfer):
    layout = data.draw(layouts(SOURCES, SHAPES[dimensions]))
    with driver.window((1, 1), transfer):
        check_texels(dimensions, load(dimensions, internal, layout, seed, transfer))


@each_dimension
@settings(max_examples=40)
@given(st.data(), internal_formats, seeds)
def test_an_image_is_packed_under_the_store_modes(dimensions, data, internal, seed):
    layout = data.draw(layouts(shapes=SHAPES[dimensions]))
    with driver.window((1, 1)):
        texels = load(dimensions, internal, memory.Layout("RGBA", "UNSIGNED_SHORT", layout.shape), seed, Transfer())
        check_texels(dimensions, texels, layout)


@each_dimension
@settings(max_examples=30)
@given(st.data(), internal_formats, seeds, transfers)
def test_a_sub_image_replaces_only_its_region(dimensions, data, internal, seed, transfer):
    layout = data.draw(layouts(SOURCES, SHAPES[dimensions]))
    pixels = client_bytes(layout, seed)
    with driver.window((1, 1), transfer):
        background = load_background(dimensions, internal)
        driver.set_transfer(transfer)
        driver.set_store("UNPACK", layout.store)
        region = *OFFSET[:dimensions], *size(layout.shape, dimensions)
        call("TexSubImage", dimensions, *region, *driver.format_and_type(layout), pixels)
        colors = driver.unpacked_colors(layout, pixels, textures.transfer_to(internal, transfer), dimensions)
        texels = textures.texels(colors, internal)
        check_texels(dimensions, paste(background, texels, dimensions))


def copied_texels(dimensions, window, shape, internal, transfer):
    source = Bounds.rounded(window[1 : 1 + shape[0], 2 : 2 + shape[1]] / 255)
    return textures.texels(textures.transfer_to(internal, transfer).colors(source, dimensions), internal)


@pytest.mark.parametrize("dimensions", [1, 2])
@settings(max_examples=30)
@given(st.data(), internal_formats, seeds, transfers)
def test_an_image_is_copied_from_the_window(dimensions, data, internal, seed, transfer):
    shape = data.draw(SHAPES[dimensions])
    with driver.window((12, 24), transfer):
        texels = copied_texels(dimensions, driver.fill_with_noise("RGBA", (12, 24), seed), shape, internal, transfer)
        assume(all(texels.shape))
        driver.set_transfer(transfer)
        call("CopyTexImage", dimensions, enum(internal), 2, 1, *size(shape, dimensions), 0)
        check_texels(dimensions, texels)


@each_dimension
@settings(max_examples=25)
@given(st.data(), internal_formats, seeds, transfers)
def test_a_sub_image_is_copied_from_the_window(dimensions, data, internal, seed, transfer):
    flat = min(dimensions, 2)
    shape = data.draw(SHAPES[flat])
    with driver.window((12, 24), transfer):
        texels = copied_texels(flat, driver.fill_with_noise("RGBA", (12, 24), seed), shape, internal, transfer)
        background = load_background(dimensions, internal)
        driver.set_transfer(transfer)
        call("CopyTexSubImage", dimensions, *OFFSET[:dimensions], 2, 1, *size(shape, flat))
        check_texels(dimensions, paste(background, texels[None] if dimensions == 3 else texels, dimensions))


@settings(max_examples=40)
@given(layouts(["DEPTH_COMPONENT"]), st.sampled_from(["", "16", "24", "32"]), seeds, transfers)
def test_a_depth_texture_keeps_at_least_sixteen_bits(layout, bits, seed, transfer):
    data, result = client_bytes(layout, seed), np.zeros(layout.shape, np.float32)
    with driver.window((1, 1), transfer):
        driver.set_transfer(transfer)
        driver.set_store("UNPACK", layout.store)
        internal = enum(f"DEPTH_COMPONENT{bits}")
        call("TexImage", 2, internal, *layout.shape[::-1], 0, *driver.format_and_type(layout), data)
        glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, result)
    depths = transfer.depths(Bounds.around(memory.unpack_components(layout, data)[..., 0]))
    depths.widen(0.5 / 65535 + driver.DEPTH_STEP).check(result)
