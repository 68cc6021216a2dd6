"""Framebuffer objects and renderbuffers: names, bindings, completeness and queries."""

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *
from tests.offscreen.targets import *

pytestmark = pytest.mark.usefixtures("ctx")


def attached(name, point=COLOR0):
    return glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, enum(f"FRAMEBUFFER_ATTACHMENT_{name}"))


def integers(*names):
    return [glGetIntegerv(enum(name)) for name in names]


@pytest.mark.parametrize(
    ("generate", "bind", "exists", "delete", "target"),
    [
        (glGenFramebuffers, glBindFramebuffer, glIsFramebuffer, glDeleteFramebuffers, "FRAMEBUFFER"),
        (glGenRenderbuffersEXT, glBindRenderbufferEXT, glIsRenderbufferEXT, glDeleteRenderbuffersEXT, "RENDERBUFFER"),
    ],
)
def test_a_name_is_an_object_from_its_first_binding_until_it_is_deleted(generate, bind, exists, delete, target):
    name = generate(1)
    assert not exists(name)
    bind(enum(target), name)
    assert exists(name) and integers(f"{target}_BINDING") == [name]
    delete([name])
    assert not exists(name) and integers(f"{target}_BINDING") == [0]


def test_reading_and_drawing_have_their_own_bindings(ctx):
    name = framebuffer(color=GL_RGBA8)
    clear(1, 0, 0, 1)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    clear(0, 1, 0, 1)
    assert integers("READ_FRAMEBUFFER_BINDING", "DRAW_FRAMEBUFFER_BINDING") == [name, 0]
    assert integers("READ_BUFFER", "DRAW_BUFFER") == [COLOR0, GL_FRONT]
    assert_close(read(8, 8), RED)
    assert_close(ctx.color, GREEN)


def test_each_framebuffer_keeps_its_own_choice_of_buffers():
    name = framebuffer(color=GL_RGBA8)
    attach(COLOR1, renderbuffer(GL_RGB16))
    glDrawBuffer(COLOR1)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    assert integers("DRAW_BUFFER", "RED_BITS", "ALPHA_BITS", "ACCUM_RED_BITS") == [GL_FRONT, 8, 8, 16]
    with gl_error(GL_INVALID_OPERATION):
        glDrawBuffer(COLOR0)
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    assert integers("DRAW_BUFFER", "RED_BITS", "ALPHA_BITS", "ACCUM_RED_BITS") == [COLOR1, 16, 0, 0]
    with gl_error(GL_INVALID_OPERATION):
        glReadBuffer(GL_FRONT)


def test_a_pop_restores_only_a_choice_of_buffers_that_suits_the_bound_framebuffer():
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    framebuffer(color=GL_RGBA8)
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glDrawBuffer(GL_NONE), glReadBuffer(GL_NONE)
    for _ in range(2):
        glPopAttrib()
        assert integers("DRAW_BUFFER", "READ_BUFFER") == [COLOR0, COLOR0]
    clear(0, 0, 1, 1)
    assert_close(read(8, 8), BLUE)


def _wrong_layer():
    name = texture(GL_TEXTURE_3D)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 8, 8, 2, 0, GL_RGBA, GL_FLOAT, None)
    glFramebufferTextureLayer(GL_FRAMEBUFFER, COLOR0, name, 0, 2)


@pytest.mark.parametrize(
    ("spoil", "code", "words"),
    [
        (lambda: attach(COLOR0, 0), "MISSING_ATTACHMENT", "nothing is attached"),
        (lambda: attach_texture(texture(), COLOR1), "ATTACHMENT", "ATTACHMENT1, level 0 of texture 1, has no pixels"),
        (lambda: attach(GL_DEPTH_ATTACHMENT, 1), "ATTACHMENT", "DEPTH_ATTACHMENT, renderbuffer 1, .* holds no depths"),
        (lambda: renderbuffer(GL_RGBA8) and attach(GL_STENCIL_ATTACHMENT, 2), "ATTACHMENT", "holds no stencil"),
        (lambda: glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT, 8, 8), "ATTACHMENT", "holds no colours"),
        (lambda: glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 0), "ATTACHMENT", "has no pixels"),
        (_wrong_layer, "ATTACHMENT", "no layer 2"),
        (lambda: attach(COLOR1, renderbuffer(GL_RGBA8, samples=2)), "MULTISAMPLE", "ATTACHMENT1 has 4"),
        (lambda: glDrawBuffer(COLOR1), "DRAW_BUFFER", "draw buffer is GL_COLOR_ATTACHMENT1"),
        (lambda: glReadBuffer(COLOR1), "READ_BUFFER", "read buffer is GL_COLOR_ATTACHMENT1"),
    ],
)
def test_an_incomplete_framebuffer_refuses_every_use_and_says_why(spoil, code, words):
    framebuffer(color=GL_RGBA8)
    cover()
    assert status() == GL_FRAMEBUFFER_COMPLETE
    spoil()
    assert status() == enum(f"FRAMEBUFFER_INCOMPLETE_{code}")
    for use in (
        lambda: glBegin(GL_POINTS),
        lambda: glRectf(0, 0, 1, 1),
        lambda: glClear(GL_COLOR_BUFFER_BIT),
        lambda: draw(noise(1, 1, 4)),
        lambda: glBitmap(1, 1, 0, 0, 0, 0, bytes(4)),
        lambda: glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT),
        lambda: glCopyPixels(0, 0, 1, 1, GL_COLOR),
        lambda: glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0),
        lambda: glBlitFramebuffer(0, 0, 1, 1, 1, 1, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST),
    ):
        with gl_error(GL_INVALID_FRAMEBUFFER_OPERATION, words):
            use()


def test_a_target_with_no_colours_needs_no_change_of_buffers():
    framebuffer()
    attach(GL_DEPTH_ATTACHMENT, renderbuffer(GL_DEPTH_COMPONENT))
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    assert_close(read(8, 8, GL_DEPTH_COMPONENT, GL_FLOAT), 1)
    with gl_error(GL_INVALID_OPERATION, "GL_COLOR_ATTACHMENT0, which is empty"):
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT)


def test_a_renderbuffer_describes_its_storage():
    names = "WIDTH HEIGHT INTERNAL_FORMAT SAMPLES RED_SIZE ALPHA_SIZE DEPTH_SIZE STENCIL_SIZE"

    def described():
        return [glGetRenderbufferParameteriv(GL_RENDERBUFFER, enum(f"RENDERBUFFER_{name}")) for name in names.split()]

    glBindRenderbuffer(GL_RENDERBUFFER, 9)
    assert described() == [0, 0, GL_RGBA, 0, 0, 0, 0, 0]
    renderbuffer(GL_RGB32F, 3, 5)
    assert described() == [3, 5, GL_RGB32F, 0, 32, 0, 0, 0]
    renderbuffer(GL_DEPTH24_STENCIL8, 3, 5, samples=1)
    assert described() == [3, 5, GL_DEPTH24_STENCIL8, 4, 0, 0, 24, 8]


def test_an_attachment_describes_its_image():
    framebuffer(both=GL_DEPTH32F_STENCIL8)
    name = texture(GL_TEXTURE_CUBE_MAP)
    blank(GL_SRGB8, target=GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, level=2)
    attach_texture(name, target=GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, level=2)
    expected = {"OBJECT_TYPE": GL_TEXTURE, "OBJECT_NAME": name, "TEXTURE_LEVEL": 2, "TEXTURE_LAYER": 0}
    expected |= {"TEXTURE_CUBE_MAP_FACE": GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, "COLOR_ENCODING": GL_SRGB}
    expected |= {"GREEN_SIZE": 8, "ALPHA_SIZE": 0, "COMPONENT_TYPE": GL_UNSIGNED_NORMALIZED}
    assert {key: attached(key) for key in expected} == expected
    assert attached("OBJECT_TYPE", GL_DEPTH_STENCIL_ATTACHMENT) == GL_RENDERBUFFER
    assert [attached(key, GL_DEPTH_ATTACHMENT) for key in ("COMPONENT_TYPE", "DEPTH_SIZE")] == [GL_FLOAT, 32]
    assert [attached(key, COLOR1) for key in ("OBJECT_TYPE", "OBJECT_NAME")] == [GL_NONE, 0]
    with gl_error(GL_INVALID_OPERATION):
        attached("RED_SIZE", COLOR1)
    with gl_error(GL_INVALID_ENUM):
        attached("TEXTURE_LEVEL", GL_DEPTH_ATTACHMENT)


def test_the_window_describes_its_buffers():
    assert [attached("OBJECT_TYPE", buffer) for buffer in (GL_FRONT_LEFT, GL_BACK_LEFT)] == [GL_FRAMEBUFFER_DEFAULT, 0]
    assert [attached("DEPTH_SIZE", GL_DEPTH), attached("STENCIL_SIZE", GL_STENCIL)] == [24, 8]


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda: glBindFramebuffer(GL_RENDERBUFFER, 0), GL_INVALID_ENUM),
        (lambda: attach(COLOR0, 77), GL_INVALID_OPERATION),
        (lambda: attach(GL_FRONT, 1), GL_INVALID_ENUM),
        (lambda: attach(GL_COLOR_ATTACHMENT8, 1), GL_INVALID_OPERATION),
        (lambda: attach_texture(glGenTextures(1)), GL_INVALID_OPERATION),
        (lambda: attach_texture(texture(GL_TEXTURE_1D)), GL_INVALID_OPERATION),
        (lambda: attach_texture(texture(), level=14), GL_INVALID_VALUE),
        (lambda: attach_texture(texture(GL_TEXTURE_RECTANGLE), COLOR0, GL_TEXTURE_RECTANGLE, 1), GL_INVALID_VALUE),
        (lambda: glFramebufferTextureLayer(GL_FRAMEBUFFER, COLOR0, texture(GL_TEXTURE_3D), 0, -1), GL_INVALID_VALUE),
        (lambda: glRenderbufferStorage(GL_RENDERBUFFER, 4, 8, 8), GL_INVALID_ENUM),
        (lambda: glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA, 16385, 1), GL_INVALID_VALUE),
        (lambda: glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_RGBA, 1, 1), GL_INVALID_VALUE),
        (lambda: glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA32F, 16384, 16384), GL_OUT_OF_MEMORY),
        (lambda: glAccum(GL_LOAD, 1), GL_INVALID_OPERATION),
    ],
)
def test_a_refused_call_leaves_the_framebuffer_as_it_was(call, code):
    framebuffer(color=GL_RGBA8)
    clear(1, 0, 0, 1)
    with gl_error(code):
        call()
    assert_close(read(8, 8), RED)


def test_a_deleted_image_leaves_the_bound_framebuffer_and_stays_in_any_other():
    other, name = framebuffer(), renderbuffer(GL_RGBA8)
    attach(COLOR0, name)
    framebuffer()
    attach(COLOR0, name)
    glDeleteRenderbuffers([name])
    assert status() == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT
    glBindFramebuffer(GL_FRAMEBUFFER, other)
    cover()
    assert_close(read(8, 8), WHITE)


@pytest.mark.parametrize("bound", [True, False])
def test_a_framebuffer_follows_an_image_that_is_given_another_size(bound):
    name, image = framebuffer(40, 40), texture()
    blank()
    attach_texture(image)
    cover((1, 0, 0, 1))
    glBindFramebuffer(GL_FRAMEBUFFER, name if bound else 0)
    blank(width=33, height=21)
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    cover()
    np.testing.assert_array_equal(texels(), np.full((21, 33, 4), 255))


def test_objects_are_changed_at_once_while_a_list_is_compiled():
    with display_list():
        framebuffer(color=GL_RGBA8)
        assert status() == GL_FRAMEBUFFER_COMPLETE


def test_the_accumulation_buffer_is_not_loaded_from_another_framebuffer():
    framebuffer(color=GL_RGBA8)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    with gl_error(GL_INVALID_OPERATION, "read framebuffer"):
        glAccum(GL_LOAD, 1)


def test_a_list_chooses_the_buffers_of_whichever_framebuffer_is_bound():
    with display_list() as name:
        glDrawBuffer(GL_NONE), glReadBuffer(GL_NONE)
    for _ in range(4):
        target = framebuffer(color=GL_RGBA8)
        glCallList(name)
        glBindFramebuffer(GL_FRAMEBUFFER, 0), glBindFramebuffer(GL_FRAMEBUFFER, target)
        assert integers("DRAW_BUFFER", "READ_BUFFER") == [GL_NONE, GL_NONE]
