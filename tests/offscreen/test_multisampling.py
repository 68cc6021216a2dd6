"""Multisampled buffers: making, resolving and reading them."""

import numpy as np
import pytest

import softgl
from softgl.gl import *
from tests.drawing import *
from tests.offscreen.targets import *

pytestmark = pytest.mark.usefixtures("ctx")
POSITIONS = (0.375, 0.125), (0.875, 0.375), (0.125, 0.625), (0.625, 0.875)


def resolve(format=GL_RGBA8, width=8, mask=GL_COLOR_BUFFER_BIT, **others):
    source = glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING)
    result = framebuffer(width, color=format, **others)
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source)
    glBlitFramebuffer(0, 0, width, 8, 0, 0, width, 8, mask, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, result)


@pytest.mark.parametrize(
    ("format", "kind", "dtype"),
    [(GL_RGBA8, GL_UNSIGNED_BYTE, "u1"), (GL_RGBA16, GL_UNSIGNED_SHORT, "u2"), (GL_RGBA32F, GL_FLOAT, "f4")],
)
def test_a_resolved_colour_is_the_nearest_to_the_mean_of_its_samples(format, kind, dtype, both_paths):
    framebuffer(19, samples=4, color=format)
    samples = noise(4, 8, 19, 8).view("u2").astype(dtype)
    glEnable(GL_SAMPLE_MASK), glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    for i, image in enumerate(samples):
        glSampleMaski(0, 1 << i)
        draw(image, kind=kind)
    resolve(format, 19)
    assert_close(read(19, 8, kind=kind), samples.mean(0) if dtype == "f4" else np.floor(samples.mean(0) + 0.5))


def test_a_multisampled_object_is_read_only_by_resolving_it():
    framebuffer(samples=2, color=GL_RGBA8, both=GL_DEPTH24_STENCIL8)
    assert [glGetIntegerv(GL_SAMPLES), glGetIntegerv(GL_SAMPLE_BUFFERS)] == [4, 1]
    assert_close([glGetMultisamplefv(GL_SAMPLE_POSITION, i) for i in range(4)], POSITIONS)
    glClearDepth(0.25), glClearStencil(9), glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)
    with gl_error(GL_INVALID_OPERATION, "glBlitFramebuffer"):
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT)
    resolve(mask=GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, both=GL_DEPTH24_STENCIL8)
    assert_close(read(8, 8, GL_DEPTH_COMPONENT, GL_FLOAT), 0.25, 2**-24)
    assert_close(read(8, 8, GL_STENCIL_INDEX), 9)


@pytest.mark.parametrize("layered", [False, True])
def test_a_multisample_texture_serves_as_an_attachment(layered):
    target = GL_TEXTURE_2D_MULTISAMPLE_ARRAY if layered else GL_TEXTURE_2D_MULTISAMPLE
    name, _ = texture(target), framebuffer()
    if layered:
        glTexImage3DMultisample(target, 2, GL_RGBA8, 8, 8, 3, True)
        glFramebufferTextureLayer(GL_FRAMEBUFFER, COLOR0, name, 0, 2)
    else:
        glTexImage2DMultisample(target, 2, GL_RGBA8, 8, 8, True)
        attach_texture(name, target=target)
    assert glGetTexLevelParameteriv(target, 0, GL_TEXTURE_SAMPLES) == 4
    use_window_coordinates(), glRectf(0, 0, 2.5, 8)
    resolve()
    assert read(4)[0, :, 0].tolist() == [255, 255, 128, 0]


def test_a_multisampled_window_is_resolved_wherever_it_is_read(new_context):
    context = new_context(8, 4, samples=2, double_buffer=True)
    use_window_coordinates(), glRectf(0, 0, 1.25, 4)
    context.swap_buffers()
    glAccum(GL_LOAD, 1)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8, 4, 0)
    for picture in context.color, read(8, 4), texels(), np.asarray(context.to_image("front")):
        assert picture[0, :3, 0].tolist() == [255, 64, 0]
    clear(0, 0, 1, 1), glAccum(GL_RETURN, 1)
    assert context.color[0, :3, 2].tolist() == [255, 64, 0]
    assert context.samples == 4 and not context.color.flags.writeable


def test_the_pixel_commands_write_every_sample(new_context, both_paths):
    context, image = new_context(16, 8, samples=4), noise(8, 8, 4)
    draw(image)
    glWindowPos2i(8, 0), glCopyPixels(0, 0, 8, 8, GL_COLOR)
    assert_close(context.color, np.hstack([image, image]))
    context.resize(4, 3)
    assert_close(context.color, image[:3, :4])
    glWindowPos2i(0, 0), draw(np.ones((3, 4), np.uint8), GL_STENCIL_INDEX)
    glEnable(GL_STENCIL_TEST), glStencilFunc(GL_EQUAL, 1, 1), cover()
    assert_close(context.color, WHITE)


def test_a_context_refuses_more_than_four_samples():
    with pytest.raises(ValueError, match="samples must be from 0 to 4"):
        softgl.GLContext(4, 4, samples=8)


def test_a_gradient_is_the_same_across_the_seams_of_a_mesh(new_context):
    ctx = new_context(8, 1, samples=4)
    glBegin(GL_QUAD_STRIP)
    for x in np.linspace(0, 1, 27):  # strips far narrower than a pixel, so most miss its centre
        glColor3f(x, 0, 0)
        glVertex2f(2 * x - 1, -1)
        glVertex2f(2 * x - 1, 1)
    glEnd()
    assert ctx.color[0, :, 0].tolist() == [round(255 * (x + 0.5) / 8) for x in range(8)]
