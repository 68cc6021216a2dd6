"""Keys of a US keyboard, named apart from any toolkit."""

from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

MODIFIERS = ("shift", "ctrl", "alt")
CHARACTER_KEYS = {
    "escape": "\x1b", "enter": "\r", "tab": "\t", "backspace": "\b", "delete": "\x7f", "space": " ", "comma": ",",
}  # fmt: skip
SPECIAL_KEYS = (
    *("left", "right", "up", "down", "page_up", "page_down", "home", "end", "insert"),
    *(f"f{number}" for number in range(1, 13)),
)

_PLAIN = ascii_lowercase + "`1234567890-=[]\\;',./"
_SHIFTED = ascii_uppercase + '~!@#$%^&*()_+{}|:"<>?'


class Key(NamedTuple):
    name: str
    """One of SPECIAL_KEYS, or the character that the key types without shift."""
    modifiers: frozenset[str] = frozenset()

    @classmethod
    def typing(cls, character: str, modifiers: frozenset[str] = frozenset()) -> "Key":
        if character in _SHIFTED:
            return cls(_PLAIN[_SHIFTED.index(character)], modifiers | {"shift"})
        return cls(character, modifiers)

    @property
    def character(self) -> str:
        """What the key types, which for a special key is nothing."""
        if self.name in SPECIAL_KEYS:
            return ""
        if "ctrl" in self.modifiers and self.name in ascii_lowercase:
            return chr(ord(self.name) & 0x1F)
        if "shift" in self.modifiers and self.name in _PLAIN:
            return _SHIFTED[_PLAIN.index(self.name)]
        return self.name


def modifier_bits(modifiers: frozenset[str]) -> int:
    """Shift 1, ctrl 2 and alt 4, as both GLUT and glfw have them."""
    return sum(1 << MODIFIERS.index(modifier) for modifier in modifiers)
