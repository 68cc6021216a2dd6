"""The short cut between colours of a byte for each component: such a byte comes through a float unchanged."""

import functools
from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, kernel, variants
from softgl._jit.convert import ints
from softgl._jit.lanes import LANES
from softgl._jit.memory import load_groups, store_groups, view
from softgl._jit.structs import Array, Int32, Struct, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.pixels.formats import COLOR, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.row_jobs import Rows, next_row, rows_of
from softgl._pipeline.pixels.unpack import expansion


@struct
class Shuffle(Struct):
    """With a pixel read as one word, each byte of the result is `word >> shift & mask | constant`."""

    rows: Rows
    shifts: Annotated[Array, Int32, 4]
    masks: Annotated[Array, Int32, 4]
    constants: Annotated[Array, Int32, 4]


@variants(given=(1, 2, 3, 4), made=(1, 2, 3, 4), where=lambda given, made: 4 in (given, made))
def _shuffle(given: int, made: int) -> Kernel:
    @kernel
    def shuffle(shared: Shuffle, worker: int) -> None:
        u, row = local_copy(shared), next_row(shared.rows, -1)
        whole = u.rows.width - u.rows.width % LANES
        while row >= 0:
            source, result = u.rows.source + row * u.rows.source_stride, u.rows.result + row * u.rows.result_stride
            for x in range(0, whole, LANES):
                if given == 4:
                    words = load_groups(view(source + 4 * x, np.int32), 1)[0]
                else:
                    words, parts = ints(0), load_groups(view(source + given * x, np.uint8), given)
                    for c in range(given):
                        words |= parts[c] << 8 * c
                r, g = (
                    words >> u.shifts[0] & u.masks[0] | u.constants[0],
                    words >> u.shifts[1] & u.masks[1] | u.constants[1],
                )
                b, a = (
                    words >> u.shifts[2] & u.masks[2] | u.constants[2],
                    words >> u.shifts[3] & u.masks[3] | u.constants[3],
                )
                if made == 4:
                    store_groups(view(result + 4 * x, np.int32), 1, (r | g << 8 | b << 16 | a << 24, g, b, a))
                else:
                    store_groups(view(result + made * x, np.uint8), made, (r, g, b, a))
            for x in range(whole, u.rows.width):
                for c in range(made):
                    byte = view(source + given * x, np.uint8)[u.shifts[c] >> 3]
                    view(result + made * x, np.uint8)[c] = byte & u.masks[c] | u.constants[c]
            row = next_row(shared.rows, row)

    return shuffle


@functools.cache
def _plan(source: Layout, result: Layout, pattern: str) -> tuple[Kernel, bytes] | None:
    in_bytes = all(
        layout.kind == COLOR and layout.dtype == np.uint8 and not layout.fields for layout in (source, result)
    )
    if not in_bytes or 32 not in (source.bits, result.bits) or len(pattern) != 4:
        return None
    letters = result.components.replace("L", "R").ljust(4, "0")
    for earlier in pattern, expansion(source):
        letters = letters.translate(str.maketrans("RGBA", earlier))
    shifts, masks = tuple(8 * max("RGBA".find(c), 0) for c in letters), tuple(255 * (c in "RGBA") for c in letters)
    job = Shuffle((), shifts, masks, tuple(255 * (c == "1") for c in letters))
    return _shuffle(source.bits // 8, result.bits // 8), bytes(job)


def shuffled(source: Image, result: Image, pattern: str) -> bool:
    """Convert an image, if both layouts suit. `pattern` rearranges the RGBA that the source stands for."""
    plan = _plan(source.layout, result.layout, pattern)
    if plan:
        job = Shuffle.from_buffer_copy(plan[1])
        job.rows = rows_of(source.rows, result.rows, result.width)
        share(plan[0], job, workers_for(result.width * len(result.rows) / 3))
    return bool(plan)
