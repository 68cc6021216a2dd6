"""Framebuffer objects, multisampling, and the texture formats that came with them."""

import numpy as np

from conformance.scenes.kit import *


def target(gl, size, samples=0, **formats):
    """A new framebuffer object, bound, with a renderbuffer at each point named."""
    name = gl.glGenFramebuffers(1)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, name)
    for point, format in formats.items():
        buffer = gl.glGenRenderbuffers(1)
        gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, buffer)
        gl.glRenderbufferStorageMultisample(gl.GL_RENDERBUFFER, samples, *enums(gl, format), size, size)
        gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, *enums(gl, point), gl.GL_RENDERBUFFER, buffer)
    gl.glViewport(0, 0, size, size)
    return name


def attach_texture(gl, size, internal, format, point):
    name = gl.glGenTextures(1)
    gl.glBindTexture(gl.GL_TEXTURE_2D, name)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, internal, size, size, 0, format, gl.GL_FLOAT, None)
    set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_LINEAR)
    gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, point, gl.GL_TEXTURE_2D, name, 0)


def clear(gl):
    gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)


def to_window(gl):
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)
    gl.glViewport(0, 0, SIZE, SIZE)


def show(gl, rectangle=(0, 0, SIZE, SIZE), to=(0, 0, SIZE, SIZE), filter="NEAREST"):
    gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, 0)
    gl.glBlitFramebuffer(*rectangle, *to, gl.GL_COLOR_BUFFER_BIT, *enums(gl, filter))


def lit_torus(gl):
    enable(gl, "LIGHTING LIGHT0 COLOR_MATERIAL")
    gl.glColor3f(*HUES[1])
    torus(gl)
    gl.glDisable(gl.GL_LIGHTING)


@scene()
def render_to_texture(gl):
    target(gl, 96, DEPTH_ATTACHMENT="DEPTH_COMPONENT24")
    attach_texture(gl, 96, gl.GL_RGB8, gl.GL_RGB, gl.GL_COLOR_ATTACHMENT0)
    gl.glClearColor(0.1, 0.2, 0.5, 0)
    clear(gl), perspective(gl), lit_torus(gl), to_window(gl)
    enable(gl, "TEXTURE_2D")
    gl.glColor3f(1, 1, 1)
    gl.glRotatef(40, 0.3, 1, 0)
    square(gl)


@scene()
def generated_levels_of_a_float_picture(gl):
    target(gl, 64)
    attach_texture(gl, 64, gl.GL_RGBA32F, gl.GL_RGBA, gl.GL_COLOR_ATTACHMENT0)
    clear(gl), enable(gl, "BLEND"), gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE)
    for phase in range(120):  # each adds too little for 8 bits to keep
        colored(gl, gl.GL_TRIANGLES, circle(3, phase=phase / 60), alpha=0.0015)
    gl.glDisable(gl.GL_BLEND), gl.glGenerateMipmap(gl.GL_TEXTURE_2D), to_window(gl), enable(gl, "TEXTURE_2D")
    gl.glColor3f(1, 1, 1)
    for level in tiles(gl, range(4)):
        set_texture(gl, gl.GL_TEXTURE_2D, base_level=level)
        square(gl)


def ground(gl):
    gl.glNormal3f(0, 0, 1)
    with primitive(gl, gl.GL_TRIANGLE_FAN):
        for x, y in circle(4, 2.4):
            gl.glVertex3f(x, y, -1)


@scene(tolerance=3, share=0.006)  # a texel at the edge of the shadow may fall either way
def shadow_map(gl):
    def from_the_light():
        gl.glOrtho(-2.5, 2.5, -2.5, 2.5, -3, 3)
        gl.glRotatef(25, 1, 1, 0)

    target(gl, 256)
    attach_texture(gl, 256, gl.GL_DEPTH_COMPONENT24, gl.GL_DEPTH_COMPONENT, gl.GL_DEPTH_ATTACHMENT)
    gl.glDrawBuffer(gl.GL_NONE), gl.glReadBuffer(gl.GL_NONE), clear(gl)
    enable(gl, "DEPTH_TEST POLYGON_OFFSET_FILL"), gl.glPolygonOffset(4, 4000)
    from_the_light(), torus(gl), ground(gl)
    gl.glDisable(gl.GL_POLYGON_OFFSET_FILL), gl.glLoadIdentity(), to_window(gl), perspective(gl, 4.5)
    for name, plane in zip("STRQ", np.eye(4), strict=True):
        gl.glTexGenfv(*enums(gl, name), gl.GL_EYE_PLANE, plane)
        enable(gl, f"TEXTURE_GEN_{name}")
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glTranslatef(0.5, 0.5, 0.5), gl.glScalef(0.5, 0.5, 0.5), from_the_light()
    gl.glMatrixMode(gl.GL_MODELVIEW)
    set_texture(gl, gl.GL_TEXTURE_2D, compare_mode=gl.GL_COMPARE_R_TO_TEXTURE)
    enable(gl, "TEXTURE_2D"), lit_torus(gl), gl.glColor3f(*HUES[3]), ground(gl)


def multisampled(gl):
    target(gl, SIZE, 4, COLOR_ATTACHMENT0="RGBA8", DEPTH_STENCIL_ATTACHMENT="DEPTH24_STENCIL8")
    clear(gl)


@scene()
def multisampled_edges(gl):
    multisampled(gl), perspective(gl), lit_torus(gl)
    colored(gl, gl.GL_TRIANGLES, [(-1.2, -1, 0.6), (1.2, -0.7, -0.5), (0.1, 1.2, 0.1)])  # it cuts through the torus
    show(gl), to_window(gl)


@scene()
def multisampled_stencil_and_blending(gl):
    multisampled(gl), enable(gl, "STENCIL_TEST BLEND")
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
    gl.glStencilOp(gl.GL_KEEP, gl.GL_KEEP, gl.GL_INVERT)
    colored(gl, gl.GL_TRIANGLE_FAN, circle(5)[[0, 2, 4, 1, 3]], 0.3)
    gl.glStencilFunc(gl.GL_NOTEQUAL, 0, 1)
    colored(gl, gl.GL_TRIANGLES, circle(3, 1.3), 0.8)
    show(gl), to_window(gl)


@scene()
def scaled_and_flipped_blits(gl):
    target(gl, 16, COLOR_ATTACHMENT0="RGBA8")
    gl.glDrawPixels(16, 16, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise(16, 16))
    show(gl, (0, 0, 16, 16), (2, 2, 62, 62), "LINEAR"), show(gl, (16, 0, 0, 16), (66, 2, 114, 50))
    show(gl, (0, 16, 16, 0), (2, 66, 18, 82)), show(gl, (0, 0, 16, 16), (140, 140, 70, 70), "LINEAR")
    to_window(gl)


@scene()
def srgb_float_and_rectangle_textures(gl):
    for format in tiles(gl, enums(gl, "SRGB8_ALPHA8 SLUMINANCE8 RGB32F RGBA16F RGBA8")):
        texture(gl, noise(4, 4), format, gl.GL_NEAREST)
        if format == gl.GL_RGBA8:
            gl.glTexImage2D(gl.GL_TEXTURE_RECTANGLE, 0, format, 5, 3, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise(3, 5))
            enable(gl, "TEXTURE_RECTANGLE")
        square(gl, high=5 if format == gl.GL_RGBA8 else 1)


@scene(share=0.02)  # the specification leaves open what lies beyond a corner
def seamless_cube_map(gl):
    for face, image in enumerate(noise(6, 8, 8)):
        target = gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X + face
        gl.glTexImage2D(target, 0, gl.GL_RGBA8, 8, 8, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image)
    set_texture(gl, gl.GL_TEXTURE_CUBE_MAP, min_filter=gl.GL_LINEAR)
    enable(gl, "TEXTURE_CUBE_MAP TEXTURE_CUBE_MAP_SEAMLESS")
    for r in tiles(gl, (1, -1, 2.5, -2.5)):
        square(gl, -3, 3, r)


@scene()
def float_textures_beyond_0_to_1(gl):
    image = noise(4, 4).astype("f4") / 50 - 1.5
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA32F, 4, 4, 0, gl.GL_RGBA, gl.GL_FLOAT, image)
    set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_LINEAR)
    enable(gl, "TEXTURE_2D"), gl.glColor4f(0.3, 0.4, 0.2, 0.5)
    for mode in tiles(gl, enums(gl, "MODULATE REPLACE ADD DECAL")):
        gl.glTexEnvi(gl.GL_TEXTURE_ENV, gl.GL_TEXTURE_ENV_MODE, mode)
        square(gl)
