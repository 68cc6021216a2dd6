"""What flows through the stages: packets of 16 vertices, primitives, and packets of 16 pixels or fragments."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate_structs
from softgl._jit.stages import Program
from softgl._jit.structs import (
    ONE_LANE,
    Array,
    Byte,
    Double,
    Doubles,
    Float,
    Floats,
    Floats4,
    Int,
    Int32,
    Ints,
    Mask,
    Reference,
    Span,
    Struct,
    struct,
)
from softgl._jit.threads import thread_count
from softgl._pipeline import limits
from softgl._pipeline.lookups import Lookup

# GL state by enum, or by (enum, owner) where a light or texture unit owns it. It is all that stages know of a context.
Settings = Mapping[Any, Any]

# A vertex's attributes. Those from COLOR on are interpolated across primitives.
POSITION, NORMAL, EDGE_FLAG, INDEX, COLOR, SECONDARY, BACK_COLOR, BACK_SECONDARY, FOG, TEXCOORD = range(10)
ATTRIBUTES = TEXCOORD + limits.TEXTURE_UNITS
BACK = BACK_COLOR - COLOR


@struct
class VertexPacket(Struct):
    clip: Floats4
    window: Floats4  # x, y, z and 1 / w
    outside: Ints  # a bit for each clipping plane
    point_size: Floats
    eye: Floats4
    attributes: Annotated[Array, Floats4, ATTRIBUTES]  # a lit or final colour index lies in the red of COLOR


Vertices = Annotated[Span, VertexPacket]
Vertex = Annotated[Reference, VertexPacket, ONE_LANE]

POINT, LINE, TRIANGLE = 1, 2, 3  # each is its number of vertices


@struct
class Style(Struct):
    """The state that a primitive was given with."""

    program: Program  # for its fragments
    left: Int  # of the scissor box
    right: Int
    line_width: Double
    line_pattern: Int  # all ones with no stipple
    line_repeat: Int
    polygon_pattern: Annotated[Array, Int, 32]  # each row twice over, bit x for column x


@struct
class Primitive(Struct):
    """A clipped point, line or triangle. Vertices that it lacks repeat the first."""

    style: Annotated[Reference, Style]
    x: Annotated[Array, Float, 3]  # copied from the vertices, where each number lies in a cache line of its own
    y: Annotated[Array, Float, 3]
    inverse_w: Annotated[Array, Float, 3]
    point_size: Float
    vertices: Annotated[Array, Vertex, 3]
    provoking: Vertex  # gives the colour in flat shading
    depth: Double  # at the first vertex, polygon offset included
    depth_slopes: Annotated[Array, Double, 2]  # by x and by y
    x_slopes: Annotated[Array, Float, 2]  # of the weights of the second and third vertices
    y_slopes: Annotated[Array, Float, 2]
    stipple_count: Int32
    kind: Byte
    side: Byte  # 0, or BACK to use the back colours
    smooth: Byte
    resets_stipple: Byte


@struct
class Packet(Struct):
    """Up to 16 neighbours in a row."""

    color: Floats4
    depth: Ints  # in the depth buffer's units
    value: Doubles  # a depth or index on the pixel path
    weights: Annotated[Array, Floats, 2]  # of the second and third vertices, corrected for perspective
    w: Floats
    coverage: Floats
    destination: Floats4
    saturation: Floats  # the blend factor SRC_ALPHA_SATURATE
    texture: Lookup
    staging: Annotated[Array, Byte, 256]  # client bytes on their way in or out
    primitive: Annotated[Reference, Primitive]
    offset: Int  # of the first lane in each buffer
    x: Int32
    y: Int32
    column: Int  # of the first lane in the image
    row: Int
    count: Int32  # of the lanes that lie in the image
    worker: Int32
    mask: Mask  # the lanes that are alive


Packets = Annotated[Span, Packet]
SPAN = 16  # packets that go through a stage together
AHEAD = SPAN * LANES  # pixels: a stage asks for its next span's memory, which arrives while the other stages run


def allocate_spans() -> np.ndarray:
    """A span for each thread that may work on a job."""
    return allocate_structs(Packet, thread_count() * SPAN)
