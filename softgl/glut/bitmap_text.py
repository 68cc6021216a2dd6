"""Bitmap text. Sizes and advances are GLUT's; the shapes of the glyphs come from the font that Pillow bundles."""

import unicodedata
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from softgl import gl
from softgl.glu.client_images import tight_rows
from softgl.glut.resources import data_lines
from softgl.glut.text import Character, Font, Text, code_of, lines_of, name_of

__all__ = [
    *("glutBitmapCharacter", "glutBitmapString", "glutBitmapWidth", "glutBitmapLength", "glutBitmapHeight"),
    *("GLUT_BITMAP_8_BY_13", "GLUT_BITMAP_9_BY_15", "GLUT_BITMAP_TIMES_ROMAN_10", "GLUT_BITMAP_TIMES_ROMAN_24"),
    *("GLUT_BITMAP_HELVETICA_10", "GLUT_BITMAP_HELVETICA_12", "GLUT_BITMAP_HELVETICA_18"),
]

GLUT_BITMAP_8_BY_13 = Font("GLUT_BITMAP_8_BY_13")
GLUT_BITMAP_9_BY_15 = Font("GLUT_BITMAP_9_BY_15")
GLUT_BITMAP_TIMES_ROMAN_10 = Font("GLUT_BITMAP_TIMES_ROMAN_10")
GLUT_BITMAP_TIMES_ROMAN_24 = Font("GLUT_BITMAP_TIMES_ROMAN_24")
GLUT_BITMAP_HELVETICA_10 = Font("GLUT_BITMAP_HELVETICA_10")
GLUT_BITMAP_HELVETICA_12 = Font("GLUT_BITMAP_HELVETICA_12")
GLUT_BITMAP_HELVETICA_18 = Font("GLUT_BITMAP_HELVETICA_18")


class _Metrics(NamedTuple):
    line_height: int
    cap_height: int
    advances: dict[int, int]


def glutBitmapCharacter(font: Font, character: Character) -> None:
    """Draw a Latin-1 character at the raster position, and advance it."""
    _draw(font, [code_of(character)])


def glutBitmapString(font: Font, string: Text) -> None:
    """Draw a string at the raster position. A newline goes back to the start, one line down."""
    *lines, last = lines_of(string)
    for line in lines:
        _draw(font, line)
        gl.glBitmap(0, 0, 0, 0, -_length(font, line), -glutBitmapHeight(font), None)
    _draw(font, last)


def glutBitmapWidth(font: Font, character: Character) -> int:
    """Return a character's advance in pixels."""
    return _length(font, [code_of(character)])


def glutBitmapLength(font: Font, string: Text) -> int:
    """Return the width in pixels of a string's longest line."""
    return max(_length(font, line) for line in lines_of(string))


def glutBitmapHeight(font: Font) -> int:
    """Return the distance in pixels between lines."""
    return _metrics(font).line_height


def _length(font: Font, codes: list[int]) -> int:
    advances = _metrics(font).advances
    return sum(advances.get(code, 0) for code in codes)


def _draw(font: Font, codes: list[int]) -> None:
    advances = _metrics(font).advances
    with tight_rows("UNPACK"):
        for code in codes:
            if advance := advances.get(code):
                height, descent, bits = _glyph(font, code)
                gl.glBitmap(advance, height, 0, descent, advance, 0, bits)


@cache
def _metrics(font: Font) -> _Metrics:
    rows = {name: numbers for name, *numbers in map(str.split, data_lines("bitmap_metrics.txt"))}
    line_height, cap_height, *advances = map(int, rows[name_of(font, "GLUT_BITMAP_")])
    return _Metrics(line_height, cap_height, dict(enumerate(advances)))


@cache
def _glyph(font: Font, code: int) -> tuple[int, int, bytes]:
    """The height, the descent and the bits of a glyph that is centred in its advance."""
    height, cap_height, advances = _metrics(font)
    descent = height // 4
    # Pillow's font has no accented letters, so they lose their accents.
    plain = unicodedata.normalize("NFKD", chr(code))[0]
    ink = _ink(plain if plain.isprintable() else " ", cap_height, height, descent)
    room = max(advances[code] - 1, 1)
    while ink.shape[1] > room:
        ink = _narrowed(ink)
    left = (advances[code] - ink.shape[1]) // 2
    cell = np.pad(ink, ((0, 0), (left, advances[code] - left - ink.shape[1])))
    return height, descent, np.packbits(cell[::-1], axis=1).tobytes()


def _ink(character: str, cap_height: int, height: int, descent: int) -> np.ndarray:
    """A character's pixels, top row first, without blank columns at the sides."""
    image = Image.new("1", (3 * height, height))
    ImageDraw.Draw(image).text((height, height - descent), character, 1, _face(cap_height), anchor="ls")
    left, _, right, _ = image.getbbox() or (0, 0, 0, 0)
    return np.asarray(image)[:, left:right]


def _narrowed(ink: np.ndarray) -> np.ndarray:
    """Merge the two neighbouring columns that differ least, which keeps thin stems where scaling would lose them."""
    at = int((ink[:, 1:] != ink[:, :-1]).sum(axis=0).argmin())
    return np.column_stack([ink[:, :at], ink[:, at] | ink[:, at + 1], ink[:, at + 2 :]])


@cache
def _face(cap_height: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's font at the smallest size whose capitals are this high."""
    faces = (ImageFont.load_default(size) for size in range(cap_height, 2 * cap_height))
    return next(face for face in faces if -face.getbbox("H", mode="1", anchor="ls")[1] >= cap_height)
