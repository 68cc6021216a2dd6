"""An interrupt, a fork or an exit may come at any moment."""

from pathlib import Path

import pytest

from tests.processes import run

ROOT = Path(__file__).parents[2]
# Each call of `layers` adds 200 to every pixel, and leaves other threads drawing.
IN_FLIGHT = """
import os, signal, threading
from concurrent.futures import ThreadPoolExecutor
CORNERS = np.concatenate([np.tile([-1, -1, 3, -1, -1, 3], 200), np.zeros(6 * 100)]).astype(np.float32)

def layers(context):
    context.glClear(GL_COLOR_BUFFER_BIT), context.glEnable(GL_BLEND), context.glBlendFunc(GL_ONE, GL_ONE)
    context.glColor4ub(1, 1, 1, 1), context.glEnableClientState(GL_VERTEX_ARRAY)
    context.glVertexPointer(2, GL_FLOAT, 0, CORNERS), context.glDrawArrays(GL_TRIANGLES, 0, len(CORNERS) // 2)
    context.glBindFramebuffer(GL_FRAMEBUFFER, 1), context.glBindFramebuffer(GL_FRAMEBUFFER, 0)
    return context

def is_right(context):
    return bool((context.color == 200).all())

def in_a_child(check):
    child = os.fork()
    if not child:
        signal.alarm(60)
        os._exit(0 if check() else 1)
    assert os.waitpid(child, 0)[1] == 0

assert is_right(layers(softgl.GLContext(64, 64)))
if True:
"""


@pytest.mark.parametrize("every", [97, pytest.param(5, marks=pytest.mark.mesa)])
@pytest.mark.parametrize("warm", [False, True])
def test_a_frame_that_is_interrupted_anywhere_does_not_spoil_the_next(warm, every):
    code = f"from tests.robustness.interrupting import *; print(faults_after_interrupts({warm}, {every}))"
    assert run(code, PYTHONPATH=ROOT) == "[]"


@pytest.mark.parametrize("files", [("compiler.py", "code.py", "loader.py"), ("threads.py",)])
def test_loading_kernels_and_starting_threads_may_be_interrupted(files):
    code = f"""
        import itertools
        from tests.robustness.interrupting import Interrupter
        with softgl.GLContext(300, 300) as context:
            draw = lambda: (glRectf(-1, -1, 1, 1), glFinish())
            count = next(n for n in itertools.count() if not Interrupter(n, {files}).run(draw))
            glClear(GL_COLOR_BUFFER_BIT), draw()
            assert count > 10 and (context.color == 255).all()
    """
    run(code, PYTHONPATH=ROOT, SOFTGL_THREADS=3)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_child_can_draw_with_any_context_whatever_other_threads_were_doing(threads):
    code = """
    busy, idle, stop = softgl.GLContext(64, 64), softgl.GLContext(64, 64), threading.Event()

    def work(make):
        while not stop.is_set():
            make().make_current()  # the child drops it, with this thread
            assert is_right(layers(softgl.current_context()))

    def check():
        busy.glBindFramebuffer(GL_FRAMEBUFFER, 0)
        return is_right(idle) and is_right(layers(busy)) and is_right(layers(softgl.GLContext(64, 64)))

    with ThreadPoolExecutor() as pool:
        working = pool.submit(work, lambda: busy), pool.submit(work, lambda: softgl.GLContext(64, 64))
        try:
            for _ in range(10):
                layers(idle), in_a_child(check)
        finally:
            stop.set()
    [one.result() for one in working]
    """
    run(IN_FLIGHT + code, SOFTGL_THREADS=threads)


def test_contexts_on_many_threads_may_be_dropped_closed_or_left_at_exit_with_work_in_flight():
    code = """
    def work(number):
        layers(softgl.GLContext(64, 64)), layers(softgl.GLContext(64, 64)).close()
        return is_right(layers(softgl.GLContext(64, 64)))

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(work, range(16)))
    left = layers(softgl.GLContext(300, 300))
    """
    run(IN_FLIGHT + code, SOFTGL_THREADS=64)


def test_the_exit_does_not_wait_for_a_thread_that_could_not_start():
    code = """
        import threading

        def refuse(thread):
            raise RuntimeError("can't start new thread")

        threading.Thread.start = refuse
        with softgl.GLContext(300, 300) as context:
            for _ in range(4):
                glRectf(-1, -1, 1, 1), glFinish()
            assert (context.color == 255).all()
    """
    run(code, SOFTGL_THREADS=3)


def test_no_cached_property_is_used():
    """In Python 3.11 it holds one lock for all instances, which a fork can strand."""
    assert not [path for path in (ROOT / "softgl").rglob("*.py") if "cached_property" in path.read_text()]
