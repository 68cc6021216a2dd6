"""Folding a chain that looks values up into one table for each byte of a pixel. Plain arithmetic is faster unfolded.

The tables are made by running the general steps over every input, so the two ways cannot disagree.
"""

from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, kernel, variants
from softgl._jit.memory import allocate, view
from softgl._jit.structs import Int32, Pointer, Struct, address, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.conversion import Source, transfer_into
from softgl._pipeline.pixels.formats import Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.row_jobs import Rows, next_row, rows_of
from softgl._pipeline.pixels.transfer import Transfer

FEWEST_PIXELS = 1 << 16  # with fewer, making the tables costs more than it saves
_CHANNEL_BITS = {"R": 0xFF, "G": 0xFF00, "B": 0xFF0000, "A": 0xFF000000}


def suits(chain: Transfer, layout: Layout, box: Box) -> bool:
    in_bytes = layout.dtype.itemsize == 1 and layout.bits >= 8 and "." not in layout.components
    separable = chain.pointwise and (layout.bits == 8 or not chain.mixes_channels)
    return chain.looks_up and in_bytes and separable and box.width * box.height >= FEWEST_PIXELS


def _tables(layout: Layout, chain: Transfer, stored: Layout, pattern: str) -> np.ndarray:
    """[byte, value]: the bits of the stored word that each byte of a pixel decides."""
    size, words = layout.bits // 8, allocate((1, 256), np.uint32)
    every_value = Image(np.arange(256, dtype=np.uint8).repeat(size)[None], 256, layout)
    transfer_into(chain, Source(every_value), Image.of(words, stored), pattern)
    others = [_CHANNEL_BITS[letter] for letter in layout.components[1:size]]
    return words & np.array([0xFFFFFFFF - sum(others), *others], np.uint32)[:, None]


@struct
class Folded(Struct):
    rows: Rows
    tables: Annotated[Pointer, Int32]


@variants(size=(1, 2, 3, 4))
def _store_folded(size: int) -> Kernel:
    @kernel
    def store_folded(shared: Folded, worker: int) -> None:
        u, row = local_copy(shared), next_row(shared.rows, -1)
        while row >= 0:
            values = view(u.rows.source + row * u.rows.source_stride, np.uint8)
            words = view(u.rows.result + row * u.rows.result_stride, np.int32)
            for x in range(u.rows.width):
                word = 0
                for byte in range(size):
                    word |= u.tables[256 * byte + values[x * size + byte]]
                words[x] = word
            row = next_row(shared.rows, row)

    return store_folded


def store(image: Image, chain: Transfer, result: Image, pattern: str) -> None:
    """As transfer_into, for a result whose pixels are words."""
    tables = _tables(image.layout, chain, result.layout, pattern)
    job = Folded(rows_of(image.rows, result.rows, image.width), address(tables))
    share(_store_folded(len(tables)), job, workers_for(image.width * image.height / 2))
