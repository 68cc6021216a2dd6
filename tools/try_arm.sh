#!/usr/bin/env bash
# Draws the pictures and pixel cases of tests/compatibility with aarch64 code under qemu-user, and compares their
# digests with this machine's. It needs Debian on x86-64, and keeps what it fetches in out/arm.
# Usage: try_arm.sh PYTHON [REGEX], where PYTHON has softgl's dependencies and REGEX chooses pictures.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$1 pictures=${2:-'^(?!examples/glut_teapot)'} # that one starts a process of its own
arm=$PWD/out/arm

fetch_python() {
  mkdir -p "$arm"/apt/{lists,archives}/partial "$arm/root"
  touch "$arm/apt/status"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o "APT::Sandbox::User=$(id -un)" -o "Dir::State=$arm/apt" -o "Dir::State::status=$arm/apt/status" -o "Dir::Cache=$arm/apt")
  "${apt[@]}" update
  "${apt[@]}" install --yes --download-only --no-install-recommends python3 libstdc++6
  for package in "$arm"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$arm/root"; done
  [ -e "$arm/root/lib" ] || ln -s usr/lib "$arm/root/lib"
}

emulated() {
  env -u NUMBA_CPU_NAME -u NUMBA_CPU_FEATURES -u PYTHONDONTWRITEBYTECODE NUMBA_CACHE_DIR="$arm/tree/cache" \
    PYTHONPATH="$arm/tree:$arm/wheels" qemu-aarch64 -cpu neoverse-n1 -L "$arm/root" "$arm/root/usr/bin/python3" -P "$@"
}

fetch_wheels() {
  local version
  version=$(emulated -c 'import sysconfig; print(sysconfig.get_python_version())')
  "$python" -m pip install -q --target "$arm/wheels" --only-binary=:all: --python-version "$version" \
    --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 numpy numba pillow
}

[ -e "$arm/root/usr/bin/python3" ] || fetch_python
[ -d "$arm/wheels" ] || fetch_wheels
rm -rf "$arm/tree"
mkdir "$arm/tree"
cp -r softgl "$arm/tree"

digests() {
  "$1" tests/compatibility/pictures.py "$pictures"
  "$1" tests/compatibility/pixel_cases.py
}
digests "$python" >"$arm/x86-64.txt"

echo "Compiled on the spot, by the aarch64 builds of numba and LLVM:"
few='^conformance/trilinear_floor'
diff <("$python" tests/compatibility/pictures.py "$few") <(emulated tests/compatibility/pictures.py "$few")
echo "the same bytes"

echo "Compiled ahead for aarch64 on this machine, which is much quicker than in the emulator:"
rm -rf "$arm/tree/cache"
"$python" -m softgl._precompile "$arm/tree/softgl" aarch64
digests emulated >"$arm/aarch64.txt"
diff "$arm/x86-64.txt" "$arm/aarch64.txt"
[ ! -e "$arm/tree/cache" ] || { echo "but some kernel was not in the package" >&2 && exit 1; }
echo "the same bytes in $(wc -l <"$arm/aarch64.txt") pictures"
