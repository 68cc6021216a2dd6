"""The depth of a primitive at each sample of a block, and how a buffer stores it."""

from typing import Any

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.convert import doubles, floats, floats_as_bits, lane_index, rounded_words
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp
from softgl._jit.structs import Double, Doubles, Int, Ints, Struct, struct
from softgl._pipeline.surfaces import Surface


@struct
class DepthFormat(Struct):
    nearest: Double
    farthest: Double
    maximum: Double
    floating: Int


def depth_format(surface: Surface, nearest: float = 0.0, farthest: float = 1.0) -> DepthFormat:
    return DepthFormat(nearest, farthest, surface.maximum, surface.values.dtype == np.float32)


@inline
def stored(depth: Doubles, u: DepthFormat, floating: int) -> Ints:
    """Depths as the buffer holds them. The bits of floats from 0 to 1 compare as the floats do."""
    if not floating:
        return rounded_words(clamp(depth, u.nearest, u.farthest) * u.maximum)
    if u.maximum:
        depth = floor(depth * u.maximum + 0.5) * (1 / u.maximum)
    return floats_as_bits(clamp(floats(depth), u.nearest, u.farthest))


@inline
def at_centres(shape: Any, left: int, bottom: int) -> Doubles:
    """`shape` is a Primitive or a DepthPlane."""
    x = doubles(lane_index() & 7) + (left + 0.5 - shape.x[0])
    y = doubles(lane_index() >> 3) + (bottom + 0.5 - shape.y[0])
    return x * shape.depth_slopes[0] + (y * shape.depth_slopes[1] + shape.depth)


@inline
def moved(shape: Any, centres: Doubles, x: float, y: float) -> Doubles:
    return centres + (x * shape.depth_slopes[0] + y * shape.depth_slopes[1])
