import os
import subprocess
import sys
from textwrap import dedent

import pytest


@pytest.fixture
def run(tmp_path):
    """Write a script into the test's folder, run `softgl run` on it there, and check the exit status."""

    def run(source, *options, name="demo.py", args=(), status=0, **popen):
        script = tmp_path / name
        script.parent.mkdir(parents=True, exist_ok=True)
        script.write_bytes(source if isinstance(source, bytes) else dedent(source).encode())
        result = subprocess.run(
            [sys.executable, "-m", "softgl", "run", *options, name, *args],
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            timeout=300,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | popen,
        )
        assert result.returncode == status, result.stderr
        return result

    return run
