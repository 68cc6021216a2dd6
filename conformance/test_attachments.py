"""The pixel path on float, 16-bit and packed depth-stencil attachments, against the reference."""

from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from conformance import driver
from conformance.driver import enum
from conformance.reference import depth_stencil, memory, textures
from conformance.reference.bounds import Bounds
from conformance.reference.transfer import Transfer
from conformance.strategies import client_bytes, core_transfers, layouts, seeds, shapes, stores, transfers
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
color_formats = st.sampled_from(["RGBA32F_ARB", "RGBA16"]) | st.sampled_from(list(textures.BASE_FORMATS))
packed_formats = st.sampled_from(["DEPTH24_STENCIL8", "DEPTH32F_STENCIL8"])
few = settings(max_examples=40)


@contextmanager
def attachment(shape, transfer, internal, point=GL_COLOR_ATTACHMENT0):
    """Draw to and read from a texture of (height, width)."""
    data = (GL_RGBA, GL_FLOAT) if point == GL_COLOR_ATTACHMENT0 else (GL_DEPTH_COMPONENT, GL_FLOAT)
    with driver.window((1, 1), transfer):
        glBindTexture(GL_TEXTURE_2D, 1), glBindFramebuffer(GL_FRAMEBUFFER, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, enum(internal), *shape[::-1], 0, *data, None)
        glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, 1, 0)
        if point != GL_COLOR_ATTACHMENT0:
            glDrawBuffer(GL_NONE), glReadBuffer(GL_NONE)
        yield


def texels(shape):
    return glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT).reshape(*shape[:2], 4)


def fill(shape, seed, internal):
    """Return the colours that are then read."""
    colors = np.random.default_rng(seed).random((*shape, 4), np.float32)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, *shape[::-1], GL_RGBA, GL_FLOAT, colors)
    return textures.texels(Bounds.around(colors), internal)


@few
@given(layouts(), color_formats, seeds, transfers)
def test_drawn_colours_keep_the_precision_of_the_attachment(layout, internal, seed, transfer):
    with attachment(layout.shape, transfer, internal):
        data = driver.draw(layout, seed, transfer)
        colors = driver.unpacked_colors(layout, data, replace(transfer, floats=textures.is_float(internal)))
        assume(all(colors.shape))
        textures.texels(colors, internal).check(texels(layout.shape)[: colors.shape[0], : colors.shape[1]])


@few
@given(layouts(), color_formats, seeds, transfers)
def test_colours_are_read_at_the_precision_of_the_attachment(layout, internal, seed, transfer):
    floats = textures.is_float(internal) and layout.kind == "FLOAT"
    with attachment(layout.shape, transfer, internal):
        colors = replace(transfer, floats=floats).colors(fill(layout.shape, seed, internal))
        driver.set_transfer(transfer)
        result, read = replace(layout, shape=colors.shape[:2]), partial(glReadPixels, 0, 0, *layout.shape[::-1])
        driver.check_packed(result, memory.pack_colors(result, colors, clamps=not floats), read, spare=layout.size())


@few
@given(shapes, color_formats, color_formats, seeds, transfers, st.booleans())
def test_a_copy_keeps_the_precision_of_both_ends(shape, internal, other, seed, transfer, to_texture):
    other = other if to_texture else internal
    ending = textures.transfer_to(other, transfer) if to_texture else replace(transfer, floats=textures.is_float(other))
    with attachment(shape, transfer, internal):
        colors = ending.colors(fill(shape, seed, internal))
        assume(all(colors.shape))
        driver.set_transfer(transfer)
        if to_texture:
            glCopyTexImage2D(GL_TEXTURE_2D, 0, enum(other), 0, 0, *shape[::-1], 0)
        else:
            glCopyPixels(0, 0, *shape[::-1], GL_COLOR)
        copied = texels(colors.shape if to_texture else shape)[: colors.shape[0], : colors.shape[1]]
        textures.texels(colors, other).check(copied)


@st.composite
def packed_layouts(draw, shape):
    kind = draw(st.sampled_from(depth_stencil.TYPES))
    return enum(kind), depth_stencil.words(kind, shape, draw(stores(shape)))


def packed_bytes(layout, seed):
    """Where the depths are floats, so are the words beside them: their low bytes are as random as any."""
    return client_bytes(layout if layout.format == "RED" else replace(layout, kind="FLOAT"), seed)


def transferred(pixels, transfer):
    depths = transfer.depths(pixels[0]).widen(2 * driver.DEPTH_STEP)
    return depths, transfer.indices(pixels[1], "STENCIL_INDEX") % 256


@few
@given(st.data(), shapes, packed_formats, seeds, core_transfers, st.booleans(), st.booleans())
def test_packed_depths_and_stencil_values_go_in_and_out(data, shape, internal, seed, transfer, drawn, read):
    (kind, layout), (result_kind, result) = data.draw(packed_layouts(shape)), data.draw(packed_layouts(shape))
    pixels, after, size = packed_bytes(layout, seed), bytearray(result.size()), shape[::-1]
    with attachment(shape, transfer, internal, GL_DEPTH_STENCIL_ATTACHMENT):
        driver.set_transfer(transfer), driver.set_store("UNPACK", layout.store), driver.set_store("PACK", result.store)
        if drawn:
            glDrawPixels(*size, GL_DEPTH_STENCIL, kind, pixels)
        else:
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, *size, GL_DEPTH_STENCIL, kind, pixels)
        get = partial(glReadPixels, 0, 0, *size) if read else partial(glGetTexImage, GL_TEXTURE_2D, 0)
        get(GL_DEPTH_STENCIL, result_kind, after)
    stored = transferred(depth_stencil.unpack(layout, pixels), transfer)
    depths, stencils = transferred(stored, transfer if read else Transfer())
    actual_depths, actual_stencils = depth_stencil.unpack(result, after)
    depths.check(actual_depths.low)
    np.testing.assert_array_equal(actual_stencils, stencils)
    assert not result.outside(after).any()
