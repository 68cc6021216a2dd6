"""The buffers of a context. Each is a plane of 32-bit words, row 0 at the bottom, made when first used."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline.surfaces import Surface

ACCUMULATION = GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA
_COLOR_PLANES = {
    GL.NONE: (),
    GL.FRONT: (GL.FRONT,),
    GL.FRONT_LEFT: (GL.FRONT,),
    GL.BACK: (GL.BACK,),
    GL.BACK_LEFT: (GL.BACK,),
    GL.LEFT: (GL.FRONT, GL.BACK),
    GL.FRONT_AND_BACK: (GL.FRONT, GL.BACK),
}


class Box(NamedTuple):
    """The pixels with left <= x < right and bottom <= y < top."""

    left: int
    bottom: int
    right: int
    top: int

    @classmethod
    def at(cls, x: int, y: int, width: int, height: int) -> "Box":
        return cls(x, y, x + width, y + height)

    def __and__(self, other: "Box") -> "Box":
        left, bottom = max(self[0], other[0]), max(self[1], other[1])
        return Box(left, bottom, max(left, min(self[2], other[2])), max(bottom, min(self[3], other[3])))

    def __bool__(self) -> bool:
        return self[0] < self[2] and self[1] < self[3]

    @property
    def width(self) -> int:
        return self[2] - self[0]

    @property
    def height(self) -> int:
        return self[3] - self[1]

    def of(self, plane: np.ndarray) -> np.ndarray:
        return plane[self.bottom : self.top, self.left : self.right]


@dataclass
class Framebuffer:
    width: int
    height: int
    index_bits: int  # 0 in RGBA mode
    depth_bits: int
    stencil_bits: int
    accum_bits: int
    double_buffer: bool
    samples: int = 1
    _planes: dict[int, np.ndarray] = field(default_factory=dict)
    _surfaces: dict[int, Surface] = field(default_factory=dict)

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)

    @property
    def depth_max(self) -> int:
        return (1 << self.depth_bits) - 1

    @property
    def stencil_max(self) -> int:
        return (1 << self.stencil_bits) - 1

    @property
    def index_max(self) -> int:
        return (1 << self.index_bits) - 1

    def color_planes(self, buffer: int) -> tuple[int, ...]:
        """Which of FRONT and BACK a name for glDrawBuffer stands for, of those that exist."""
        return tuple(plane for plane in _COLOR_PLANES.get(buffer, ()) if plane == GL.FRONT or self.double_buffer)

    def plane(self, name: int) -> np.ndarray:
        """FRONT, BACK, DEPTH or STENCIL; or one of ACCUMULATION, which hold floats."""
        if name not in self._planes:
            self._planes[name] = self._cleared(name, self.width, self.height)
        return self._planes[name]

    def surface(self, name: int) -> Surface:
        """DEPTH, STENCIL, or one of the color_planes."""
        if name not in self._surfaces:
            words = self.plane(name)[None, ..., None]
            maximum = {GL.DEPTH: self.depth_max, GL.STENCIL: self.stencil_max}.get(name, self.index_max)
            self._surfaces[name] = Surface(words if maximum else words.view(np.uint8), maximum)
        return self._surfaces[name]

    def _cleared(self, name: int, width: int, height: int) -> np.ndarray:
        plane = allocate((height, width), np.float32 if name in ACCUMULATION else np.uint32)
        if name == GL.DEPTH:
            plane.fill(self.depth_max)
        return plane

    def release(self) -> None:
        self._planes, self._surfaces = {}, {}

    def resize(self, width: int, height: int) -> None:
        """Keep what still fits, from the lower left corner."""
        kept = self.box & Box(0, 0, width, height)
        planes = {name: self._cleared(name, width, height) for name in self._planes}
        for name, plane in planes.items():
            kept.of(plane)[...] = kept.of(self._planes[name])
        self.width, self.height, self._planes, self._surfaces = width, height, planes, {}
