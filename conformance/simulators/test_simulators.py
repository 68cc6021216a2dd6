"""MuJoCo, dm_control, Gymnasium, Miniworld and the real PyOpenGL, each in a process that has softgl installed."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

from tools.bench import simulators

pytestmark = pytest.mark.mesa
HERE = Path(__file__).parent
EXEC = sys.executable, "-m", "softgl", "exec"
PYTEST = *EXEC, sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "no:hypothesispytest"


@pytest.fixture
def run(tmp_path):
    def run(*command, status=0, **variables):
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        assert status or "Traceback" not in done.stderr, done.stderr
        return done.stderr if status else done.stdout.strip()

    return run


@pytest.mark.parametrize(
    ("name", "backend"),
    [
        ("gymnasium_ant_84", "glfw"),
        ("control_walker_84", "egl"),
        ("control_cheetah_segments", "osmesa"),
        ("miniworld_pickup_observation", ""),
    ],
)
def test_a_simulator_draws_what_it_does_on_mesa(name, backend, tmp_path, monkeypatch):
    monkeypatch.setenv("MUJOCO_GL", backend)
    ours, theirs = (simulators.run(renderer, name, tmp_path, seconds=0) for renderer in ("softgl", "llvmpipe"))
    assert simulators.share_off(ours, theirs) <= simulators.ALLOWED


def test_mujocos_own_tests_pass(run):
    summary = run(*PYTEST, "--pyargs", "mujoco.render_test", "mujoco.renderer_test", MUJOCO_GL="").splitlines()[-1]
    assert summary.startswith("29 passed, 5 skipped")


def test_renderers_live_side_by_side_in_threads_and_in_workers(run):
    assert "7 passed" in run(*PYTEST, "--noconftest", HERE / "lifetimes.py")


def test_rollouts_on_dask_move_and_differ(run, tmp_path):
    options = "--workers", "1", "--rollouts", "2", "--steps", "3", "--size", "48"
    run(sys.executable, HERE.parents[1] / "examples/dask_rollouts.py", *options)
    with Image.open(tmp_path / "out/rollouts.png") as animation:
        frames = np.array([frame.convert("RGB") for frame in ImageSequence.Iterator(animation)])
    assert frames.shape == (3, 48, 96, 3)
    assert (frames[0] != frames[2]).any() and (frames[2, :, :48] != frames[2, :, 48:]).any()


def test_a_library_linked_to_mesa_draws_with_softgl_on_its_own_thread(run):
    run("gcc", "-shared", "-fPIC", "-pthread", HERE / "worker_thread.c", "-l:libOSMesa.so.8", "-o", "worker.so")
    code = "import ctypes; ctypes.CDLL('./worker.so').draw(p := (ctypes.c_ubyte * 8)()); "
    code += "print(p[4:], 'libOSMesa.so.8.' in open('/proc/self/maps').read())"
    assert run(*EXEC, sys.executable, "-c", code) == "[10, 20, 30, 255] False"


def test_mesa_that_came_first_is_named(run):
    code = "import ctypes, softgl; ctypes.CDLL('libOSMesa.so.8'); softgl.install()"
    assert "already in use, through libOSMesa.so.8" in run(sys.executable, "-c", code, status=1)


CONTEXTS = {
    "osmesa": """
from OpenGL.osmesa import *
OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, None), pixels := (GLubyte * 256)(), GL_UNSIGNED_BYTE, 8, 8)""",
    "egl": """
from OpenGL.EGL import *
eglInitialize(display := eglGetDisplay(EGL_DEFAULT_DISPLAY), None, None)
eglChooseConfig(display, [EGL_DEPTH_SIZE, 24, EGL_NONE], configs := (EGLConfig * 1)(), 1, EGLint())
surface = eglCreatePbufferSurface(display, configs[0], [EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE])
eglMakeCurrent(display, surface, surface, eglCreateContext(display, configs[0], EGL_NO_CONTEXT, None))""",
    "glx": """
from OpenGL.GLUT import *
glutInit(), glutInitWindowSize(8, 8), glutCreateWindow("")""",
}


@pytest.mark.parametrize("platform", CONTEXTS)
def test_the_real_pyopengl_runs_on_the_c_libraries(run, platform):
    code = f"""
import softgl
softgl.install(pyopengl="real")
import OpenGL
from OpenGL.GL import *
from OpenGL.GLU import *
{CONTEXTS[platform]}
gluOrtho2D(0, 8, 0, 8)
glColorPointer(3, GL_UNSIGNED_BYTE, 0, [(1, 2, 3)] * 3), glVertexPointerf([(0, 0), (8, 0), (0, 8)])
glEnableClientState(GL_COLOR_ARRAY), glEnableClientState(GL_VERTEX_ARRAY), glDrawArrays(GL_TRIANGLES, 0, 3)
try:
    glEnable(GL_RED)
except GLError as error:
    seen = list(bytes(glReadPixels(1, 1, 1, 1, GL_RGB, GL_UNSIGNED_BYTE))[:3])
    print(OpenGL.__file__[-18:], glGetString(GL_RENDERER), error.err, seen, gluProject(4, 2, 0))
"""
    expected = "OpenGL/__init__.py b'softgl' 1280 [1, 2, 3] (4.0, 2.0, 0.5)"
    assert run(sys.executable, "-c", code, PYOPENGL_PLATFORM=platform) == expected
