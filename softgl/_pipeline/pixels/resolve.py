"""Resolving: a multisampled pixel's colour is the mean of its four samples (section 3.2.1), rounded to nearest."""

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_as_floats, floats_as_bits, select
from softgl._jit.lanes import LANES
from softgl._jit.maths import first_lanes
from softgl._jit.memory import load, load_where, store, store_where, view
from softgl._jit.structs import Int, Ints, Pointer, Struct, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.fragment.compression import flag_of
from softgl._pipeline.fragment.planes import Plane, as_mask, plane_of
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.packets import EVERY_LANE
from softgl._pipeline.pixels.row_jobs import Rows, next_row, rows_of
from softgl._pipeline.surfaces import Surface


@struct
class Resolve(Struct):
    rows: Rows  # of the first sample, counted in words
    plane: Plane
    left: Int  # in words
    bottom: Int


@inline
def _mean_of_fields(a: Ints, b: Ints, c: Ints, d: Ints, fields: int) -> Ints:
    """`fields` masks every other component of a word, which leaves room between them for the sums."""
    halves = (fields & ~(fields << 1)) * 2
    return ((a & fields) + (b & fields) + (c & fields) + (d & fields) + halves) >> 2 & fields


@inline
def _mean(a: Ints, b: Ints, c: Ints, d: Ints, size: int) -> Ints:
    if size == 4:  # in pairs and in halves, so that four equal samples give that value exactly, however large
        first, second = (
            bits_as_floats(a) * 0.5 + bits_as_floats(b) * 0.5,
            bits_as_floats(c) * 0.5 + bits_as_floats(d) * 0.5,
        )
        return floats_as_bits(first * 0.5 + second * 0.5)
    fields, shift = 0x00FF00FF if size == 1 else 0xFFFF, 8 * size
    upper = _mean_of_fields(a >> shift, b >> shift, c >> shift, d >> shift, fields)
    return _mean_of_fields(a, b, c, d, fields) | upper << shift


@inline
def _compressed_lanes(flags: Pointer, start: int, size: int) -> int:
    """Of 16 words of a row, from `start` on. They reach into three blocks at most."""
    words = 8 * size
    block, border = flags + start // words, words - start % words
    first, second = (1 << min(border, LANES)) - 1, (1 << min(border + words, LANES)) - 1
    return first * block[0] | (second - first) * block[1] | (EVERY_LANE - second) * block[2]


@variants(size=(1, 2, 4))
def _average(size: int) -> Kernel:
    @kernel
    def average(shared: Resolve, worker: int) -> None:
        u, row = local_copy(shared), next_row(shared.rows, -1)
        apart, whole = u.plane.sample_stride // 4, u.rows.width & -LANES
        while row >= 0:
            samples = view(u.rows.source + row * u.rows.source_stride, np.int32)
            result = view(u.rows.result + row * u.rows.result_stride, np.int32)
            flags = flag_of(u.plane, 0, u.bottom + row)
            for x in range(0, whole, LANES):
                at, alike = samples + x, _compressed_lanes(flags, u.left + x, size)
                a = load(at)
                if alike != EVERY_LANE:
                    mean = _mean(a, load(at + apart), load(at + 2 * apart), load(at + 3 * apart), size)
                    a = select(as_mask(alike), a, mean)
                store(result + x, a)
            if whole < u.rows.width:
                mask, at = first_lanes(u.rows.width - whole), samples + whole
                a, b = load_where(at, mask), load_where(at + apart, mask)
                c, d = load_where(at + 2 * apart, mask), load_where(at + 3 * apart, mask)
                alike = _compressed_lanes(flags, u.left + whole, size)
                store_where(result + whole, select(as_mask(alike), a, _mean(a, b, c, d, size)), mask)
            row = next_row(shared.rows, row)

    return average


def average_samples(surface: Surface, box: Box, result: np.ndarray) -> None:
    """From a box of colours into as many pixels of the same type, whose rows may be strided."""
    if box:
        values = surface.values
        words, left = box.width * values.itemsize, box.left * values.itemsize
        job = Resolve(rows_of(box.of(values[0]), result, words), plane_of(surface), left, box.bottom)
        share(_average(values.itemsize), job, workers_for(words * box.height / 2))
