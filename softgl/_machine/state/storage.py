"""The memory of a texture image or a renderbuffer."""

from dataclasses import dataclass, field

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline.fragment import compression
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.formats import COLOR, DEPTH, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import TEXTURE_FORMATS, InternalFormat
from softgl._pipeline.raster import postponing
from softgl._pipeline.surfaces import Surface

FLOAT_DEPTH_BITS = 24  # a float32 tells that many apart between 0 and 1


@dataclass(eq=False)
class Storage:
    """It has no memory until it is `allocated`, which that of a proxy never is."""

    internal_format: int
    format: InternalFormat
    size: tuple[int, ...]  # width, height and depth, border included
    border: int = 0
    samples: int = 1
    fixed_locations: bool = True
    planes: dict[int, np.ndarray] = field(default_factory=dict)  # by kind of pixel: [z and sample, y, x, component]
    _surfaces: dict[tuple[int, int], Surface] = field(default_factory=dict)

    def _shape(self, layout: Layout) -> tuple[int, ...]:
        width, height, depth = self.size
        return depth * self.samples, height, width, len(layout.components)

    def allocated(self) -> "Storage":
        self.planes = {layout.kind: allocate(self._shape(layout), layout.dtype) for layout in self.format.layouts}
        return self

    def is_like(self, other: "Storage") -> bool:
        same = (self.internal_format, self.size, self.border) == (other.internal_format, other.size, other.border)
        return same and self is not NO_IMAGE

    def takes(self, other: "Storage") -> bool:
        """Copy another image's pixels, if that is all that the two differ in."""
        if not self.is_like(other):
            return False
        self.expose()
        for kind, plane in self.planes.items() if other is not self else ():
            np.copyto(plane, other.planes[kind])
        return True

    def expose(self) -> None:
        """Call before going straight to the memory."""
        for surface in self._surfaces.values():
            postponing.finish(surface)
            compression.expose(surface, Box(0, 0, *surface.values.shape[2:0:-1]))
            surface.forget_tiles()

    @property
    def texels(self) -> np.ndarray:
        """The colours or the depths."""
        return self.planes[self.format.layouts[0].kind]

    def layer(self, layout: Layout, z: int, box: Box | None = None) -> Image:
        """Of the plane that has this one of the format's layouts."""
        self.expose()
        pixels = self.planes[layout.kind][z]
        return Image.of(pixels if box is None else box.of(pixels), layout)

    def surface(self, layout: Layout, z: int, dimensions: int) -> Surface:
        """A view, for drawing into. The border is no part of it."""
        if (layout.kind, z) not in self._surfaces:
            (width, height, _), (x, y, first) = self.size, (self.border * (axis < dimensions) for axis in range(3))
            layers = slice((first + z) * self.samples, (first + z + 1) * self.samples)
            values = self.planes[layout.kind][layers, y : height - y, x : width - x]
            base = self.format.base if layout.kind == COLOR else GL.RGBA
            surface = Surface(values, self._maximum(layout), base, layout.kind == DEPTH)
            surface.ledger = postponing.ledger_for(surface) if self._is_plain_depth(layout) else None
            self._surfaces[layout.kind, z] = surface
        return self._surfaces[layout.kind, z]

    def _is_plain_depth(self, layout: Layout) -> bool:
        return layout.kind == DEPTH and layout.dtype.kind == "f" and not self.border and self.size[2] == 1

    @property
    def ledger(self) -> postponing.Ledger | None:
        """Of the texels."""
        layout = self.format.layouts[0]
        return self.surface(layout, 0, 2).ledger if self._is_plain_depth(layout) else None

    def _maximum(self, layout: Layout) -> int:
        if layout.kind == COLOR or (layout.kind == DEPTH and self.format.is_float):
            return 0
        if layout.dtype.kind == "u":
            return layout.maximum
        bits = self.format.depth_bits
        return (1 << bits) - 1 if bits < FLOAT_DEPTH_BITS else 0  # becoming a float32 is rounding enough


NO_IMAGE = Storage(1, TEXTURE_FORMATS[1], (0, 0, 0)).allocated()
