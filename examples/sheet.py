"""What the two pixel examples share: their command line, and a sheet with one labelled picture for each effect."""

import argparse
import inspect
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pictures
from PIL import Image, ImageDraw, ImageFont

import softgl
from softgl.gl import *

Effect = Callable[[np.ndarray], None]
COLUMNS, MARGIN, CAPTION = 4, 14, 46


def draw(image: np.ndarray, format: int = GL_RGB, kind: int = GL_UNSIGNED_BYTE) -> None:
    glDrawPixels(image.shape[1], image.shape[0], format, kind, image)


def scale_and_bias(scales: tuple[float, ...], biases: tuple[float, ...]) -> None:
    for name, scale in zip((GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE), scales, strict=True):
        glPixelTransferf(name, scale)
    for name, bias in zip((GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS), biases, strict=True):
        glPixelTransferf(name, bias)


def render(effect: Effect, image: np.ndarray) -> Image.Image:
    with softgl.GLContext(image.shape[1], image.shape[0]) as ctx:
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
        effect(image)
        return ctx.to_image()


def compose(effects: list[Effect], image: np.ndarray) -> Image.Image:
    """An effect's docstring is its caption: a title, a colon, and a detail."""
    across, down = image.shape[1] + MARGIN, image.shape[0] + CAPTION + MARGIN
    rows = -(-len(effects) // COLUMNS)
    sheet = Image.new("RGB", (COLUMNS * across + MARGIN, rows * down + MARGIN), "#15171c")
    pen = ImageDraw.Draw(sheet)
    for i, effect in enumerate(effects):
        x, y = MARGIN + i % COLUMNS * across, MARGIN + i // COLUMNS * down
        title, detail = inspect.cleandoc(effect.__doc__ or "").removesuffix(".").split(": ")
        sheet.paste(render(effect, image), (x, y))
        pen.text((x, y + len(image) + 6), title, "#f2f2f2", ImageFont.load_default(17))
        pen.text((x, y + len(image) + 28), detail, "#9aa3b2", ImageFont.load_default(13))
    return sheet


def main(description: str | None, effects: list[Effect], output: str) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("image", nargs="?", type=Path, help="any image file (default: a drawn landscape)")
    parser.add_argument("-o", "--output", type=Path, default=Path(output), help=f"default: {output}")
    arguments = parser.parse_args()
    try:
        image = pictures.load(arguments.image) if arguments.image else pictures.landscape()
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        parser.exit(1, f"cannot read {arguments.image} as an image: {error}\n")
    sheet = compose(effects, image)
    try:
        arguments.output.parent.mkdir(parents=True, exist_ok=True)
        sheet.save(arguments.output)
    except (OSError, ValueError) as error:
        parser.exit(1, f"cannot write {arguments.output}: {error}\n")
    print(f"wrote {arguments.output}")
