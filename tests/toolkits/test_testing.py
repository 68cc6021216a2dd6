"""softgl.testing and the pytest plugin."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from softgl.testing import ScriptError, assert_matches, render_script

ROOT = Path(__file__).parents[2]


def test_a_mismatch_writes_the_actual_picture_and_the_difference(ctx, tmp_path):
    expected = Image.new("RGB", (64, 64))
    expected.putpixel((3, 5), (0, 4, 0))
    expected.save(path := tmp_path / "scene.png")
    with pytest.raises(AssertionError, match="1 of 4096 pixels differ by more than 3, the worst by 4"):
        assert_matches(ctx, path, tolerance=3)
    with Image.open(tmp_path / "scene.actual.png") as actual, Image.open(tmp_path / "scene.diff.png") as diff:
        assert (actual.getbbox(), diff.getbbox()) == (None, (3, 5, 4, 6))
    assert_matches(ctx, path, tolerance=4)
    assert_matches(ctx, path, outliers=0.001)
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_file_or_another_size_fails(ctx, tmp_path):
    with pytest.raises(AssertionError, match=r"no such file.*--softgl-update"):
        assert_matches(ctx, tmp_path / "new" / "scene.png")
    Image.new("RGB", (8, 4)).save(tmp_path / "small.png")
    with pytest.raises(AssertionError, match="64x64, not 8x4"):
        assert_matches(ctx, tmp_path / "small.png")


def test_depth_pictures_are_compared_with_all_their_bits(tmp_path):
    near, far = (Image.fromarray(np.full((2, 2), depth, np.uint16)) for depth in (30000, 30001))
    near.save(tmp_path / "depth.png")
    assert_matches(near, tmp_path / "depth.png")
    with pytest.raises(AssertionError, match="4 of 4"):
        assert_matches(far, tmp_path / "depth.png")


def python(*args, cwd=None):
    return subprocess.run([sys.executable, *args], cwd=cwd, capture_output=True, text=True)


def test_the_plugin_gives_a_context_and_updates_pictures(tmp_path):
    (tmp_path / "test_scene.py").write_text("""
import pytest
from softgl.gl import *
from softgl.testing import assert_matches

def test_default(gl_context):
    assert list(glGetIntegerv(GL_VIEWPORT)) == [0, 0, 256, 256]

@pytest.mark.gl_context(8, 4, stencil_bits=0)
def test_scene(gl_context):
    assert glGetIntegerv(GL_STENCIL_BITS) == 0
    glClearColor(1, 0, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    assert_matches(gl_context, "scene.png")
""")
    Image.new("RGB", (8, 4)).save(tmp_path / "scene.png")
    assert "2 passed" in python("-m", "pytest", "--strict-markers", "--softgl-update", cwd=tmp_path).stdout
    with Image.open(tmp_path / "scene.png") as image:
        assert image.getcolors() == [(32, (255, 0, 0))]


def test_loading_the_plugin_does_not_import_numba():
    source = "import sys, softgl.pytest_plugin, softgl.testing; print('numba' in sys.modules)"
    assert python("-c", source).stdout == "False\n"


def test_render_script_returns_the_frames_of_the_example():
    first, second = render_script(ROOT / "examples/glut_teapot.py", frames=2, size=(160, 120), fps=1, timeout=None)
    assert first.size == second.size == (160, 120)
    assert first != second
    red, _, blue = first.getpixel((80, 60))
    assert red > 2 * blue


def test_render_script_raises_the_scripts_error(tmp_path):
    (tmp_path / "bad.py").write_text("import sys; raise KeyError(sys.argv[1])")
    with pytest.raises(ScriptError, match="KeyError: 'given'"):
        render_script(tmp_path / "bad.py", args=["given"])
