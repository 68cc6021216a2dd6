"""A copy of the package that a test may edit, with one more kernel that is quick to compile."""

import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import softgl
from tests.processes import finish, variables

TOY = """
import sys

from softgl._jit.compiler import kernel
from softgl._jit.convert import floats, ints, lane_value
from softgl._jit.maths import saturate
from softgl._jit.structs import Int, Struct, address, struct

SCALE = 100


@struct
class Box(Struct):
    value: Int


@kernel
def percent(box: Box) -> None:
    box.value = min(lane_value(ints(saturate(floats(box.value)) * SCALE), 0), 1000)


def report():
    box = Box(7)
    percent(address(box))
    print(box.value, "compiled" if "numba" in sys.modules else "loaded")
"""


class Copy:
    def __init__(self, folder, cache):
        self.package, self.cache = folder / "softgl", cache
        shutil.copytree(
            Path(softgl.__file__).parent, self.package, ignore=shutil.ignore_patterns("kernels", "compiled")
        )
        (self.package / "toy.py").write_text(TOY)

    def start(self, code="toy.report()", **environment):
        environment = {"NUMBA_CACHE_DIR": self.cache, "PYTHONPATH": self.package.parent} | environment
        command = [sys.executable, "-P", "-c", "from softgl import toy\n" + textwrap.dedent(code)]
        return subprocess.Popen(
            command, env=variables(environment), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )

    def run(self, code="toy.report()", **environment):
        return finish(self.start(code, **environment))

    def edit(self, file, old, new):
        path = self.package / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def stored(self):
        return {path: path.stat().st_mtime_ns for path in self.cache.rglob("percent_*")}
