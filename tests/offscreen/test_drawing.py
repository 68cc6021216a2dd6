"""Drawing into textures and renderbuffers of every shape and format."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *
from tests.offscreen.targets import *

pytestmark = pytest.mark.usefixtures("ctx")
TINT = 0.2, 0.4, 0.6, 0.8


@pytest.mark.parametrize("target", [GL_TEXTURE_2D, GL_TEXTURE_RECTANGLE, GL_TEXTURE_CUBE_MAP_POSITIVE_Z])
def test_what_is_drawn_is_at_once_in_the_texture_and_not_in_the_window(ctx, target):
    framebuffer(90, 90)
    name = texture(GL_TEXTURE_CUBE_MAP if target == GL_TEXTURE_CUBE_MAP_POSITIVE_Z else target)
    blank(GL_RGBA8, 90, 90, target)
    attach_texture(name, target=target)
    use_window_coordinates()
    glRectf(70, 5, 85, 9)
    assert_only(texels(target=target), np.full((4, 15, 4), 255), 70, 5)
    assert not ctx.color.any()


def test_a_row_a_layer_or_a_level_is_drawn_alone_and_a_border_is_left_out():
    framebuffer()
    name = texture(GL_TEXTURE_1D)
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA, 6, 1, GL_RGBA, GL_FLOAT, None)
    glFramebufferTexture1D(GL_FRAMEBUFFER, COLOR0, GL_TEXTURE_1D, name, 1)
    cover()
    assert texels(1, GL_TEXTURE_1D)[:, 0].tolist() == [0, 255, 255, 255, 255, 0]
    name = texture(GL_TEXTURE_3D)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 5, 4, 5, 1, GL_RGBA, GL_FLOAT, None)
    glFramebufferTexture3D(GL_FRAMEBUFFER, COLOR0, GL_TEXTURE_3D, name, 0, 1)
    cover()
    expected = np.zeros((5, 4, 5, 4))
    expected[2, 1:-1, 1:-1] = 255
    assert_close(texels(0, GL_TEXTURE_3D), expected)


def test_attachments_of_mixed_sizes_are_drawn_where_they_overlap():
    framebuffer(5, 20, depth=GL_DEPTH_COMPONENT16)
    name = texture()
    blank(width=30, height=3)
    attach_texture(name)
    glDrawBuffer(COLOR0), glViewport(0, 0, 40, 40), glClear(GL_DEPTH_BUFFER_BIT), glEnable(GL_DEPTH_TEST)
    cover(z=0), cover((1, 0, 0, 1), z=0.5)
    assert_only(texels(), np.full((3, 5, 4), 255))


@pytest.mark.parametrize(
    ("format", "expected", "tolerance"),
    [
        (GL_RGBA8, TINT, 1 / 510),
        (GL_SRGB8_ALPHA8, TINT, 1 / 510),
        (GL_RGB16, (0.2, 0.4, 0.6, 1), 1 / 131070),
        (GL_RGBA32F, TINT, 1e-7),
        (GL_ALPHA8, (0, 0, 0, 0.8), 1 / 510),
        (GL_LUMINANCE16_ALPHA16, (0.2, 0, 0, 0.8), 1 / 131070),
        (GL_INTENSITY16F_ARB, (0.2, 0, 0, 1), 1e-7),
    ],
)
@pytest.mark.parametrize(
    "fill", [lambda: clear(*TINT), lambda: cover(TINT), lambda: draw(np.full((8, 8, 4), TINT), kind=GL_FLOAT)]
)
def test_a_format_keeps_its_own_components_at_its_own_precision(format, expected, tolerance, fill):
    framebuffer(color=format)
    fill()
    assert_close(read(8, 8, kind=GL_FLOAT), expected, tolerance)


def test_a_buffer_with_no_alpha_blends_and_reads_as_opaque(new_context, both_paths):
    for make in lambda: framebuffer(color=GL_RGB8), lambda: new_context(8, 8, alpha_bits=0):
        make()
        assert glGetIntegerv(GL_ALPHA_BITS) == 0
        draw(np.zeros((8, 8, 4), np.uint8))
        assert_close(read(8, 8), (0, 0, 0, 255))
        glEnable(GL_BLEND), glBlendFunc(GL_DST_ALPHA, GL_ZERO)
        cover((0, 1, 0, 0))
        assert_close(read(8, 8), GREEN)


def test_a_float_buffer_holds_values_outside_0_to_1(both_paths):
    framebuffer(color=GL_RGBA32F)
    image = np.float32(noise(8, 8, 4)) * 7.25 - 300
    draw(image, kind=GL_FLOAT)
    assert_close(read(8, 8, kind=GL_FLOAT), image)
    assert_close(read(8, 8), image.clip(0, 1) * 255, 0.5)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 0, 0, 8, 8, 0)
    assert_close(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT), image)
    clear(5, -2, 0.5, 0)
    add_colors(), cover()
    assert_close(read(8, 8, kind=GL_FLOAT), (6, -1, 1.5, 1))


@pytest.mark.parametrize(
    ("format", "step"),
    [(GL_DEPTH_COMPONENT16, 2**-16), (GL_DEPTH_COMPONENT24, 2**-24), (GL_DEPTH_COMPONENT32F, 2**-33)],
)
@pytest.mark.parametrize("textured", [False, True])
def test_a_target_of_depths_alone_tests_and_keeps_them(format, step, textured):
    framebuffer(depth=format)
    if textured:
        name = texture()
        blank(format, format=GL_DEPTH_COMPONENT)
        attach_texture(name, GL_DEPTH_ATTACHMENT)
    glClear(GL_DEPTH_BUFFER_BIT), glEnable(GL_DEPTH_TEST), glDepthRange(0, 0.002)
    cover(z=0), cover(z=0.5)
    assert_close(read(8, 8, GL_DEPTH_COMPONENT, GL_FLOAT), 0.001, step)
    with gl_error(GL_INVALID_OPERATION, "read buffer is GL_NONE"):
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT)


def test_the_stencil_reference_is_clamped_to_the_buffer_that_is_drawn_to(new_context):
    new_context(stencil_bits=0)
    glStencilFunc(GL_ALWAYS, 300, 0xFFFF), glStencilOp(*[GL_REPLACE] * 3), glEnable(GL_STENCIL_TEST)
    for format, expected in (GL_STENCIL_INDEX8, 255), (GL_STENCIL_INDEX16, 300):
        framebuffer(stencil=format)
        cover()
        assert glGetIntegerv(GL_STENCIL_REF) == expected
        assert_close(read(8, 8, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT), expected)


def test_a_texture_shows_each_new_picture_that_is_drawn_into_it(ctx):
    target, name = framebuffer(), texture()
    blank()
    attach_texture(name)
    for color in RED, BLUE, GREEN:
        glBindFramebuffer(GL_FRAMEBUFFER, target), glDisable(GL_TEXTURE_2D)
        cover(np.divide(color, 255))
        glGenerateMipmap(GL_TEXTURE_2D)
        glBindFramebuffer(GL_FRAMEBUFFER, 0), enable_texture(GL_LINEAR_MIPMAP_LINEAR), glColor3f(1, 1, 1)
        quad(-1, -1, -0.5, -0.5)
        assert_only(ctx.color, np.full((2, 2, 4), color))


def test_a_copy_within_one_texture_reads_all_of_its_source_first(both_paths):
    image, name = noise(8, 40, 4), texture()
    upload(image)
    framebuffer(), attach_texture(name), glPixelTransferf(GL_ALPHA_BIAS, 1)
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 3, 1, 0, 0, 37, 7)
    assert_close(texels()[1:, 3:, :3], image[:-1, :-3, :3])


def test_an_index_context_draws_colours_into_a_framebuffer_object(new_context):
    context = new_context(color_mode="index")
    glIndexi(5), glRectf(-1, -1, 1, 1)
    framebuffer(color=GL_RGBA8)
    cover((0, 1, 0, 1))
    assert glGetBooleanv(GL_RGBA_MODE)
    assert_close(read(8, 8), GREEN)
    glBindFramebuffer(GL_FRAMEBUFFER, 0), glIndexi(7), glRectf(-1, -1, 1, 1)
    assert (context.index[0, 0], context.index[-1, -1]) == (7, 5)


def test_a_pass_with_the_matrices_that_were_read_back_has_the_same_depths():
    framebuffer(32, 32, color=GL_RGBA8, depth=GL_DEPTH_COMPONENT32F)
    glClear(GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    glMatrixMode(GL_PROJECTION)
    glFrustum(-0.013, 0.013, -0.013, 0.013, 0.07, 311)
    glMatrixMode(GL_MODELVIEW)
    for step in range(1, 9):
        glTranslatef(0, 0, -0.37 * step)
        glRotatef(3.1, 1, 0.3, 0)
        for function, color in (GL_ALWAYS, 0), (GL_EQUAL, 1):
            glDepthFunc(function)
            glColor3f(color, 0, 0)
            glRectf(-9, -9, 9, 9)
            for mode, name in (GL_PROJECTION, GL_PROJECTION_MATRIX), (GL_MODELVIEW, GL_MODELVIEW_MATRIX):
                glMatrixMode(mode)
                glLoadMatrixf(glGetFloatv(name))
        assert set(glReadPixels(0, 0, 32, 32, GL_RED, GL_UNSIGNED_BYTE)) == {255}
