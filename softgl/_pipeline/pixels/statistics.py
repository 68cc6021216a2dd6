"""Histogram and minmax (section 3.6.5). Each thread keeps its own tally, and they are merged when read."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import kernel
from softgl._jit.convert import lane_value, select
from softgl._jit.lanes import LANES, maximum, minimum
from softgl._jit.memory import allocate, load, store
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float, Int, Pointer, Struct, struct
from softgl._jit.threads import thread_count
from softgl._pipeline.packets import Packets
from softgl._pipeline.pixels.components import table_index
from softgl._pipeline.pixels.internal_formats import BaseFormat, imaging_base

_LARGEST = np.finfo(np.float32).max


@struct
class Bins(Struct):
    counts: Annotated[Pointer, Int]
    width: Int
    counted: Annotated[Array, Int, 4]


@kernel
def _count(span: Packets, u: Bins) -> None:
    for p in span:
        for c in range(4):
            if u.counted[c]:
                counts, bins = u.counts + (4 * p.worker + c) * u.width, table_index(p.color[c], u.width - 1)
                for lane in range(LANES):
                    counts[lane_value(bins, lane)] += lane < p.count


@struct
class Extremes(Struct):
    values: Annotated[Pointer, Float]


@kernel
def _track(span: Packets, u: Extremes) -> None:
    for p in span:
        for c in range(4):
            low, high = u.values + (8 * p.worker + c) * LANES, u.values + (8 * p.worker + 4 + c) * LANES
            store(low, select(p.mask, minimum(p.color[c], load(low)), load(low)))
            store(high, select(p.mask, maximum(p.color[c], load(high)), load(high)))


class _Statistic:
    def __init__(self, internal_format: int, sink: bool) -> None:
        self.internal_format, self.sink = internal_format, sink

    @property
    def base(self) -> BaseFormat:
        return imaging_base(self.internal_format)

    @property
    def kept(self) -> tuple[bool, ...]:
        """Luminance is red."""
        return tuple(letter not in "01" for letter in self.base.returned)


class Histogram(_Statistic):
    def __init__(self, width: int = 0, internal_format: int = GL.RGBA, sink: bool = False) -> None:
        super().__init__(internal_format, sink)
        self.width = width
        self._counts = allocate((thread_count(), 4, width), np.int64)

    def step(self) -> Step:
        return Step(_count, Bins(counts=self._counts, width=self.width, counted=self.kept))

    def counts(self) -> np.ndarray:
        """[bin, channel]"""
        return self._counts.sum(axis=0).T

    def reset(self, channels: list[bool]) -> None:
        self._counts[:, channels] = 0


class Minmax(_Statistic):
    def __init__(self, internal_format: int = GL.RGBA, sink: bool = False) -> None:
        super().__init__(internal_format, sink)
        self._values = allocate((thread_count(), 2, 4, LANES), np.float32)
        self.reset([True] * 4)

    def step(self) -> Step:
        return Step(_track, Extremes(values=self._values))

    def extremes(self) -> np.ndarray:
        """The least and then the greatest colour."""
        return np.array([self._values[:, 0].min(axis=(0, 2)), self._values[:, 1].max(axis=(0, 2))])

    def reset(self, channels: list[bool]) -> None:
        self._values[:, 0, channels], self._values[:, 1, channels] = _LARGEST, -_LARGEST
