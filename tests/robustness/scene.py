"""A picture that uses most stages, and is large enough to be shared among threads."""

import hashlib

import numpy as np

import softgl
from softgl.gl import *


def draw_pixels(noise):
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_RGB, 5, 3, GL_RGB, GL_FLOAT, noise.random(15) / 2, noise.random(9))
    glEnable(GL_SEPARABLE_2D), glPixelTransferf(GL_RED_BIAS, 0.1), glPixelZoom(1.3, 1.7)
    glDrawPixels(400, 250, GL_RGB, GL_UNSIGNED_SHORT, noise.integers(0, 65535, (250, 400, 3)))
    glDisable(GL_SEPARABLE_2D)


def draw_geometry(noise):
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, True)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise.bytes(64 * 64 * 4))
    glMatrixMode(GL_PROJECTION), glFrustum(-1, 1, -1, 1, 1, 9), glMatrixMode(GL_MODELVIEW)
    glTranslatef(0, 0, -3), glRotatef(33, 1, 2, 3)
    for capability in GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_TEXTURE_2D, GL_FOG, GL_BLEND, GL_LINE_SMOOTH:
        glEnable(capability)
    glFogf(GL_FOG_DENSITY, 0.2), glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA), glPointSize(3)
    glMaterialfv(GL_FRONT, GL_SPECULAR, (1, 1, 1, 1)), glMaterialf(GL_FRONT, GL_SHININESS, 11.5)
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, (noise.random((90, 8)) * 6 - 3).astype(np.float32))
    for mode in GL_TRIANGLES, GL_LINES, GL_POINTS:
        glDrawArrays(mode, 0, 90)


def digest(seed=0):
    """Of the colour and depth bytes."""
    noise = np.random.default_rng(seed)
    with softgl.GLContext(500, 400) as context:
        draw_pixels(noise), draw_geometry(noise)
        assert len(np.unique(context.depth)) > 10_000
        depths = glReadPixels(0, 0, 500, 400, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT)
        return hashlib.sha256(context.color.tobytes() + depths.tobytes()).hexdigest()
