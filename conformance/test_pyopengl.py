"""The stand-in beside the real PyOpenGL on Mesa. The same programs run on both, and differences.py excuses the rest."""

import importlib.util
import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from conformance.pyopengl import differences
from softgl._generated import registry

pytestmark = pytest.mark.mesa
ROOT = Path(__file__).parent.parent
REAL, STAND_IN = ["xvfb-run", "-a", sys.executable], [sys.executable, "-m", "softgl", "run"]


def run(host, folder, script, *arguments):
    # By default PyOpenGL learns of errors from a debug callback, and misses those of every window but the first.
    variables = os.environ | {"PYTHONPATH": str(ROOT), "PYOPENGL_ERROR_DEBUG_OUTPUT": "0"}
    command = [*host, ROOT / script, *arguments]
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def on_both(folder, script, *arguments):
    for host in REAL, STAND_IN:
        run(host, folder, f"conformance/pyopengl/{script}", "found", *arguments)
        yield pickle.loads((folder / "found").read_bytes())


def check(found, excused):
    """Every difference has a reason, and every reason is still needed."""
    unexplained = {key: found[key] for key in found if not any(re.fullmatch(pattern, key) for pattern in excused)}
    assert not unexplained, "\n".join(f"{key}: {value}" for key, value in unexplained.items())
    assert [pattern for pattern in excused if not any(re.fullmatch(pattern, key) for key in found)] == []


def real_modules():
    """Those that are files, and the raw ones, which PyOpenGL makes for each version and extension."""
    package = Path(importlib.util.find_spec("OpenGL").origin).parent
    paths = (path.relative_to(package.parent).with_suffix("") for path in package.rglob("*.py"))
    files = {".".join(path.parts).removesuffix(".__init__") for path in paths}
    return files | {f"OpenGL.raw{name[6:]}" for name in files if re.fullmatch(r"OpenGL\.GL\.[A-Z0-9]+\.\w+", name)}


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    (folder / "modules").write_text(" ".join(sorted(real_modules())))
    return tuple(on_both(folder, "names.py", "modules"))


@pytest.fixture(scope="module")
def calls(tmp_path_factory):
    return tuple(on_both(tmp_path_factory.mktemp("calls"), "calls.py"))


def test_the_rules_that_the_stand_in_is_tested_by_are_pyopengls(tmp_path):
    assert json.loads(run(REAL, tmp_path, "tests/pyopengl/rules.py", "rule_").splitlines()[0]) == {}


def test_the_same_modules_import(names):
    real, ours = names
    assert len(real) > 1200
    check(dict.fromkeys(sorted(real.keys() - ours.keys()), "does not import"), differences.MODULES)


def test_each_module_has_the_same_names_and_numbers(names):
    real, ours = names
    found = {
        f"{name} in {module}": (value, ours[module].get(name, "absent"))
        for module in sorted(real.keys() & ours.keys())
        for name, value in real[module].items()
        if ours[module].get(name, "absent") != value
    }
    check(found, differences.NAMES)


def agree(real, ours):
    if isinstance(real, list | tuple) and isinstance(ours, list | tuple):
        return len(real) == len(ours) and all(map(agree, real, ours))
    if isinstance(real, float) and isinstance(ours, float):
        return np.isclose(real, ours, rtol=1e-5, atol=1e-4)
    return type(real) is type(ours) and real == ours


def test_every_command_is_tried(calls):
    tried = {
        name.split()[0] for name, outcomes in calls[0].items() if any("refusal" not in o for o in outcomes.values())
    }
    check(dict.fromkeys(sorted(registry.COMMANDS.keys() - tried), "not tried"), differences.UNTRIED)


def test_each_call_that_pyopengl_takes_has_the_same_outcome(calls):
    real, ours = calls
    found = {
        f"{part} of {name} with {form}": (expected.get(part), ours[name][form].get(part))
        for name, outcomes in real.items()
        for form, expected in outcomes.items()
        for part in ("refusal", "error", "result", "outputs", "effect")
        if "refusal" not in expected and not agree(expected.get(part), ours[name][form].get(part))
    }
    check(found, differences.CALLS)
