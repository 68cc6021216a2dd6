#!/usr/bin/env python3
"""Time simulators under softgl.install() and on Mesa's llvmpipe, and check that both draw the same.

    python simulators.py [--match REGEX] [--save DIR]

Needs the `dev` extra, and Debian's libosmesa6, xvfb, xauth, libgl1-mesa-dri and libglu1-mesa for Mesa's side.
Each case runs in a process of its own. One that softgl cannot run, or draws differently, fails the run.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

# Pictures are compared at half size, as two renderers may place samples differently.
OFF_BY, ALLOWED = 16, 0.015


def gymnasium_env(name, **options):
    import gymnasium

    env = gymnasium.make(name, render_mode="rgb_array", **options)
    env.reset(seed=0)
    return env


def gymnasium_view(name, size):
    return gymnasium_env(name, width=size, height=size).render


def control_view(domain, task, height, width, **options):
    from dm_control import suite

    env = suite.load(domain, task, task_kwargs={"random": 0})
    env.reset()
    return partial(env.physics.render, height, width, camera_id=0, **options)


def miniworld_view(name, method):
    return getattr(gymnasium_env(f"miniworld:MiniWorld-{name}-v0").unwrapped, method)


CASES = {
    "gymnasium_humanoid_480": partial(gymnasium_view, "Humanoid-v5", 480),
    "gymnasium_ant_84": partial(gymnasium_view, "Ant-v5", 84),
    "control_walker_84": partial(control_view, "walker", "walk", 84, 84),
    "control_cartpole_64": partial(control_view, "cartpole", "swingup", 64, 64),
    "control_hopper_depth": partial(control_view, "hopper", "hop", 240, 320, depth=True),
    "control_cheetah_segments": partial(control_view, "cheetah", "run", 240, 320, segmentation=True),
    "control_dog_480": partial(control_view, "dog", "stand", 480, 640),
    "miniworld_pickup_observation": partial(miniworld_view, "PickupObjects", "render_obs"),
    "miniworld_rooms_800": partial(miniworld_view, "ThreeRooms", "render"),
}


class Result(NamedTuple):
    start: float  # seconds for the imports, the environment and its first frame
    frame: float  # milliseconds
    picture: Path


def as_image(values):
    if values.dtype.kind == "f":  # metres
        values = np.clip(values * (255 / 6), 0, 255)
    elif values.dtype.kind == "i":  # the number and the kind of each object
        values = values[..., :1] * np.array([53, 101, 197])
    return Image.fromarray(values.astype(np.uint8)).convert("RGB")


def measure(renderer, name, output, seconds):
    began = time.perf_counter()
    if renderer == "softgl":
        import softgl

        softgl.install()
    render = CASES[name]()
    first, start, times = np.array(render()), time.perf_counter() - began, []
    while not times or (sum(times) < float(seconds) and len(times) < 200):
        began = time.perf_counter()
        render()
        times.append(time.perf_counter() - began)
    as_image(first).save(output)
    if renderer == "softgl" and re.search(r"libLLVM|_dri\.so|libgallium", Path("/proc/self/maps").read_text()):
        sys.exit("Mesa was loaded")
    print(json.dumps([start, statistics.median(times) * 1e3]), flush=True)
    if renderer != "softgl":
        os._exit(0)  # some of the simulators crash Mesa as they exit


def run(renderer, name, folder, seconds=1):
    output = folder / f"{name}.{renderer}.png"
    environment = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    command = [sys.executable, __file__, "--measure", renderer, name, output, str(seconds)]
    if renderer != "softgl":
        environment["MUJOCO_GL"] = "osmesa"
        command[:0] = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24"] if "miniworld" in name else []
    done = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{renderer} cannot run {name}:\n{done.stderr}")
    return Result(*json.loads(done.stdout.splitlines()[-1]), output)


def share_off(ours, theirs):
    first, second = (np.asarray(Image.open(result.picture).reduce(2), int) for result in (ours, theirs))
    return np.mean(np.abs(first - second).max(-1) > OFF_BY)


def compare(names, folder):
    ratios, wrong = [], []
    print("| Case | softgl, ms | llvmpipe, ms | Speed-up | Start, s | On Mesa, s | Pixels off |\n" + "| --- " * 7 + "|")
    for name in names:
        ours, theirs = run("softgl", name, folder), run("llvmpipe", name, folder)
        ratios.append(theirs.frame / ours.frame)
        wrong += [name] if (off := share_off(ours, theirs)) > ALLOWED else []
        figures = f"{ours.frame:.2f} | {theirs.frame:.2f} | {ratios[-1]:.1f} | {ours.start:.1f} | {theirs.start:.1f}"
        print(f"| {name} | {figures} | {off:.2%} |", flush=True)
    print(f"\nspeed-up: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {min(ratios):.2f}")
    return f"drawn differently: {', '.join(wrong)}" if wrong else None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--match", default="")
    parser.add_argument("--save", type=Path, help="keep the pictures here")
    parser.add_argument("--measure", nargs=4, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        return measure(*arguments.measure)
    names = [name for name in CASES if re.search(arguments.match, name)]
    if not names:
        parser.error(f"no case matches; they are {', '.join(CASES)}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.save or Path(scratch)).absolute()
        folder.mkdir(parents=True, exist_ok=True)
        return compare(names, folder)


if __name__ == "__main__":
    sys.exit(main())
