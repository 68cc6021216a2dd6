"""The accumulation buffer."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *


def test_frames_are_averaged(ctx):
    frames = noise(4, 8, 8, 4)
    for frame in frames:
        draw(frame)
        glAccum(GL_ACCUM, 0.25)
    glAccum(GL_RETURN, 1)
    assert_close(ctx.color[:8, :8], frames.mean(0), 0.52)


def test_load_multiply_add_and_return_work_on_signed_values(ctx):
    glClearAccum(1, 1, 1, 1)
    glClear(GL_ACCUM_BUFFER_BIT)
    draw(noise(8, 8, 4))
    glAccum(GL_LOAD, 0.5)
    glAccum(GL_MULT, -1)
    glAccum(GL_ADD, 0.5)
    glAccum(GL_RETURN, 2)
    assert_close(ctx.color[:8, :8], 255 - noise(8, 8, 4))


def test_a_return_is_clamped_and_obeys_only_the_scissor_and_color_mask(ctx):
    glClearAccum(0.1, 0.9, -0.5, 0.5)
    glClear(GL_ACCUM_BUFFER_BIT)
    glEnable(GL_SCISSOR_TEST)
    glScissor(1, 2, 3, 4)
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_NEVER, 0)
    glColorMask(1, 1, 1, 0)
    glAccum(GL_RETURN, 2)
    assert_only(ctx.color, np.full((4, 3, 4), (51, 255, 0, 0)), 1, 2)


def test_loading_obeys_the_scissor_and_sees_all_earlier_drawing(ctx):
    glRectf(-1, -1, 1, 1)
    glEnable(GL_SCISSOR_TEST)
    glScissor(1, 2, 1, 1)
    glAccum(GL_LOAD, 1)
    glDisable(GL_SCISSOR_TEST)
    glAccum(GL_RETURN, 1)
    assert_only(ctx.color, [[WHITE]], 1, 2)


@pytest.mark.parametrize("options", [{"accum_bits": 0}, {"color_mode": "index"}])
def test_accumulating_needs_the_buffer_and_rgba_mode(new_context, options):
    new_context(**options)
    with gl_error(GL_INVALID_OPERATION):
        glAccum(GL_LOAD, 1)


def test_an_unknown_operation_is_refused(ctx):
    with gl_error(GL_INVALID_ENUM):
        glAccum(GL_BLEND, 1)
