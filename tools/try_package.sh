#!/usr/bin/env bash
# Installs the committed tree as users do, outside the checkout: as a wheel, with the oldest numpy, numba and pillow
# that pyproject.toml admits, and from git, with the newest.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git clone -q "$root" source
cp -r source/{tests,conformance,examples,tools,conftest.py} .
export NUMBA_CACHE_DIR=$scratch/cache

# try ENVIRONMENT TESTS...: everything must come compiled with the package.
try() {
  "$1/bin/softgl" run -o "$1.png" examples/glut_teapot.py
  "$1/bin/python" -m pytest -q --import-mode=importlib "${@:2}"
  "$1/bin/python" -c "import importlib.resources as r; assert all((r.files('softgl') / f).is_file() for f in ('py.typed', 'gl/__init__.pyi'))"
  "$1/bin/softgl" warmup
  [ ! -e cache ] || { echo "Kernels were compiled on demand:" cache/softgl/*/* >&2 && exit 1; }
}

"${PYTHON:-python3}" -m venv oldest
oldest/bin/pip wheel -q --no-deps -w dist ./source
floors=$(sed -n 's/^dependencies = \[\(.*\)\]/\1/p' source/pyproject.toml | sed 's/>=/==/g; s/[",]//g')
oldest/bin/pip install -q dist/softgl-*.whl $floors pytest pytest-xdist hypothesis scipy
try oldest -n auto tests/{pixels,textures,geometry,compatibility} tests/toolkits/test_testing.py

NUMBA_CPU_NAME=x86-64-v2 try oldest tests/compatibility -k conformance
if grep -qw avx512f /proc/cpuinfo; then # then the tests above ran at v4
  NUMBA_CPU_NAME=x86-64-v3 try oldest -n auto tests/compatibility
fi

# The wheel was built with the newest numba. The oldest must be able to compile too.
rm -r oldest/lib/python*/site-packages/softgl/_jit/compiled
oldest/bin/softgl warmup
oldest/bin/python -m pytest -q --import-mode=importlib -n auto tests/compatibility tests/kernels/test_compiling.py
rm -r cache

"${PYTHON:-python3}" -m venv newest
newest/bin/pip install -q "git+file://$root" pytest hypothesis
try newest tests/toolkits/test_testing.py

SOFTGL_PRECOMPILE=0 newest/bin/pip wheel -q --no-deps -w plain ./source
newest/bin/python -m zipfile --list plain/softgl-*.whl >listing
if grep _jit/compiled listing; then echo "SOFTGL_PRECOMPILE=0 did not skip the kernels" >&2 && exit 1; fi
