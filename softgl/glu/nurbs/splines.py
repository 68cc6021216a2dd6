"""B-splines of one or two parameters, and the Bezier pieces that they are made of.

Products are written out, here and in the modules that use this, because the last bits of BLAS depend on the CPU.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from softgl.glu import constants as c
from softgl.glu.mesh import Floats

_MOST_ORDER = 24  # libGLU's


class Knots(NamedTuple):
    values: Floats
    order: int

    @property
    def domain(self) -> tuple[float, float]:
        return self.values[self.order - 1], self.values[-self.order]

    def fault(self) -> int | None:
        """The error that these knots are, if any."""
        values, order = self
        if not 1 <= order <= _MOST_ORDER:
            return c.GLU_NURBS_ERROR1
        if len(values) < 2 * order:
            return c.GLU_NURBS_ERROR2
        if not np.isfinite(values).all():
            return c.GLU_NURBS_ERROR32
        if (values[1:] < values[:-1]).any():
            return c.GLU_NURBS_ERROR4
        if self.domain[0] >= self.domain[1]:
            return c.GLU_NURBS_ERROR3
        return c.GLU_NURBS_ERROR5 if (values[order:] == values[:-order]).any() else None


class Spline(NamedTuple):
    knots: Sequence[Knots]  # for each parameter
    control: Floats  # [point along each parameter..., component]

    def pieces(self, breaks: Sequence[Floats]) -> Floats:
        """The Bezier control points between breaks: [piece along each parameter..., point along each..., component]."""
        points = self.control
        for axis, (knots, its_breaks) in enumerate(zip(self.knots, breaks, strict=True)):
            along = np.moveaxis(points, 2 * axis, 0)
            cut = np.array([_bezier(knots, along, *ends) for ends in pairwise(its_breaks)])
            points = np.moveaxis(cut, (0, 1), (2 * axis, 2 * axis + 1))
        return points.swapaxes(1, 2) if len(breaks) == 2 else points


def breaks_of(splines: Iterable[Spline]) -> list[Floats]:
    """For each parameter, the knots of all the splines, over the domain that they share."""
    found = []
    for axis in zip(*(spline.knots for spline in splines), strict=True):
        low, high = max(knots.domain[0] for knots in axis), min(knots.domain[1] for knots in axis)
        values = np.unique(np.concatenate([knots.values for knots in axis]))
        found.append(values[(low <= values) & (values <= high)])
    return found


def _bezier(knots: Knots, control: Floats, start: float, stop: float) -> Floats:
    """Point k is the blossom at `stop` taken k times and `start` the other times, which de Boor's steps give."""
    values, order = knots
    span = int(np.searchsorted(values, start, "right"))
    points = np.broadcast_to(control[span - order : span], (order, order, *control.shape[1:]))
    for step in range(1, order):
        at = np.where(np.arange(order) >= step, stop, start)[:, None]
        low, high = values[span - order + step : span], values[span : span + order - step]
        share = ((at - low) / (high - low)).reshape(order, -1, *[1] * (control.ndim - 1))
        points = (1 - share) * points[:, :-1] + share * points[:, 1:]
    return points[:, 0]


def derivative(points: Floats, axis: int) -> Floats:
    """The control points of a Bezier piece's derivative."""
    degree = points.shape[axis] - 1
    return degree * np.diff(points, axis=axis) if degree else np.zeros_like(points)


def evaluate(piece: Floats, places: Floats) -> Floats:
    """A Bezier piece at places [place, parameter] from 0 to 1, by de Casteljau's steps: [place, component]."""
    points = piece[..., None]
    for share in places.T:
        while len(points) > 1:
            points = (1 - share) * points[:-1] + share * points[1:]
        points = points[0]
    return np.broadcast_to(points, (piece.shape[-1], len(places))).T


def divided(points: Floats) -> Floats:
    """Homogeneous points as plain ones."""
    return points[..., :-1] / points[..., -1:]


def homogeneous(points: Floats, size: int) -> Floats:
    """With a last component of 1, if they have fewer than `size`."""
    return points if points.shape[-1] == size else np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)
