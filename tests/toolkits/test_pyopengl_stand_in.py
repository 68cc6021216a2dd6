"""What programs import from PyOpenGL. Each script checks itself, and shows a frame only if it gets to its end."""

from textwrap import dedent

import pytest

WINDOW = """
from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *
glClearColor(1, 1, 1, 1)  # Ignored, as there is no window yet.
glutInit(sys.argv)
glutInitWindowSize(8, 8)
glutCreateWindow("test")
def pixel(): return tuple(glReadPixels(4, 4, 1, 1, GL_RGB, GL_UNSIGNED_BYTE))
"""

SCRIPTS = {
    "modules and leaked names": """
        assert list(glGetFloatv(GL_COLOR_CLEAR_VALUE)) == [0, 0, 0, 0]
        assert os.sep and sizeof(GLfloat_4) == 16 and ctypes.c_int is c_int and as_8_bit("a") == b"a"
        assert OpenGL.GL.glBegin is glBegin and OpenGL.ERROR_CHECKING and not hasattr(OpenGL, "__file__")
        assert error.GLError is GLError and issubclass(GLError, Error) and arrays.vbo.VBO
        assert OpenGL.GLUT.fonts.GLUT_STROKE_ROMAN is GLUT_STROKE_ROMAN
        from OpenGL.raw.GLU import gluPerspective
        from OpenGL.raw.GL.VERSION.GL_1_0 import glVertex2f
        from OpenGL.GLUT.freeglut import glutLeaveMainLoop
        from OpenGL.constants import GLfloat, GL_FLOAT
        from OpenGL.GL.ARB.multitexture import *
        from OpenGL.GL.EXT.texture3D import glInitTexture3DEXT
        from OpenGL.GL.ARB.vertex_program import glInitVertexProgramARB, glGenProgramsARB
        from OpenGL.GL.shaders import *
        from OpenGL.extensions import alternate, hasGLExtension
        assert glInitMultitextureARB() and glInitTexture3DEXT() and not glInitVertexProgramARB()
        assert not glGenProgramsARB and not glCreateShader and alternate(glCreateShader, glEnd) is glEnd
        assert hasGLExtension("GL_ARB_imaging") and not hasGLExtension("GL_ARB_shader_objects")
        glActiveTextureARB(GL_TEXTURE1_ARB)
        assert glGetIntegerv(GL_ACTIVE_TEXTURE) == GL_TEXTURE1
        try:
            glCreateShader(0)
        except error.NullFunctionError as refusal:
            assert "OpenGL 1.5" in str(refusal)
        else:
            sys.exit("no refusal")
        assert sys.platform != "linux" or "libGL" not in open("/proc/self/maps").read()
    """,
    "error checking off": """
        OpenGL.ERROR_CHECKING = False
        glutCreateWindow("unchecked")
        glEnable(GL_TRIANGLES)
        assert glGetError() == GL_INVALID_ENUM
    """,
    "vbo": """
        import numpy as np
        from OpenGL.arrays import ArrayDatatype, vbo
        corners = np.array([[-1, -1], [3, -1], [-1, 3]], "f")
        both = vbo.VBO(np.hstack([corners, [[1, 0, 0]] * 3]).astype("f"))
        indices = vbo.VBO(np.arange(3, dtype="u2"), target="GL_ELEMENT_ARRAY_BUFFER")
        assert len(both) == 3 and both.shape == (3, 5) and ArrayDatatype.arrayByteCount(corners) == 24
        glEnableClientState(GL_VERTEX_ARRAY)
        glEnableClientState(GL_COLOR_ARRAY)
        with both, indices:
            glVertexPointer(2, GL_FLOAT, 20, both)
            glColorPointer(3, GL_FLOAT, 20, both + 8)
            glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices)
        assert pixel() == (255, 0, 0) and glGetIntegerv(GL_ARRAY_BUFFER_BINDING) == 0
        both[:, 2:] = 0, 1, 0
        with both:
            pass
        plain = vbo.VBO(corners)
        with plain, indices:
            glVertexPointerf(plain)
            glDrawElementsus(GL_TRIANGLES, indices)
        assert pixel() == (0, 255, 0)
        name = int(both)
        both.delete()
        assert not glIsBuffer(name)
    """,
    "short arrays": """
        glMaterial(GL_FRONT, GL_DIFFUSE, (0.5, 0.25, 0))
        glLightfv(GL_LIGHT0, GL_POSITION, GLfloat_3(1, 2, 3))
        glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, [1, 0, 0])
        assert list(glGetMaterialfv(GL_FRONT, GL_DIFFUSE)) == [0.5, 0.25, 0, 1]
        assert list(glGetLightfv(GL_LIGHT0, GL_POSITION)) == [1, 2, 3, 0]
        assert list(glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION)) == [1, 0, 0]
        glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
        glBufferData(GL_ARRAY_BUFFER, 4, (GLubyte * 2)(7, 8), GL_STATIC_DRAW)
        assert list(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4)) == [7, 8, 0, 0]
    """,
    "glGenerateMipmap": """
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes([200, 0, 40, 0] + [0] * 4))
        glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1)
        glGenerateMipmap(GL_TEXTURE_2D)
        assert tuple(glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE)) == (100, 0, 20, 255)
        assert not glGetTexParameteriv(GL_TEXTURE_2D, GL_GENERATE_MIPMAP)
    """,
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_script(run, name):
    assert "saved demo.png" in run(WINDOW + dedent(SCRIPTS[name]) + "glutSwapBuffers()").stdout
