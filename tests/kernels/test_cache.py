import os
import shutil
from pathlib import Path

from tests.kernels.copies import Copy
from tests.processes import finish, run

SATURATE = "_jit/maths.py", "maximum(value, 0.0), 1.0)", "maximum(value, 0.0), 1 / 4)"
ONLY_THE_TOY = "import softgl._precompile.catalogue as c; c.catalogue = lambda: [toy.percent]\n"


def test_making_a_context_neither_compiles_nor_imports_numba(tmp_path):
    assert run("import sys; softgl.GLContext(8, 8); print('numba' in sys.modules)", NUMBA_CACHE_DIR=tmp_path) == "False"
    assert not list(tmp_path.iterdir())


def test_of_processes_that_start_together_one_compiles_and_later_ones_only_read(copy):
    reports = [finish(process) for process in [copy.start() for _ in range(3)]]
    assert sorted(reports) == ["100 compiled", "100 loaded", "100 loaded"]
    files = copy.stored()
    assert copy.run() == "100 loaded"
    assert len(files) == 1 and copy.stored() == files


def test_a_damaged_file_is_compiled_again(warm_copy):
    for path in warm_copy.stored():
        path.write_bytes(path.read_bytes()[:100])
    assert warm_copy.run() == "100 compiled"


def test_only_an_edit_to_what_a_kernel_uses_compiles_it_again_and_replaces_its_entry(warm_copy):
    warm_copy.edit("_jit/maths.py", "1 / 720", "1 / 7200")
    assert warm_copy.run() == "100 loaded"
    files = set(warm_copy.stored())
    warm_copy.edit(*SATURATE)
    assert warm_copy.run() == "25 compiled"
    assert set(warm_copy.stored()) == files


def test_constants_structs_and_the_compiler_are_all_part_of_the_key(warm_copy):
    keys = [warm_copy.run("print(toy.percent.fingerprint())")]
    for edit in (
        ("toy.py", "SCALE = 100", "SCALE = 99"),
        ("toy.py", "    value: Int", "    first: Int\n    value: Int"),
        ("_jit/convert.py", 'float32="fptosi"', 'float32="bitcast"'),
        ("_jit/backend/operators.py", '"fmul"', '"fdiv" '),
    ):
        warm_copy.edit(*edit)
        keys.append(warm_copy.run("print(toy.percent.fingerprint())"))
    assert len(set(keys)) == len(keys)


def test_an_upgrade_under_a_running_process_leaves_no_old_code_for_the_next(copy):
    upgrade = f"""
        from pathlib import Path
        path, old, new = {SATURATE!r}
        path = Path(toy.__file__).parent / path
        path.write_text(path.read_text().replace(old, new))
        toy.report()
    """
    assert copy.run(upgrade) == "100 compiled"
    assert copy.run("print(toy.percent.cached())") == "None"


def test_numbas_settings_for_a_programs_own_code_do_not_reach_kernels(copy, filled_cache):
    settings = {"NUMBA_DISABLE_JIT": 1, "NUMBA_DEBUG_JIT": 1, "NUMBA_DEBUGINFO": 1, "NUMBA_OPT": 0}
    code = "toy.report(); import numba; print(numba.config.DISABLE_JIT, numba.njit(toy.report) is toy.report)"
    assert copy.run(code, **settings).split() == ["100", "compiled", "1", "True"]
    assert [path.read_bytes() for path in copy.stored()] == [p.read_bytes() for p in filled_cache.rglob("percent_*")]


def test_with_no_writable_folder_kernels_run_and_warming_up_fails(copy):
    blocked = copy.package / "__pycache__"
    shutil.rmtree(blocked, ignore_errors=True)
    blocked.write_text("a file, so not even root can make a folder here")
    code = ONLY_THE_TOY + "toy.report(); import softgl.cli; print(softgl.cli.main(['warmup']))"
    output = copy.run(code, XDG_CACHE_HOME=blocked, NUMBA_CACHE_DIR=None)
    assert output.startswith("100 compiled") and output.endswith("\n1") and "filled" not in output


def test_warming_up_drops_what_no_installation_can_use(warm_copy, tmp_path):
    (kept,) = warm_copy.stored()
    gone = Copy(tmp_path / "gone", warm_copy.cache)
    assert gone.run() == warm_copy.run() == "100 loaded"
    shutil.rmtree(gone.package)
    own = next(path for path in warm_copy.stored() if str(warm_copy.package) in path.with_name("owner").read_text())
    renamed, of_release = own.with_name("percent_0.0"), own.parent.with_name("percent_" + "0" * 24)
    renamed.touch(), of_release.touch(), os.utime(of_release, (0, 0))
    warm_copy.run(ONLY_THE_TOY + "import softgl.cli; softgl.cli.main(['warmup'])")
    assert set(warm_copy.stored()) == {kept, own}


def test_after_warming_up_a_busy_scene_does_not_import_numba():
    assert run("import softgl.cli; print(softgl.cli.main(['warmup']))").endswith("\n0")
    code = "import sys; from tests.robustness.scene import digest; digest(); print('numba' in sys.modules)"
    assert run(code, PYTHONPATH=Path(__file__).parents[2]) == "False"
