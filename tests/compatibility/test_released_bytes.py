"""Users keep exact expected images, so pictures keep the bytes that the first release gave them.

This guards that promise, and is no evidence that a picture is right.
"""

from pathlib import Path

import numpy as np
import pytest

from tests.compatibility.pictures import digests

LINES = Path(__file__).with_name("digests.txt").read_text().splitlines()
RELEASED = {name: rest for name, *rest in map(str.split, LINES)}


def has_the_same_noise():
    """numpy has kept these streams since 1.17, but reserves the right to change them."""
    noise = np.random.default_rng(0)
    drawn = [noise.integers(30, 256, 9, np.uint8).sum(), noise.bytes(2), int(noise.random(dtype=np.float32) * 1e6)]
    return drawn == [1403, b"\xf8\xbd", 307829]


@pytest.mark.skipif(not has_the_same_noise(), reason="this numpy gives the pictures other random inputs")
@pytest.mark.parametrize("name", RELEASED)
def test_a_picture_keeps_its_bytes(name):
    assert digests(name) == RELEASED[name]
