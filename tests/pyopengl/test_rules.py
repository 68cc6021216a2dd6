"""The stand-in keeps each rule of rules.py. They share one process, as starting it is most of the cost."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools import generate_catalogue, generate_registry

RULES = Path(__file__).with_name("rules.py")


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    command = [sys.executable, "-m", "softgl", "run", RULES, "rule_", "softgl_"]
    done = subprocess.run(command, cwd=tmp_path_factory.mktemp("rules"), capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[0])


@pytest.mark.parametrize("rule", re.findall(r"^def ((?:rule|softgl)_\w+)", RULES.read_text(), re.MULTILINE))
def test_rule(failures, rule):
    assert rule not in failures, failures[rule]


@pytest.mark.skipif(not generate_registry.GL_XML.exists(), reason="needs Debian's khronos-api")
def test_the_catalogue_is_up_to_date():
    assert generate_catalogue.CATALOGUE.read_text() == generate_catalogue.generate()
