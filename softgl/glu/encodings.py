"""Images in client memory as arrays of components. GLU scales them itself, before GL sees them."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from softgl import gl
from softgl.glu.mesh import Floats

_COMPONENTS = {
    gl.GL_RED: "R", gl.GL_GREEN: "G", gl.GL_BLUE: "B", gl.GL_ALPHA: "A", gl.GL_LUMINANCE_ALPHA: "LA",
    gl.GL_RGB: "RGB", gl.GL_BGR: "BGR", gl.GL_RGBA: "RGBA", gl.GL_BGRA: "BGRA", gl.GL_ABGR_EXT: "ABGR",
    **dict.fromkeys([gl.GL_LUMINANCE, gl.GL_DEPTH_COMPONENT, gl.GL_COLOR_INDEX, gl.GL_STENCIL_INDEX], "L"),
}  # fmt: skip
_DTYPES = {
    "UNSIGNED_BYTE": "u1", "BYTE": "i1", "UNSIGNED_SHORT": "u2", "SHORT": "i2",
    "UNSIGNED_INT": "u4", "INT": "i4", "FLOAT": "f4",
}  # fmt: skip
# The name of a type spells out its element, and its bit fields from the highest down.
_TYPES = {
    getattr(gl, name): found
    for name in dir(gl)
    if (found := re.fullmatch(rf"GL_({'|'.join(_DTYPES)})((?:_\d+){{3,4}})?(_REV)?", name))
}
_STORE = ("ALIGNMENT", "ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES", "SWAP_BYTES")


@dataclass
class Encoding:
    """A pixel format and type."""

    components: str
    dtype: np.dtype[Any]
    fields: list[tuple[int, int]]
    """For a packed type, the shift and the mask of each component."""

    @classmethod
    def of(cls, format: int, type: int) -> "Encoding | None":
        if format not in _COMPONENTS or type not in _TYPES:
            return None
        element, bits, reverse = _TYPES[type].groups()
        widths = [int(width) for width in (bits or "").split("_")[1:]]
        fields = [(sum(widths[i + 1 :]), 2**width - 1) for i, width in enumerate(widths)]
        return cls(_COMPONENTS[format], np.dtype(_DTYPES[element]), fields[::-1] if reverse else fields)

    @property
    def consistent(self) -> bool:
        return len(self.fields) in (0, len(self.components))

    @property
    def full_scale(self) -> Floats:
        """The value of each component that stands for 1."""
        if self.fields:
            return np.array([mask for _, mask in self.fields], float)
        return np.array(1.0 if self.dtype.kind == "f" else np.iinfo(self.dtype).max, float)

    def read(self, data: Any, size: tuple[int, ...]) -> Floats:
        """Unpack under the current unpack state. The size is (width, ...), and the result [..., x, component]."""
        if isinstance(data, Image.Image):
            return self._bands(data, size) * self.full_scale
        if isinstance(data, np.ndarray | list | tuple):
            data = np.asarray(data).astype(self.dtype, order="C").reshape(-1)
        elements = self._elements(data, size, "UNPACK")
        if self.fields:
            elements = np.concatenate([elements >> shift & mask for shift, mask in self.fields], axis=-1)
        return elements.astype(float)

    def write(self, values: Floats, out: Any) -> None:
        """Pack under the current pack state."""
        self._elements(out, values.shape[-2::-1], "PACK")[...] = self.encoded(values)

    def encoded(self, values: Floats) -> NDArray[Any]:
        """Round to a tight array of elements."""
        if self.dtype.kind == "f":
            return values.astype(self.dtype, order="C")
        rounded = np.floor(values + 0.5).clip(np.iinfo(self.dtype).min, self.full_scale)
        if self.fields:
            rounded = (rounded * [2**shift for shift, _ in self.fields]).sum(axis=-1, keepdims=True)
        return rounded.astype(self.dtype, order="C")

    def _bands(self, image: Image.Image, size: tuple[int, ...]) -> Floats:
        """A PIL image's components from 0 to 1. As in gl calls, it carries its own layout."""
        if image.size != (*size, 1)[:2] or len(size) > 2:
            raise ValueError(f"the image's size is {image.size}, not {size}")
        if image.mode[0] in "IF":
            grey = np.asarray(image) / (1 if image.mode == "F" else 65535)
            bands = dict.fromkeys("RGBL", grey) | {"A": np.ones_like(grey)}
        else:
            rgba = image.convert("RGBA")
            planes = zip("RGBAL", (*rgba.split(), rgba.convert("L")), strict=True)
            bands = {letter: np.asarray(plane) / 255 for letter, plane in planes}
        return np.stack([bands[letter] for letter in self.components], axis=-1).reshape(*size[::-1], -1)

    def _elements(self, buffer: Any, size: tuple[int, ...], direction: str) -> NDArray[Any]:
        alignment, row_length, image_height, *skips, swap = (
            int(gl.glGetIntegerv(getattr(gl, f"GL_{direction}_{name}"))) for name in _STORE
        )
        count = 1 if self.fields else len(self.components)
        pixel = count * self.dtype.itemsize
        row = -(-pixel * (row_length or size[0]) // alignment) * alignment
        steps = [pixel, row, row * (image_height or (*size, 1)[1])][: len(size)]
        offset = sum(skip * step for skip, step in zip(skips, steps, strict=False))
        needed = offset + pixel + sum((length - 1) * step for length, step in zip(size, steps, strict=True))
        memory = np.frombuffer(buffer, np.uint8)
        if len(memory) < needed:
            raise ValueError(
                f"an image of size {size} needs {needed} bytes with GL_{direction}_ALIGNMENT {alignment}, "
                f"but the data has {len(memory)}"
            )
        dtype = self.dtype.newbyteorder() if swap else self.dtype
        return np.ndarray((*size[::-1], count), dtype, memory, offset, (*steps[::-1], dtype.itemsize))
