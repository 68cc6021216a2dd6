"""Clipping lines and polygons to the view volume and the user's planes (sections 2.12 and 2.14.8)."""

from typing import Annotated

from softgl._jit.access import lane_of
from softgl._jit.compiler import inline, kernel
from softgl._jit.lanes import LANES
from softgl._jit.maths import dot4
from softgl._jit.structs import Array, Double, Int, Reference, Span, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.transform import NEAR_PLANE, USER_PLANE, Projection, project
from softgl._pipeline.geometry.vertices import Vertex, VertexPacket
from softgl._pipeline.packets import BACK_COLOR

_MOST_CORNERS = LANES  # a triangle gains at most one from each of the 12 planes
_CLIP, _EYE, _WEIGHTS, _VALUES = 0, 4, 8, 11


@struct
class Corner(Struct):
    values: Annotated[Array, Double, _VALUES]  # clip and eye coordinates, and the weights of the original corners
    original: Int  # which of those it is, or -1
    edge: Int


@struct
class Polygon(Struct):
    """Or a line, with two corners."""

    made: VertexPacket  # the vertices that clipping adds
    corners: Annotated[Array, Vertex, _MOST_CORNERS]
    count: Int
    edges: Int  # bit k: the edge from corner k is drawn in line mode
    points: Int  # bit k: corner k is drawn in point mode
    outside: Int  # the planes to clip it by
    rings: Annotated[Array, Annotated[Array, Corner, _MOST_CORNERS], 2]


@struct
class Clipper(Struct):
    projection: Annotated[Reference, Projection]
    varying_end: Int  # the attributes from the colours up to this are interpolated


@inline
def _reach(plane: int, u: Clipper) -> float:
    """How far a side of the view volume lies from the origin, in units of w."""
    return u.projection.near_reach if plane == NEAR_PLANE else 1.0


@inline
def _distance(corner: Corner, plane: int, u: Clipper) -> float:
    if plane >= USER_PLANE:
        return dot4(corner.values + _EYE, u.projection.planes[plane - USER_PLANE])
    coordinate = corner.values[_CLIP + (plane >> 1)]
    return corner.values[_CLIP + 3] * _reach(plane, u) + (-coordinate if plane & 1 else coordinate)


@inline
def _cut(kept: Corner, lost: Corner, plane: int, u: Clipper, result: Corner) -> None:
    """Always worked out from the corner that is kept, so two polygons that share the edge agree."""
    inside = _distance(kept, plane, u)
    t = inside / (inside - _distance(lost, plane, u))
    for i in range(_VALUES):
        result.values[i] = kept.values[i] + t * (lost.values[i] - kept.values[i])
    if plane < USER_PLANE:
        result.values[_CLIP + (plane >> 1)] = result.values[_CLIP + 3] * (1.0 if plane & 1 else -_reach(plane, u))
    result.original = -1


@inline
def _clip_by(plane: int, ring: Array, count: int, closed: bool, u: Clipper, result: Array) -> int:
    made = 0
    for i in range(count):
        if made + 2 > _MOST_CORNERS:  # only rounding can make a polygon so far from convex
            return 0
        here, after = ring[i], ring[(i + 1) % count]
        inside = _distance(here, plane, u) >= 0
        if inside:
            for k in range(_VALUES):
                result[made].values[k] = here.values[k]
            result[made].original, result[made].edge = here.original, here.edge
            made += 1
        if inside != (_distance(after, plane, u) >= 0) and (closed or i == 0):
            _cut(here if inside else after, after if inside else here, plane, u, result[made])
            # A new edge shows along a user's plane, but not along the sides of the view.
            result[made].edge = plane >= USER_PLANE if inside else here.edge
            made += 1
    return made


@inline
def _interpolate(vertex: Vertex, corner: Corner, a: Vertex, b: Vertex, c: Vertex, u: Clipper) -> None:
    weights = corner.values + _WEIGHTS
    for k in range(4):
        vertex.clip[k] = corner.values[_CLIP + k]
        for attribute in range(BACK_COLOR, u.varying_end):
            first, second, third = a.attributes[attribute][k], b.attributes[attribute][k], c.attributes[attribute][k]
            vertex.attributes[attribute][k] = first + weights[1] * (second - first) + weights[2] * (third - first)


@inline
def _clip(polygon: Polygon, u: Clipper) -> None:
    count, closed, ring = polygon.count, polygon.count == 3, 0
    originals = polygon.corners[0], polygon.corners[1], polygon.corners[2]
    for i in range(count):
        corner = polygon.rings[0][i]
        corner.original, corner.edge = i, polygon.edges >> i & 1
        for k in range(4):
            corner.values[_CLIP + k], corner.values[_EYE + k] = originals[i].clip[k], originals[i].eye[k]
        for k in range(3):
            corner.values[_WEIGHTS + k] = 1.0 * (k == i)
    for plane in range(USER_PLANE + limits.CLIP_PLANES):
        if polygon.outside >> plane & 1:
            count, ring = _clip_by(plane, polygon.rings[ring], count, closed, u, polygon.rings[1 - ring]), 1 - ring
    polygon.count, polygon.edges, polygon.points = count, 0, 0
    for i in range(count):
        corner = polygon.rings[ring][i]
        polygon.edges |= corner.edge << i
        if corner.original >= 0:
            polygon.corners[i] = originals[corner.original]
            polygon.points |= corner.edge << i
        else:
            polygon.corners[i] = lane_of(polygon.made, i)
            _interpolate(polygon.corners[i], corner, originals[0], originals[1], originals[2], u)
    project(polygon.made, u.projection.viewport)


@kernel
def clip(span: Annotated[Span, Polygon], u: Clipper) -> None:
    """Replaces each polygon with the part of it that is inside, which may have no corners."""
    for polygon in span:
        _clip(polygon, u)
