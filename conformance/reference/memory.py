"""Where pixels lie in client memory, and what their bits mean (sections 3.6.4 and 4.3.2)."""

import re
from dataclasses import dataclass, field

import numpy as np

from conformance.reference.bounds import ROUNDING, Bounds, stack, weighted_sum

COLOR_FORMATS = {
    **{name: name for name in ("RGBA", "RGB", "BGRA", "BGR")},
    **{name: name[0] for name in ("RED", "GREEN", "BLUE", "ALPHA", "LUMINANCE")},
    "LUMINANCE_ALPHA": "LA",
    "ABGR_EXT": "ABGR",
}
FORMATS = {**COLOR_FORMATS, "COLOR_INDEX": "i", "STENCIL_INDEX": "i", "DEPTH_COMPONENT": "z"}
PLAIN_TYPES = {
    "UNSIGNED_BYTE": "u1",
    "BYTE": "i1",
    "UNSIGNED_SHORT": "u2",
    "SHORT": "i2",
    "UNSIGNED_INT": "u4",
    "INT": "i4",
    "FLOAT": "f4",
}
PACKED_TYPES = [
    *(f"UNSIGNED_BYTE_{fields}" for fields in ("3_3_2", "2_3_3_REV")),
    *(f"UNSIGNED_SHORT_{fields}" for fields in ("5_6_5", "5_6_5_REV", "4_4_4_4", "4_4_4_4_REV")),
    *(f"UNSIGNED_SHORT_{fields}" for fields in ("5_5_5_1", "1_5_5_5_REV")),
    *(f"UNSIGNED_INT_{fields}" for fields in ("8_8_8_8", "8_8_8_8_REV", "10_10_10_2", "2_10_10_10_REV")),
]
TYPES = [*PLAIN_TYPES, *PACKED_TYPES, "BITMAP"]


def bit_fields(kind):
    """(shift, width) of each component. A type's name lists its widths from the highest bit down."""
    widths = [int(digits) for digits in re.findall(r"\d+", kind)]
    fields = [(sum(widths[i + 1 :]), width) for i, width in enumerate(widths)]
    return fields[::-1] if kind.endswith("REV") else fields


def is_legal(format, kind):
    if kind == "BITMAP":
        return FORMATS[format] == "i"
    if kind in PACKED_TYPES:
        return format in (["RGB"] if len(bit_fields(kind)) == 3 else ["RGBA", "BGRA", "ABGR_EXT"])
    return True


@dataclass(frozen=True)
class Store:
    """The pixel storage modes of one direction."""

    alignment: int = 4
    row_length: int = 0
    skip_pixels: int = 0
    skip_rows: int = 0
    image_height: int = 0
    skip_images: int = 0
    swap_bytes: bool = False
    lsb_first: bool = False


@dataclass(frozen=True)
class Layout:
    """An image in client memory. Its shape is (height, width), or (depth, height, width)."""

    format: str
    kind: str
    shape: tuple
    store: Store = field(default_factory=Store)

    @property
    def dtype(self):
        code = "u1" if self.kind == "BITMAP" else PLAIN_TYPES[re.sub(r"_\d.*", "", self.kind)]
        return np.dtype(code).newbyteorder("S" if self.store.swap_bytes else "=")

    @property
    def element_bits(self):
        return 1 if self.kind == "BITMAP" else 8 * self.dtype.itemsize

    def bit_offsets(self):
        """Where each element starts, indexed [..., y, x, element]."""
        store, (height, width) = self.store, self.shape[-2:]
        elements = 1 if self.kind in PACKED_TYPES else len(FORMATS[self.format])
        *image, y, x, element = np.indices((*self.shape, elements))
        row = y + store.skip_rows
        if image:
            row = row + (image[0] + store.skip_images) * (store.image_height or height)
        row_bits = (store.row_length or width) * elements * self.element_bits
        row_bits += -row_bits % (8 * store.alignment)
        return row * row_bits + ((x + store.skip_pixels) * elements + element) * self.element_bits

    def size(self):
        """Bytes up to the end of the last pixel."""
        return -(-int(self.bit_offsets().max() + self.element_bits) // 8)

    def bits(self, memory):
        return np.unpackbits(np.frombuffer(memory, np.uint8), bitorder="little" if self.store.lsb_first else "big")

    def outside(self, memory):
        """The bits of `memory` that belong to no pixel."""
        return np.delete(self.bits(memory), (self.bit_offsets()[..., None] + np.arange(self.element_bits)).ravel())

    def numbers(self, memory):
        """The number stored for each component, indexed [..., y, x, component]."""
        if self.kind == "BITMAP":
            return self.bits(memory)[self.bit_offsets()].astype(np.float64)
        where = self.bit_offsets()[..., None] // 8 + np.arange(self.dtype.itemsize)
        elements = np.frombuffer(memory, np.uint8)[where].view(self.dtype)[..., 0]
        if self.kind in PACKED_TYPES:
            shifts, widths = np.transpose(bit_fields(self.kind))
            elements = (elements.astype(np.int64) >> shifts) % 2**widths
        return elements.astype(np.float64)

    def steps(self):
        """2^b - 1 for each component."""
        widths = np.transpose(bit_fields(self.kind))[1] if self.kind in PACKED_TYPES else self.element_bits
        return 2.0**widths - 1


def unpack_indices(layout, memory):
    return layout.numbers(memory)[..., 0]


def unpack_components(layout, memory):
    numbers = layout.numbers(memory)
    if layout.kind == "FLOAT":
        return numbers
    return (2 * numbers + 1 if layout.dtype.kind == "i" else numbers) / layout.steps()


def unpack_colors(layout, memory):
    components = unpack_components(layout, memory)
    colors = np.zeros((*layout.shape, 4))
    colors[..., 3] = 1
    for i, name in enumerate(FORMATS[layout.format]):
        colors[..., [0, 1, 2] if name == "L" else ["RGBA".index(name)]] = components[..., i, None]
    # A signed value near 0 may be the small difference of two rounded terms.
    return Bounds.rounded(colors).widen(ROUNDING * (layout.dtype.kind == "i"))


def pack_indices(layout, indices):
    """The numbers to store for whole indices."""
    if layout.kind == "FLOAT":
        return Bounds.around(indices[..., None].astype(np.float32))
    return Bounds.around(indices[..., None] % 2 ** (layout.element_bits - (layout.dtype.kind == "i")))


def pack_components(layout, components, clamps=True):
    """The numbers to store for components, indexed [..., component]."""
    components = components.widen(ROUNDING)
    if layout.kind == "FLOAT":
        return components.clamp() if clamps else components
    if layout.dtype.kind == "i":
        return components.clamp().map(lambda f: (layout.steps() * f - 1) / 2).nearest()
    return components.fixed(layout.steps())


def pack_colors(layout, colors, luminance=(1, 1, 1), clamps=True):
    """The numbers to store for RGBA colours, where luminance takes the given shares of red, green and blue."""
    named = {name: colors[..., i] for i, name in enumerate("RGBA")}
    named["L"] = weighted_sum([(colors[..., i], Bounds.around(share)) for i, share in enumerate(luminance)])
    return pack_components(layout, stack([named[name] for name in FORMATS[layout.format]]), clamps)
