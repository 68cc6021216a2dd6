"""Framebuffers: the sets of surfaces that are drawn to and read together, with row 0 at the bottom."""

import abc
from typing import NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline.surfaces import Surface

ACCUMULATION = GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA
_OPAQUE_BLACK = 0xFF000000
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


class Framebuffer(abc.ABC):
    """What drawing and reading see of the window, or of a framebuffer object."""

    name = width = height = 0
    samples = 1
    index_bits = depth_bits = stencil_bits = accum_bits = 0  # index_bits is 0 in RGBA mode
    double_buffer = depth_is_float = False
    postponing: Surface | None = None  # the depth buffer, if it has a ledger

    def __init__(self, color_buffer: int) -> None:
        self.draw_buffer = self.read_buffer = color_buffer
        self._surfaces: dict[int, Surface] = {}

    def __str__(self) -> str:
        return f"framebuffer {self.name}" if self.name else "this context"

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

    @property
    def surfaces(self) -> list[Surface]:
        """Those that have been used."""
        return list(self._surfaces.values())

    @abc.abstractmethod
    def color_planes(self, buffer: int) -> tuple[int, ...]:
        """The colour buffers that a name for glDrawBuffer stands for, of those that exist."""

    @abc.abstractmethod
    def surface(self, name: int) -> Surface:
        """DEPTH, STENCIL, or one of the color_planes."""

    @abc.abstractmethod
    def component_bits(self, buffer: int) -> dict[str, int]:
        """By the letters of RGBA, D and S. A buffer that does not exist has none."""

    def check_complete(self) -> None:  # noqa: B027
        """Raise the GL error that says why it cannot be used. A window always can."""


class Window(Framebuffer):
    """A context's own buffers. Each is a plane of 32-bit words, made when first used."""

    def __init__(
        self,
        width: int,
        height: int,
        *,
        index_bits: int,
        depth_bits: int,
        stencil_bits: int,
        accum_bits: int,
        double_buffer: bool,
        samples: int = 1,
        has_alpha: bool = True,
    ) -> None:
        super().__init__(GL.BACK if double_buffer else GL.FRONT)
        self.width, self.height, self.samples, self.double_buffer = width, height, samples, double_buffer
        self.index_bits, self.depth_bits = index_bits, depth_bits
        self.stencil_bits, self.accum_bits = stencil_bits, accum_bits
        self._has_alpha = has_alpha or bool(index_bits)
        self._planes: dict[int, np.ndarray] = {}  # [sample, y, x]

    def color_planes(self, buffer: int) -> tuple[int, ...]:
        planes = _COLOR_PLANES.get(buffer, ())
        return planes if self.double_buffer else planes[: GL.FRONT in planes]

    def component_bits(self, buffer: int) -> dict[str, int]:
        if self.color_planes(buffer):
            return dict.fromkeys("RGBA" if self._has_alpha else "RGB", 0 if self.index_bits else 8)
        letter, bits = {GL.DEPTH: ("D", self.depth_bits), GL.STENCIL: ("S", self.stencil_bits)}.get(buffer, ("", 0))
        return {letter: bits} if bits else {}

    def _samples(self, name: int) -> np.ndarray:
        if name not in self._planes:
            self._planes[name] = self._cleared(name, self.width, self.height)
        return self._planes[name]

    def plane(self, name: int) -> np.ndarray:
        """The first sample of FRONT, BACK, DEPTH or STENCIL, [y, x]; or one of ACCUMULATION, which hold floats."""
        return self._samples(name)[0]

    def surface(self, name: int) -> Surface:
        if name not in self._surfaces:
            words = self._samples(name)[..., None]
            maximum = {GL.DEPTH: self.depth_max, GL.STENCIL: self.stencil_max}.get(name, self.index_max)
            base_format = GL.RGBA if maximum or self._has_alpha else GL.RGB
            values = words if maximum else words.view(np.uint8)
            self._surfaces[name] = Surface(values, maximum, base_format, name == GL.DEPTH)
        return self._surfaces[name]

    def _cleared(self, name: int, width: int, height: int) -> np.ndarray:
        if name in ACCUMULATION:
            return allocate((1, height, width), np.float32)
        plane = allocate((self.samples, height, width), np.uint32)
        if name == GL.DEPTH:
            plane.fill(self.depth_max)
        elif name != GL.STENCIL and not self._has_alpha:
            plane.fill(_OPAQUE_BLACK)
        return plane

    @property
    def is_used(self) -> bool:
        return bool(self._planes)

    def release(self) -> None:
        self._planes, self._surfaces = {}, {}

    def trade(self, other: "Window") -> None:
        """Exchange sizes and contents with a window that has the same kinds of buffer."""
        for name in "width", "height", "_planes", "_surfaces":
            vars(self)[name], vars(other)[name] = vars(other)[name], vars(self)[name]

    def resize(self, width: int, height: int) -> None:
        """Keep what still fits, from the lower left corner. No block may be compressed."""
        planes = {name: self._cleared(name, width, height) for name in self._planes}
        kept = np.s_[:, : min(height, self.height), : min(width, self.width)]
        for name, plane in planes.items():
            plane[kept] = self._planes[name][kept]
        self.width, self.height, self._planes, self._surfaces = width, height, planes, {}
