"""glBlitFramebuffer."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from softgl.gl import *
from tests.drawing import *
from tests.offscreen.targets import *

pytestmark = pytest.mark.usefixtures("ctx", "both_paths")
SOURCE = noise(7, 19, 4)
corners = st.tuples(*[st.integers(-4, 24), st.integers(-2, 9)] * 2)


def blit(source, result, rectangle, to=None, mask=GL_COLOR_BUFFER_BIT, filter=GL_NEAREST):
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source), glBindFramebuffer(GL_DRAW_FRAMEBUFFER, result)
    glBlitFramebuffer(*rectangle, *(to or rectangle), mask, filter)
    glBindFramebuffer(GL_FRAMEBUFFER, result)


def pictured(format=GL_RGBA8):
    name = framebuffer(19, 7, color=format)
    draw(SOURCE)
    return name


def weights(pixel, edges, result_edges, extent, linear):
    """The source pixels that one pixel of the result shows, each with its share, in exact arithmetic."""
    if not min(result_edges) <= pixel < max(result_edges) or edges[0] == edges[1]:
        return []
    along = (pixel + Fraction(1, 2) - result_edges[0]) / (result_edges[1] - result_edges[0])
    place = edges[0] + along * (edges[1] - edges[0])
    if not 0 <= place < extent:
        return []
    low, share = divmod(place - Fraction(1, 2), 1)
    return [(max(low, 0), 1 - share), (min(low + 1, extent - 1), share)] if linear else [(math.floor(place), 1)]


@settings(max_examples=60)
@given(corners, corners | st.tuples(st.sampled_from([1, -1]), st.sampled_from([1, -1])), st.booleans(), st.data())
def test_each_pixel_shows_the_source_under_its_centre(rectangle, to, linear, data):
    x0, y0, x1, y1 = rectangle
    to = to if len(to) == 4 else (9, 4, 9 + to[0] * (x1 - x0), 4 + to[1] * (y1 - y0))
    source, result = (
        pictured(GL_RGBA16),
        framebuffer(21, 8, color=data.draw(st.sampled_from([GL_RGBA16, GL_RGBA32F]))),
    )
    blit(source, result, rectangle, to, filter=GL_LINEAR if linear else GL_NEAREST)
    expected = np.zeros((8, 21, 4))
    columns = [weights(x, rectangle[::2], to[::2], 19, linear) for x in range(21)]
    rows = [weights(y, rectangle[1::2], to[1::2], 7, linear) for y in range(8)]
    for y, x in np.ndindex(8, 21):
        for (row, a), (column, b) in itertools.product(rows[y], columns[x]):
            expected[y, x] += float(a * b) * SOURCE[row, column] / 255
    assert_close(read(21, 8, kind=GL_FLOAT), expected, 1e-5)


def test_only_the_scissor_acts_on_a_blit(ctx):
    source = pictured()
    glEnable(GL_SCISSOR_TEST), glScissor(3, 2, 5, 4)
    glColorMask(0, 0, 0, 0), add_colors(), glPixelTransferf(GL_RED_SCALE, 0), glPixelZoom(2, 2)
    blit(source, 0, (0, 0, 19, 7))
    assert_only(ctx.color, SOURCE[2:6, 3:8], 3, 2)


def test_corners_at_the_ends_of_the_integers_are_clipped(ctx):
    blit(pictured(), 0, (-(2**31), -(2**31), 2**31 - 1, 2**31 - 1))
    assert_only(ctx.color, SOURCE)


def test_colours_are_converted_to_the_format_of_the_result():
    source, result = framebuffer(color=GL_RGBA32F), framebuffer(color=GL_RGB8)
    glBindFramebuffer(GL_FRAMEBUFFER, source)
    draw(np.full((8, 8, 4), (7, -3, 0.2, 0.5)), kind=GL_FLOAT)
    blit(source, result, (0, 0, 8, 8))
    assert_close(read(8, 8), (255, 0, 51, 255))


def test_depths_and_stencil_values_are_scaled_and_flipped():
    source, words = framebuffer(both=GL_DEPTH24_STENCIL8), noise(8, 8, 4).view(np.uint32)[..., 0]
    draw(words, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8)
    blit(source, 0, (0, 0, 8, 8), (16, 0, 0, 8), GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
    result = glReadPixels(0, 0, 16, 8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8).reshape(8, 16)
    assert_close(result, words.repeat(2, 1)[:, ::-1])


def test_the_depth_test_sees_depths_that_were_blitted(ctx):
    source = framebuffer(64, 64, depth=GL_DEPTH_COMPONENT24)
    glClear(GL_DEPTH_BUFFER_BIT), glBindFramebuffer(GL_FRAMEBUFFER, 0), glEnable(GL_DEPTH_TEST)
    cover((1, 0, 0, 1), z=-0.9), cover(z=0)
    blit(source, 0, (0, 0, 64, 64), mask=GL_DEPTH_BUFFER_BIT)
    cover((0, 1, 0, 1), z=0.5)
    assert_close(ctx.color, GREEN)


@pytest.mark.parametrize(
    ("options", "mask", "filter", "code"),
    [
        ({"depth": GL_DEPTH_COMPONENT16}, GL_DEPTH_BUFFER_BIT, GL_NEAREST, GL_INVALID_OPERATION),
        ({"depth": GL_DEPTH_COMPONENT24}, GL_DEPTH_BUFFER_BIT, GL_LINEAR, GL_INVALID_OPERATION),
        ({"stencil": GL_STENCIL_INDEX16}, GL_STENCIL_BUFFER_BIT, GL_NEAREST, GL_INVALID_OPERATION),
        ({"samples": 4}, 0, GL_NEAREST, GL_INVALID_OPERATION),
        ({}, GL_ACCUM_BUFFER_BIT, GL_NEAREST, GL_INVALID_VALUE),
        ({}, 0, GL_LINEAR_MIPMAP_LINEAR, GL_INVALID_ENUM),
    ],
)
def test_a_refused_blit_copies_nothing(ctx, options, mask, filter, code):
    source = framebuffer(color=GL_RGBA8, **options)
    clear(1, 1, 1, 1)
    with gl_error(code):
        blit(source, 0, (0, 0, 8, 8), (0, 0, 9, 9), GL_COLOR_BUFFER_BIT | mask, filter)
    assert not ctx.color.any()
