"""The calls that describe curves, surfaces and trimming loops.

Each takes C's arguments, or PyOpenGL's, which leave out the counts, strides and orders that the arrays' shapes imply.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from softgl.glu import constants as c
from softgl.glu.arguments import numbers
from softgl.glu.mesh import Floats
from softgl.glu.nurbs.output import components
from softgl.glu.nurbs.renderer import GLUnurbs
from softgl.glu.nurbs.shape import Shape
from softgl.glu.nurbs.splines import Knots, Spline, homogeneous
from softgl.glu.strings import gluErrorString, latin1

__all__ = [
    "gluBeginCurve",
    "gluBeginSurface",
    "gluBeginTrim",
    "gluEndCurve",
    "gluEndSurface",
    "gluEndTrim",
    "gluNurbsCurve",
    "gluNurbsSurface",
    "gluPwlCurve",
]

_CURVE, _SURFACE = 1, 2  # the numbers of their parameters
_UNENDED = {_CURVE: c.GLU_NURBS_ERROR6, _SURFACE: c.GLU_NURBS_ERROR27}
_UNBEGUN = {_CURVE: c.GLU_NURBS_ERROR7, _SURFACE: c.GLU_NURBS_ERROR13}
_TRIM_SIZES = {c.GLU_MAP1_TRIM_2: 2, c.GLU_MAP1_TRIM_3: 3}


def gluBeginCurve(nurb: GLUnurbs) -> None:
    """Start a curve: one gluNurbsCurve for its positions, and others for any normals, colours or coordinates."""
    _begin(nurb, _CURVE)


def gluEndCurve(nurb: GLUnurbs) -> None:
    """Draw the curve."""
    _end(nurb, _CURVE)


def gluBeginSurface(nurb: GLUnurbs) -> None:
    """Start a surface: one gluNurbsSurface for its positions, others for its attributes, and any trimming loops."""
    _begin(nurb, _SURFACE)


def gluEndSurface(nurb: GLUnurbs) -> None:
    """Draw the surface."""
    _end(nurb, _SURFACE)


def gluBeginTrim(nurb: GLUnurbs) -> None:
    """Start a closed loop of gluPwlCurve and gluNurbsCurve in the surface's domain. What lies to its left is kept."""
    shape = nurb._shape
    if not shape or shape.parameters != _SURFACE:
        nurb._fail(c.GLU_NURBS_ERROR15)
    elif shape.in_loop:
        nurb._fail(c.GLU_NURBS_ERROR16)
    else:
        shape.loops.append([])
        shape.in_loop = True


def gluEndTrim(nurb: GLUnurbs) -> None:
    """End the loop."""
    shape = nurb._shape
    if not (shape and shape.in_loop):
        return nurb._fail(c.GLU_NURBS_ERROR17)
    shape.in_loop = False
    if not (shape.loops[-1] or shape.failed):
        nurb._fail(c.GLU_NURBS_ERROR18)


def gluNurbsCurve(nurb: GLUnurbs, *arguments: Any) -> None:
    """Give a spline of a curve, or a part of a trimming loop, as (knots, control[point][component], type).

    C's form is (knotCount, knots, stride, control, order, type). The type is a GL_MAP1_* target or GLU_MAP1_TRIM_*.
    """
    if _is_short("gluNurbsCurve", arguments, 3, 6):
        knots, control, target = arguments
        _add(nurb, *_implied([knots], control), target)
    else:
        count, knots, stride, control, order, target = arguments
        _add(nurb, [_knots(count, knots, order)], [int(stride)], control, target)


def gluNurbsSurface(nurb: GLUnurbs, *arguments: Any) -> None:
    """Give a spline of a surface, as (sKnots, tKnots, control[s][t][component], type), for a GL_MAP2_* target.

    C's form is (sKnotCount, sKnots, tKnotCount, tKnots, sStride, tStride, control, sOrder, tOrder, type).
    """
    if _is_short("gluNurbsSurface", arguments, 4, 10):
        *knots, control, target = arguments
        _add(nurb, *_implied(knots, control), target)
    else:
        s_count, s_knots, t_count, t_knots, s_stride, t_stride, control, s_order, t_order, target = arguments
        knots = [_knots(s_count, s_knots, s_order), _knots(t_count, t_knots, t_order)]
        _add(nurb, knots, [int(s_stride), int(t_stride)], control, target)


def gluPwlCurve(nurb: GLUnurbs, *arguments: Any) -> None:
    """Add straight lines to a trimming loop, as (data, type) or C's (count, data, stride, type).

    The type is GLU_MAP1_TRIM_2 for points (u, v), or GLU_MAP1_TRIM_3 for homogeneous ones.
    """
    short, size = _is_short("gluPwlCurve", arguments, 2, 4), _TRIM_SIZES.get(arguments[-1])
    data = numbers(arguments[0 if short else 1], np.float32)
    if not (nurb._shape and nurb._shape.in_loop):
        return nurb._fail(c.GLU_NURBS_ERROR19)
    if not size:
        return nurb._fail(c.GLU_NURBS_ERROR22)
    count, stride = (data.size // size, size) if short else (int(arguments[0]), int(arguments[2]))
    if count < 0 or stride < 0:
        nurb._fail(c.GLU_NURBS_ERROR33 if count < 0 else c.GLU_NURBS_ERROR34)
    elif count:
        nurb._shape.loops[-1].append(homogeneous(_gathered(data, [count], [stride], size), 3))


def _begin(nurb: GLUnurbs, parameters: int) -> None:
    if nurb._shape:
        nurb._fail(_UNENDED[nurb._shape.parameters])
    nurb._shape = Shape(parameters)


def _end(nurb: GLUnurbs, parameters: int) -> None:
    shape = nurb._shape
    if not shape or shape.parameters != parameters:
        return nurb._fail(_UNBEGUN[parameters])
    nurb._shape = None
    if shape.in_loop:
        return nurb._fail(c.GLU_NURBS_ERROR12)
    nurb._render(shape)


def _is_short(name: str, arguments: Sequence[Any], short: int, full: int) -> bool:
    if len(arguments) not in (short, full):
        raise TypeError(f"{name} takes {short + 1} arguments, or C's {full + 1}, not {len(arguments) + 1}")
    return len(arguments) == short


def _knots(count: int, knots: Any, order: int) -> Knots:
    return Knots(_gathered(numbers(knots, np.float32), [max(int(count), 0)], [1], 1)[:, 0], int(order))


def _implied(given: Sequence[Any], control: Any) -> tuple[list[Knots], list[int], Floats]:
    """As in PyOpenGL, knots that do not suit the control points raise an error."""
    points = numbers(control, np.float32)
    if points.ndim != len(given) + 1:
        raise ValueError(f"the control points must be an array of {len(given) + 1} dimensions, not {points.ndim}")
    vectors = [numbers(values, np.float32).ravel() for values in given]
    every = [Knots(values, len(values) - count) for values, count in zip(vectors, points.shape, strict=False)]
    for knots in every:
        if (fault := knots.fault()) in (c.GLU_NURBS_ERROR1, c.GLU_NURBS_ERROR2, c.GLU_NURBS_ERROR4):
            raise ValueError(f"{latin1(gluErrorString(fault) or b'')}: {knots.values.tolist()}, of order {knots.order}")
    return every, [int(np.prod(points.shape[axis + 1 :])) for axis in range(len(given))], points


def _add(nurb: GLUnurbs, knots: list[Knots], strides: list[int], control: Any, target: int) -> None:
    """Outside any Begin and End, a spline is drawn by itself."""
    shape = nurb._shape or Shape(len(knots))
    size = _TRIM_SIZES.get(target) if shape.in_loop else components(shape.parameters, target)
    if not size or len(knots) != (_CURVE if shape.in_loop else shape.parameters):
        misplaced = c.GLU_NURBS_ERROR22 if target in _TRIM_SIZES else c.GLU_NURBS_ERROR35
        return nurb._fail(c.GLU_NURBS_ERROR14 if shape.in_loop else misplaced)
    if fault := c.GLU_NURBS_ERROR34 if min(strides) < 0 else next(filter(None, map(Knots.fault, knots)), None):
        return nurb._fail(fault)
    points = _gathered(numbers(control, np.float32), [len(values) - order for values, order in knots], strides, size)
    if shape.in_loop:
        shape.loops[-1].append(Spline(knots, homogeneous(points, 3)))
    else:
        shape.splines[target] = Spline(knots, points)
    if not nurb._shape:
        nurb._render(shape)


def _gathered(values: Floats, counts: Sequence[int], strides: Sequence[int], size: int) -> Floats:
    needed = size + sum((count - 1) * stride for count, stride in zip(counts, strides, strict=True))
    if needed > values.size:
        raise ValueError(f"the counts and strides need an array of {needed} numbers, not {values.size}")
    offsets = [stride * np.arange(count) for count, stride in zip(counts, strides, strict=True)]
    return values.ravel()[sum(np.ix_(*offsets, np.arange(size)))]
