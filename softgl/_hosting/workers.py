"""Passing softgl on to other processes: multiprocessing's workers, or all that lie below a command."""

import functools
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import softgl

_CHOICE = "SOFTGL_PYOPENGL"  # read by startup/sitecustomize.py
_pyopengl = ""


class _Installer:
    """Unpickling this installs softgl, which a worker does before it imports the main module."""

    def __reduce__(self) -> tuple[Any, ...]:
        return exec, (_install_code(), {})


def _install_code() -> str:
    """The worker does not have its parent's sys.path yet."""
    home = str(Path(softgl.__file__).parent.parent)
    return f"import sys; sys.path.append({home!r}); import softgl; sys.path.pop(); softgl.install({_pyopengl!r}); "


def pass_on(pyopengl: str) -> None:
    """Workers started by spawn or forkserver begin as a fresh Python. Forked ones need nothing."""
    global _pyopengl
    _pyopengl = pyopengl
    _adapt_multiprocessing()


@functools.cache
def _adapt_multiprocessing() -> None:
    from multiprocessing import spawn, util

    describe, start = spawn.get_preparation_data, util.spawnv_passfds

    def get_preparation_data(name: str) -> dict[str, Any]:
        return describe(name) | {"softgl": _Installer()}

    def spawnv_passfds(path: Any, args: Sequence[Any], passfds: Sequence[int]) -> int:
        """The fork server may import the program's modules before it has any worker."""
        if isinstance(args[-1], str) and "from multiprocessing.forkserver import main" in args[-1]:
            args = [*args[:-1], _install_code() + args[-1]]
        return start(path, args, passfds)

    vars(spawn)["get_preparation_data"], vars(util)["spawnv_passfds"] = get_preparation_data, spawnv_passfds


def execute(command: Sequence[str], pyopengl: str) -> int:
    """Become the command, so that its signals and its exit status are this process's. Return only if that fails."""
    path = os.pathsep.join(filter(None, [str(Path(__file__).with_name("startup")), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path, _CHOICE: pyopengl}
    try:
        if os.name == "nt":
            return subprocess.call(command, env=environment)
        os.execvpe(command[0], list(command), environment)
    except OSError as error:
        print(f"softgl: cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        return 127 if isinstance(error, FileNotFoundError) else 126  # as a shell has them
