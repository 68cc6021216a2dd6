"""Evaluators (section 5.1). Their stages run as tokens are read, on one vertex whose position holds (u, v) at first."""

from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline, kernel
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Double, Float, Int, Pointer, Span, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.tokens import Values
from softgl._pipeline.packets import COLOR, INDEX, NORMAL, POSITION, TEXCOORD, Settings

MAP2 = GL.MAP2_COLOR_4 - GL.MAP1_COLOR_4  # from a MAP1 target to its MAP2 twin
# Each target's attribute and initial point. Of those enabled for an attribute, the last one here is used.
TARGETS = {
    GL.MAP1_INDEX: (INDEX, (1,)),
    GL.MAP1_COLOR_4: (COLOR, (1, 1, 1, 1)),
    GL.MAP1_NORMAL: (NORMAL, (0, 0, 1)),
    GL.MAP1_TEXTURE_COORD_1: (TEXCOORD, (0,)),
    GL.MAP1_TEXTURE_COORD_2: (TEXCOORD, (0, 0)),
    GL.MAP1_TEXTURE_COORD_3: (TEXCOORD, (0, 0, 0)),
    GL.MAP1_TEXTURE_COORD_4: (TEXCOORD, (0, 0, 0, 1)),
    GL.MAP1_VERTEX_3: (POSITION, (0, 0, 0)),
    GL.MAP1_VERTEX_4: (POSITION, (0, 0, 0, 1)),
}


class Map(NamedTuple):
    points: np.ndarray  # float32, [u, v, component]
    domain: tuple[float, ...] = (0.0, 1.0, 0.0, 1.0)


@struct
class Basis(Struct):
    order: Int
    start: Double
    length: Double
    values: Annotated[Array, Double, limits.EVAL_ORDER]
    slopes: Annotated[Array, Double, limits.EVAL_ORDER]


@struct
class Evaluator(Struct):
    attribute: Int
    points: Annotated[Pointer, Float]
    size: Int
    makes_normal: Int
    u: Basis
    v: Basis


@inline
def _find_basis(basis: Basis, parameter: float) -> None:
    """The Bernstein polynomials, raised a degree at a time. Their slopes come from the degree before."""
    t, values = (parameter - basis.start) / basis.length, basis.values
    values[0], basis.slopes[0] = 1.0, 0.0
    for degree in range(1, basis.order):
        for i in range(degree, -1, -1):
            before, here = values[i - 1] if i else 0.0, values[i] if i < degree else 0.0
            values[i], basis.slopes[i] = t * before + (1 - t) * here, degree * (before - here)


@inline
def _sum(e: Evaluator, along_u: Array, along_v: Array, component: int) -> float:
    total = 0.0
    for i in range(e.u.order):
        for j in range(e.v.order):
            total += along_u[i] * along_v[j] * e.points[(i * e.v.order + j) * e.size + component]
    return total


@inline
def _tangent(e: Evaluator, position: Array, along_u: Array, along_v: Array) -> tuple[float, float, float]:
    """Of position / w, up to a positive factor."""
    w, dw = position[3], _sum(e, along_u, along_v, 3) if e.size == 4 else 0.0
    return (
        _sum(e, along_u, along_v, 0) * w - position[0] * dw,
        _sum(e, along_u, along_v, 1) * w - position[1] * dw,
        _sum(e, along_u, along_v, 2) * w - position[2] * dw,
    )


@inline
def _make_normal(e: Evaluator, vertex: Values) -> None:
    position, normal = vertex.slots[POSITION], vertex.slots[NORMAL]
    a, b = _tangent(e, position, e.u.slopes, e.v.values), _tangent(e, position, e.u.values, e.v.slopes)
    x, y, z = a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    length = np.sqrt(x * x + y * y + z * z)
    scale = 1 / length if length else 0.0
    normal[0], normal[1], normal[2] = x * scale, y * scale, z * scale


@kernel
def _evaluate(span: Annotated[Span, Values], e: Evaluator) -> None:
    for vertex in span:
        _find_basis(e.u, vertex.slots[POSITION][0])
        _find_basis(e.v, vertex.slots[POSITION][1])
        for c in range(4):
            vertex.slots[e.attribute][c] = _sum(e, e.u.values, e.v.values, c) if c < e.size else 1.0 * (c == 3)
        if e.makes_normal:
            _make_normal(e, vertex)


def evaluator_steps(state: Settings, two_dimensional: bool) -> list[Step]:
    """Nothing, unless a map for the position is enabled."""
    shift = MAP2 if two_dimensional else 0
    maps = {attribute: state["map", t + shift] for t, (attribute, _) in TARGETS.items() if state[t + shift]}
    steps = []
    for attribute, (points, (u1, u2, v1, v2)) in maps.items() if POSITION in maps else ():
        evaluator = Evaluator(
            attribute=attribute,
            points=points,
            size=points.shape[2],
            makes_normal=two_dimensional and attribute == POSITION and state[GL.AUTO_NORMAL],
            u=(points.shape[0], u1, u2 - u1),
            v=(points.shape[1], v1, v2 - v1),
        )
        steps.append(Step(_evaluate, evaluator))
    return steps
