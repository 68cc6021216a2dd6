"""Line and polygon stipple (sections 3.4.2 and 3.5.2)."""

from softgl._jit.compiler import inline
from softgl._jit.convert import ints, mask_of
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp
from softgl._jit.structs import Floats, Mask
from softgl._pipeline.packets import Primitive


@inline
def line_stipple(shape: Primitive, steps: Floats) -> Mask:
    """For fragments so many whole steps along the segment."""
    style = shape.style
    if style.line_pattern == 0xFFFF:
        return mask_of(-1)
    bit = ints(floor((clamp(steps, 0.0, 1e6) + (shape.stipple_count + 0.5)) / style.line_repeat)) & 15
    return (ints(style.line_pattern) >> bit & 1) != 0


@inline
def polygon_stipple(shape: Primitive, x: int, y: int) -> Mask:
    return mask_of(shape.style.polygon_pattern[y & 31] >> (x & 31))
