"""The part of a surface's grid that lies to the left of its trimming loops.

Cells that no loop touches are kept or dropped whole. The others are cut up by the tessellator's sweep.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from softgl.glu.mesh import Floats
from softgl.glu.nurbs.splines import Spline, breaks_of, derivative, divided, evaluate
from softgl.glu.tessellation.points import Lattice
from softgl.glu.tessellation.sweep import Sweep

Grid = Sequence[Floats]
"""The sampled values of u, and those of v."""

TrimCurve = Spline | Floats
"""In homogeneous (u, v). An array is a line through its points."""

_FEWEST_STEPS, _MOST_STEPS = 4, 1024  # of a bent piece of a trimming curve
_GAP = 1e-3  # the share of the domain by which a curve may miss the start of the next


class Trimmed(NamedTuple):
    whole: np.ndarray  # bool [cell along u, along v]
    triangles: Floats  # [triangle, corner, (u, v)], counterclockwise, each within one of the other cells
    cells: np.ndarray  # [triangle, (along u, along v)]
    well_wound: bool  # whether outer loops go counterclockwise, and holes clockwise inside them


def sampled_loop(curves: Sequence[TrimCurve], grid: Grid) -> Floats | None:
    """The corners of a loop, about a cell apart on its splines. None if its curves do not join."""
    sizes = np.array([np.ptp(lines) for lines in grid])
    cell = sizes / [len(lines) - 1 for lines in grid]
    runs = [_sampled(curve, cell) if isinstance(curve, Spline) else divided(curve) for curve in curves]
    gaps = np.array([run[0] for run in runs]) - np.roll([run[-1] for run in runs], 1, axis=0)
    loop = np.concatenate([run[:-1] for run in runs])
    return loop if (np.abs(gaps) <= _GAP * sizes).all() and np.isfinite(loop).all() else None


def _sampled(curve: Spline, cell: Floats) -> Floats:
    runs = []
    for piece in curve.pieces(breaks_of([curve])):
        cells = np.nan_to_num(np.abs(derivative(divided(piece), 0) / cell).max(), nan=_MOST_STEPS)
        steps = int(np.clip(1 + cells, _FEWEST_STEPS, _MOST_STEPS)) if len(piece) > 2 else 1
        runs.append(divided(evaluate(piece, np.linspace(0, 1, steps + 1)[:, None])))
    return np.concatenate([*(run[:-1] for run in runs), runs[-1][-1:]])


def trim(grid: Grid, loops: Sequence[Floats]) -> Trimmed:
    starts, ends = np.concatenate(loops), np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    crossings = [_crossings(starts, ends, lines, axis)[0] for axis, lines in enumerate(grid)]
    touched = _cells_at(grid, np.concatenate([starts, *crossings]))
    windings = np.where(touched, 0, _windings(grid, starts, ends))
    triangles = _triangles(grid, loops, touched)
    middles = triangles.mean(axis=1)
    cells = np.column_stack([np.searchsorted(lines, middles[:, axis]) for axis, lines in enumerate(grid)])
    kept = np.pad(touched, 1)[tuple(cells.T)]
    return Trimmed(windings > 0, triangles[kept], cells[kept] - 1, bool(np.isin(windings, (0, 1)).all()))


def _crossings(starts: Floats, ends: Floats, lines: Floats, axis: int) -> tuple[Floats, np.ndarray, np.ndarray]:
    """Where segments cross the lines on which one parameter is constant: the points, their lines, and which way."""
    first, last = np.searchsorted(lines, starts[:, axis]), np.searchsorted(lines, ends[:, axis])
    counts = np.abs(last - first)
    segment = np.repeat(np.arange(len(starts)), counts)
    line = np.arange(len(segment)) + (np.minimum(first, last) - counts.cumsum() + counts)[segment]
    start, run = starts[segment], (ends - starts)[segment]
    points = start + run * ((lines[line] - start[:, axis]) / run[:, axis])[:, None]
    return points, line, np.sign(last - first)[segment]


def _cells_at(grid: Grid, points: Floats) -> np.ndarray:
    """Mark the cells that hold these points, or miss them by no more than rounding."""
    marked = np.zeros([len(lines) + 1 for lines in grid], bool)
    nearby = (
        [np.searchsorted(lines, along + nudge * np.ptp(lines)) for nudge in (-1e-9, 1e-9)]
        for lines, along in zip(grid, points.T, strict=True)
    )
    for cells in product(*nearby):
        marked[cells] = True
    return marked[1:-1, 1:-1]


def _windings(grid: Grid, starts: Floats, ends: Floats) -> np.ndarray:
    """At the middle of each cell."""
    across, up = ((lines[:-1] + lines[1:]) / 2 for lines in grid)
    points, column, way = _crossings(starts, ends, across, 0)
    rises = np.zeros((len(across), len(up) + 1), int)
    np.add.at(rises, (column, np.searchsorted(up, points[:, 1])), way)
    return rises.cumsum(axis=1)[:, :-1]


def _triangles(grid: Grid, loops: Sequence[Floats], touched: np.ndarray) -> Floats:
    """Of all that is inside the loops. None crosses a side of a touched cell."""
    lattice = Lattice(np.concatenate([*grid, *loops], axis=None).tolist())
    us, vs = (lines.tolist() for lines in grid)
    cuts = set()
    for i, j in np.argwhere(touched).tolist():
        a, b, c, d = (lattice.point(u, v) for u in us[i : i + 2] for v in vs[j : j + 2])
        cuts |= {(a, b), (c, d), (a, c), (b, d)}
    outlines = [[lattice.point(u, v) for u, v in loop.tolist()] for loop in loops]
    sweep = Sweep(outlines, lambda winding: winding > 0, cuts)
    return np.reshape([lattice.coordinates(point) for corners in sweep.triangles() for point in corners], (-1, 3, 2))
