"""A large depth texture is drawn only where it is read. No way of reading or writing it may show that."""

import threading
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import softgl
from softgl._pipeline.raster import postponing
from softgl.gl import *
from tests.drawing import assert_close, enable_texture, quad, read, shape
from tests.offscreen.targets import COLOR0, attach, attach_texture, blank, cover, framebuffer, renderbuffer, texture

WIDTH, HEIGHT = 512, 75
DEPTH_ONLY, COLORED = 1, 2  # framebuffers
PACKED = GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8


def corners(rng, count):
    return rng.uniform(-1, 1, 3) + rng.uniform(-1, 1, (count, 3)) * rng.choice([0.05, 0.4, 2])


def primitives(rng):
    glDepthFunc(rng.choice([GL_LESS, GL_LESS, GL_GEQUAL, GL_NOTEQUAL, GL_ALWAYS]))
    glPointSize(rng.uniform(1, 30)), glLineWidth(rng.uniform(1, 9))
    for _ in range(rng.integers(1, 40)):
        shape(rng.choice([GL_TRIANGLES] * 4 + [GL_LINES, GL_POINTS]), corners(rng, rng.choice([6, 60])))


def under(switch, action):
    def run(rng):
        glScissor(*rng.integers(0, (WIDTH, HEIGHT) * 2)), glEnable(switch), action(rng), glDisable(switch)

    return run


def on(name, action, target=GL_FRAMEBUFFER):
    def run(rng):
        glBindFramebuffer(GL_FRAMEBUFFER, 0), glBindFramebuffer(target, name), glViewport(0, 0, WIDTH, HEIGHT)
        result = action(rng)
        glBindFramebuffer(GL_FRAMEBUFFER, 0)
        return result

    return run


def clear(rng):
    glClearDepth(rng.choice([0, 0.5, 1])), glClear(GL_DEPTH_BUFFER_BIT)


def sample(rng):
    """A patch of the texture, often across its edges, magnified or minified."""
    glPushAttrib(GL_ENABLE_BIT), glDisable(GL_DEPTH_TEST), enable_texture(rng.choice([GL_NEAREST, GL_LINEAR]))
    glMatrixMode(GL_TEXTURE), glLoadIdentity(), glTranslatef(*rng.uniform(-0.1, 1, 3))
    glScalef(*rng.choice([0.02, 0.3, 3], 3)), glViewport(0, 0, 9, 9), quad(-1, -1, 1, 1), glPopAttrib()
    return read(9, 9)


def mipmapped(rng):
    glGenerateMipmap(GL_TEXTURE_2D)
    return glGetTexImage(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT, GL_FLOAT)


def read_depths(rng):
    return read(WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT)


def blit(rng):
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_DEPTH_BUFFER_BIT, GL_NEAREST)


def depth_image(rng):
    glWindowPos2i(*rng.integers(0, (WIDTH, HEIGHT)))
    glDrawPixels(150, 20, GL_DEPTH_COMPONENT, GL_FLOAT, rng.random((20, 150), np.float32))


def texels(rng):
    return glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT)


ACTIONS = {
    "primitives": on(DEPTH_ONLY, primitives),
    "scissored": on(DEPTH_ONLY, under(GL_SCISSOR_TEST, primitives)),
    "smooth": on(DEPTH_ONLY, under(GL_POLYGON_SMOOTH, under(GL_LINE_SMOOTH, under(GL_POINT_SMOOTH, primitives)))),
    "stencilled": on(DEPTH_ONLY, under(GL_STENCIL_TEST, primitives)),
    "with colours": on(COLORED, primitives),
    "clear": on(DEPTH_ONLY, clear),
    "scissored clear": on(DEPTH_ONLY, under(GL_SCISSOR_TEST, clear)),
    "clear with colours": on(COLORED, under(GL_SCISSOR_TEST, clear)),
    "bitmap": on(DEPTH_ONLY, lambda rng: (glWindowPos3f(120, 9, 0.3), glBitmap(32, 20, 0, 0, 0, 0, b"\x5a" * 80))[0]),
    "depth image": on(DEPTH_ONLY, depth_image),
    "copy": on(COLORED, lambda rng: (glWindowPos2i(100, 30), glCopyPixels(0, 0, 200, 20, GL_DEPTH))[0]),
    "blit in": on(DEPTH_ONLY, under(GL_SCISSOR_TEST, blit), GL_DRAW_FRAMEBUFFER),
    "part": lambda rng: glTexSubImage2D(GL_TEXTURE_2D, 0, 120, 10, 20, 20, *PACKED, np.full(400, 1 << 30, "u4")),
    "sample": sample,
    "read": on(DEPTH_ONLY, read_depths, GL_READ_FRAMEBUFFER),
    "blit out": lambda rng: (on(DEPTH_ONLY, blit, GL_READ_FRAMEBUFFER)(rng), read_depths(rng))[1],
    "texels": texels,
    "mipmaps": mipmapped,
}


def results_of(names, seed, fewest_texels):
    with mock.patch.object(postponing, "FEWEST_TEXELS", fewest_texels), softgl.GLContext(WIDTH, HEIGHT):
        name, rng = texture(), np.random.default_rng(seed)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, WIDTH, HEIGHT, 0, *PACKED, None)
        for number in COLORED, DEPTH_ONLY:
            glBindFramebuffer(GL_FRAMEBUFFER, number), attach_texture(name, GL_DEPTH_STENCIL_ATTACHMENT)
            if number == COLORED:
                attach(COLOR0, renderbuffer(GL_RGBA8, WIDTH - 9, HEIGHT))
        glEnable(GL_DEPTH_TEST)
        return [ACTIONS[name](rng) for name in ["clear", "primitives", *names, "texels"]]


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([*ACTIONS, "primitives", "sample", "sample"]), min_size=4, max_size=12),
    st.integers(0, 999),
)
def test_any_sequence_gives_what_drawing_at_once_would(names, seed):
    postponed, at_once = results_of(names, seed, 0), results_of(names, seed, 1 << 60)
    for one, other in zip(postponed, at_once, strict=True):
        np.testing.assert_array_equal(one, other)


def shadow_map(side=1024):
    name = texture()
    blank(GL_DEPTH_COMPONENT24, side, side, format=GL_DEPTH_COMPONENT), enable_texture(GL_LINEAR)
    (
        glDisable(GL_TEXTURE_2D),
        framebuffer(side, side),
        attach_texture(name, GL_DEPTH_ATTACHMENT),
        glEnable(GL_DEPTH_TEST),
    )
    return name


def show(name):
    glBindFramebuffer(GL_FRAMEBUFFER, 0), glBindTexture(GL_TEXTURE_2D, name), glPushAttrib(GL_ALL_ATTRIB_BITS)
    glViewport(0, 0, 4, 4), glEnable(GL_TEXTURE_2D), glDisable(GL_DEPTH_TEST), quad(-1, -1, 1, 1), glPopAttrib()
    return read(4, 4)[..., 0]


def test_only_the_tiles_that_are_sampled_are_drawn(ctx):
    name = shadow_map()
    glClear(GL_DEPTH_BUFFER_BIT), cover(z=-0.6)
    assert_close(show(name), 51)
    memory = ctx._target.machine.state.framebuffers[1].postponing.values
    assert 0 < np.mean(memory != 0) <= 64 / 512, "16 pixels have four taps each"


@pytest.mark.parametrize("size, count", [(0.002, 30_000), (2, 300)])
def test_more_than_a_ledger_holds_is_all_drawn(ctx, size, count):
    rng = np.random.default_rng(1)
    shadow_map(), glEnableClientState(GL_VERTEX_ARRAY)
    vertices = rng.uniform(-1, 1, (count, 1, 3)) + rng.uniform(-size, size, (count, 3, 3))
    glVertexPointer(3, GL_DOUBLE, 0, vertices)
    glClear(GL_DEPTH_BUFFER_BIT), glDrawArrays(GL_TRIANGLES, 0, 3 * count)
    depth_only = texels(rng)
    attach(COLOR0, renderbuffer(GL_RGBA8, 1024, 1024))
    glClear(GL_DEPTH_BUFFER_BIT), glDrawArrays(GL_TRIANGLES, 0, 3 * count)
    assert len(np.unique(depth_only)) > 1000
    np.testing.assert_array_equal(depth_only, texels(rng))


def test_a_context_that_shares_the_texture_finds_it_drawn_and_may_sample_while_it_is_drawn_again(ctx):
    name, seen = shadow_map(), []
    glClear(GL_DEPTH_BUFFER_BIT), cover(z=-0.6), glBindFramebuffer(GL_FRAMEBUFFER, 0), glFinish()
    other, sampled = softgl.GLContext(4, 4, share=ctx), threading.Event()

    def sample_often():
        with other:
            for _ in range(200):
                seen.append(show(name)), sampled.set()

    thread = threading.Thread(target=sample_often)
    thread.start(), sampled.wait(60)
    while thread.is_alive():
        glBindFramebuffer(GL_FRAMEBUFFER, 1), glClear(GL_DEPTH_BUFFER_BIT), cover(z=-0.6)
        glBindFramebuffer(GL_FRAMEBUFFER, 0), glFinish()
    assert len(seen) == 200
    assert_close(seen[0], 51)
