"""The toolkits without the runner: on real time, with nobody recording."""

import pytest

from tests.processes import run

HOST = "import softgl\nsoftgl.install()\nsoftgl.install()\n"


def test_each_toolkit_draws_and_keeps_real_time():
    pytest.importorskip("pygame")
    code = """
import time, glfw, pygame
from OpenGL.GL import *
from OpenGL.GLUT import *
glClear(GL_COLOR_BUFFER_BIT)
def width():
    return int(glGetIntegerv(GL_VIEWPORT)[2])
def takes_real_time(wait):
    start = time.monotonic()
    wait()
    return time.monotonic() - start > 0.045

glfw.init()
glfw.make_context_current(glfw.create_window(10, 10, "", None, None))
glfw.poll_events()
print(width(), takes_real_time(lambda: glfw.wait_events_timeout(0.05)), glfw.get_time() > 0.045)
pygame.init()
pygame.display.set_mode((20, 20), pygame.OPENGL)
print(width(), takes_real_time(lambda: pygame.time.wait(50)))
glutInit()
glutCreateWindow(b"")
glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS)
print(width(), takes_real_time(lambda: (glutTimerFunc(50, lambda _: glutLeaveMainLoop(), 0), glutMainLoop())))
"""
    assert run(HOST + code, PYGAME_HIDE_SUPPORT_PROMPT=1).splitlines() == ["10 True True", "20 True", "300 True"]
