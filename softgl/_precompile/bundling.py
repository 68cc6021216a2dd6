"""Making the code that a wheel carries."""

import functools
import importlib
import sys
from collections.abc import Sequence
from pathlib import Path

from softgl._jit.native import bundle
from softgl._jit.native.code import Code
from softgl._jit.native.targets import BOUNDS_CHECKED, USUAL_LEVELS, X86_LEVELS, Target, llvm
from softgl._precompile.catalogue import catalogue
from softgl._precompile.workers import in_parallel

_TRIPLES = {"x86_64": "x86_64-unknown-linux-gnu", "aarch64": "aarch64-unknown-linux-gnu"}


def _target(name: str) -> Target:
    """For this system if it has that architecture, and otherwise for Linux."""
    if name not in (*X86_LEVELS, "aarch64"):
        raise SystemExit(f"softgl: {name!r} is not one of {', '.join(X86_LEVELS)} and aarch64")
    architecture, cpu = ("aarch64", "generic") if name == "aarch64" else ("x86_64", name)
    here = Target(llvm().get_process_triple(), cpu)
    return here if here.architecture == architecture else Target(_TRIPLES[architecture], cpu)


def _usual_targets() -> list[Target]:
    here = Target(llvm().get_process_triple(), "generic")
    return list(map(_target, USUAL_LEVELS)) if here.architecture == "x86_64" else [here]


def _compile(targets: list[Target], piece: Code) -> dict[Target, bytes]:
    modules = {model: piece.module(model) for model in {target.model for target in targets}}
    return {target: piece.emit(modules[target.model].clone(), target) for target in targets}


def build(package: Path, names: Sequence[str] = ()) -> None:
    if BOUNDS_CHECKED:
        raise SystemExit("softgl: kernels that check bounds are not compiled ahead; unset NUMBA_BOUNDSCHECK")
    targets = list(map(_target, names)) or _usual_targets()
    made = in_parallel(functools.partial(_compile, targets), catalogue())
    for last in "linking", "calls":  # the workers imported these, and they shaped the code too
        importlib.import_module(f"softgl._jit.backend.{last}")
    modules = [module for name, module in sys.modules.items() if name.partition(".")[0] == "softgl"]
    bundle.write(package, {target: {name: each[target] for name, each in made.items()} for target in targets}, modules)
