#!/usr/bin/env bash
# Installs the committed tree as users do, outside the checkout: as a wheel, with the oldest numpy, numba and pillow
# that pyproject.toml admits, and from git, with the newest.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git clone -q "$root" source
cp -r source/{tests,conformance,examples,conftest.py} .

try() {
  "$1/bin/softgl" run -o "$1.png" examples/glut_teapot.py
  "$1/bin/python" -m pytest -q --import-mode=importlib "${@:2}"
  "$1/bin/python" -c "import importlib.resources as r; assert all((r.files('softgl') / f).is_file() for f in ('py.typed', 'gl/__init__.pyi'))"
}

"${PYTHON:-python3}" -m venv oldest
oldest/bin/pip wheel -q --no-deps -w dist ./source
floors=$(sed -n 's/^dependencies = \[\(.*\)\]/\1/p' source/pyproject.toml | sed 's/>=/==/g; s/[",]//g')
oldest/bin/pip install -q dist/softgl-*.whl $floors pytest pytest-xdist hypothesis scipy
try oldest -n auto tests/pixels tests/textures tests/geometry tests/toolkits/test_testing.py

"${PYTHON:-python3}" -m venv newest
newest/bin/pip install -q "git+file://$root" pytest hypothesis
try newest tests/toolkits/test_testing.py
