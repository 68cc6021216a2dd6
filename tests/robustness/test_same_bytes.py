"""The same calls give the same bytes: on any CPU, with any threads, and in any process."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.processes import run
from tests.robustness.scene import digest

ROOT = Path(__file__).parents[2]
PRINT_DIGEST = "from tests.robustness.scene import digest; print(digest())"


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_any_number_of_threads(threads):
    assert run(PRINT_DIGEST, PYTHONPATH=ROOT, SOFTGL_THREADS=threads) == digest()


def test_a_cpu_with_no_extensions():
    assert run(PRINT_DIGEST, PYTHONPATH=ROOT, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="") == digest()


def test_contexts_in_different_threads():
    alone = [digest(seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(digest, range(8))) == alone


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_child_processes_of_one_that_has_drawn(method):
    code = """
        import multiprocessing, sys
        from tests.robustness.scene import digest
        digest()
        with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
            print(*pool.map(digest, [0, 0]))
    """
    assert run(code, method, PYTHONPATH=ROOT, SOFTGL_THREADS=3).split() == [digest()] * 2


@pytest.mark.parametrize("threads, started", [(1, False), (3, True)])
def test_large_draws_use_threads_and_small_ones_do_not(threads, started):
    code = """
        import threading
        with softgl.GLContext(800, 800):
            for size in 0.02, 1:
                glRectf(-size, -size, size, size), glFinish()
                print(threading.active_count() > 1)
    """
    assert run(code, SOFTGL_THREADS=threads).split() == ["False", str(started)]


def test_a_bad_thread_count_is_named():
    with pytest.raises(AssertionError, match="SOFTGL_THREADS must be a whole number"):
        run("softgl.GLContext(1, 1)", SOFTGL_THREADS="many")


def test_a_process_may_fork_or_exit_while_other_threads_are_drawing():
    code = """
        import os
        context = softgl.GLContext(300, 300)
        context.make_current()
        glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE), glColor4ub(1, 1, 1, 1)
        glEnableClientState(GL_VERTEX_ARRAY)
        layers, specks = np.tile([-1, -1, 3, -1, -1, 3], 200), np.zeros(6 * 9000)  # more than one batch holds
        glVertexPointer(2, GL_FLOAT, 0, np.concatenate([layers, specks]))
        glDrawArrays(GL_TRIANGLES, 0, 3 * 9200)
        if os.fork():
            os.wait()
        print(*np.unique(context.color), flush=True)
        glDrawArrays(GL_TRIANGLES, 0, 3 * 9200)
    """
    assert run(code, SOFTGL_THREADS=3).split() == ["200", "200"]
