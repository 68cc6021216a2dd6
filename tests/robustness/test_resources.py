"""Memory, and files."""

import gc
import subprocess
import sys
import weakref

import pytest
from PIL import Image

import softgl
from softgl.gl import *
from tests.processes import run


@pytest.mark.parametrize("closed", [True, False])
def test_a_context_that_is_closed_or_dropped_frees_its_buffers_at_once(closed):
    gc.disable()
    try:
        with softgl.GLContext(64, 64) as context:
            glNewList(1, GL_COMPILE_AND_EXECUTE), glRectf(-1, -1, 1, 1), glEndList()
            memory = context.color
        while hasattr(memory.base, "base"):
            memory = memory.base
        memory = weakref.ref(memory)
        if closed:
            context.close()
        else:
            del context
        assert memory() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("before", ["pass", "gc.disable()", "gc.freeze()"])
def test_importing_leaves_the_collector_as_the_program_set_it(before):
    code = f"""if True:
        import gc, weakref
        class Cycle: pass
        def settings(): return gc.isenabled(), gc.get_threshold(), gc.get_freeze_count() > 1000
        {before}
        cycle, expected = Cycle(), settings()
        cycle.itself, dropped = cycle, weakref.ref(cycle)
        del cycle
        import softgl.gl
        softgl.GLContext
        gc.collect()
        print(settings() == expected, dropped())"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True None\n"


def test_a_closed_context_says_so(ctx):
    clear = ctx.glClear
    ctx.close()
    with pytest.raises(RuntimeError, match="closed"):
        clear(GL_COLOR_BUFFER_BIT)
    with pytest.raises(RuntimeError, match="no OpenGL context is current"):
        glVertex2f(0, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ten_thousand_frames_do_not_grow_the_process():
    """They are counted once the memo of derived state is full. getrusage would give the parent's peak, if higher."""
    code = """
        from softgl._machine.state.memo import MOST_KEPT
        context, image = softgl.GLContext(32, 32, double_buffer=True), np.ones((4, 4, 4), np.uint8)
        context.make_current()
        glEnable(GL_TEXTURE_2D), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
        peaks = []
        for frame in range(MOST_KEPT + 10_101):
            glClear(GL_COLOR_BUFFER_BIT), glPixelTransferf(GL_RED_SCALE, frame), glLineWidth(1 + frame % 3)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, image)
            name = glGenLists(1)
            glNewList(name, GL_COMPILE), glRectf(0, 0, 1, 1), glEndList(), glCallList(name), glDeleteLists(name, 1)
            glDrawPixels(4, 4, GL_RGBA, GL_UNSIGNED_BYTE, image), context.swap_buffers()
            if frame % 10_000 == MOST_KEPT + 100:
                peaks.append(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]))
        print(peaks[1] - peaks[0])
    """
    assert int(run(code)) < 2048  # kilobytes


def test_a_save_that_fails_leaves_the_old_file_and_nothing_else(ctx, tmp_path, monkeypatch):
    def write_half(image, path, **options):
        path.write_bytes(b"half")
        raise OSError("disk full")

    (tmp_path / "picture.png").write_bytes(b"old")
    monkeypatch.setattr(Image.Image, "save", write_half)
    with pytest.raises(OSError, match="disk full"):
        ctx.save_png(tmp_path / "picture.png")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"picture.png": b"old"}


def test_saving_to_a_missing_folder_names_the_file_asked_for(ctx, tmp_path):
    with pytest.raises(FileNotFoundError, match=r"picture\.png"):
        ctx.save_png(tmp_path / "missing" / "picture.png")
