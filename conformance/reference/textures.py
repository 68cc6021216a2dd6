"""What a texture keeps of an image (sections 3.8.1 and 6.1.4)."""

import re
from dataclasses import replace

from conformance.reference.bounds import ROUNDING, Bounds
from conformance.reference.imaging import kept

SIZED_FORMATS = {
    "RGBA": "RGBA2 RGBA4 RGB5_A1 RGBA8 RGB10_A2 RGBA12 RGBA16",
    "RGB": "R3_G3_B2 RGB4 RGB5 RGB8 RGB10 RGB12 RGB16",
    "ALPHA": "ALPHA4 ALPHA8 ALPHA12 ALPHA16",
    "LUMINANCE": "LUMINANCE4 LUMINANCE8 LUMINANCE12 LUMINANCE16",
    "LUMINANCE_ALPHA": "LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2 LUMINANCE8_ALPHA8 "
    "LUMINANCE12_ALPHA4 LUMINANCE12_ALPHA12 LUMINANCE16_ALPHA16",
    "INTENSITY": "INTENSITY4 INTENSITY8 INTENSITY12 INTENSITY16",
}
BASE_FORMATS = {
    **{name: base for base, sized in SIZED_FORMATS.items() for name in (base, *sized.split())},
    **{f"{base}{bits}F_ARB": base for base in SIZED_FORMATS for bits in (16, 32)},
    **{"SRGB8": "RGB", "SRGB8_ALPHA8": "RGBA", "SLUMINANCE8": "LUMINANCE", "SLUMINANCE8_ALPHA8": "LUMINANCE_ALPHA"},
}


def is_float(internal_format):
    return internal_format.endswith("F_ARB")


def transfer_to(internal_format, transfer):
    """Nothing is clamped on the way to a float texture."""
    return replace(transfer, clamp_stages=False) if is_float(internal_format) else transfer


def bits(internal_format):
    if is_float(internal_format):
        return 32
    return 16 if any(int(size) > 8 for size in re.findall(r"\d+", internal_format)) else 8


def texels(colors, internal_format):
    """The RGBA colours that glGetTexImage sees."""
    largest, stored = 2 ** bits(internal_format) - 1, colors.widen(ROUNDING)
    if not is_float(internal_format):
        stored = stored.fixed(largest).map(lambda steps: steps / largest).widen(ROUNDING)
    return stored.where(kept(BASE_FORMATS[internal_format]), Bounds.around([0, 0, 0, 1]))
