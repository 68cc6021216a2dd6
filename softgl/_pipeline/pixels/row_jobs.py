"""Work that goes straight from the rows of one image to those of another, with no packets. Threads share the rows."""

from typing import Annotated, Any

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.memory import add_atomically
from softgl._jit.structs import Array, Int, Struct, address, struct

_BAND = 16  # rows


@struct
class Rows(Struct):
    source: Int
    source_stride: Int
    result: Int
    result_stride: Int
    width: Int
    height: Int
    taken: Annotated[Array, Int, 1]


def rows_of(source: np.ndarray, result: np.ndarray, width: int) -> Any:
    """The value for a Rows field. The arrays are indexed by row first, and must be kept alive."""
    return address(source), source.strides[0], address(result), result.strides[0], width, len(result)


@inline
def next_row(rows: Rows, last: int) -> int:
    """The row for this thread to do after `last`, which is -1 at first; or -1 if none is left."""
    row = last + 1 if (last + 1) % _BAND else add_atomically(rows.taken, _BAND)
    return row if row < rows.height else -1
