"""Bitmap text."""

from functools import cache

from softgl import gl
from softgl.glu.client_state import BITMAP_MODES, tight_rows
from softgl.glut import glyphs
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
    return _measurements(font)[0].line_height


def _length(font: Font, codes: list[int]) -> int:
    advances = _measurements(font)[1]
    return sum(advances.get(code, 0) for code in codes)


def _draw(font: Font, codes: list[int]) -> None:
    advances = _measurements(font)[1]
    with tight_rows(BITMAP_MODES):
        for code in codes:
            if advances.get(code):
                gl.glBitmap(*_bitmap(font, code))


@cache
def _measurements(font: Font) -> tuple[glyphs.Metrics, dict[int, int]]:
    """Those of the font, and each character's advance."""
    rows = {name: numbers for name, *numbers in map(str.split, data_lines("bitmap_metrics.txt"))}
    line_height, cap_height, *advances = map(int, rows[name_of(font, "GLUT_BITMAP_")])
    return glyphs.Metrics(line_height, cap_height), dict(enumerate(advances))


@cache
def _bitmap(font: Font, code: int) -> tuple[int, int, int, int, int, int, bytes]:
    metrics, advances = _measurements(font)
    return glyphs.bitmap(chr(code), metrics, advances[code])
