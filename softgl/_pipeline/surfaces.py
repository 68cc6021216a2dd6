"""An image that can be drawn into: a buffer of the window, a renderbuffer, or a layer of a texture."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline import limits

TILE_SHIFTS = 7, 4
TILE_WIDTH, TILE_HEIGHT = (1 << shift for shift in TILE_SHIFTS)
TILES_IN_A_ROW = limits.WINDOW_SIZE // TILE_WIDTH + TILE_HEIGHT  # with some to spare
UNKNOWN = -1
DEPTH_PLANE_SIZE = 32  # bytes
ZERO, ONE = 4, 5  # in place of a channel
_STORED = {
    GL.RGB: (0, 1, 2, ONE),
    GL.ALPHA: (ZERO, ZERO, ZERO, 3),
    GL.LUMINANCE: (0, 0, 0, ONE),
    GL.LUMINANCE_ALPHA: (0, 0, 0, 3),
    GL.INTENSITY: (0, 0, 0, 0),
}


@dataclass(eq=False)
class Surface:
    """`values` is [sample, y, x, component], with 1 or 4 samples and row 0 at the bottom. Rows may be strided.

    | Holds | dtype | Components | `maximum` |
    | colour | uint8, uint16 or float32 | 4 | |
    | colour indices, stencil or depth | uint32 | 1 | the largest value |
    | depth, as textures hold it | float32 | 1 | the number of steps it is rounded to, or 0 for none |
    """

    values: np.ndarray
    maximum: int = 0
    base_format: int = GL.RGBA  # of a colour. Absent components are stored as a texel of that format expands them
    holds_depths: bool = False
    ledger: Any = None  # of a depth texture whose drawing may be postponed
    _known: np.ndarray | None = None

    def __post_init__(self) -> None:
        """With samples, each block of 8 by 2 pixels has a flag, and perhaps a plane. See `fragment/compression.py`."""
        samples, height, width, _ = self.values.shape
        if samples > 1:
            blocks = -(-height // 2), -(-width // 8) + 2  # a resolve looks two past the last
            self.compressed = allocate(blocks, np.uint8)
            self.depth_planes = allocate((*blocks, DEPTH_PLANE_SIZE * self.holds_depths), np.uint8)

    @property
    def stored_channels(self) -> tuple[int, ...]:
        """The channel of a colour that each component holds."""
        return _STORED.get(self.base_format, (0, 1, 2, 3))

    def known_tiles(self) -> np.ndarray:
        """For depth without samples: the word that all of a tile holds, if none was written since a clear."""
        if self._known is None:
            self._known = np.full((-(-self.values.shape[1] // TILE_HEIGHT), TILES_IN_A_ROW), UNKNOWN, np.int64)
        return self._known

    def forget_tiles(self) -> None:
        """Call on writing depths other than as fragments."""
        if self._known is not None:
            self._known.fill(UNKNOWN)
