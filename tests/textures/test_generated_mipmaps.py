"""A generated texel is a mean of those that it covers, whatever the size and format."""

from functools import partial

import numpy as np
import pytest

from softgl.gl import *
from tests.drawing import *
from tests.textures.test_extended_sampling import linear

SIZES = [(7,), (6, 4), (5, 3), (1, 9), (11, 2), (3, 4, 5), (6, 42)]


def means(image):
    """Cut each texel into so many parts that every new one covers a whole number of them."""
    for axis, size in enumerate(image.shape[:-1]):
        half = max(size // 2, 1)
        by_area = np.stack([part.mean(axis) for part in np.split(image.repeat(half, axis), half, axis)], axis)
        old, new = (np.arange(0.5, count) / count for count in (image.shape[axis], half))
        image = by_area / 4 + 3 / 4 * np.apply_along_axis(partial(np.interp, new, old), axis, image)
    return image


def next_level(image, internal, format=GL_RGBA, border=0):
    size = image.shape[-2::-1]
    target = enum(f"TEXTURE_{len(size)}D")
    globals()[f"glTexImage{len(size)}D"](target, 0, internal, *size, border, format, GL_FLOAT, np.float32(image))
    glGenerateMipmap(target)
    inner = (max((extent - 2 * border) // 2, 1) for extent in image.shape[:-1])
    result = np.zeros((*(extent + 2 * border for extent in inner), image.shape[-1]), np.float32)
    glGetTexImage(target, 1, format, GL_FLOAT, result)
    return result


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(("internal", "step"), [(GL_RGBA8, 1 / 255), (GL_RGBA16, 1 / 65535)])
def test_every_texel_counts_towards_the_next_level(ctx, size, internal, step):
    image = noise(*size, 4) / 255
    assert_close(next_level(image, internal), means(image), 0.51 * step)


@pytest.mark.parametrize("size", SIZES)
def test_float_levels_are_not_clamped(ctx, size):
    image = noise(*size, 4) - 100.0
    assert_close(next_level(image, GL_RGBA32F), means(image), 1e-4)


def test_depths_are_averaged(ctx):
    image = noise(5, 6, 1) / 255
    assert_close(next_level(image, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT), means(image), 1e-6)


@pytest.mark.parametrize("size", SIZES)
def test_srgb_colors_are_averaged_as_light(ctx, size):
    image = noise(*size, 4) / 255
    light = means(linear(image[..., :3]))
    encoded = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    expected = np.concatenate([encoded, means(image[..., 3:])], -1)
    assert_close(next_level(image, GL_SRGB8_ALPHA8), expected, 0.51 / 255)


def test_a_border_comes_from_the_border(ctx):
    image = noise(7, 4) / 255
    assert_close(next_level(image, GL_RGBA16, border=1), [image[0], *means(image[1:-1]), image[-1]], 1e-5)
