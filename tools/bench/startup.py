#!/usr/bin/env python3
"""Install the committed tree from git into a new environment, and time short programs there beside llvmpipe.

Needs Debian's libosmesa6. A first run has an empty home and no cache; a later run has what the first one left.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from groups import WORKLOADS

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RENDERERS = "softgl", "llvmpipe"
BASICS = "draw_rgb8_scale_bias", "lit_mesh_4k_triangles", "trilinear_floor_with_fog"
PICTURES = [*BASICS, *(name for name, (group, _) in WORKLOADS.items() if group == "scenes")]
# As a user has it: with bytecode files, and with no cache but the home's.
PLAIN = {name: value for name, value in os.environ.items() if not re.match("NUMBA_|XDG_|PYTHON|MESA_", name)}


def install(folder):
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    pip = [folder / "bin/pip", "install", "-q", "--disable-pip-version-check"]
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    start = time.perf_counter()
    subprocess.run([*pip, f"git+file://{ROOT}@{commit}"], env=PLAIN, check=True)
    print(f"pip install from git: {time.perf_counter() - start:.0f} s (target 90)\n", flush=True)
    subprocess.run([*pip, "PyOpenGL>=4"], check=True)


def seconds(python, renderer, name, home, folder, processes=1):
    """From the start of the first process to the end of the last."""
    start = time.perf_counter()
    commands = [[python, HERE / "first_picture.py", renderer, name, f"{folder}/{n}.png"] for n in range(processes)]
    started = [subprocess.Popen(command, env=PLAIN | {"HOME": home}, stdout=subprocess.PIPE) for command in commands]
    if any([process.communicate()[0] or process.returncode for process in started]):
        sys.exit(f"{name} failed on {renderer}, or had to compile")
    return time.perf_counter() - start


def first_and_later(python, renderer, name, processes=1, home=None):
    with tempfile.TemporaryDirectory() as folder:
        return [seconds(python, renderer, name, home or folder, folder, processes) for _ in range(2)]


def row(title, rounds, python, name, **options):
    """The renderers take turns, and each figure is the least of its rounds."""
    turns = [[first_and_later(python, renderer, name, **options) for renderer in RENDERERS] for _ in range(rounds)]
    cells = []
    for run, target in enumerate((2, 1)):
        ours, theirs = (min(turn[side][run] for turn in turns) for side in range(2))
        cells += f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}{' (missed)' * (ours > target * theirs)}"
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def frame_time(python, name, **environment):
    with tempfile.TemporaryDirectory() as folder:
        command = [python, HERE / "compare.py", "--measure", "softgl", name, f"{folder}/frame.npy"]
        return float(subprocess.check_output(command, env=PLAIN | environment).split()[-1])


def ahead_over_spot(python, names, rounds):
    """The source tree has no compiled kernels, so there they are compiled on the spot."""
    with tempfile.TemporaryDirectory() as cache:
        spot = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": cache}
        for name in names:
            turns = [(frame_time(python, name), frame_time(python, name, **spot)) for _ in range(rounds)]
            ahead, on_the_spot = map(min, zip(*turns, strict=True))
            yield ahead / on_the_spot


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--environment", type=Path, help="keep the environment here, or use the one that is here")
    parser.add_argument("--match", default="", help="only these pictures")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (args.environment or Path(scratch, "environment")).absolute()
        if not folder.exists():
            install(folder)
        python, names = folder / "bin/python", list(filter(re.compile(args.match).search, PICTURES))
        print("| To the first PNG, s | First run | llvmpipe | Ratio (2) | Later run | llvmpipe | Ratio (1) |")
        print("| --- |" + " ---: |" * 6)
        for name in names:
            row(f"`{name}`", args.rounds, python, name)
        if not args.match:
            row("The mesh, with no home to write to", args.rounds, python, BASICS[1], home=os.devnull)
            row("The mesh, in 8 processes at once", args.rounds, python, BASICS[1], processes=8)
            ratios = list(ahead_over_spot(python, names, args.rounds))
            mean = statistics.geometric_mean(ratios)
            print(f"\nFrames with kernels compiled ahead take {mean:.2f} times as long as with those compiled on the")
            print(f"spot (target 1.1), from {min(ratios):.2f} to {max(ratios):.2f}.")


if __name__ == "__main__":
    main()
