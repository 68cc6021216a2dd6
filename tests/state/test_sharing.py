"""Contexts made with `share` have the same lists, textures, buffer objects and renderbuffers."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import BLUE, GREEN, RED, WHITE, assert_close, enable_texture, quad, upload


@pytest.fixture
def other(ctx):
    return softgl.GLContext(8, 8, share=ctx)


def paint_texture(color, size=1):
    glBindTexture(GL_TEXTURE_2D, 1), upload(np.full((size, size, 4), color, np.uint8)), enable_texture()


def test_objects_are_shared_but_their_containers_and_the_state_are_not(ctx, other):
    with softgl.GLContext(1, 1, share=other):
        glBindTexture(GL_TEXTURE_2D, 1), glBindBuffer(GL_ARRAY_BUFFER, 1), glBindRenderbuffer(GL_RENDERBUFFER, 1)
        glGenLists(1), glBindFramebuffer(GL_FRAMEBUFFER, 1), glBindVertexArray(glGenVertexArrays(1))
        glBeginQuery(GL_SAMPLES_PASSED, 1)
    assert all(test(1) for test in (glIsTexture, glIsBuffer, glIsRenderbuffer, glIsList))
    assert not any(test(1) for test in (glIsFramebuffer, glIsVertexArray, glIsQuery))
    assert glGetIntegerv(GL_TEXTURE_BINDING_2D) == 0


@pytest.mark.parametrize("size", [1, 2])
def test_a_texture_that_changes_in_one_context_changes_later_draws_in_the_other(ctx, other, size):
    paint_texture(RED), quad(-1, -1, 0, 1)
    with other:
        paint_texture(GREEN, size)
    quad(0, -1, 1, 1)
    assert_close(ctx.color[:, :32], RED), assert_close(ctx.color[:, 32:], GREEN)
    other.glDeleteTextures([1])
    with pytest.warns(softgl.GLWarning, match="texture 0"):
        quad(-1, -1, 1, 1)
    assert_close(ctx.color, WHITE)


def test_a_list_draws_in_the_context_that_calls_it_and_as_it_was_last_defined(ctx, other):
    glNewList(1, GL_COMPILE), [(glShadeModel(GL_FLAT), glCallList(2)) for _ in range(4)], glEndList()
    for color in RED, GREEN:
        other.glNewList(2, GL_COMPILE), other.glColor4ubv(color), other.glRectf(-1, -1, 1, 1), other.glEndList()
        glCallList(1), glCallList(1), glCallList(1)
        assert_close(ctx.color, color)
    other.glDeleteLists(2, 1), glClear(GL_COLOR_BUFFER_BIT), glCallList(1)
    assert not ctx.color.any() and not other.color.any()


def test_a_buffer_that_is_refilled_in_one_context_is_drawn_so_in_the_other(ctx, other):
    corners = np.array([-1, -1, 3, -1, -1, 3], np.float32)
    glBindBuffer(GL_ARRAY_BUFFER, 1), glBufferData(GL_ARRAY_BUFFER, 24, bytes(24), GL_STATIC_DRAW)
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_FLOAT, 0, None), glDrawArrays(GL_TRIANGLES, 0, 3)
    other.glBindBuffer(GL_ARRAY_BUFFER, 1), other.glBufferData(GL_ARRAY_BUFFER, 24, corners, GL_STATIC_DRAW)
    glDrawArrays(GL_TRIANGLES, 0, 3)
    assert_close(ctx.color, WHITE)
    other.glBufferData(GL_ARRAY_BUFFER, 8, None, GL_STATIC_DRAW)
    with pytest.raises(softgl.GLError, match="outside GL_VERTEX_ARRAY"):
        glDrawArrays(GL_TRIANGLES, 0, 3)


@pytest.mark.parametrize("closes_the_first", [False, True])
def test_objects_and_what_was_drawn_into_them_outlive_a_context(closes_the_first):
    first = softgl.GLContext(8, 8)
    closed, kept = (first, softgl.GLContext(8, 8, share=first))[:: 1 if closes_the_first else -1]
    with closed:
        paint_texture(RED), glDisable(GL_TEXTURE_2D), glBindFramebuffer(GL_FRAMEBUFFER, 1)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)
    closed.glColor4ubv(BLUE), closed.glRectf(-1, -1, 1, 1), closed.close()
    with kept:
        glBindTexture(GL_TEXTURE_2D, 1), glEnable(GL_TEXTURE_2D), quad(-1, -1, 1, 1)
    assert_close(kept.color, BLUE)
    with pytest.raises(RuntimeError, match="closed"):
        softgl.GLContext(1, 1, share=closed)
