"""Pictures for the pixel examples, as arrays [y, x] with the bottom row first, which is how OpenGL takes them."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

WIDTH, HEIGHT = 320, 240


def to_rgb(image: Image.Image) -> Image.Image:
    """Pillow's own conversion would clip deep images to white, and show whatever lies under transparency."""
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image, np.float64), posinf=0, neginf=0)
        image = Image.fromarray(np.round(255 * (values - values.min()) / (np.ptp(values) or 1)).astype(np.uint8))
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")


def load(path: Path) -> np.ndarray:
    """Any image file, upright, and scaled to the width of a panel. Very wide and very tall ones are cropped."""
    with Image.open(path) as file:
        image = to_rgb(ImageOps.exif_transpose(file))
    height = round(WIDTH * min(max(image.height / image.width, 0.5), 1.5))
    return np.asarray(ImageOps.fit(image, (WIDTH, height), Image.Resampling.LANCZOS))[::-1]


def grey(image: np.ndarray) -> np.ndarray:
    return np.asarray(Image.fromarray(image).convert("L"))


def ramp(position: np.ndarray, colors: list[tuple[int, int, int]]) -> np.ndarray:
    """A gradient through evenly spaced colours, as `position` goes from 0 to 1."""
    stops = np.linspace(0, 1, len(colors))
    return np.stack([np.interp(position, stops, channel) for channel in zip(*colors, strict=True)], -1)


def landscape() -> np.ndarray:
    """Mountains and a lake at sunset."""
    generator, shore = np.random.default_rng(5), 0.3
    y, x = np.mgrid[0 : 1 : 3j * HEIGHT, 0 : 4 / 3 : 3j * WIDTH]
    in_lake = y < shore
    x = x + in_lake * (shore - y) * 0.06 * np.sin(26 / (shore + 0.12 - np.minimum(y, shore)))
    y = np.where(in_lake, 1.5 * (shore - y), y - shore) / (1 - shore)
    image = ramp(y, [(255, 226, 140), (255, 170, 96), (222, 106, 122), (104, 78, 156), (32, 52, 118)])
    from_sun = np.hypot(x - 0.86, (y - 0.47) * (1 - shore))[..., None]
    image += ((255, 248, 214) - image) * np.clip(np.exp(-(from_sun - 0.075) * 12) * 0.6 + (from_sun < 0.075), 0, 1)
    for height, color in (0.36, (164, 96, 140)), (0.25, (98, 66, 122)), (0.15, (44, 58, 92)), (0.06, (14, 46, 50)):
        waves = sum(np.abs(np.sin(x * 2.3 * 1.9**n + generator.uniform(0, 6))) / 1.85**n for n in range(7))
        ridge = height * (2.2 - 0.9 * waves)
        haze = np.clip(1 - y / ridge, 0, 1)[..., None] * height * 1.3
        image = np.where((y < ridge)[..., None], color + haze * (np.array((255, 190, 150)) - color), image)
    image[in_lake] = image[in_lake] * (0.62, 0.72, 0.8) + (0, 14, 26)
    return np.asarray(Image.fromarray(image.astype(np.uint8)).reduce(3))


def scan(height: int, width: int) -> np.ndarray:
    """A made-up slice of a head in 16 bits. Its soft tissues differ by less than one step of an 8-bit image."""
    y, x = (np.indices((height, width)) - np.reshape((height, width), (2, 1, 1)) / 2) / (min(height, width) / 2)
    folds = 14 * np.sin(19 * x + 3 * np.sin(11 * y)) * np.sin(17 * y + 3 * np.sin(9 * x))
    values = np.zeros((height, width))
    for center_x, center_y, radius_x, radius_y, density in [
        (0, 0, 0.76, 0.93, 60000),
        (0, 0, 0.7, 0.87, 20000 + folds),
        (-0.14, 0.08, 0.09, 0.33, 19930),
        (0.14, 0.08, 0.08, 0.29, 19930),
        (0.36, -0.38, 0.13, 0.11, 20075),
        (-0.3, -0.5, 0.05, 0.05, 20050),
    ]:
        values = np.where(np.hypot((x - center_x) / radius_x, (y - center_y) / radius_y) < 1, density, values)
    return values.astype(np.uint16)
