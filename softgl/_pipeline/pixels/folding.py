"""The short cut for a large image of small numbers: the whole route is folded into a table for each number of a pixel.

The tables are made by running the general route over every input, so the two ways cannot disagree.
"""

import functools
import weakref
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.memory import allocate, view
from softgl._jit.structs import Int, Int32, Pointer, Struct, address, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.row_jobs import Rows, next_row, rows_of
from softgl._pipeline.pixels.transfer import Transfer

FEWEST_PIXELS = 1 << 16  # with fewer, making the tables costs more than it saves
_BYTE, _SHORT = np.dtype("u1"), np.dtype("u2")
_MOST_KEPT, _NO_TABLES = 8, np.zeros(0)
_kept: weakref.WeakKeyDictionary[Transfer, tuple[Any, np.ndarray]] = weakref.WeakKeyDictionary()


def suits(chain: Transfer, image: Image, result: Image, mixes_channels: bool) -> bool:
    """`mixes_channels` is for what follows the chain."""
    given, made = image.layout.bits, result.layout.bits
    size, count = image.layout.dtype.itemsize, given // (8 * image.layout.dtype.itemsize)
    separable = count == 1 or (size == 1 and count > 1 and not (chain.mixes_channels or mixes_channels))
    faster = chain.looks_up or min(given, made) < 32  # plain arithmetic is as fast as four look-ups
    fewest = FEWEST_PIXELS * (8 if size == 2 else 1 if chain.looks_up else 4)
    large = image.width * image.height >= fewest
    return large and chain.pointwise and size <= 2 and separable and faster and made in (24, 32)


def _tables(image: Image, number: np.dtype, result: Image, general: Callable[[Image, Image], None]) -> np.ndarray:
    """[number, value]: words whose exclusive or is the result. That works because no bit depends on two numbers."""
    count, values, made = image.layout.bits // (8 * number.itemsize), 256**number.itemsize, result.layout.bits // 8
    inputs, outputs = allocate((count, values, count), number), allocate((count, values, made), np.uint8)
    for place in range(count):
        inputs[place, :, place] = np.arange(values, dtype=number)
    general(*(Image.of(p, i.layout)._replace(swapped=i.swapped) for p, i in ((inputs, image), (outputs, result))))
    tables = (outputs if made == 4 else np.pad(outputs, ((0, 0), (0, 0), (0, 1)))).view(np.uint32)[..., 0]
    tables[1:] ^= tables[0, 0]
    while len(tables) > 1 and not tables[-1].any():  # as for an alpha that is dropped
        tables = tables[:-1]
    return tables


@struct
class Folded(Struct):
    rows: Rows
    source_size: Int  # of a pixel, in bytes
    result_size: Int
    tables: Annotated[Pointer, Int32]


@variants(number=(_BYTE, _SHORT), count=(1, 2, 3, 4), where=lambda number, count: number == _BYTE or count == 1)
def _look_up_rows(number: Any, count: int) -> Kernel:
    kind = number.type

    @inline
    def result_for(source: int, tables: Pointer) -> int:
        word = 0
        for place in range(count):
            word ^= tables[256 * place + view(source, kind)[place]]
        return word

    @kernel
    def look_up_rows(shared: Folded, worker: int) -> None:
        u, row = local_copy(shared), next_row(shared.rows, -1)
        while row >= 0:
            source, result = u.rows.source + row * u.rows.source_stride, u.rows.result + row * u.rows.result_stride
            for _ in range(u.rows.width - 1):  # a word that is wider than its pixel is overwritten by the next
                view(result, np.int32)[0] = result_for(source, u.tables)
                source, result = source + u.source_size, result + u.result_size
            for byte in range(u.result_size):
                view(result, np.uint8)[byte] = result_for(source, u.tables) >> 8 * byte
            row = next_row(shared.rows, row)

    return look_up_rows


def store(
    general: Callable[[Transfer, str, Image, Image], None], chain: Transfer, pattern: str, image: Image, result: Image
) -> None:
    """As general(chain, pattern, image, result). A chain lasts as long as its state, and so may its last tables."""
    number = _BYTE if image.layout.dtype.itemsize == 1 else _SHORT
    use = pattern, image.layout, image.swapped, result.layout, result.swapped
    last_use, tables = _kept.get(chain, (None, _NO_TABLES))
    if last_use != use:
        tables = _tables(image, number, result, functools.partial(general, chain, pattern))
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        _kept[chain] = use, tables
    sizes = image.layout.bits // 8, result.layout.bits // 8
    job = Folded(rows_of(image.rows, result.rows, image.width), *sizes, address(tables))
    share(_look_up_rows(number, len(tables)), job, workers_for(image.width * image.height / 2))
