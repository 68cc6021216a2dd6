"""Render the frames of an animation on a Dask cluster. It needs `pip install ".[dask]"`."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import lit_scene
import surfaces
from dask.distributed import Client, LocalCluster
from PIL import Image


@contextmanager
def connect(scheduler: str | None, workers: int) -> Iterator[Client]:
    if scheduler:
        with Client(scheduler) as client:
            for module in surfaces, lit_scene:  # the workers have softgl, but not these examples
                client.upload_file(module.__file__)
            yield client
    else:
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=workers, **options) as cluster, Client(cluster) as client:
            yield client


def render_frames(client: Client, count: int, width: int, height: int) -> list[Image.Image]:
    """Each task makes a context of its own, so a frame is the same whichever worker draws it."""
    angles = [360 * frame / count for frame in range(count)]
    return client.gather(client.map(lit_scene.render, angles, width=width, height=height))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", help="the address of a running scheduler (default: start a local cluster)")
    parser.add_argument("--workers", type=int, default=2, help="how many workers a local cluster has")
    parser.add_argument("--frames", type=int, default=48)
    parser.add_argument("--size", type=int, nargs=2, default=(480, 270), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("-o", "--output", type=Path, default=Path("out/animation.png"), help=".png, .gif or .webp")
    arguments = parser.parse_args()
    if min(arguments.workers, arguments.frames, *arguments.size) < 1:
        parser.error("the numbers of workers, frames and pixels must be at least 1")
    with connect(arguments.scheduler, arguments.workers) as client:
        first, *rest = render_frames(client, arguments.frames, *arguments.size)
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    first.save(arguments.output, save_all=True, append_images=rest, duration=60, loop=0)
    print(f"wrote {arguments.output}")


if __name__ == "__main__":
    main()
