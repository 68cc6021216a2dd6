"""The eight comparison functions. The low bits of their enums say which of <, == and > pass."""

from typing import Any

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, mask_of
from softgl._jit.structs import Mask


@inline
def compare(function: int, a: Any, b: Any) -> Mask:
    less, equal, greater = -(function & 1), -(function >> 1 & 1), -(function >> 2 & 1)
    return mask_of(less & bits_of(a < b) | equal & bits_of(a == b) | greater & bits_of(a > b))
