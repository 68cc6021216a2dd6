"""How many steps each Bezier piece is drawn in, and which pieces are out of sight.

A piece lies among its control points, and so do its derivatives among theirs, which bounds its speed and its bending.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from softgl.glu import constants as c
from softgl.glu.mesh import Floats
from softgl.glu.nurbs.splines import derivative, divided

IN_PIXELS = c.GLU_PATH_LENGTH, c.GLU_PARAMETRIC_ERROR
METHODS = (*IN_PIXELS, c.GLU_OBJECT_PATH_LENGTH, c.GLU_OBJECT_PARAMETRIC_ERROR, c.GLU_DOMAIN_DISTANCE)

# Of one piece along one parameter. A piece that nearly touches the eye would otherwise ask for any number.
_MOST_STEPS, _MOST_MEASURED_STEPS = 1024, 256
_UNMEASURED_STEPS = 100  # for a piece that passes through infinity


class View(NamedTuple):
    to_clip: Floats
    size: Sequence[float]  # of the viewport

    def clip(self, points: Floats) -> Floats:
        return np.multiply(points[..., None, :], self.to_clip).sum(axis=-1)

    def shows(self, pieces: Floats) -> np.ndarray:
        """For each piece, False if all its control points lie beyond one plane of the view volume."""
        points, within = self.clip(pieces), _point_axes(pieces)
        beyond = np.concatenate([points[..., :3] > points[..., 3:], points[..., :3] < -points[..., 3:]], axis=-1)
        return np.logical_not(np.any(beyond.all(axis=within), axis=-1))

    def pixels(self, points: Floats) -> Floats:
        """Still homogeneous."""
        return self.clip(points)[..., [0, 1, 3]] * (self.size[0] / 2, self.size[1] / 2, 1)


def steps(pieces: Floats, breaks: Sequence[Floats], properties: Mapping[int, float], shown: np.ndarray) -> list[Floats]:
    """For each parameter, the steps between each two breaks. Pieces that meet take the same steps, so leave no crack.

    The pieces are homogeneous, and in the space that the method measures in.
    """
    method, count = properties[c.GLU_SAMPLING_METHOD], len(breaks)
    if method == c.GLU_DOMAIN_DISTANCE:  # as libGLU has it, a curve takes a step more than a surface
        rates = properties[c.GLU_U_STEP], properties[c.GLU_V_STEP]
        extra = int(count == 1)
        exact = [np.float32(np.diff(along) * rate) for along, rate in zip(breaks, rates, strict=False)]
        return [_whole(np.add(along, extra), 1 + extra, _MOST_STEPS) for along in exact]
    weights, within, found = pieces[..., -1], _point_axes(pieces), []
    finite = (weights > 0).all(axis=within) | (weights < 0).all(axis=within)
    for axis in range(count):
        wanted = np.where(finite, 1 + _measured(divided(pieces), axis, properties), _UNMEASURED_STEPS)
        most = np.where(shown, wanted, 0).max(axis=tuple({*range(count)} - {axis}))
        found.append(_whole(most, 2, _MOST_MEASURED_STEPS))
    return found


def grid_lines(breaks: Floats, counts: Floats) -> Floats:
    """The values of a parameter at which it is sampled."""
    runs = (np.linspace(a, b, count, endpoint=False) for a, b, count in zip(breaks, breaks[1:], counts, strict=False))
    return np.concatenate([*runs, breaks[-1:]])


def _measured(pieces: Floats, axis: int, properties: Mapping[int, float]) -> Floats:
    within = _point_axes(pieces)
    velocity = derivative(pieces, within[axis])
    if properties[c.GLU_SAMPLING_METHOD] in (c.GLU_PATH_LENGTH, c.GLU_OBJECT_PATH_LENGTH):
        # On a surface each parameter has half of the tolerance, since a cell's diagonal is an edge too.
        return len(within) * _longest(velocity) / properties[c.GLU_SAMPLING_TOLERANCE]
    bending = sum(_longest(derivative(velocity, other)) for other in within)
    return np.sqrt(bending / (2 * properties[c.GLU_PARAMETRIC_TOLERANCE]))


def _point_axes(pieces: Floats) -> tuple[int, ...]:
    return tuple(range(pieces.ndim // 2, pieces.ndim - 1))


def _longest(vectors: Floats) -> Floats:
    return np.sqrt((vectors * vectors).sum(axis=-1).max(axis=_point_axes(vectors)))


def _whole(wanted: Floats, least: int, most: int) -> np.ndarray:
    return np.nan_to_num(wanted).clip(least, most).astype(int)
