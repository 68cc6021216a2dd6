"""install() changes a whole process, so each of these has its own."""

import os
import subprocess
import sys
import textwrap

import pytest

import softgl
from softgl._hosting.libraries import elf

needs_loader = pytest.mark.skipif(not elf.can_load(), reason="needs glibc")
RENDERER = "import glfw; from OpenGL.GL import *; glfw.init(); "
RENDERER += "glfw.make_context_current(glfw.create_window(4, 4, '', None, None)); print(glGetString(GL_RENDERER))"


@pytest.fixture
def python(tmp_path):
    def run(code, *before, status=0, **environment):
        (tmp_path / "main.py").write_text(textwrap.dedent(code))
        command = [sys.executable, *before, "main.py"]
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | environment, capture_output=True, text=True)
        assert done.returncode == status and (status or not done.stderr), done.stderr
        return done.stdout.strip() or done.stderr

    return run


@needs_loader
def test_c_code_finds_softgl_under_every_name(python):
    code = """
        import os, sys
        from ctypes import *
        import softgl
        before = dict(os.environ)
        softgl.install()
        assert "numpy" not in sys.modules and os.environ.keys() - before.keys() <= {"PYGAME_HIDE_SUPPORT_PROMPT"}
        everything, mesa, gl, glu = (CDLL(name) for name in (None, "libOSMesa.so.8", "libGL.so.1", "libGLU.so"))
        everything.eglGetProcAddress.restype = c_void_p
        assert everything.eglGetProcAddress(b"glRecti") == cast(gl.glRecti, c_void_p).value
        assert not everything.eglGetProcAddress(b"glCreateShader")
        gl.glClear(0x4000)
        assert gl.glGenLists(1) == 0

        context, canvas = c_void_p(mesa.OSMesaCreateContext(0x1908, None)), (c_ubyte * 8)()
        assert mesa.OSMesaMakeCurrent(context, canvas, 0x1401, 2, 1)
        glu.gluOrtho2D(*map(c_double, (0, 2, 0, 1)))
        gl.glColor3ub(1, 2, 3)
        gl.glRecti(1, 0, 2, 1)
        gl.glFinish()
        mesa.OSMesaDestroyContext(context)
        assert gl.glGenLists(1) == gl.glXGetCurrentContext() == 0
        print(canvas[:], "libOSMesa.so.8.0" in open("/proc/self/maps").read())
    """
    assert python(code) == "[0, 0, 0, 0, 1, 2, 3, 255] False"


@pytest.mark.parametrize(
    ("modules", "advice"),
    [("OpenGL", "imports OpenGL"), ("glfw mujoco", "imports mujoco"), ("pyglet.gl.lib", "imports pyglet.gl,")],
)
def test_a_gl_that_came_first_is_named(python, modules, advice):
    code = f"import sys, softgl; sys.modules.update(dict.fromkeys({modules.split()}, sys)); softgl.install()"
    assert f"Move softgl.install() to the top of the program, above the line that {advice}" in python(code, status=1)


def test_a_bad_choice_of_pyopengl_is_refused():
    with pytest.raises(ValueError, match="'stand-in' or 'real'"):
        softgl.install(pyopengl="mesa")


def test_workers_get_softgl_before_they_import_anything(python):
    code = """
        import multiprocessing, sys

        def origin():
            return sys.modules["OpenGL"].__spec__.origin

        if __name__ == "__main__":
            import softgl
            softgl.install()
            multiprocessing.set_forkserver_preload(["OpenGL"])
            for method in "spawn", "forkserver":
                with multiprocessing.get_context(method).Pool(1) as pool:
                    print(pool.apply(origin))
        else:
            import OpenGL
    """
    assert python(code).split() == ["softgl", "softgl"]


def test_exec_reaches_grandchildren_and_keeps_the_status_and_other_customizing(python, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("STATUS = 7")
    code = f"""
        import sitecustomize, subprocess, sys
        subprocess.run([sys.executable, "-c", {RENDERER!r}])
        sys.exit(sitecustomize.STATUS)
    """
    assert python(code, "-m", "softgl", "exec", sys.executable, status=7, PYTHONPATH=str(tmp_path)) == "b'softgl'"


def test_exec_reports_a_command_that_is_not_there(python):
    assert "cannot run no-such-command" in python("", "-m", "softgl", "exec", "no-such-command", status=127)
