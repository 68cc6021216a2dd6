"""The build backend: setuptools, with one more step that compiles the kernels into a wheel.

SOFTGL_PRECOMPILE=0 skips the step, and so does an editable install. It may also list the CPUs to compile for.
"""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import build_meta
from setuptools.build_meta import *
from setuptools.command.build_py import build_py

CHOICE = os.environ.get("SOFTGL_PRECOMPILE", "").strip()
SKIPPED = CHOICE == "0"
TARGETS = [] if CHOICE == "1" else CHOICE.replace(",", " ").split()


def get_requires_for_build_wheel(config_settings=None):
    """Asked for here and not in pyproject.toml, so that a build that compiles nothing does not wait for them."""
    return build_meta.get_requires_for_build_wheel(config_settings) + ([] if SKIPPED else ["numba>=0.61"])


class BuildWithKernels(build_py):
    def run(self):
        super().run()
        package = Path(self.build_lib, "softgl").resolve()
        shutil.rmtree(package / "_jit/compiled", ignore_errors=True)  # an earlier build's
        if SKIPPED or self.editable_mode:
            return
        if not importlib.util.find_spec("numba"):  # as with --no-build-isolation
            self.warn("numba is not installed, so softgl's kernels will be compiled when they are first used")
            return
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        environment.pop("PYTHONSAFEPATH", None)
        command = [sys.executable, "-B", "-m", "softgl._precompile", package, *TARGETS]
        if subprocess.run(command, env=environment).returncode:
            raise SystemExit("softgl's kernels did not compile. SOFTGL_PRECOMPILE=0 installs it without this step.")
