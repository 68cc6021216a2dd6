"""Render rollouts of a random policy on a Dask cluster. It needs `pip install ".[dask]" "gymnasium[mujoco]"`."""

import argparse
from pathlib import Path

import gymnasium
import numpy as np
from dask_animation import connect
from PIL import Image

import softgl


def rollout(seed: int, name: str, steps: int, size: int) -> np.ndarray:
    """The frames of one episode, [step, y, x, rgb]. They are the same whichever worker draws them."""
    softgl.install()  # here, because a cluster's workers are not this program's children
    with gymnasium.make(name, render_mode="rgb_array", width=size, height=size) as env:
        env.reset(seed=seed)
        env.action_space.seed(seed)
        frames = []
        for _ in range(steps):
            frames.append(env.render())
            env.step(env.action_space.sample())
    return np.stack(frames)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", help="the address of a running scheduler (default: start a local cluster)")
    parser.add_argument("--workers", type=int, default=2, help="how many workers a local cluster has")
    parser.add_argument("--env", default="Ant-v5", help="one of Gymnasium's MuJoCo environments")
    parser.add_argument("--rollouts", type=int, default=4, help="they are shown side by side")
    parser.add_argument("--steps", type=int, default=60)
    parser.add_argument("--size", type=int, default=200)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/rollouts.png"), help=".png, .gif or .webp")
    arguments = parser.parse_args()
    if min(arguments.workers, arguments.rollouts, arguments.steps, arguments.size) < 1:
        parser.error("the numbers of workers, rollouts, steps and pixels must be at least 1")
    with connect(arguments.scheduler, arguments.workers) as client:
        options = {"name": arguments.env, "steps": arguments.steps, "size": arguments.size}
        episodes = client.gather(client.map(rollout, range(arguments.rollouts), **options))
    first, *rest = map(Image.fromarray, np.concatenate(episodes, axis=2))
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    first.save(arguments.output, save_all=True, append_images=rest, duration=50, loop=0)
    print(f"wrote {arguments.output}")


if __name__ == "__main__":
    main()
