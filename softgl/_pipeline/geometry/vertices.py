"""Vertices as the geometry stages see them: in packets of 16, one at a time, and as the corners of a shape."""

from typing import Annotated

from softgl._jit.access import lane_of
from softgl._jit.compiler import inline
from softgl._jit.structs import (
    ONE_LANE,
    Array,
    Float,
    Floats,
    Floats4,
    Int,
    Ints,
    Pointer,
    Reference,
    Span,
    Struct,
    struct,
)
from softgl._pipeline.geometry.tokens import SLOTS, Values


@struct
class Shared(Struct):
    """What the vertices of one piece of work have in common."""

    values: Annotated[Reference, Values]
    materials_vary: Int  # whether each vertex has its own
    modelview: Annotated[Array, Float, 16]
    to_clip: Annotated[Array, Float, 16]
    normal_matrix: Annotated[Array, Annotated[Array, Float, 3], 3]  # by rows
    rescale: Float


@struct
class VertexPacket(Struct):
    clip: Floats4
    window: Floats4  # x, y, z and 1 / w
    outside: Ints  # a bit for each clipping plane
    point_size: Floats
    eye: Floats4
    attributes: Annotated[Array, Floats4, SLOTS]
    shared: Annotated[Reference, Shared]


Vertices = Annotated[Span, VertexPacket]
Vertex = Annotated[Reference, VertexPacket, ONE_LANE]


@inline
def vertex_at(packets: Pointer, number: int) -> Vertex:
    return lane_of(packets[number >> 4], number & 15)


@struct
class Shape(Struct):
    """A point, line or triangle that has been clipped and has survived culling."""

    kind: Int
    vertices: Annotated[Array, Vertex, 3]  # those that it lacks repeat the first
    colored: Annotated[Array, Vertex, 3]  # those that give them their colours
    side: Int  # 0, or BACK to use the back colours
    resets_stipple: Int


Shapes = Annotated[Span, Shape]
