"""Work that waits in a batch, or that is skipped, must leave what doing each command at once would."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import (
    BLUE,
    GREEN,
    RED,
    add_colors,
    assert_close,
    assert_only,
    draw,
    enable_texture,
    noise,
    quad,
    shape,
    upload,
    use_window_coordinates,
)

STATES = {
    "plain": lambda: None,
    "blended": add_colors,
    "scissored": lambda: (glEnable(GL_SCISSOR_TEST), glScissor(5, 7, 19, 13)),
    "depth tested": lambda: (glEnable(GL_DEPTH_TEST), glRectf(-1, -1, 0, 1)),
    "alpha tested": lambda: (glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_GREATER, 0.5), glEnable(GL_DEPTH_TEST)),
    "textured": lambda: (upload(noise(2, 2, 4)), enable_texture(), glTexCoord2f(0.7, 0.2)),
    "fogged": lambda: (glEnable(GL_FOG), glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD), glFogCoordf(0.5)),
    "skipping": lambda: (glPixelStorei(GL_UNPACK_ROW_LENGTH, 13), glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2)),
}
PLACES = np.random.default_rng(0).uniform((-12, -12, 0), (36, 36, 1), (80, 3)).tolist()


def scattered(new_context, state, stamp):
    ctx = new_context(33, 31)
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1), STATES[state]()
    for number, place in enumerate(PLACES):
        glColor4ub(number * 3, 255 - number, 9, number * 3), glWindowPos3f(*place), stamp(*place)
    assert ctx.color.any()
    return ctx.color.tobytes(), ctx.depth.tobytes()


@pytest.mark.parametrize("format", [GL_RGBA, GL_BGR, GL_LUMINANCE])
@pytest.mark.parametrize("state", STATES)
def test_small_images_of_bytes_equal_the_same_colours_as_shorts(new_context, state, format):
    data = noise(13 * 7 * 4)
    small = scattered(new_context, state, lambda *_: glDrawPixels(11, 7, format, GL_UNSIGNED_BYTE, data))
    wide = data.astype(np.uint16) * 257
    assert small == scattered(new_context, state, lambda *_: glDrawPixels(11, 7, format, GL_UNSIGNED_SHORT, wide))


@pytest.mark.parametrize("state", [name for name in STATES if name != "skipping"])
def test_a_bitmap_equals_a_point_for_each_bit(new_context, state):
    bits = noise(5, 2)

    def points(x, y, z):
        glPushMatrix(), glTranslatef(-1, -1, 0), glScalef(2 / 33, 2 / 31, 1)
        where = np.argwhere(np.unpackbits(bits, axis=1)[:, :11])[:, ::-1] + np.floor([x - 1, y - 2]) + 0.5
        shape(GL_POINTS, [(*point, 2 * z - 1) for point in where]), glPopMatrix()

    stamped = scattered(new_context, state, lambda *_: glBitmap(11, 5, 1, 2, 0, 0, bits))
    assert stamped[0] == scattered(new_context, state, points)[0]


def test_the_raster_position_follows_bitmaps_through_pushes_and_getters(ctx):
    dot, expected = lambda: glBitmap(1, 1, 0, 0, 2, 1, b"\x80"), np.zeros_like(ctx.color)
    glColor3f(1, 0, 0), glWindowPos2i(3, 4), glColor3f(0, 1, 0), dot(), glPushAttrib(GL_CURRENT_BIT), dot()
    glWindowPos2i(20, 20), glColor3f(0, 0, 1), dot()
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION), (22, 21, 0, 1))
    dot(), glWindowPos2i(20, 20), dot(), glPopAttrib()
    assert_close(glGetFloatv(GL_CURRENT_RASTER_COLOR), (1, 0, 0, 1))
    glBitmap(0, 0, 0, 0, 10, 0, None), dot(), draw(np.array([[BLUE]], np.uint8))
    assert_close(glGetFloatv(GL_CURRENT_RASTER_POSITION), (17, 6, 0, 1))
    expected[[4, 5, 5], [3, 5, 15]], expected[21, 22], expected[[20, 6], [20, 17]] = RED, GREEN, BLUE
    np.testing.assert_array_equal(ctx.color, expected)


def _blit_depth():
    drawn = glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING)
    glBlitFramebuffer(290, 0, 300, 10, 124, 12, 134, 22, GL_DEPTH_BUFFER_BIT, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, drawn)


def _copy_depth(write):
    """Only the last tile is drawn to."""
    glRectf(290, 0, 300, 10), write()


def _clear_a_part():
    glPushAttrib(GL_ALL_ATTRIB_BITS), glEnable(GL_SCISSOR_TEST), glScissor(124, 12, 10, 10), glClearDepth(0.5)
    glClear(GL_DEPTH_BUFFER_BIT), glPopAttrib()


HALVES = np.full((10, 10), 0.5, np.float32)
DEPTH_WRITERS = {
    "polygon": lambda: glRectf(124, 12, 134, 22),
    "whole window": lambda: glRectf(0, 0, 300, 40),
    "line": lambda: shape(GL_LINES, [(0, 0), (300, 40)]),
    "stencilled": lambda: (glEnable(GL_STENCIL_TEST), glRectf(124, 12, 134, 22)),
    "alpha tested": lambda: (glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_GREATER, 0), glRectf(124, 12, 134, 22)),
    "no colour": lambda: (glColorMask(0, 0, 0, 0), glRectf(0, 0, 300, 40)),
    "bitmap": lambda: glBitmap(8, 10, 0, 0, 0, 0, b"\xff" * 40),
    "small image": lambda: draw(noise(10, 10, 4)),
    "image": lambda: draw(np.ones((10, 150, 4), np.float32), GL_RGBA, GL_FLOAT),
    "depths": lambda: draw(HALVES, GL_DEPTH_COMPONENT, GL_FLOAT),
    "zoomed depths": lambda: (glPixelZoom(-3, 2), draw(HALVES, GL_DEPTH_COMPONENT, GL_FLOAT)),
    "depths with stencil": lambda: draw(np.ones((10, 10), np.uint32), GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8),
    "copy": lambda: _copy_depth(lambda: glCopyPixels(290, 0, 10, 10, GL_DEPTH)),
    "blit": lambda: _copy_depth(_blit_depth),
    "scissored clear": _clear_a_part,
}
TEXEL_WRITERS = {
    "image": lambda: upload(np.zeros((40, 300, 2), "f4"), GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8),
    "part": lambda: glTexSubImage2D(GL_TEXTURE_2D, 0, 124, 12, 10, 10, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, HALVES),
    "copied part": lambda: _copy_depth(lambda: glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 124, 12, 290, 0, 10, 10)),
}


def _use_depth_texture():
    glBindTexture(GL_TEXTURE_2D, 1), glBindFramebuffer(GL_FRAMEBUFFER, 1), glBindRenderbuffer(GL_RENDERBUFFER, 1)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 300, 40, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, None)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, 1, 0)
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 300, 40)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1)


@pytest.mark.parametrize(
    "in_texture, write",
    [pytest.param(to, write, id=f"{name}-{to}") for name, write in DEPTH_WRITERS.items() for to in (False, True)]
    + [pytest.param(True, write, id=f"texture {name}") for name, write in TEXEL_WRITERS.items()],
)
def test_a_clear_undoes_every_way_of_writing_depth(new_context, in_texture, write):
    new_context(300, 40), use_window_coordinates(), in_texture and _use_depth_texture()
    glEnable(GL_DEPTH_TEST), glWindowPos3f(124, 12, 0.5), glClear(GL_DEPTH_BUFFER_BIT), write()
    assert glReadPixels(0, 0, 290, 40, GL_DEPTH_COMPONENT, GL_FLOAT).min() < 1
    glClear(GL_DEPTH_BUFFER_BIT)
    assert_close(glReadPixels(0, 0, 300, 40, GL_DEPTH_COMPONENT, GL_FLOAT), 1)


@pytest.mark.parametrize("format", [GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F])
@pytest.mark.parametrize("function", [GL_LESS, GL_LEQUAL, GL_EQUAL, GL_GEQUAL])
def test_the_look_at_depths_before_an_alpha_test_drops_nothing_that_would_pass(new_context, function, format):
    corners = np.random.default_rng(1).uniform((-1.3, -1.3, -1.5), (1.3, 1.3, 1.5), (60, 3))
    corners[:12, 2] = 0.25 + corners[:12, 2] * 1e-5  # so that depths tie, or differ by the least step

    def picture(alpha_tested):
        new_context(), glBindFramebuffer(GL_FRAMEBUFFER, 1)
        for name, (point, held) in enumerate({GL_COLOR_ATTACHMENT0: GL_RGBA8, GL_DEPTH_ATTACHMENT: format}.items(), 1):
            glBindRenderbuffer(GL_RENDERBUFFER, name), glRenderbufferStorage(GL_RENDERBUFFER, held, 61, 45)
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)
        glViewport(0, 0, 61, 45), glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), add_colors()
        glEnable(GL_DEPTH_TEST), glEnable(GL_DEPTH_CLAMP), glColor4ub(3, 2, 1, 255), shape(GL_TRIANGLES, corners[:30])
        glDepthFunc(function), glAlphaFunc(GL_GREATER, 0.5), alpha_tested and glEnable(GL_ALPHA_TEST)
        shape(GL_TRIANGLES, corners), shape(GL_LINES, corners), shape(GL_POINTS, corners)
        colors = glReadPixels(0, 0, 61, 45, GL_RGBA, GL_FLOAT)
        assert len(np.unique(colors)) > 4
        return colors.tobytes(), glReadPixels(0, 0, 61, 45, GL_DEPTH_COMPONENT, GL_FLOAT).tobytes()

    assert picture(True) == picture(False)


def test_a_fragment_hides_only_what_it_replaces(new_context):
    ctx = new_context(double_buffer=True)
    for buffer, color in (GL_FRONT_AND_BACK, RED), (GL_FRONT, GREEN), (GL_NONE, BLUE):
        glDrawBuffer(buffer), glColor4ubv(color), quad(-1, -1, 1, 1)
    glDrawBuffer(GL_BACK), glColorMask(0, 0, 1, 0), quad(-1, -1, 1, 1), glColorMask(1, 1, 1, 1)
    glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_LESS, 0.5), quad(-1, -1, 1, 1), glDisable(GL_ALPHA_TEST)
    glEnable(GL_COLOR_LOGIC_OP), glLogicOp(GL_OR), quad(-1, -1, 1, 1)
    assert_close(ctx.to_image("front"), (0, 255, 0)), assert_close(ctx.to_image("back"), (255, 0, 255))


@pytest.mark.parametrize("mode", [GL_POINTS, GL_LINES])
def test_points_and_lines_keep_to_the_scissor_box_that_they_were_given_under(ctx, mode):
    use_window_coordinates(), glEnable(GL_SCISSOR_TEST), glPointSize(8), glLineWidth(8)
    glColor3f(0, 0, 0), glColorMask(1, 1, 1, 0), glRectf(0, 0, 64, 64), glColor3f(1, 1, 1), glScissor(0, 20, 64, 3)
    shape(mode, [(32, 21)] if mode == GL_POINTS else [(32, 0), (32, 64)])
    glScissor(0, 0, 64, 64), glColorMask(0, 0, 0, 1), glRectf(0, 0, 64, 64)
    assert_only(ctx.color[..., 0], np.full((3, 8), 255), 28, 20)
