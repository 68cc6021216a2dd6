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
        assert sys.platform != "linux" or not any(" /usr" in m and "libGL" in m for m in open("/proc/self/maps"))
    """,
    "error checking off": """
        OpenGL.ERROR_CHECKING = False
        glutCreateWindow("unchecked")
        glEnable(GL_TRIANGLES)
        assert glGetError() == GL_INVALID_ENUM
    """,
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_script(run, name):
    assert "saved demo.png" in run(WINDOW + dedent(SCRIPTS[name]) + "glutSwapBuffers()").stdout
