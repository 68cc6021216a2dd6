"""An image that can be drawn into: a buffer of the window, a renderbuffer, or a layer of a texture."""

from dataclasses import dataclass

import numpy as np

from softgl._generated import enums as GL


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
