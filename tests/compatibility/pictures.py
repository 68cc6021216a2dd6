"""Print digests of what the imported softgl draws for the scenes, examples and workloads whose names match.

    python tests/compatibility/pictures.py [REGEX]

Each line is a name and the digests of the colour, depth and stencil bytes, and of any data that was read back.
digests.txt is what version 0.1.0 prints. To hold a new picture, put that version on PYTHONPATH and add its line.

The inputs are the same on any CPU: functions such as np.sin are taken in doubles and then rounded far more coarsely
than their error, and nothing passes through Pillow's resampling or fonts.
"""

import hashlib
import importlib
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import numpy as np
from PIL import Image

import softgl
from softgl import gl

ROOT = Path(__file__).resolve().parents[2]


def imported(folder, name):
    with mock.patch.object(sys, "path", [str(ROOT / folder), *sys.path]):
        return importlib.import_module(name)


def digest(array):
    return hashlib.sha256(np.ascontiguousarray(array)).hexdigest()[:12]


def buffers(context, colors="color"):
    return {name: digest(getattr(context, name)) for name in (colors, "depth", "stencil")}


@contextmanager
def window(width, height):
    with closing(softgl.GLContext(width, height)) as context, context:
        yield context


def of_scene(scenes, name):
    with window(scenes.SIZE, scenes.SIZE) as context:
        scenes.picture(gl, name)
        return buffers(context)


def of_workload(setup, size):
    """The second frame, which finds whatever the first has left in caches."""
    with window(*size) as context:
        frame = setup(gl)
        _, read = frame(), frame()
        return buffers(context) | ({} if read is None else {"read": digest(read)})


def of_effect(effect):
    photo = np.random.default_rng(0).integers(0, 256, (120, 160, 3), np.uint8)
    with window(160, 120) as context:
        gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
        effect(photo)
        return buffers(context)


def of_program(module, colors):
    """The buffers at the moment when an example turns them into its picture."""
    found, to_image = {}, softgl.GLContext.to_image

    def watched(context, *arguments):
        found.update(buffers(context, colors))
        return to_image(context, *arguments)

    with (
        TemporaryDirectory() as folder,
        mock.patch.object(softgl.GLContext, "to_image", watched),
        mock.patch.multiple(sys, argv=["example", "-o", f"{folder}/picture.png"], stdout=None),
    ):
        module.main()
    return found


def of_teapot():
    command = [sys.executable, "-m", "softgl", "run", "--skip=1", "--frames=1", "-o", "teapot.png"]
    with TemporaryDirectory() as folder:
        subprocess.run([*command, ROOT / "examples/glut_teapot.py"], cwd=folder, stdout=subprocess.DEVNULL, check=True)
        with Image.open(f"{folder}/teapot.png") as image:
            return {"color": digest(image)}


def _pictures():
    scenes, bench = imported("", "conformance.scenes"), imported("tools/bench", "groups")
    for name in scenes.SCENES:
        yield f"conformance/{name}", partial(of_scene, scenes, name)
    for name in "pixel_transfer", "imaging":
        for effect in imported("examples", name).EFFECTS:
            yield f"examples/{name}/{effect.__name__}", partial(of_effect, effect)
    for name, colors in ("lit_scene", "color"), ("color_index", "index"):
        yield f"examples/{name}", partial(of_program, imported("examples", name), colors)
    yield "examples/glut_teapot", of_teapot
    for name, (group, setup) in bench.WORKLOADS.items():
        yield f"bench/{group}/{name}", partial(of_workload, setup, bench.SIZES[name])


PICTURES = dict(_pictures())


def digests(name):
    return [f"{buffer}={value}" for buffer, value in PICTURES[name]().items()]


if __name__ == "__main__":
    for picture in filter(re.compile("".join(sys.argv[1:])).search, PICTURES):
        print(picture, *digests(picture), flush=True)
