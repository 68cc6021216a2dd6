"""Stroke text: the Hershey Simplex Roman font, with capitals 100 units high."""

from functools import cache
from typing import NamedTuple

from softgl import gl
from softgl.glut.resources import data_lines
from softgl.glut.text import Character, Font, Text, code_of, lines_of, name_of

__all__ = [
    *("glutStrokeCharacter", "glutStrokeString", "glutStrokeWidth", "glutStrokeLength", "glutStrokeHeight"),
    *("GLUT_STROKE_ROMAN", "GLUT_STROKE_MONO_ROMAN"),
]

GLUT_STROKE_ROMAN = Font("GLUT_STROKE_ROMAN")
GLUT_STROKE_MONO_ROMAN = Font("GLUT_STROKE_MONO_ROMAN")

_HERSHEY_UNIT = 100 / 21
_LINE_HEIGHT = 32 * _HERSHEY_UNIT
_MONO_ADVANCE = 22 * _HERSHEY_UNIT


class _Glyph(NamedTuple):
    advance: float
    strokes: list[list[tuple[float, float]]]


def glutStrokeCharacter(font: Font, character: Character) -> None:
    """Draw an ASCII character as lines, and translate the current matrix by its advance."""
    if glyph := _glyphs(font).get(code_of(character)):
        # A glyph has so few vertices that immediate mode costs less than setting up arrays.
        for stroke in glyph.strokes:
            gl.glBegin(gl.GL_LINE_STRIP)
            for x, y in stroke:
                gl.glVertex2f(x, y)
            gl.glEnd()
        gl.glTranslatef(glyph.advance, 0, 0)


def glutStrokeString(font: Font, string: Text) -> None:
    """Draw a string. A newline goes back to the start, one line down."""
    lines = lines_of(string)
    for number, line in enumerate(lines):
        if number:
            gl.glTranslatef(-_length(font, lines[number - 1]), -_LINE_HEIGHT, 0)
        for code in line:
            glutStrokeCharacter(font, code)


def glutStrokeWidth(font: Font, character: Character) -> int:
    """Return a character's advance, rounded."""
    return round(_length(font, [code_of(character)]))


def glutStrokeLength(font: Font, string: Text) -> int:
    """Return the width of a string's longest line, rounded."""
    return round(max(_length(font, line) for line in lines_of(string)))


def glutStrokeHeight(font: Font) -> float:
    """Return the distance between lines."""
    return _LINE_HEIGHT


def _length(font: Font, codes: list[int]) -> float:
    glyphs = _glyphs(font)
    return sum(glyphs[code].advance for code in codes if code in glyphs)


@cache
def _glyphs(font: Font) -> dict[int, _Glyph]:
    mono = name_of(font, "GLUT_STROKE_") == GLUT_STROKE_MONO_ROMAN.name
    glyphs = {}
    for line in data_lines("strokes.txt"):
        (code, advance, *lefts), *strokes = ([float(word) for word in part.split()] for part in line.split("|"))
        points = [zip(stroke[::2], stroke[1::2], strict=True) for stroke in strokes]
        scaled = [[(lefts[mono] + x * _HERSHEY_UNIT, y * _HERSHEY_UNIT) for x, y in stroke] for stroke in points]
        glyphs[int(code)] = _Glyph(_MONO_ADVANCE if mono else advance, scaled)
    return glyphs
