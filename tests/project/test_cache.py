import shutil
from pathlib import Path

import softgl
from tests.processes import finish, run, start

HALVE = """
    with softgl.GLContext(1, 1) as context:
        glPixelTransferf(GL_RED_SCALE, 0.5)
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes([200, 0, 0, 0]))
        print(context.color[0, 0, 0])
"""


def stored(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def copy_of_package(folder):
    shutil.copytree(Path(softgl.__file__).parent, folder / "softgl", ignore=shutil.ignore_patterns("__pycache__"))
    return folder / "softgl"


def test_importing_compiles_nothing(tmp_path):
    run("softgl.GLContext(8, 8)", NUMBA_CACHE_DIR=tmp_path)
    assert not stored(tmp_path)


def test_processes_fill_the_cache_together_and_later_ones_only_read_it(tmp_path):
    assert [finish(p) for p in [start(HALVE, NUMBA_CACHE_DIR=tmp_path) for _ in range(3)]] == ["100"] * 3
    files = stored(tmp_path)
    assert run(HALVE, NUMBA_CACHE_DIR=tmp_path) == "100"
    assert files and stored(tmp_path) == files


def test_damaged_files_are_compiled_again(tmp_path):
    run(HALVE, NUMBA_CACHE_DIR=tmp_path)
    for path in stored(tmp_path):
        path.write_bytes(path.read_bytes()[:100])
    assert run(HALVE, NUMBA_CACHE_DIR=tmp_path) == "100"


def test_an_edit_to_a_function_that_a_kernel_calls_takes_effect(tmp_path):
    maths = copy_of_package(tmp_path) / "_jit/maths.py"
    environment = {"PYTHONPATH": tmp_path, "PYTHONSAFEPATH": 1, "NUMBA_CACHE_DIR": tmp_path / "cache"}
    assert run(HALVE, **environment) == "100"
    maths.write_text(maths.read_text().replace("maximum(value, 0.0), 1.0)", "maximum(value, 0.0), 1 / 5)"))
    assert run(HALVE, **environment) == "51"


def test_it_runs_with_no_writable_folder(tmp_path):
    blocked = copy_of_package(tmp_path) / "__pycache__"
    blocked.write_text("a file, so not even root can make a folder here")
    environment = {"PYTHONPATH": tmp_path, "PYTHONSAFEPATH": 1, "XDG_CACHE_HOME": blocked, "NUMBA_CACHE_DIR": None}
    assert run(HALVE, **environment) == "100"
    assert run(HALVE, NUMBA_CACHE_DIR=blocked) == "100"


def test_after_warming_up_a_busy_scene_compiles_nothing():
    code = """
        import softgl.cli
        from softgl._jit.compiler import Kernel
        from tests.robustness.scene import digest
        softgl.cli.main(["warmup"])
        del Kernel.compile
        print(len(digest()))
    """
    assert run(code, PYTHONPATH=Path(__file__).parents[2]).endswith("64")
