"""Calls that the registry does not describe: PyOpenGL's own forms, GLU and GLUT. Arguments are given as they are."""

import numpy as np
from OpenGL import GLU
from OpenGL.GL import *
from OpenGL.GLUT import GLUT_BITMAP_9_BY_15, GLUT_STROKE_ROMAN, GLUT_WINDOW_WIDTH

from conformance.pyopengl.kit import *
from conformance.pyopengl.samples import BUFFER, DRAW, DRAWN, FEEDBACK, POINT, PRIORITY

OTHERS = []


def call(names, *arguments, see=None, before=None):
    OTHERS.extend((name, Sample(arguments, see, before, None)) for name in names.split())


call("glColor", 1.0, 0.0, 1.0, see=GL_CURRENT_COLOR)
call("glColor", f32([1, 0, 1, 0]), see=GL_CURRENT_COLOR)
call("glVertex", f32([0, 0, 0]), **POINT)
call("glRasterPos", 0.0, 0.0, see=GL_CURRENT_RASTER_POSITION)
call("glTranslate glScale", 1.0, 2.0, 3.0, see=GL_MODELVIEW_MATRIX)
call("glMaterial", GL_FRONT, GL_DIFFUSE, f32([1, 0, 1, 1]), see=calls((glGetMaterialfv, GL_FRONT, GL_DIFFUSE)))
call("glMaterial glMaterialfv", GL_FRONT, GL_SHININESS, 3.0, see=calls((glGetMaterialfv, GL_FRONT, GL_SHININESS)))
call("glLight", GL_LIGHT0, GL_SPOT_DIRECTION, f32([1, 0, 1]), see=calls((glGetLightfv, GL_LIGHT0, GL_SPOT_DIRECTION)))
call("glTexParameter", GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, 0.0, see=PRIORITY)
call("glGetFloat glGetDouble", GL_PROJECTION_MATRIX)
call("glGetInteger glGetBoolean", GL_DITHER)
call("glGenTextures glGenBuffers glGenQueries glGenFramebuffers glGenRenderbuffers glGenVertexArrays", 2)
call("glDeleteTextures", lambda: np.array([new_texture()], "u4"), see=is_bound(GL_TEXTURE_BINDING_2D))
call("glDeleteTextures", new_texture, see=is_bound(GL_TEXTURE_BINDING_2D))
call("glDeleteBuffers", 1, new_buffer, see=is_bound(GL_ARRAY_BUFFER_BINDING))
call("glDeleteFramebuffers", lambda: np.array([new_framebuffer()], "u4"), see=is_bound(GL_FRAMEBUFFER_BINDING))
call("glAreTexturesResident", lambda: np.array([new_texture()], "u4"))
call("glCallLists", np.array([1], "u4"), before=new_list, see=picture)
call("glBufferData", GL_ARRAY_BUFFER, TEXEL, GL_STATIC_DRAW, **BUFFER)
call("glBufferSubData", GL_ARRAY_BUFFER, 0, TEXEL, **BUFFER)
call(
    "glMap2f glMap2d",
    GL_MAP2_VERTEX_3,
    0.0,
    1.0,
    0.0,
    1.0,
    f32([[[1, 2, 3]]]),
    see=calls((control_point, GL_MAP2_VERTEX_3)),
)
call("glMap1f glMap1d", GL_MAP1_VERTEX_3, 0.0, 1.0, f32([[1, 2, 3]]), see=calls((control_point, GL_MAP1_VERTEX_3)))
call("glVertexPointerf glVertexPointeri", CORNERS.reshape(3, 2), see=DRAW)
call("glDrawElementsus", GL_TRIANGLES, TRIANGLE, **DRAWN)
call("glDrawPixelsub", GL_RGBA, TEXEL.reshape(1, 1, 4), see=picture)
TEXELS = {"before": new_texture, "see": calls((glGetTexImage, GL_TEXTURE_2D, 0, *BYTES))}
call("glTexImage2Dub", GL_TEXTURE_2D, 0, GL_RGBA8, 0, GL_RGBA, TEXEL.reshape(1, 1, 4), **TEXELS)
call("glTexSubImage2Dub", GL_TEXTURE_2D, 0, 0, 0, GL_RGBA, TEXEL.reshape(1, 1, 4), **TEXELS)
for n in 1, 2, 3:
    call(f"glCompressedTexImage{n}D", GL_RED, 0, GL_RED, *[1] * n, 0, TEXEL)
    call(f"glCompressedTexSubImage{n}D", GL_RED, 0, *[1] * 2 * n, GL_RED, TEXEL)
call("glReadPixelsub glReadPixelsf glReadPixelsus glReadPixelsd", 0, 0, 2, 1, GL_RGB, before=PAINTED)
call("glReadPixels glReadPixelsub", 0, 0, 2, 1, GL_DEPTH_COMPONENT, GL_FLOAT)
call("glReadPixels", 0, 0, 2, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, before=PAINTED)
call("glGetTexImageub glGetTexImagef", GL_TEXTURE_2D, 0, GL_RGBA, before=new_texture)
for target in GL_TEXTURE_1D, GL_TEXTURE_3D:
    call("glGetTexImage", target, 0, GL_RGB, GL_FLOAT, before=calls((new_texture, target)))
call("glRenderMode", GL_RENDER, before=calls((FEEDBACK,), (POINT["before"],), (glVertex2f, 0, 0), (glEnd,)))

IDENTITY, VIEW = np.identity(4), np.array([0, 0, 8, 8], "i4")
QUADRIC = GLU.gluNewQuadric
call("gluOrtho2D gluPerspective", 40.0, 2.0, 3.0, 4.0, see=GL_MODELVIEW_MATRIX)
call("gluLookAt", 1.0, 2.0, 3.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, see=GL_MODELVIEW_MATRIX)
call("gluPickMatrix", 1.0, 2.0, 3.0, 4.0, VIEW, see=GL_MODELVIEW_MATRIX)
call("gluProject gluUnProject", 1.0, 2.0, 1.0, IDENTITY, IDENTITY, VIEW)
call("gluUnProject4", 1.0, 2.0, 1.0, 1.0, IDENTITY, IDENTITY, VIEW, 0.0, 1.0)
call("gluErrorString", GL_INVALID_ENUM)
call(
    "gluBuild2DMipmaps",
    GL_TEXTURE_2D,
    GL_RGBA,
    1,
    1,
    *BYTES,
    TEXEL,
    see=calls((glGetTexImage, GL_TEXTURE_2D, 0, *BYTES)),
)
call("gluSphere", QUADRIC, 1.0, 4, 2, see=lambda: picture()[3:5, 3:5])
call("gluDisk", QUADRIC, 0.0, 3.0, 8, 1, see=picture)
call("glutSolidCube", 1.0, see=picture)
call("glutSolidSphere", 1.0, 8, 8, see=lambda: picture()[3:5, 3:5])
call("glutGet", GLUT_WINDOW_WIDTH)
call("glutBitmapWidth", lambda: GLUT_BITMAP_9_BY_15, 65)
call("glutBitmapCharacter", lambda: GLUT_BITMAP_9_BY_15, 65, see=GL_CURRENT_RASTER_POSITION)
call("glutBitmapLength", lambda: GLUT_BITMAP_9_BY_15, u8([65, 66, 0]))
call("glutStrokeCharacter", lambda: GLUT_STROKE_ROMAN, 65, see=GL_MODELVIEW_MATRIX)
