#!/usr/bin/env python3
"""Run piglit's prebuilt tests (Debian: apt-get install piglit) against softgl.

    python run.py [LIST.tsv ...] [--group pixels] [--match REGEX] [-v]

Needs gcc and a Python built with a shared libpython. Exits 0 only if every test passes.
"""

import argparse
import collections
import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
PIGLIT = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH") / "piglit"
LISTS = [HERE / "tests.tsv", HERE / "offscreen.tsv"]


def build_shim(folder: Path) -> Path:
    shim, libdir = folder / "waffle_shim.so", sysconfig.get_config_var("LIBDIR")
    subprocess.run(
        ["gcc", "-shared", "-fPIC", "-O1", str(HERE / "waffle_shim.c"), "-o", str(shim),
         f"-I{sysconfig.get_path('include')}", f"-L{libdir}", f"-Wl,-rpath,{libdir}",
         f"-lpython{sysconfig.get_config_var('LDVERSION')}"],
        check=True,
    )  # fmt: skip
    return shim


def run_test(command: str, env: dict[str, str], folder: Path, timeout: float) -> tuple[str, str]:
    """Return piglit's verdict (or 'crash', 'timeout') and what the test printed."""
    program, *arguments = shlex.split(command)
    try:
        done = subprocess.run(
            [str(PIGLIT / "bin" / program), *arguments, "-auto"],
            env=env, cwd=folder, capture_output=True, text=True, errors="replace", timeout=timeout,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        return "timeout", ""
    output = done.stdout + done.stderr
    verdicts = re.findall(r'^PIGLIT: (\{"result".*\})', done.stdout, re.MULTILINE)
    if done.returncode < 0 or not verdicts or "Traceback (most recent call last)" in output:
        return "crash", output
    verdict = json.loads(verdicts[-1])["result"]
    subtests = set(re.findall(r'^PIGLIT: \{"subtest".*: "(\w+)"\}\}', done.stdout, re.MULTILINE))
    if verdict == "skip" and subtests - {"skip"}:  # it ran its 1.x half, then asked for a later GL
        verdict = "pass" if subtests <= {"pass", "skip"} else "fail"
    return verdict, output


def read_rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines()]


def run_all(commands: list[str], timeout: float, verbose: bool) -> dict[str, bool]:
    passed = {}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        folder = Path(scratch)
        env = os.environ | {
            "LD_PRELOAD": str(build_shim(folder)),
            "SHIM_PYTHON": sys.executable,
            "PYTHONPATH": str(HERE),
            "PIGLIT_PLATFORM": "gbm",
            "PIGLIT_NO_WINDOW": "1",
            "PIGLIT_SOURCE_DIR": str(PIGLIT),
        }
        results = pool.map(lambda command: run_test(command, env, folder, timeout), commands)
        for command, (verdict, output) in zip(commands, results, strict=True):
            passed[command] = verdict == "pass"
            if verdict != "pass":
                print(f"{verdict}\t{command}" + f"\n{output[-2000:]}" * verbose, flush=True)
    return passed


def print_table(outcomes: dict[str, collections.Counter[str]]) -> collections.Counter[str]:
    total = sum(outcomes.values(), collections.Counter[str]())
    print(f"{'group':12}{'passed':>8}{'failed':>8}")
    for group, counts in (*outcomes.items(), ("all", total)):
        print(f"{group:12}{counts['passed']:8}{counts['failed']:8}")
    print(f"piglit: {total['passed']} passed, {total['failed']} failed")
    return total


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lists", nargs="*", type=Path, default=LISTS, help="rows of: group, tab, command")
    parser.add_argument("--group", action="append", help="only this group; may repeat")
    parser.add_argument("--match", default="", help="only commands that match this pattern")
    parser.add_argument("--timeout", type=float, default=120, help="seconds a test")
    parser.add_argument("-v", "--verbose", action="store_true", help="show what failing tests print")
    args = parser.parse_args()

    rows = [row for path in args.lists for row in read_rows(path)]
    groups = {c: group for group, c in rows if (not args.group or group in args.group) and re.search(args.match, c)}
    passed = run_all(list(groups), args.timeout, args.verbose)
    outcomes: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    for command, group in groups.items():
        outcomes[group]["passed" if passed[command] else "failed"] += 1
    total = print_table(outcomes)
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main())
