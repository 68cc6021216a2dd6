"""Running code in a process of its own."""

import os
import subprocess
import sys
import textwrap

PRELUDE = "import numpy as np, softgl\nfrom softgl.gl import *\n"


def variables(changes):
    changes = {"PYTHONWARNINGS": "error:undeclared kernel"} | changes
    return {name: str(value) for name, value in (os.environ | changes).items() if value is not None}


def start(code, *arguments, **environment):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(code), *map(str, arguments)]
    return subprocess.Popen(
        command, env=variables(environment), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def finish(process):
    """What it printed. The limit is there to end a hang, and is far above what any of these needs."""
    try:
        output, errors = process.communicate(timeout=600)
    finally:
        process.kill()
    assert process.returncode == 0, f"exit status {process.returncode}\n{output}\n{errors}"
    return output.strip()


def run(code, *arguments, **environment):
    return finish(start(code, *arguments, **environment))
