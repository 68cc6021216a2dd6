"""The eight comparison functions. The low bits of their enums say which of <, == and > pass."""

from typing import Any

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, ints, lane_index, mask_of, select
from softgl._jit.lanes import LEAST, maximum
from softgl._jit.structs import Int, Int32, Ints, Mask, Struct, struct


@inline
def compare(function: int, a: Any, b: Any) -> Mask:
    less, equal, greater = -(function & 1), -(function >> 1 & 1), -(function >> 2 & 1)
    return mask_of(less & bits_of(a < b) | equal & bits_of(a == b) | greater & bits_of(a > b))


@struct
class Comparison(Struct):
    """Each of the eight functions passes one range of differences, which wraps round for NOTEQUAL."""

    bias: Int32  # moves the start of the range to the least integer
    limit: Int32  # where it then ends
    wide: Int  # whether the values take all 32 bits, so that a difference could overflow


def comparison_of(function: int, largest: float) -> tuple[int, ...]:
    less, equal, greater = function & 1, function & 2, function & 4
    start = 1 if greater and not equal else LEAST + 1 if less else 0
    stop = (1 << 32 if less and not equal else -LEAST) if greater else 1 if equal else 0
    return LEAST - start, LEAST + stop - start, largest >= -LEAST


@inline
def compared(u: Comparison, lanes: int, a: Ints, b: Ints) -> Mask:
    """For unsigned words, in these lanes."""
    difference = a - b
    if u.wide:
        difference = select(a == b, ints(0), select((a ^ LEAST) < (b ^ LEAST), ints(-1), 1))
    least = (ints(lanes) >> lane_index() & 1) + ~LEAST  # wraps round in these lanes, and fails the others
    return maximum(difference + u.bias, least) < u.limit
