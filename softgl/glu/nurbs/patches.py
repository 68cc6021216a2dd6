"""A sampled curve or surface, as what to draw on each of its Bezier pieces."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from softgl import gl
from softgl.glu.mesh import Floats
from softgl.glu.nurbs.trimming import Trimmed

Block = tuple[int, int, int, int]
"""Whole cells: the first and the last grid line along u, and along v."""


class Patch(NamedTuple):
    maps: Mapping[int, Floats]  # the control points, by evaluator target
    steps: Sequence[int]  # for each parameter
    blocks: Sequence[Block] = ()
    primitives: Sequence[tuple[int, Floats]] = ()  # modes, and places [vertex, parameter] from 0 to 1


class Pieces(NamedTuple):
    """Splines that are cut at the same breaks."""

    maps: Mapping[int, Floats]
    breaks: Sequence[Floats]
    steps: Sequence[np.ndarray]
    shown: np.ndarray

    def lines(self) -> Iterator[Patch]:
        for _, patch in self._each():
            yield patch._replace(primitives=[(gl.GL_LINE_STRIP, np.linspace([0], [1], patch.steps[0] + 1))])

    def filled(self, trimmed: Trimmed | None) -> Iterator[Patch]:
        for index, patch in self._each():
            if trimmed is None:
                yield patch._replace(blocks=[(0, patch.steps[0], 0, patch.steps[1])])
                continue
            first = np.array([steps[:i].sum() for steps, i in zip(self.steps, index, strict=True)])
            last = first + patch.steps
            triangles = trimmed.triangles[((first <= trimmed.cells) & (trimmed.cells < last)).all(axis=1)]
            primitives = [(gl.GL_TRIANGLES, self._local(index, triangles.reshape(-1, 2)))] if len(triangles) else []
            blocks = list(_blocks(trimmed.whole[first[0] : last[0], first[1] : last[1]]))
            yield patch._replace(blocks=blocks, primitives=primitives)

    def outlined(self, trimmed: Trimmed | None) -> Iterator[Patch]:
        """The rim of what each piece fills."""
        for patch in self.filled(trimmed):
            yield patch._replace(blocks=(), primitives=[(gl.GL_LINE_STRIP, loop) for loop in _rim(patch)])

    def _each(self) -> Iterator[tuple[tuple[int, ...], Patch]]:
        for index in map(tuple, np.argwhere(self.shown)):
            steps = [int(steps[i]) for steps, i in zip(self.steps, index, strict=True)]
            yield index, Patch({target: pieces[index] for target, pieces in self.maps.items()}, steps)

    def _local(self, index: Sequence[int], places: Floats) -> Floats:
        low, high = np.transpose([breaks[i : i + 2] for breaks, i in zip(self.breaks, index, strict=True)])
        return (places - low) / (high - low)


def strips(patch: Patch) -> Iterator[tuple[int, Floats]]:
    """The blocks as counterclockwise primitives."""
    for left, right, low, high in patch.blocks:
        for row in range(low, high):
            nodes = np.stack(np.broadcast_arrays(np.arange(left, right + 1)[:, None], (row + 1, row)), axis=-1)
            yield gl.GL_QUAD_STRIP, nodes.reshape(-1, 2) / patch.steps


def _blocks(whole: np.ndarray) -> Iterator[Block]:
    """Runs of cells along u. Rows that are alike share theirs."""
    rows = np.pad(whole, ((1, 1), (0, 0))).T
    changes = np.flatnonzero((rows[1:] != rows[:-1]).any(axis=1)) + 1
    for low, high in pairwise([0, *changes.tolist(), len(rows)]):
        for left, right in np.flatnonzero(np.diff(rows[low])).reshape(-1, 2).tolist():
            yield left, right, low, high


def _rim(patch: Patch) -> Iterator[Floats]:
    """Closed lines along the sides that belong to just one triangle or block."""
    loops = [corners for _, places in patch.primitives for corners in places.reshape(-1, 3, 2)]
    for left, right, low, high in patch.blocks:
        corners = np.array([(left, low), (right, low), (right, high), (left, high), (left, low)])
        runs = [np.linspace(a, b, np.abs(b - a).sum(), endpoint=False) for a, b in pairwise(corners)]
        loops.append(np.concatenate(runs) / patch.steps)
    onward: dict[tuple[float, ...], list[tuple[float, ...]]] = {}
    for loop in loops:
        for start, end in pairwise(map(tuple, np.array([*loop, loop[0]], np.float32).tolist())):
            if start in onward.get(end, ()):
                onward[end].remove(start)
            elif start != end:
                onward.setdefault(start, []).append(end)
    for start, ends in onward.items():
        line = [start]
        while ends:
            line.append(ends.pop())
            ends = onward[line[-1]]
        if line[1:]:
            yield np.array(line)
