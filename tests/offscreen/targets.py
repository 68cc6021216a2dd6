"""Making framebuffer objects."""

from softgl.gl import *

COLOR0, COLOR1 = GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1
POINTS = {
    "color": COLOR0,
    "depth": GL_DEPTH_ATTACHMENT,
    "stencil": GL_STENCIL_ATTACHMENT,
    "both": GL_DEPTH_STENCIL_ATTACHMENT,
}


def renderbuffer(format, width=8, height=8, samples=0):
    name = glGenRenderbuffers(1)
    glBindRenderbuffer(GL_RENDERBUFFER, name)
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height)
    return name


def attach(point, name):
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)


def framebuffer(width=8, height=8, samples=0, **formats):
    """A new one, bound, with a renderbuffer at each of the POINTS named, and the viewport on it."""
    name = glGenFramebuffers(1)
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    for point, format in formats.items():
        attach(POINTS[point], renderbuffer(format, width, height, samples))
    if formats and "color" not in formats:
        glDrawBuffer(GL_NONE), glReadBuffer(GL_NONE)
    glViewport(0, 0, width, height)
    return name


def texture(target=GL_TEXTURE_2D):
    name = glGenTextures(1)
    glBindTexture(target, name)
    return name


def blank(internal=GL_RGBA8, width=8, height=8, target=GL_TEXTURE_2D, level=0, border=0, format=GL_RGBA):
    glTexImage2D(target, level, internal, width, height, border, format, GL_FLOAT, None)


def attach_texture(name, point=COLOR0, target=GL_TEXTURE_2D, level=0):
    glFramebufferTexture2D(GL_FRAMEBUFFER, point, target, name, level)


def status(target=GL_FRAMEBUFFER):
    return glCheckFramebufferStatus(target)


def clear(*color):
    glClearColor(*color)
    glClear(GL_COLOR_BUFFER_BIT)


def cover(color=(1, 1, 1, 1), z=0.0):
    """Draw over the whole viewport, at window depth (z + 1) / 2."""
    glColor4f(*color)
    glBegin(GL_QUADS)
    for x, y in (-1, -1), (1, -1), (1, 1), (-1, 1):
        glVertex3f(x, y, z)
    glEnd()
