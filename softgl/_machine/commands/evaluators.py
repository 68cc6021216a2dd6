"""Evaluators (section 5.1)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.data import numbers
from softgl._machine.commands.vertices import add_primitive
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import Answer, Kind
from softgl._pipeline import limits
from softgl._pipeline.geometry.evaluators import MAP2, TARGETS, Map
from softgl._pipeline.geometry.tokens import EVALUATE_1, EVALUATE_2, TOKEN_DTYPE, token
from softgl.errors import GLError, check_enum, check_range, invalid_enum, invalid_operation, invalid_value

Axis = tuple[float, float, int, int]  # the ends of the domain, the stride and the order


def _define(ctx: Machine, target: int, definition: Map) -> None:
    if ctx.state.unit:
        raise invalid_operation("maps can be defined only while the active texture unit is GL_TEXTURE0")
    ctx.state.set(("map", target), definition)


def _map(ctx: Machine, target: int, shift: int, axes: list[Axis], points: Any, dtype: np.dtype) -> Callable[[], None]:
    if target - shift not in TARGETS:
        raise invalid_enum("target", target)
    size = len(TARGETS[target - shift][1])
    for start, stop, stride, order in axes:
        check_range("order", order, 1, limits.EVAL_ORDER)
        if start == stop or stride < size:
            raise invalid_value(
                "the ends of the domain must differ" if start == stop else f"stride must be {size} or more"
            )
    u, v = [*axes, (0.0, 1.0, size, 1)][:2]
    given = numbers(points, dtype, (u[3] - 1) * u[2] + (v[3] - 1) * v[2] + size, "points")
    places = np.add.outer(np.add.outer(np.arange(u[3]) * u[2], np.arange(v[3]) * v[2]), np.arange(size))
    with np.errstate(over="ignore"):
        return functools.partial(_define, ctx, target, Map(given[places].astype(np.float32), (*u[:2], *v[:2])))


def _declare_maps(suffix: str, dtype: np.dtype) -> None:
    @command(f"glMap1{suffix}", SPLIT, batched=True)
    def map_1(ctx: Machine, target: int, *rest: Any) -> Callable[[], None]:
        """Define a Bezier curve of positions, normals, colours or texture coordinates, by its control points."""
        return _map(ctx, target, 0, [rest[:4]], rest[4], dtype)

    @command(f"glMap2{suffix}", SPLIT, batched=True)
    def map_2(ctx: Machine, target: int, *rest: Any) -> Callable[[], None]:
        """Define a Bezier surface of positions, normals, colours or texture coordinates, by its control points."""
        return _map(ctx, target, MAP2, [rest[:4], rest[4:8]], rest[8], dtype)


_declare_maps("f", np.dtype("f4"))
_declare_maps("d", np.dtype("f8"))


@command("glGetMap{i,f,d}v", IMMEDIATE, batched=True)
def get_map(ctx: Machine, target: int, query: int) -> Answer:
    """Return a map's control points (GL_COEFF), GL_ORDER or GL_DOMAIN."""
    if ("map", target) not in ctx.state:
        raise invalid_enum("target", target)
    check_enum("query", query, (GL.COEFF, GL.ORDER, GL.DOMAIN))
    (points, domain), axes = ctx.state["map", target], 1 if target in TARGETS else 2
    if query == GL.COEFF:
        return Answer(Kind.REAL, points.ravel().tolist())
    return Answer(Kind.REAL, points.shape[:axes] if query == GL.ORDER else domain[: 2 * axes])


@command("glEvalCoord{1,2}{f,d}{,v}", SPLIT, in_begin=True, batched=True)
def eval_coord(ctx: Machine, *parameters: float) -> None:
    """Give the vertex that the enabled maps make for these parameters. The current values do not change."""
    ctx.tokens += token(EVALUATE_1 if len(parameters) == 1 else EVALUATE_2, *parameters)


def _check_segments(*counts: int) -> None:
    if min(counts) < 1:
        raise invalid_value("a grid must have at least one segment")


@command("glMapGrid1{f,d}", batched=True)
def map_grid_1(ctx: Machine, un: int, u1: float, u2: float) -> None:
    """Set the even steps that glEvalMesh1 and glEvalPoint1 take."""
    _check_segments(un)
    ctx.state.accept({GL.MAP1_GRID_SEGMENTS: un, GL.MAP1_GRID_DOMAIN: (u1, u2)})


@command("glMapGrid2{f,d}", batched=True)
def map_grid_2(ctx: Machine, un: int, u1: float, u2: float, vn: int, v1: float, v2: float) -> None:
    """Set the even steps that glEvalMesh2 and glEvalPoint2 take."""
    _check_segments(un, vn)
    ctx.state.accept({GL.MAP2_GRID_SEGMENTS: (un, vn), GL.MAP2_GRID_DOMAIN: (u1, u2, v1, v2)})


def _grid_tokens(ctx: Machine, *indices: Any) -> bytes:
    """Tokens for points of the grid, whose indices broadcast together."""
    state, tokens = ctx.state, np.zeros(np.broadcast(*indices).shape, TOKEN_DTYPE)
    if len(indices) == 1:
        tokens["tag"], segments, domain = EVALUATE_1, [state[GL.MAP1_GRID_SEGMENTS]], state[GL.MAP1_GRID_DOMAIN]
    else:
        tokens["tag"], segments, domain = EVALUATE_2, state[GL.MAP2_GRID_SEGMENTS], state[GL.MAP2_GRID_DOMAIN]
    for axis, (i, count) in enumerate(zip(indices, segments, strict=True)):
        start, stop = domain[2 * axis : 2 * axis + 2]
        with np.errstate(all="ignore"):
            tokens["values"][..., axis] = np.where(i == count, stop, start + i * ((stop - start) / count))
    return tokens.tobytes()


@command("glEvalPoint{1,2}", in_begin=True, batched=True)
def eval_point(ctx: Machine, *indices: int) -> None:
    """Do glEvalCoord at a point of the grid."""
    ctx.tokens += _grid_tokens(ctx, *indices)


def _steps(*ends: int) -> list[np.ndarray]:
    counts = [max(last - first + 1, 0) for first, last in zip(ends[::2], ends[1::2], strict=True)]
    if max(*counts, counts[0] * counts[-1] if len(counts) > 1 else 0) > limits.MESH_POINTS:
        raise GLError(GL.OUT_OF_MEMORY, f"a mesh may have at most {limits.MESH_POINTS} points")
    return [np.arange(first, first + count) for first, count in zip(ends[::2], counts, strict=True)]


def _strip(ctx: Machine, mode: int, *indices: Any) -> None:
    add_primitive(ctx, mode, _grid_tokens(ctx, *indices))


@command("glEvalMesh1", batched=True)
def eval_mesh_1(ctx: Machine, mode: int, i1: int, i2: int) -> None:
    """Draw the curve at points i1 to i2 of the grid, as GL_POINT or GL_LINE."""
    check_enum("mode", mode, (GL.POINT, GL.LINE))
    _strip(ctx, GL.POINTS if mode == GL.POINT else GL.LINE_STRIP, *_steps(i1, i2))


@command("glEvalMesh2", batched=True)
def eval_mesh_2(ctx: Machine, mode: int, i1: int, i2: int, j1: int, j2: int) -> None:
    """Draw the surface over a rectangle of the grid, as GL_POINT, GL_LINE or GL_FILL."""
    check_enum("mode", mode, (GL.POINT, GL.LINE, GL.FILL))
    columns, rows = _steps(i1, i2, j1, j2)
    if mode == GL.POINT or not columns.size * rows.size:
        return _strip(ctx, GL.POINTS, columns, rows[:, None])
    for j in rows[:-1] if mode == GL.FILL else ():
        _strip(ctx, GL.QUAD_STRIP, columns[:, None], np.array([j, j + 1]))
    for line in [*((columns, j) for j in rows), *((i, rows) for i in columns)] if mode == GL.LINE else ():
        _strip(ctx, GL.LINE_STRIP, *line)
