"""The code that a wheel carries. tools/try_package.sh tries real wheels."""

import platform
import shutil

import pytest

from tests.kernels.copies import Copy

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="names levels of x86-64")
FIND = "from softgl._jit.native import bundle; print(bool(bundle.find(toy.percent.name)))"


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    built = Copy(folder, folder / "cache")
    built.run("""
        from softgl._precompile import catalogue
        catalogue.catalogue = lambda: [toy.percent]
        from softgl._precompile import bundling
        bundling.build(bundling.bundle.PACKAGE, ["x86-64-v2", "x86-64-v4", "aarch64"])
    """)
    return built.package / "_jit/compiled"


@pytest.fixture
def installed(copy, bundle):
    shutil.copytree(bundle, copy.package / "_jit/compiled")
    return copy


def test_it_runs_without_numba_and_writes_nothing(installed):
    assert installed.run() == "100 loaded"
    assert not installed.cache.exists()


@pytest.mark.parametrize(
    "setting, found",
    [
        ({"NUMBA_CPU_NAME": "x86-64-v4", "NUMBA_CPU_FEATURES": ""}, "True"),
        ({"NUMBA_CPU_NAME": "generic"}, "False"),
        ({"NUMBA_CPU_FEATURES": "-sse4.1"}, "False"),
        ({"NUMBA_BOUNDSCHECK": 1}, "False"),
    ],
)
def test_it_serves_only_its_own_cpus_and_settings(installed, setting, found):
    assert installed.run(FIND, **setting) == found


@pytest.mark.parametrize("file", ["toy.py", "_jit/maths.py", "_jit/backend/operators.py"])
def test_an_edit_sets_it_aside(installed, file):
    installed.edit(file, "\nfrom ", "\n\nfrom ")
    assert installed.run(FIND) == "False"


def test_damaged_code_is_not_run(installed):
    for path in (installed.package / "_jit/compiled").glob("*.bin"):
        path.write_bytes(path.read_bytes()[::-1])
    assert installed.run(FIND) == "False"
