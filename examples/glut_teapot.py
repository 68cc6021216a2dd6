"""An ordinary PyOpenGL program: a copper teapot turning on a polished floor. Escape quits.

softgl run examples/glut_teapot.py
softgl run --frames 120 --fps 25 -o teapot.gif examples/glut_teapot.py
"""

import sys

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

NIGHT = (0.06, 0.08, 0.13, 1)
DEGREES_PER_SECOND = 75


def set_up():
    glClearColor(*NIGHT)
    for feature in (GL_DEPTH_TEST, GL_LIGHT0, GL_LIGHT1, GL_FOG):
        glEnable(feature)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glFogf(GL_FOG_START, 6)
    glFogf(GL_FOG_END, 14)
    glFogfv(GL_FOG_COLOR, NIGHT)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (0.2, 0.3, 0.6, 1))
    glLightfv(GL_LIGHT1, GL_SPECULAR, (0.2, 0.4, 0.9, 1))
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (0.85, 0.36, 0.14, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.7, 0.6, 0.5, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 24)


def draw_teapot(mirror):
    glPushMatrix()
    glScalef(1, mirror, 1)
    glLightfv(GL_LIGHT0, GL_POSITION, (-2, 3, 3, 0))
    glLightfv(GL_LIGHT1, GL_POSITION, (4, 1, -1, 0))
    glTranslatef(0, 0.79, 0)
    glRotatef(-15 + DEGREES_PER_SECOND * glutGet(GLUT_ELAPSED_TIME) / 1000, 0, 1, 0)
    glEnable(GL_LIGHTING)
    glutSolidTeapot(1)
    glDisable(GL_LIGHTING)
    glPopMatrix()


def draw_floor():
    """The tiles are translucent, so that the mirrored teapot under them shows as a reflection."""
    glPushMatrix()
    glRotatef(30, 0, 1, 0)
    glRotatef(-90, 1, 0, 0)
    glEnable(GL_BLEND)
    for x in range(-14, 14):
        for y in range(-14, 14):
            glColor4fv((0.42, 0.5, 0.62, 0.72) if (x + y) % 2 else (0.1, 0.14, 0.22, 0.72))
            glRectf(x, y, x + 1, y + 1)
    glDisable(GL_BLEND)
    glPopMatrix()


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    gluLookAt(0, 2.5, 5.6, 0.1, 0.5, 0, 0, 1, 0)
    draw_teapot(mirror=-1)
    draw_floor()
    draw_teapot(mirror=1)
    glutSwapBuffers()


def reshape(width, height):
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(30, width / max(height, 1), 1, 30)
    glMatrixMode(GL_MODELVIEW)


def keyboard(key, x, y):
    if key == b"\x1b":
        glutLeaveMainLoop()


if __name__ == "__main__":
    glutInit(sys.argv)
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
    glutInitWindowSize(640, 400)
    glutCreateWindow(b"Teapot")
    set_up()
    glutDisplayFunc(display)
    glutReshapeFunc(reshape)
    glutKeyboardFunc(keyboard)
    glutIdleFunc(glutPostRedisplay)
    glutMainLoop()
