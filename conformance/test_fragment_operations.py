"""The per-fragment operations against the reference, on pixel rectangles and on polygons."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformance import driver
from conformance.driver import enum
from conformance.reference import fragments
from conformance.reference.fragments import Operations
from conformance.strategies import generators, vectors
from softgl.gl import *

pytestmark = pytest.mark.usefixtures("both_paths")
HEIGHT, WIDTH = SHAPE = (9, 21)
LEVELS = [0, 1, 127, 128, 254, 255]  # few, so that equality and saturation both happen

comparisons = st.sampled_from(list(fragments.COMPARISONS))
actions = st.sampled_from(list(fragments.STENCIL_ACTIONS))
levels = st.sampled_from(LEVELS)
masks = st.just(255) | st.integers(0, 255)
sources, destinations = st.sampled_from([*fragments.FACTORS, "SRC_ALPHA_SATURATE"]), st.sampled_from(fragments.FACTORS)
factors = st.one_of(
    st.tuples(sources, destinations, sources, destinations),
    st.sampled_from([("SRC_ALPHA", "ONE_MINUS_SRC_ALPHA") * 2, ("ONE",) * 4, ("ONE", "ONE_MINUS_SRC_ALPHA") * 2]),
)
equations = st.just("FUNC_ADD") | st.sampled_from(list(fragments.EQUATIONS))
blends = st.builds(lambda equation, constant, names: (equation, constant, *names), equations, vectors(0, 1), factors)
operations = st.fixed_dictionaries(
    {},
    optional={
        "scissor": st.tuples(st.integers(-3, 8), st.integers(-3, 4), st.integers(0, 30), st.integers(0, 12)),
        "alpha": st.tuples(comparisons, levels),
        "stencil": st.tuples(comparisons, levels, masks, actions, actions, actions),
        "depth": comparisons,
        "blend": blends,
        "logic_op": st.sampled_from(list(fragments.LOGIC_OPS)),
        "color_mask": st.tuples(*[st.booleans()] * 4),
        "depth_mask": st.booleans(),
        "stencil_mask": masks,
        "index_mask": masks,
    },
).map(lambda state: Operations(**state))


def set_tests(state):
    if state.scissor:
        glEnable(GL_SCISSOR_TEST)
        glScissor(*state.scissor)
    if state.alpha:
        glEnable(GL_ALPHA_TEST)
        glAlphaFunc(enum(state.alpha[0]), state.alpha[1] / 255)
    if state.stencil:
        glEnable(GL_STENCIL_TEST)
        glStencilFunc(enum(state.stencil[0]), *state.stencil[1:3])
        glStencilOp(*map(enum, state.stencil[3:]))
    if state.depth:
        glEnable(GL_DEPTH_TEST)
        glDepthFunc(enum(state.depth))


def set_writing(state):
    if state.blend:
        glEnable(GL_BLEND)
        glBlendEquation(enum(state.blend[0]))
        glBlendColor(*state.blend[1])
        glBlendFuncSeparate(*map(enum, state.blend[2:]))
    if state.logic_op:
        glEnable(GL_COLOR_LOGIC_OP)
        glEnable(GL_INDEX_LOGIC_OP)
        glLogicOp(enum(state.logic_op))
    glColorMask(*state.color_mask)
    glDepthMask(state.depth_mask)
    glStencilMask(state.stencil_mask)
    glIndexMask(state.index_mask)


def prepare(format, generator, state):
    """Fill every buffer, then set the state. Return the colour, depth and stencil buffers."""
    color = driver.fill_with_noise(format, SHAPE, generator).astype(int)
    depth, stencil = generator.integers(0, 5, SHAPE) / 4, generator.choice(LEVELS, SHAPE)
    driver.fill("DEPTH_COMPONENT", depth.astype(np.float32))
    driver.fill("STENCIL_INDEX", stencil.astype(np.uint8))
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    glWindowPos3f(0, 0, 0.5)
    set_tests(state)
    set_writing(state)
    return color, depth, stencil


def check_depth_and_stencil(ctx, depth, stencil):
    driver.stored_depths(depth).check(ctx.depth)
    np.testing.assert_array_equal(ctx.stencil, stencil)


def check_colors(state, generator, as_polygon):
    source = generator.integers(0, 256, (*SHAPE, 4))
    source[..., 3] = generator.choice([*LEVELS, 60, 200], SHAPE)
    with driver.window(SHAPE) as ctx:
        color, depth, stencil = prepare("RGBA", generator, state)
        if as_polygon:
            source[:] = source[0, 0]
            glColor4ub(*source[0, 0])
            glRectf(-1, -1, 1, 1)
        else:
            glDrawPixels(WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, source.astype(np.uint8))
        alive, depth, stencil = state.test(source[..., 3], 0.5, depth, stencil)
        state.write_colors(alive, source, color).check(ctx.color)
        check_depth_and_stencil(ctx, depth, stencil)


@settings(max_examples=200)
@given(operations, generators, st.booleans())
def test_colors_pass_through_the_operations_in_order(state, generator, as_polygon):
    check_colors(state, generator, as_polygon)


@settings(max_examples=150)
@given(blends, generators)
def test_blending_follows_its_equation_and_factors(blend, generator):
    check_colors(Operations(blend=blend), generator, as_polygon=False)


@pytest.mark.parametrize("name", fragments.LOGIC_OPS)
def test_each_logic_op_combines_bits(name):
    check_colors(Operations(logic_op=name), np.random.default_rng(0), as_polygon=False)


@given(operations, generators)
def test_indices_skip_the_alpha_test_and_blending(state, generator):
    source = generator.integers(0, 256, SHAPE)
    with driver.window(SHAPE, color_mode="index") as ctx:
        index, depth, stencil = prepare("COLOR_INDEX", generator, state)
        glDrawPixels(WIDTH, HEIGHT, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, source.astype(np.uint8))
        alive, depth, stencil = state.test(None, 0.5, depth, stencil)
        np.testing.assert_array_equal(ctx.index, state.write_indices(alive, source, index))
        check_depth_and_stencil(ctx, depth, stencil)


@settings(max_examples=40)
@given(operations, generators)
def test_a_stencil_image_obeys_only_the_scissor_and_its_write_mask(state, generator):
    source = generator.integers(0, 256, SHAPE)
    with driver.window(SHAPE) as ctx:
        color, depth, stencil = prepare("RGBA", generator, state)
        glDrawPixels(WIDTH, HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, source.astype(np.uint8))
        written = fragments.masked(source, stencil, state.stencil_mask)
        check_depth_and_stencil(ctx, depth, np.where(state.in_scissor(SHAPE), written, stencil))
        np.testing.assert_array_equal(ctx.color, color)


@settings(max_examples=40)
@given(operations, generators)
def test_clearing_obeys_only_the_scissor_and_the_write_masks(state, generator):
    with driver.window(SHAPE) as ctx:
        color, depth, stencil = prepare("RGBA", generator, state)
        glClearColor(0.2, 0.4, 0.6, 0.8)
        glClearDepth(0.125)
        glClearStencil(0x1A5)
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
        inside = state.in_scissor(SHAPE)
        cleared = np.where(inside[..., None] & np.array(state.color_mask), [51, 102, 153, 204], color)
        np.testing.assert_array_equal(ctx.color, cleared)
        stencil = np.where(inside, fragments.masked(0xA5, stencil, state.stencil_mask), stencil)
        check_depth_and_stencil(ctx, np.where(inside & state.depth_mask, 0.125, depth), stencil)
