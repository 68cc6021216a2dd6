"""Frames that go through framebuffer objects, as simulators draw them."""

import numpy as np
from scenes import SQUARE, pattern, perspective, quad, texture
from workloads import lights, mesh_drawer, workload

SIZE = 1280, 720
SHADOW_SIZE = 2048


def _yard(gl):
    """Functions that draw 25 tori, of 1,024 triangles each, and the ground under them."""
    torus = mesh_drawer(gl, 32, 16)

    def tori():
        for i, (x, z) in enumerate(np.ndindex(5, 5)):
            gl.glPushMatrix()
            gl.glTranslatef(3.5 * x - 7, 1.6, 3.5 * z - 7), gl.glRotatef(37 * i, 1, 2, 0)
            gl.glColor3f(0.4 + 0.15 * x, 0.5, 0.4 + 0.15 * z)
            torus()
            gl.glPopMatrix()

    def ground():
        gl.glColor3f(0.8, 0.8, 0.7), gl.glNormal3f(0, 1, 0)
        quad(gl, [(30 * s - 15, 0, 15 - 30 * t) for s, t in SQUARE], repeat=6)

    return tori, ground


def _view(gl):
    gl.glViewport(0, 0, *SIZE), perspective(gl, 16 / 9, (0, 9, 14), 38)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (0.3, 1, 0.5, 0))


def _clear(gl):
    gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)


@workload("offscreen", SIZE)
def multisampled_yard(gl):
    """Lit tori on textured ground, drawn with 4 samples and resolved into the window."""
    target = gl.glGenFramebuffers(1)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target)
    for point, format in (gl.GL_COLOR_ATTACHMENT0, gl.GL_RGBA8), (gl.GL_DEPTH_ATTACHMENT, gl.GL_DEPTH_COMPONENT24):
        name = gl.glGenRenderbuffers(1)
        gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, name)
        gl.glRenderbufferStorageMultisample(gl.GL_RENDERBUFFER, 4, format, *SIZE)
        gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, point, gl.GL_RENDERBUFFER, name)
    lights(gl), _view(gl), texture(gl, pattern(128), gl.GL_LINEAR_MIPMAP_LINEAR)
    tori, ground = _yard(gl)

    def frame():
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target), _clear(gl)
        gl.glDisable(gl.GL_TEXTURE_2D), tori(), gl.glEnable(gl.GL_TEXTURE_2D), ground()
        gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, 0)
        gl.glBlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)

    return frame


def _shadow_target(gl):
    target, depths = gl.glGenFramebuffers(1), gl.glGenTextures(1)
    gl.glBindTexture(gl.GL_TEXTURE_2D, depths)
    size = SHADOW_SIZE, SHADOW_SIZE
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_DEPTH_COMPONENT24, *size, 0, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, None)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_COMPARE_MODE, gl.GL_COMPARE_R_TO_TEXTURE)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target)
    gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, gl.GL_DEPTH_ATTACHMENT, gl.GL_TEXTURE_2D, depths, 0)
    gl.glDrawBuffer(gl.GL_NONE), gl.glReadBuffer(gl.GL_NONE)
    return target


def _from_the_light(gl):
    gl.glOrtho(-22, 22, -22, 22, -25, 25), gl.glRotatef(60, 1, 0, 0), gl.glRotatef(-31, 0, 1, 0)


@workload("offscreen", SIZE)
def shadow_mapped_yard(gl):
    """The tori's depths are drawn from the light into a texture, which then shades them and the ground."""
    target, (tori, ground) = _shadow_target(gl), _yard(gl)
    lights(gl), _view(gl), gl.glPolygonOffset(3, 2000)
    for name, plane in zip("STRQ", np.eye(4), strict=True):
        gl.glTexGenfv(getattr(gl, f"GL_{name}"), gl.GL_EYE_PLANE, plane)
        gl.glEnable(getattr(gl, f"GL_TEXTURE_GEN_{name}"))
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glTranslatef(0.5, 0.5, 0.5), gl.glScalef(0.5, 0.5, 0.5), _from_the_light(gl)

    def frame():
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target), gl.glViewport(0, 0, SHADOW_SIZE, SHADOW_SIZE), _clear(gl)
        gl.glMatrixMode(gl.GL_PROJECTION), gl.glLoadIdentity(), _from_the_light(gl)
        gl.glMatrixMode(gl.GL_MODELVIEW), gl.glLoadIdentity()
        gl.glDisable(gl.GL_LIGHTING), gl.glDisable(gl.GL_TEXTURE_2D), gl.glEnable(gl.GL_POLYGON_OFFSET_FILL)
        tori(), ground()
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0), _view(gl), _clear(gl)
        gl.glEnable(gl.GL_LIGHTING), gl.glEnable(gl.GL_TEXTURE_2D), gl.glDisable(gl.GL_POLYGON_OFFSET_FILL)
        tori(), ground()

    return frame
