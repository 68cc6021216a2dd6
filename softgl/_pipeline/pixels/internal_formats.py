"""Internal formats (tables 3.15 and 3.16): what textures, renderbuffers, tables and filters hold, and how."""

from typing import NamedTuple

from softgl._generated import enums as GL
from softgl._pipeline.pixels.formats import (
    COLOR,
    DEPTH_FLOAT,
    RGBA8,
    RGBA16,
    RGBA_FLOAT,
    Layout,
    depth_words,
    stencil_words,
)


class BaseFormat(NamedTuple):
    """Colours are kept as RGBA. A pattern names, for each of those, a component or a constant."""

    components: str
    stored: str = "RGBA"  # from the pixels given (tables 3.15 and 3.20)
    returned: str = "RGBA"  # from those stored, by a getter (table 6.1)

    def affects(self, channel: int) -> bool:
        return self.stored[channel] not in "01"


BASE_FORMATS = {
    GL.ALPHA: BaseFormat("A", "000A", "000A"),
    GL.LUMINANCE: BaseFormat("L", "RRR1", "R001"),
    GL.LUMINANCE_ALPHA: BaseFormat("LA", "RRRA", "R00A"),
    GL.INTENSITY: BaseFormat("I", "RRRR", "R001"),
    GL.RGB: BaseFormat("RGB", "RGB1", "RGB1"),
    GL.RGBA: BaseFormat("RGBA"),
    GL.DEPTH_COMPONENT: BaseFormat("D"),
    GL.DEPTH_STENCIL: BaseFormat("DS"),
    GL.STENCIL_INDEX: BaseFormat("S"),
}


class InternalFormat(NamedTuple):
    base: int
    layouts: tuple[Layout, ...]  # of its planes: colour; or depth, stencil or both
    depth_bits: int = 0
    is_float: bool = False
    is_srgb: bool = False

    @property
    def is_color(self) -> bool:
        return self.layouts[0].kind == COLOR

    @property
    def component_bits(self) -> dict[str, int]:
        """By the letters of its base format."""
        if self.is_color:
            return dict.fromkeys(BASE_FORMATS[self.base].components, self.layouts[0].bits // 4)
        bits = {"D": self.depth_bits, "S": self.layouts[-1].maximum.bit_length()}
        return {letter: bits[letter] for letter in BASE_FORMATS[self.base].components}

    @property
    def component_type(self) -> int:
        return GL.FLOAT if self.is_float else GL.UNSIGNED_NORMALIZED


def _fixed(base: int, narrow: tuple[int, ...], wide: tuple[int, ...]) -> dict[int, InternalFormat]:
    eight, sixteen = InternalFormat(base, (RGBA8,)), InternalFormat(base, (RGBA16,))
    return dict.fromkeys((base, *narrow), eight) | dict.fromkeys(wide, sixteen)


# Table 3.16. Tables, filters and statistics take only these.
FIXED_COLOR_FORMATS = {
    **_fixed(GL.ALPHA, (GL.ALPHA4, GL.ALPHA8), (GL.ALPHA12, GL.ALPHA16)),
    **_fixed(GL.LUMINANCE, (GL.LUMINANCE4, GL.LUMINANCE8), (GL.LUMINANCE12, GL.LUMINANCE16)),
    **_fixed(
        GL.LUMINANCE_ALPHA,
        (GL.LUMINANCE4_ALPHA4, GL.LUMINANCE6_ALPHA2, GL.LUMINANCE8_ALPHA8),
        (GL.LUMINANCE12_ALPHA4, GL.LUMINANCE12_ALPHA12, GL.LUMINANCE16_ALPHA16),
    ),
    **_fixed(GL.INTENSITY, (GL.INTENSITY4, GL.INTENSITY8), (GL.INTENSITY12, GL.INTENSITY16)),
    **_fixed(GL.RGB, (GL.R3_G3_B2, GL.RGB4, GL.RGB5, GL.RGB8), (GL.RGB10, GL.RGB12, GL.RGB16)),
    **_fixed(GL.RGBA, (GL.RGBA2, GL.RGBA4, GL.RGB5_A1, GL.RGBA8), (GL.RGB10_A2, GL.RGBA12, GL.RGBA16)),
}
_FLOAT_FORMATS = {
    getattr(GL, f"{base}{bits}F_ARB"): InternalFormat(getattr(GL, base), (RGBA_FLOAT,), is_float=True)
    for base in ("ALPHA", "LUMINANCE", "LUMINANCE_ALPHA", "INTENSITY", "RGB", "RGBA")
    for bits in (16, 32)
}
_SRGB_FORMATS = {
    name: InternalFormat(base, (RGBA8,), is_srgb=True)
    for base, names in {
        GL.LUMINANCE: (GL.SLUMINANCE, GL.SLUMINANCE8),
        GL.LUMINANCE_ALPHA: (GL.SLUMINANCE_ALPHA, GL.SLUMINANCE8_ALPHA8),
        GL.RGB: (GL.SRGB, GL.SRGB8),
        GL.RGBA: (GL.SRGB_ALPHA, GL.SRGB8_ALPHA8),
    }.items()
    for name in names
}


def _depth_formats(as_floats: bool) -> dict[int, InternalFormat]:
    def depth(base: int, bits: int, is_float: bool = False) -> InternalFormat:
        layout = DEPTH_FLOAT if as_floats or is_float else depth_words(bits)
        return InternalFormat(
            base, (layout, stencil_words(8)) if base == GL.DEPTH_STENCIL else (layout,), bits, is_float
        )

    return {
        GL.DEPTH_COMPONENT: depth(GL.DEPTH_COMPONENT, 24),
        GL.DEPTH_COMPONENT16: depth(GL.DEPTH_COMPONENT, 16),
        GL.DEPTH_COMPONENT24: depth(GL.DEPTH_COMPONENT, 24),
        GL.DEPTH_COMPONENT32: depth(GL.DEPTH_COMPONENT, 32),
        GL.DEPTH_COMPONENT32F: depth(GL.DEPTH_COMPONENT, 32, is_float=True),
        GL.DEPTH_STENCIL: depth(GL.DEPTH_STENCIL, 24),
        GL.DEPTH24_STENCIL8: depth(GL.DEPTH_STENCIL, 24),
        GL.DEPTH32F_STENCIL8: depth(GL.DEPTH_STENCIL, 32, is_float=True),
    }


_COLOR_FORMATS = FIXED_COLOR_FORMATS | _FLOAT_FORMATS | _SRGB_FORMATS
_STENCIL_BITS = dict.fromkeys((GL.STENCIL_INDEX, GL.STENCIL_INDEX1, GL.STENCIL_INDEX4, GL.STENCIL_INDEX8), 8)
_STENCIL_BITS[GL.STENCIL_INDEX16] = 16
NUMBERED_FORMATS = {1: GL.LUMINANCE, 2: GL.LUMINANCE_ALPHA, 3: GL.RGB, 4: GL.RGBA}
# With no compressed formats to choose from, each generic one stands for the format that it would compress.
COMPRESSED_FORMATS = {
    getattr(GL, f"COMPRESSED_{name}"): getattr(GL, name)
    for name in (
        *("ALPHA", "LUMINANCE", "LUMINANCE_ALPHA", "INTENSITY", "RGB", "RGBA"),
        *("SLUMINANCE", "SLUMINANCE_ALPHA", "SRGB", "SRGB_ALPHA"),
    )
}

TEXTURE_FORMATS = {
    **_COLOR_FORMATS,
    **{name: _COLOR_FORMATS[meant] for name, meant in (NUMBERED_FORMATS | COMPRESSED_FORMATS).items()},
    **_depth_formats(as_floats=True),
}
RENDERBUFFER_FORMATS = {
    **_COLOR_FORMATS,
    **_depth_formats(as_floats=False),
    **{name: InternalFormat(GL.STENCIL_INDEX, (stencil_words(bits),)) for name, bits in _STENCIL_BITS.items()},
}


def imaging_base(internal_format: int) -> BaseFormat:
    """Of a colour table, filter or statistic."""
    return BASE_FORMATS[FIXED_COLOR_FORMATS[internal_format].base]
