"""The shapes of bitmap text. Sizes and advances are GLUT's.

ASCII and a few signs come from the font that Pillow bundles. The rest of Latin-1 is those with marks, or strokes.
"""

import unicodedata
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from softgl.glut.resources import data_lines

# Rows from the top down, for fonts whose stems are one pixel wide, and two.
_MARKS = {
    "\N{COMBINING GRAVE ACCENT}": ("#. .#", "##.. .##. ..##"),
    "\N{COMBINING ACUTE ACCENT}": (".# #.", "..## .##. ##.."),
    "\N{COMBINING CIRCUMFLEX ACCENT}": (".#. #.#", "..##.. .####. ##..##"),
    "\N{COMBINING TILDE}": (".#.# #.#.", ".##...# ####.## #..###."),
    "\N{COMBINING MACRON}": ("###", "#####"),
    "\N{COMBINING DIAERESIS}": ("#.#", "##..## ##..##"),
    "\N{COMBINING RING ABOVE}": (".#. #.# .#.", ".##. #..# #..# .##."),
    "\N{COMBINING CEDILLA}": (".# ##", ".##. ..## ###."),
}
_BOLD_FROM = 12  # the height of a capital from which the font's stems are two pixels wide
_HEADROOM, _MARGIN = 5, 1  # how far a mark may reach above GLUT's cell, and to its sides


class Metrics(NamedTuple):
    line_height: int
    cap_height: int

    @property
    def descent(self) -> int:
        return self.line_height // 4

    @property
    def baseline(self) -> int:
        """The number of a cell's rows above it."""
        return _HEADROOM + self.line_height - self.descent

    @property
    def stem(self) -> int:
        return 1 + (self.cap_height >= _BOLD_FROM)


def bitmap(character: str, metrics: Metrics, advance: int) -> tuple[int, int, int, int, int, int, bytes]:
    """glBitmap's arguments, for a glyph that is centred in its advance. Rows are packed to the byte."""
    cell = _cell(character, metrics, advance)[::-1]
    left, right = (_MARGIN * int(side.any()) for side in (cell[:, :_MARGIN], cell[:, -_MARGIN:]))
    cell = cell[: None if cell[-_HEADROOM:].any() else -_HEADROOM, _MARGIN - left : _MARGIN + advance + right]
    return cell.shape[1], len(cell), left, metrics.descent, advance, 0, np.packbits(cell, axis=1).tobytes()


def _cell(character: str, metrics: Metrics, advance: int) -> np.ndarray:
    """A glyph's pixels, top row first."""
    parts = unicodedata.normalize("NFKD", character)
    letter, mark = parts[0], parts[1:]
    if character in _recipes():
        return _centred(_stroked(*_recipes()[character], metrics, advance), advance)
    letter = "-" if letter == "\N{SOFT HYPHEN}" else letter if letter.isprintable() else " "
    cell = _centred(_from_font(letter, metrics, advance), advance)
    return _marked(cell, letter, mark, metrics) if mark in _MARKS else cell


def _centred(ink: np.ndarray, advance: int) -> np.ndarray:
    left = (advance - ink.shape[1]) // 2
    return np.pad(ink, ((0, 0), (_MARGIN + left, _MARGIN + advance - left - ink.shape[1])))


def _from_font(character: str, metrics: Metrics, advance: int) -> np.ndarray:
    """Without blank columns at the sides, and narrow enough to leave a gap before the next."""
    height = metrics.line_height
    image = Image.new("1", (3 * height, height))
    ImageDraw.Draw(image).text((height, height - metrics.descent), character, 1, _face(metrics.cap_height), anchor="ls")
    left, _, right, _ = image.getbbox() or (0, 0, 0, 0)
    ink = np.asarray(image)[:, left:right]
    while ink.shape[1] > max(advance - 1, 1):
        ink = _narrowed(ink)
    return np.pad(ink, ((_HEADROOM, 0), (0, 0)))


def _narrowed(ink: np.ndarray) -> np.ndarray:
    """Merge the two neighbouring columns that differ least, which keeps thin stems where scaling would lose them."""
    at = int((ink[:, 1:] != ink[:, :-1]).sum(axis=0).argmin())
    return np.column_stack([ink[:, :at], ink[:, at] | ink[:, at + 1], ink[:, at + 2 :]])


@cache
def _face(cap_height: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's font at the smallest size whose capitals are this high."""
    faces = (ImageFont.load_default(size) for size in range(cap_height, 2 * cap_height))
    return next(face for face in faces if -face.getbbox("H", mode="1", anchor="ls")[1] >= cap_height)


def _marked(cell: np.ndarray, letter: str, mark: str, metrics: Metrics) -> np.ndarray:
    pattern = np.array([[pixel == "#" for pixel in row] for row in _MARKS[mark][metrics.stem - 1].split()])
    height, width = pattern.shape
    top = int(_from_font("n" if letter in "i " else letter, metrics, metrics.line_height).any(axis=1).argmax())
    if letter == "i":
        cell[:top] = False  # the mark takes the place of its dot
    row = metrics.baseline if mark == "\N{COMBINING CEDILLA}" else top - 1 - height
    columns = np.flatnonzero(cell.any(axis=0))
    span = columns[0] + columns[-1] + 1 if columns.size else cell.shape[1]
    left = min(max((span - width + 1) // 2, 0), cell.shape[1] - width)
    cell[row : row + height, left : left + width] |= pattern
    return cell


def _stroked(base: str, strokes: list[np.ndarray], metrics: Metrics, advance: int) -> np.ndarray:
    if base.isdigit():
        width = max(min(round(int(base) * metrics.cap_height / 12), advance - 1), metrics.stem)
        ink = np.zeros((metrics.baseline + metrics.descent, width), bool)
    else:
        ink = _from_font(base, metrics, advance)
    image, nib = Image.fromarray(ink), metrics.stem if ink.shape[1] > 7 or ink.shape[1] < 3 else 1
    scale = np.array([ink.shape[1] - nib, nib - metrics.cap_height]) / 12
    for stroke in strokes:
        for corner in np.ndindex(nib, nib):
            points = np.floor(stroke * scale + (0.5, 0.5 + metrics.baseline - nib) + corner)
            ImageDraw.Draw(image).line(points.ravel().tolist(), 1)
    return np.asarray(image.convert("L")) > 0


@cache
def _recipes() -> dict[str, tuple[str, list[np.ndarray]]]:
    recipes = {}
    for line in data_lines("latin1.txt"):
        (character, base), *strokes = (part.split() for part in line.split("|"))
        recipes[character] = base, [np.array(stroke, int).reshape(-1, 2) for stroke in strokes]
    return recipes
