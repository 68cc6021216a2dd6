"""A curve or a surface as the program describes it, and the steps from there to patches."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from softgl.glu import constants as c
from softgl.glu.nurbs import sampling, trimming
from softgl.glu.nurbs.output import by_callback
from softgl.glu.nurbs.patches import Patch, Pieces
from softgl.glu.nurbs.splines import Spline, breaks_of

ViewGetter = Callable[[], sampling.View]
"""It is called only if the view matters, so that the other methods need no context."""


@dataclass
class Shape:
    parameters: int  # 1 for a curve, 2 for a surface
    splines: dict[int, Spline] = field(default_factory=dict)  # by evaluator target
    loops: list[list[trimming.TrimCurve]] = field(default_factory=list)
    in_loop: bool = False
    failed: bool = False

    def patches(self, properties: Mapping[int, float], view: ViewGetter, fail: Callable[[int], None]) -> list[Patch]:
        with np.errstate(all="ignore"):
            pieces = self._pieces(properties, view, fail)
            if pieces is None:
                return []
            return list(pieces.lines() if self.parameters == 1 else self._surface(pieces, properties, fail))

    def _pieces(self, properties: Mapping[int, float], view: ViewGetter, fail: Callable[[int], None]) -> Pieces | None:
        breaks = breaks_of(self.splines.values())
        if any(len(along) < 2 for along in breaks):
            fail(c.GLU_NURBS_ERROR3)
            return None
        maps = {target: spline.pieces(breaks) for target, spline in self.splines.items()}
        if (points := by_callback(self.parameters, maps).get(c.GLU_NURBS_VERTEX)) is None:
            fail(c.GLU_NURBS_ERROR8)
            return None
        shown = view().shows(points) if properties[c.GLU_CULLING] else np.ones(points.shape[: self.parameters], bool)
        measured = view().pixels(points) if properties[c.GLU_SAMPLING_METHOD] in sampling.IN_PIXELS else points
        return Pieces(maps, breaks, sampling.steps(measured, breaks, properties, shown), shown)

    def _surface(self, pieces: Pieces, properties: Mapping[int, float], fail: Callable[[int], None]) -> Iterable[Patch]:
        grid = [sampling.grid_lines(*along) for along in zip(pieces.breaks, pieces.steps, strict=True)]
        loops = [loop for curves in self.loops if (loop := trimming.sampled_loop(curves, grid)) is not None]
        if len(loops) < len(self.loops):
            fail(c.GLU_NURBS_ERROR31)
            return ()
        trimmed = trimming.trim(grid, loops) if loops else None
        if trimmed and not trimmed.well_wound:
            fail(c.GLU_NURBS_ERROR28)
        return (pieces.outlined if properties[c.GLU_DISPLAY_MODE] == c.GLU_OUTLINE_PATCH else pieces.filled)(trimmed)
