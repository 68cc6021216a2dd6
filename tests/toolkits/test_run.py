"""`softgl run`: options, files, errors and the end of the run."""

import os
from contextlib import suppress

import pytest
from PIL import Image, ImageSequence

from softgl.cli import main

# Frame n is red to the level 10 n.
COUNTER = """
from OpenGL.GL import *
from OpenGL.GLUT import *
count = 0
def display():
    global count
    glClearColor(10 * count / 255, 0, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    count += 1
    glutSwapBuffers()
glutInit(sys.argv)
glutInitDisplayMode(GLUT_DOUBLE)
glutCreateWindow(b"counter")
glutDisplayFunc(display)
glutIdleFunc(glutPostRedisplay)
"""
LOOP = COUNTER + "glutMainLoop()\n"


def colour(path):
    with Image.open(path) as image:
        return image.convert("RGB").getpixel((0, 0))


def test_the_first_frame_is_saved_where_the_command_was_started(run, tmp_path):
    source = """
import os, sys, atexit, neighbour
print(__name__, sys.argv, os.path.isabs(__file__), neighbour.VALUE)
os.chdir(os.path.dirname(__file__))
log = open("log.txt", "w")
log.write("unflushed")
atexit.register(print, "exit handler")
"""
    swallowing = "while True:\n    try: glutMainLoop()\n    except: print('swallowed')\n"
    (tmp_path / "src").mkdir()
    (tmp_path / "src/neighbour.py").write_text("VALUE = 7")
    result = run(source + COUNTER + swallowing, name="src/demo.py", args=["-o", "x", "--frames"])
    assert result.stdout.splitlines() == [
        "__main__ ['src/demo.py', '-o', 'x', '--frames'] True 7",
        "softgl: saved demo.png",
        "exit handler",
    ]
    assert result.stderr == ""
    with Image.open(tmp_path / "demo.png") as image:
        assert image.getcolors() == [(300 * 300, (0, 0, 255))]
    assert (tmp_path / "src/log.txt").read_text() == "unflushed"


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_frames_are_numbered_with_progress_on_a_terminal(run, tmp_path):
    screen, terminal = os.openpty()
    run(LOOP, "--skip=2", "--frames=2", "--size=20x10", "-o", "new/out.png", stderr=terminal)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as stream, suppress(OSError):
        while chunk := stream.read(1000):
            shown += chunk
    assert b"frame 3 of 4" in shown
    files = {path.name: colour(path) for path in (tmp_path / "new").iterdir()}
    assert files == {"out_0002.png": (20, 0, 255), "out_0003.png": (30, 0, 255)}
    with Image.open(tmp_path / "new/out_0002.png") as image:
        assert image.size == (20, 10)


@pytest.mark.parametrize("suffix", ["gif", "webp", "apng"])
def test_an_animation_is_one_file(run, tmp_path, suffix):
    run(LOOP, "--frames=3", "--fps=25", "-o", f"out.{suffix}")
    with Image.open(tmp_path / f"out.{suffix}") as image:
        frames = [(f.convert("RGB").getpixel((0, 0)), f.info["duration"]) for f in ImageSequence.Iterator(image)]
    assert frames == [((0, 0, 255), 40), ((10, 0, 255), 40), ((20, 0, 255), 40)]


def test_a_script_that_quits_early_keeps_its_frames(run):
    source = COUNTER + "glutKeyboardFunc(lambda *key: sys.exit())\nglutMainLoop()"
    assert "saved 2 of 9 frames" in run(source, "--frames=9", "--keys=2:escape").stdout


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
        lambda text: b"# -*- coding: latin-1 -*-\n" + text.encode("latin-1"),
    ],
    ids=["BOM and CRLF", "Latin-1"],
)
def test_scripts_as_people_save_them(run, tmp_path, encode):
    result = run(encode("print('façade')\n" + LOOP), name="mes données/scène 1.py")
    assert result.stdout.splitlines() == ["façade", "softgl: saved scène 1.png"]
    assert colour(tmp_path / "scène 1.png") == (0, 0, 255)


def test_an_error_in_a_callback_shows_only_the_scripts_frames(run, tmp_path):
    result = run(LOOP.replace("count += 1", "glEnable(GL_TRIANGLES)"), status=1)
    assert [line.split(", ")[-1] for line in result.stderr.splitlines() if "File" in line] == [
        "in <module>",
        "in display",
    ]
    assert "GLError" in result.stderr
    assert not list(tmp_path.glob("*.png"))


@pytest.mark.parametrize(
    ("source", "status", "message"),
    [
        ("print('hello')", 1, "ended with no frame"),
        ("raise SystemExit(3)", 3, ""),
        ("def broken(:", 1, "SyntaxError"),
        ("from OpenGL.GL import *\nglGetUniformLocation(0, 'x')", 1, "softgl is OpenGL 1.5"),
        ("from OpenGL.GL import shaders\ntry: shaders.compileProgram()\nexcept: pass", 1, "softgl is OpenGL 1.5"),
    ],
)
def test_failures_are_explained(run, source, status, message):
    assert message in run(source, status=status).stderr


def test_a_timeout_shows_where_the_script_was(run):
    result = run("def spin():\n    while True: pass\nspin()", "--timeout=1", status=124)
    assert "timed out after 1 s, with no frame" in result.stderr
    assert "in spin" in result.stderr


def test_a_script_may_sleep_while_another_thread_draws(run):
    source = f"""
import threading, time
def draw():
    time.sleep(0.1)
    exec({LOOP!r}, {{}})
threading.Thread(target=draw, daemon=True).start()
time.sleep(250)
"""
    assert "saved demo.png" in run(source).stdout


def test_trace_names_the_enums(run):
    source = LOOP.replace("count += 1", "glBegin(GL_LINES); glEnd(); glDisable(0x0B71); glutSolidCube(0.5)")
    lines = run(source, "--trace").stdout.splitlines()
    assert lines[-8:-1] == [
        "glClearColor(0.0, 0, 1, 1)",
        "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)",
        "glBegin(GL_LINES)",
        "glEnd()",
        "glDisable(GL_DEPTH_TEST)",
        "glutSolidCube(0.5)",
        "glutSwapBuffers()",
    ]


def test_the_scripts_clock_is_virtual_and_repeats(run):
    source = """
import random, time, numpy
from time import sleep
start = time.time()
sleep(86400)
deadline = time.perf_counter() + 3
while time.perf_counter() < deadline: pass
print(round(time.time() - start))
print(time.time(), time.monotonic_ns(), random.random(), numpy.random.rand())
"""
    first, second = run(source + LOOP), run(source + LOOP)
    assert first.stdout.splitlines()[0] == "86403"
    assert first.stdout == second.stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["missing.py"], "no file 'missing.py'"),
        ([], "name the script"),
        (["--frames=0", __file__], "at least 1"),
        (["--size=640", __file__], "such as 640x480"),
        (["--fps=nan", __file__], "above 0"),
        (["--keys=w", __file__], "FRAME:KEY"),
        (["--keys=5-2:w", __file__], "FRAME:KEY"),
        (["--keys=1:banana", __file__], "no key 'banana'"),
        (["--mouse=click", __file__], "FRAME:ACTION"),
        (["--mouse=1:click@4,5", __file__], "no action 'click@4,5'"),
        (["--mouse=1:move", __file__], "say where"),
        (["-o", "out.avi", __file__], ".webp"),
    ],
)
def test_bad_options_are_refused(capsys, options, message):
    with pytest.raises(SystemExit, match="2"):
        main(["run", *options])
    assert message in capsys.readouterr().err
