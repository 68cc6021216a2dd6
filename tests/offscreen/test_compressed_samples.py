"""Blocks whose samples agree are stored once. The result must be that of a buffer that always holds every sample."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import softgl
from softgl._pipeline.fragment.compression import expose_all
from softgl.gl import *
from tests.drawing import assert_close, read, shape
from tests.offscreen.targets import clear, cover, framebuffer

WIDTH, HEIGHT = 83, 37
EVERY_BUFFER = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT
SWITCHES = GL_BLEND, GL_STENCIL_TEST, GL_SCISSOR_TEST, GL_ALPHA_TEST, GL_DEPTH_CLAMP, GL_SAMPLE_ALPHA_TO_COVERAGE
# Some share a plane, some cross, some differ by about one step of a depth buffer, and some reach beyond its range.
SHEETS = [
    [(-3, -1, z - slope), (1, -1, z + slope), (1, 3, z + tilt)]
    for z in (0, 2e-7, 4e-5, 0.5, 1)
    for slope, tilt in ((0, 0), (0.3, 0.1), (0.3, 0.1001), (-2, 0.5))
]


def change_state(rng):
    for switch in SWITCHES:
        (glEnable if rng.random() < 0.25 else glDisable)(switch)
    for switch in GL_DEPTH_TEST, GL_MULTISAMPLE:
        (glEnable if rng.random() < 0.85 else glDisable)(switch)
    glDepthFunc(GL_NEVER + rng.integers(1, 8)), glDepthMask(rng.random() < 0.8), glColorMask(*rng.random(4) < 0.95)
    glDepthRange(*((0, 1) if rng.random() < 0.8 else rng.random(2))), glScissor(*rng.integers(0, (40, 20, 80, 40)))
    glStencilFunc(GL_NEVER + rng.integers(1, 8), rng.integers(3), 255), glStencilMask(rng.choice([255, 255, 1]))
    glStencilOp(*rng.choice([GL_KEEP, GL_INCR, GL_REPLACE, GL_INVERT], 3))


def clear_some(rng):
    glClearColor(*rng.random(4)), glClearDepth(rng.choice([0.5, 0.75, 1])), glClearStencil(rng.integers(3))
    glClear(EVERY_BUFFER & ~rng.choice([0, 0, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT]))


def image(rng):
    format, side = rng.choice([GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX]), rng.choice([4, 24])
    kind = rng.choice([GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT])
    glWindowPos3f(*rng.uniform(0, (WIDTH, HEIGHT, 1))), glDrawPixels(side, side, format, kind, rng.bytes(8 * side**2))


def blit(rng):
    x, y = rng.integers(0, 12, 2)
    glBlitFramebuffer(x, y, x + 27, y + 13, 41, 15, 68, 28, EVERY_BUFFER, GL_NEAREST)


def resolve(rng):
    """A box that starts anywhere in a block."""
    x, y = rng.integers(0, 12, 2)
    glPushAttrib(GL_SCISSOR_BIT), glDisable(GL_SCISSOR_TEST), glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 1)
    glBlitFramebuffer(x, y, WIDTH, HEIGHT, x, y, WIDTH, HEIGHT, EVERY_BUFFER, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, 1)
    found = [read(WIDTH, HEIGHT, format, GL_FLOAT) for format in (GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX)]
    glBindFramebuffer(GL_FRAMEBUFFER, 2), glPopAttrib()
    return np.dstack(found)


def sheet(rng):
    shape(GL_TRIANGLES, SHEETS[rng.integers(len(SHEETS))])


def triangle(rng):
    shape(GL_TRIANGLES, rng.uniform(-1.5, 1.5, (3, 3)))


ACTIONS = [change_state] * 3 + [sheet] * 6 + [triangle] * 2 + [clear_some, image, blit, resolve]


def results_of(seed, color, depth, after_each):
    rng, results = np.random.default_rng(seed), []
    with softgl.GLContext(1, 1) as ctx:
        for samples in 0, 4:
            framebuffer(WIDTH, HEIGHT, samples, color=color, both=depth)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA), glAlphaFunc(GL_GREATER, 0.3), glEnable(GL_DEPTH_TEST)
        for action in clear_some, *rng.choice(ACTIONS, 40), resolve:
            glColor4f(*rng.random(4)), results.append(action(rng)), after_each(ctx._target.machine)
    return [result for result in results if result is not None]


def expand_everything(machine):
    machine.flush(), expose_all(machine.framebuffer, machine.framebuffer.box)


@pytest.mark.parametrize("color, depth", [(GL_RGBA8, GL_DEPTH24_STENCIL8), (GL_RGBA32F, GL_DEPTH32F_STENCIL8)])
@settings(max_examples=60)
@given(st.integers(0, 1 << 30))
def test_any_sequence_gives_what_expanded_blocks_would(color, depth, seed):
    np.testing.assert_array_equal(*(results_of(seed, color, depth, after) for after in (id, expand_everything)))


def test_compressed_blocks_survive_swapping_resizing_and_accumulating(new_context):
    ctx = new_context(32, 8, samples=4, double_buffer=True, accum_bits=16)
    glEnable(GL_DEPTH_TEST), clear(1, 0, 0, 1), glClear(GL_DEPTH_BUFFER_BIT), cover((0, 1, 0, 1), -0.5)
    ctx.swap_buffers(), glReadBuffer(GL_FRONT)
    assert_close(read(32, 8), (0, 255, 0, 255))
    glAccum(GL_LOAD, 1), clear(0, 0, 1, 1), glEnable(GL_SCISSOR_TEST), glScissor(0, 0, 3, 8), glAccum(GL_RETURN, 1)
    ctx.resize(40, 8), glDisable(GL_SCISSOR_TEST), cover((1, 1, 1, 1), 0)
    assert_close(ctx.color[:, :3], (0, 255, 0, 255))
    assert_close(ctx.color[:, 3:32], (0, 0, 255, 255))
