"""A texture as the fragment pipeline is given it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from softgl._pipeline.packets import Settings


@dataclass(eq=False)
class CompleteTexture:
    """An image is a contiguous [z, y, x, component]: four of uint8, uint16 or float32, or one float32 for depth."""

    dimensions: int
    levels: list[list[np.ndarray]]  # from the base level on, by face
    border: int
    base_format: int  # for a depth texture, its DEPTH_TEXTURE_MODE
    border_color: tuple[float, ...]  # expanded as a texel of that format is
    parameters: Settings
    rectangle: bool = False  # coordinates count texels
    srgb: bool = False  # red, green and blue are stored encoded
    seamless: bool = False  # a cube map's filter reaches into the next face
    anisotropy: float = 1.0
    ledgers: list[Any] = field(default_factory=list)  # of the images whose drawing may be postponed
    steps: dict[Any, Any] = field(default_factory=dict)  # those last made to sample it

    def size(self, level: int) -> tuple[int, ...]:
        return tuple(extent - 2 * self.border for extent in self.levels[level][0].shape[2::-1][: self.dimensions])
