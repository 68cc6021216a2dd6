"""GLContext: being current, its buffers, and its pictures."""

import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

import softgl
from softgl.gl import *
from tests.drawing import *


def test_buffers_start_cleared_and_are_indexed_by_row_then_column(new_context):
    ctx = new_context(5, 3)
    assert (ctx.color.shape, ctx.color.dtype, ctx.depth.dtype) == ((3, 5, 4), np.uint8, np.float32)
    assert (ctx.depth.shape, ctx.stencil.shape, ctx.stencil.dtype.kind) == ((3, 5), (3, 5), "u")
    assert (ctx.color.max(), ctx.depth.min(), ctx.stencil.max()) == (0, 1, 0)


def test_leaving_a_block_restores_the_previous_context_and_keeps_the_picture(ctx):
    with softgl.GLContext(2, 2) as inner:
        assert softgl.current_context() is inner
        draw([[RED]])
    assert softgl.current_context() is ctx
    assert_only(inner.color, [[RED]])
    assert not ctx.color.any()


def test_a_method_acts_on_its_own_context_and_leaves_the_current_one(ctx):
    other = softgl.GLContext(2, 2)
    other.glColor3f(1, 0, 0)
    other.glRectf(-1, -1, 1, 1)
    assert_close(other.color, RED)
    assert softgl.current_context() is ctx
    assert_close(glGetFloatv(GL_CURRENT_COLOR), 1)


def test_a_new_thread_has_no_context_and_is_told_how_to_make_one(ctx):
    with ThreadPoolExecutor(1) as thread:
        with pytest.raises(Exception, match="GLContext"):
            thread.submit(glFlush).result()
        other = softgl.GLContext(2, 2)
        thread.submit(other.make_current).result()
        assert thread.submit(softgl.current_context).result() is other
    assert softgl.current_context() is ctx


def test_the_options_are_what_gl_reports(new_context):
    new_context(color_mode="index", index_bits=4, depth_bits=16, stencil_bits=0, accum_bits=0, double_buffer=True)
    expected = {"INDEX_MODE": 1, "RGBA_MODE": 0, "INDEX_BITS": 4, "DEPTH_BITS": 16, "STENCIL_BITS": 0}
    expected |= {"ACCUM_RED_BITS": 0, "DOUBLEBUFFER": 1, "DRAW_BUFFER": GL_BACK, "READ_BUFFER": GL_BACK}
    assert {name: glGetIntegerv(enum(name)) for name in expected} == expected


@pytest.mark.parametrize("options", [{"width": -1}, {"height": 16385}, {"color_mode": "cmyk"}, {"errors": "ignore"}])
def test_a_bad_option_is_refused_by_name(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))}|16384"):
        softgl.GLContext(**{"width": 4, "height": 4} | options)


def test_tests_on_missing_buffers_pass(new_context):
    ctx = new_context(depth_bits=0, stencil_bits=0)
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_STENCIL_TEST)
    glDepthFunc(GL_NEVER)
    glStencilFunc(GL_NEVER, 0, 0)
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
    glRectf(-1, -1, 1, 1)
    assert_close(ctx.color, WHITE)


def test_a_swap_copies_the_back_buffer_to_the_front(new_context):
    ctx = new_context(double_buffer=True)
    glRectf(-1, -1, 1, 1)
    glReadBuffer(GL_FRONT)
    assert_close(read(1), BLANK)
    ctx.swap_buffers()
    assert_close(read(1), WHITE)
    assert_close(ctx.color, WHITE)


@pytest.mark.parametrize(
    ("buffer", "front", "back"),
    [(GL_FRONT, 1, 0), (GL_BACK_LEFT, 0, 1), (GL_FRONT_AND_BACK, 1, 1), (GL_LEFT, 1, 1), (GL_NONE, 0, 0)],
)
def test_the_draw_buffer_chooses_where_pixels_go(new_context, buffer, front, back):
    ctx = new_context(double_buffer=True)
    glDrawBuffer(buffer)
    draw([[WHITE]])
    for side, drawn in (GL_FRONT, front), (GL_BACK, back):
        glReadBuffer(side)
        glDrawBuffer(side)
        assert_close([read(1)[0, 0], ctx.color[0, 0]], 255 * drawn)


@pytest.mark.parametrize("command", [glDrawBuffer, glReadBuffer])
@pytest.mark.parametrize("buffer", [GL_BACK, GL_RIGHT, GL_FRONT_RIGHT])
def test_a_missing_color_buffer_cannot_be_chosen(ctx, command, buffer):
    with gl_error(GL_INVALID_OPERATION):
        command(buffer)


def test_resizing_changes_every_buffer_and_leaves_the_viewport(ctx):
    ctx.resize(100, 70)
    assert ctx.color.shape[:2] == ctx.depth.shape == ctx.stencil.shape == (70, 100)
    glRectf(-1, -1, 1, 1)
    assert_only(ctx.color, np.full((64, 64, 4), 255))


def test_a_picture_is_top_row_first_and_ignores_pixel_state(new_context):
    ctx, image = new_context(5, 3), noise(3, 5, 4)
    draw(image)
    glPixelTransferf(GL_RED_SCALE, 0)
    glPixelStorei(GL_PACK_SKIP_ROWS, 2)
    assert_close(ctx.to_image(alpha=True), image[::-1])
    assert_close(ctx.to_image().convert("RGBA"), np.where([1, 1, 1, 0], image[::-1], 255))


def test_a_picture_does_not_change_with_the_window(ctx):
    picture = ctx.to_image(alpha=True)
    glRectf(-1, -1, 1, 1)
    glFinish()
    assert_close(picture, 0)


def test_depth_is_saved_in_sixteen_bits_and_stencil_in_grey(new_context, tmp_path):
    ctx = new_context(1, 2)
    glEnable(GL_DEPTH_TEST)
    draw([[0.2], [0.6]], GL_DEPTH_COMPONENT, GL_FLOAT)
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, [7])
    for buffer, expected in ("depth", [[39321], [13107]]), ("stencil", [[0], [7]]):
        ctx.save_png(tmp_path / "é a.png", buffer)
        with Image.open(tmp_path / "é a.png") as saved:
            assert_close(saved, expected)


def test_an_index_context_is_saved_with_its_palette(new_context, tmp_path):
    ctx = new_context(4, 1, color_mode="index")
    assert (ctx.palette.shape, ctx.palette.dtype) == ((256, 3), np.uint8)
    ctx.palette = noise(256, 3)
    draw([[0, 1, 200, 255]], GL_COLOR_INDEX)
    ctx.save_png(str(tmp_path / "index.png"))
    with Image.open(tmp_path / "index.png") as saved:
        assert saved.mode == "P"
        assert_close(saved, [[0, 1, 200, 255]])
        assert_close(saved.convert("RGB"), noise(256, 3)[[0, 1, 200, 255]])


def test_a_context_shows_itself_in_jupyter(ctx):
    draw([[RED]])
    assert Image.open(io.BytesIO(ctx._repr_png_())).getpixel((0, 63))[:3] == RED[:3]
