"""`softgl run` ends as Python and the real toolkits do, and never waits for what cannot come."""

import os
import signal
import subprocess
import sys
from importlib.util import find_spec

import pytest

needs_pygame = pytest.mark.skipif(not find_spec("pygame"), reason="pygame is not installed")

# The limits are cut so that the tests need not wait for them.
START = """
import sys, threading, time, glfw
from softgl._runner import ending, stalls
from softgl._windowing import desktop
ending.GRACE = stalls._PATIENCE = 0.3
desktop._LOST = 20
def frame():
    glfw.swap_buffers(glfw.create_window(4, 4, "", None, None))
"""
PYGAME = "import pygame\npygame.display.init()\npygame.display.set_mode((4, 4), pygame.OPENGL)\n"


def test_an_executor_that_is_left_open_does_not_keep_the_run_going(run):
    source = "from concurrent.futures import ThreadPoolExecutor\npool = ThreadPoolExecutor()\npool.submit(int)\nframe()"
    assert "saved 1 of 2" in run(START + source, "--frames=2").stdout


def test_a_thread_may_draw_after_the_main_one_has_exited(run):
    source = "threading.Thread(target=lambda: (threading.main_thread().join(), time.sleep(0.5), frame())).start()"
    assert "saved demo.png" in run(START + source + "\nsys.exit(0)").stdout


def test_a_script_that_has_failed_does_not_wait_for_ever_for_its_threads(run):
    source = "threading.Thread(target=threading.Event().wait).start()\nthreading.Timer(0, print, ['late']).start()\n1/0"
    assert run(START + source, status=1).stdout == "late\n"


def test_a_child_process_does_not_keep_the_run_going_after_the_last_frame(run):
    source = """
import multiprocessing, signal
if __name__ == "__main__":
    multiprocessing.Process(target=threading.Event().wait).start()
    frame()
"""
    assert "saved demo.png" in run(START + source).stdout


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_copy_leaves_the_animation_to_its_parent(run):
    source = "import os\nframe()\nif not os.fork():\n    frame(), frame(), sys.exit()\nos.wait()\nframe()"
    assert run(START + source, "--frames=3", "-o", "a.gif").stdout == "softgl: saved 2 of 3 frames as a.gif\n"


def test_leaving_gluts_loop_in_a_thread_ends_the_program(run):
    source = """
from OpenGL.GLUT import *
def draw():
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: (glutSwapBuffers(), glutLeaveMainLoop()))
    glutMainLoop()
threading.Thread(target=draw).start()
threading.Event().wait()
"""
    assert "saved 1 of 2" in run(START + source, "--frames=2").stdout


@pytest.mark.parametrize(
    ("source", "status"),
    [
        pytest.param(PYGAME + "while True: pygame.event.wait()", 1, marks=needs_pygame, id="blocked"),
        pytest.param("while True: glfw.wait_events()", 1, id="polling"),
        pytest.param(
            "import pyglet\npyglet.clock.schedule_interval(int, 1)\nwhile True: pyglet.app.run()",
            1,
            marks=pytest.mark.skipif(not find_spec("pyglet"), reason="pyglet is not installed"),
            id="timers and no window",
        ),
        pytest.param("frame()\nwhile True: time.sleep(1)", 0, id="sleeping after a frame"),
    ],
)
def test_waiting_for_what_will_never_come_ends_with_a_message(run, source, status):
    errors = run(START + "stalls._IDLE_SHARE = 0.5\n" + source, "--frames=2", status=status).stderr
    assert "waiting for an event that will never come" in errors and "while True" in errors


@needs_pygame
def test_another_thread_may_wake_a_program_that_has_no_frame_yet(run):
    source = """
stalls._PATIENCE = 200
threading.Timer(0.2, pygame.event.post, [pygame.event.Event(pygame.USEREVENT)]).start()
while pygame.event.wait().type != pygame.USEREVENT: pass
pygame.display.flip()
"""
    assert "saved demo.png" in run(START + PYGAME + source).stdout


def test_a_timeout_ends_an_exit_handler_that_hangs(run):
    source = "import atexit\natexit.register(threading.Event().wait)\nframe()"
    assert "timed out" in run(START + source, "--timeout=1", status=124).stderr


@needs_pygame
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_sigterm_ends_a_pygame_program_that_ignores_quit(tmp_path):
    script = tmp_path / "demo.py"
    script.write_text(PYGAME + "pygame.display.flip()\nprint(flush=True)\nwhile True: pygame.display.flip()")
    command = [sys.executable, "-m", "softgl", "run", "--frames=1000000000", "-o", tmp_path / "a.gif", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            process.terminate()
            assert process.wait(300) == -signal.SIGTERM
        finally:
            process.kill()
    assert list(tmp_path.iterdir()) == [script]
