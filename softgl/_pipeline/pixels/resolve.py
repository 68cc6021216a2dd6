"""Resolving: a multisampled pixel's colour is the mean of its four samples (section 3.2.1), rounded to nearest."""

from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_as_floats, floats_as_bits
from softgl._jit.lanes import LANES
from softgl._jit.maths import first_lanes
from softgl._jit.memory import add_atomically, load_where, store_where, view
from softgl._jit.structs import Array, Int, Ints, Struct, address, struct
from softgl._jit.threads import share, workers_for
from softgl._pipeline.framebuffer import Box

_BAND = 16  # rows


@struct
class Resolve(Struct):
    samples: Int
    sample_stride: Int
    row_stride: Int
    result: Int
    result_stride: Int
    words: Int  # in a row
    height: Int
    rows_taken: Annotated[Array, Int, 1]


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


@variants(size=(1, 2, 4))
def _average(size: int) -> Kernel:
    @kernel
    def average(shared: Resolve, worker: int) -> None:
        job = local_copy(shared)
        apart = job.sample_stride // 4
        while True:
            start = add_atomically(shared.rows_taken, _BAND)
            if start >= job.height:
                break
            for row in range(start, min(start + _BAND, job.height)):
                samples = view(job.samples + row * job.row_stride, np.int32)
                result = view(job.result + row * job.result_stride, np.int32)
                for x in range(0, job.words, LANES):
                    mask, first = first_lanes(job.words - x), samples + x
                    a, b = load_where(first, mask), load_where(first + apart, mask)
                    c, d = load_where(first + 2 * apart, mask), load_where(first + 3 * apart, mask)
                    store_where(result + x, _mean(a, b, c, d, size), mask)

    return average


def average_samples(values: np.ndarray, box: Box, result: np.ndarray) -> None:
    """From a box of colours [sample, y, x, 4] into as many pixels of the same type, whose rows may be strided."""
    if box:
        corner, words = address(box.of(values[0])), box.width * values.itemsize
        job = Resolve(corner, *values.strides[:2], address(result), result.strides[0], words, box.height)
        share(_average(values.itemsize), job, workers_for(words * box.height / 2))
