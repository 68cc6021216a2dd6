"""What bitmap and stroke fonts share: how programs pass fonts, characters and strings."""

from typing import NamedTuple

from softgl.glu.strings import latin1

Text = str | bytes
Character = int | str | bytes


class Font(NamedTuple):
    """One of the GLUT_BITMAP_* and GLUT_STROKE_* constants."""

    name: str

    def __repr__(self) -> str:
        return self.name


def name_of(font: Font, kind: str) -> str:
    if not (isinstance(font, Font) and font.name.startswith(kind)):
        raise ValueError(f"{font!r} is not one of the {kind}* fonts")
    return font.name


def code_of(character: Character) -> int:
    """Programs pass a character's code, the character itself, or a ctypes integer."""
    return ord(character) if isinstance(character, str | bytes) else int(getattr(character, "value", character))


def lines_of(text: Text) -> list[list[int]]:
    """The character codes of each line of a C string."""
    string = latin1(getattr(text, "value", text)).partition("\0")[0]
    return [[ord(character) for character in line] for line in string.split("\n")]
