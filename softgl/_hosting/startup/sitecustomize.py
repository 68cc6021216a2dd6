"""Python imports this as it starts. It installs softgl, after any other sitecustomize, which it would have hidden."""

import importlib.machinery
import importlib.util
import os
import sys


def _run_the_hidden_one() -> None:
    here = os.path.dirname(os.path.realpath(__file__))
    sys.path[:] = [folder for folder in sys.path if os.path.realpath(folder) != here]
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize")
    if spec and spec.loader:
        sys.modules["sitecustomize"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["sitecustomize"])


def _install() -> None:
    if importlib.util.find_spec("softgl"):
        importlib.import_module("softgl").install(os.environ.get("SOFTGL_PYOPENGL"))
    else:
        print(f"softgl: {sys.executable} does not have softgl, so it runs without", file=sys.stderr)


if __name__ == "sitecustomize":
    try:
        _run_the_hidden_one()
    finally:
        _install()
