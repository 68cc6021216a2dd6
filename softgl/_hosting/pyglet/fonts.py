"""Text by Pillow, for a machine that lacks the FreeType, fontconfig or fonts that pyglet would use."""

import ctypes
import io
from typing import Any, ClassVar

import pyglet
from PIL import Image, ImageDraw, ImageFont
from pyglet.font import base


def system_has_some() -> bool:
    try:
        pyglet.lib.load_library("freetype")
        system_fonts = pyglet.lib.load_library("fontconfig").FcConfigGetFonts
    except ImportError:
        return False
    system_fonts.restype = ctypes.POINTER(ctypes.c_int)  # a set, which starts with its size
    found = system_fonts(None, 0)
    return bool(found and found[0])


class _Renderer(base.GlyphRenderer):
    def __init__(self, font: "PillowFont") -> None:
        self._font = font

    def render(self, text: str) -> Any:
        face, text = self._font.face, text.replace("\u200b", "")
        left, top, right, bottom = map(int, face.getbbox(text, anchor="ls"))
        mask = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
        ImageDraw.Draw(mask).text((-left, -top), text.replace("\n", " "), 255, face, anchor="ls")
        rows = mask.transpose(Image.Transpose.FLIP_TOP_BOTTOM).tobytes()
        glyph = self._font.create_glyph(pyglet.image.ImageData(*mask.size, "A", rows))
        glyph.set_bearings(top + mask.height, left, round(face.getlength(text)))
        return glyph


class PillowFont(base.Font):
    """A font that the program has added, or else Pillow's own."""

    glyph_renderer_class = _Renderer
    _added: ClassVar[dict[str, dict[tuple[bool, bool], bytes]]] = {}

    def __init__(
        self, name: str | None, size: float, bold: Any = False, italic: Any = False, stretch: Any = False, dpi: int = 96
    ) -> None:
        super().__init__()
        pixels, styles = size * (dpi or 96) / 72, self._added.get((name or "").lower(), {})
        file = styles.get((bool(bold), bool(italic))) or next(iter(styles.values()), None)
        self.face: Any = ImageFont.truetype(io.BytesIO(file), pixels) if file else ImageFont.load_default(pixels)

    @property
    def ascent(self) -> int:
        return self.face.getmetrics()[0]

    @property
    def descent(self) -> int:
        return -self.face.getmetrics()[1]

    @property
    def name(self) -> str:
        return self.face.getname()[0]

    @classmethod
    def have_font(cls, name: str) -> bool:
        return name.lower() in cls._added

    @classmethod
    def add_font_data(cls, data: bytes) -> None:
        family, style = (str(part).lower() for part in ImageFont.truetype(io.BytesIO(data)).getname())
        cls._added.setdefault(family, {})["bold" in style, "italic" in style or "oblique" in style] = data
