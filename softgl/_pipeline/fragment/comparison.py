"""The eight comparison functions. The low bits of their enums say which of <, == and > pass."""

from typing import Any

from softgl._jit.compiler import inline
from softgl._jit.convert import mask_of
from softgl._jit.structs import Mask


@inline
def compare(function: int, a: Any, b: Any) -> Mask:
    less, equal, greater = mask_of(-(function & 1)), mask_of(-(function >> 1 & 1)), mask_of(-(function >> 2 & 1))
    return (less & (a < b)) | (equal & (a == b)) | (greater & (a > b))
