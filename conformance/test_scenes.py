"""Each scene looks the same on softgl as on Mesa's llvmpipe."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from conformance.scenes import SCENES, SIZE, picture
from softgl import gl

pytestmark = pytest.mark.mesa
ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def mesa_pictures(tmp_path_factory):
    path = tmp_path_factory.mktemp("mesa") / "pictures.npz"
    subprocess.run([sys.executable, "-m", "conformance.scenes.mesa", path], cwd=ROOT, check=True)
    with np.load(path) as pictures:
        return dict(pictures)


def save_difference(name, ours, theirs, wrong):
    """Write softgl's picture, Mesa's, and their difference made brighter, with the wrong pixels in red."""
    difference = np.minimum(16 * np.abs(ours - theirs)[..., :3], 255)
    difference[wrong] = 255, 0, 0
    sheet = np.hstack([ours[..., :3], theirs[..., :3], difference])[::-1].astype(np.uint8)
    path = ROOT / "out" / "scenes" / f"{name}.png"
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(sheet.repeat(3, 0).repeat(3, 1)).save(path)
    return path


@pytest.mark.parametrize("name", SCENES)
def test_the_scene_matches_mesa(new_context, mesa_pictures, name):
    new_context(SIZE, SIZE)
    ours, theirs = picture(gl, name).astype(int), mesa_pictures[name].astype(int)
    drawn = np.count_nonzero(theirs.any(-1))
    wrong = np.abs(ours - theirs).max(-1) > SCENES[name].tolerance
    assert drawn > 200, "Mesa drew too little to judge by"
    assert wrong.sum() <= SCENES[name].share * drawn, (
        f"{wrong.sum()} of {drawn} pixels differ: see {save_difference(name, ours, theirs, wrong)}"
    )
