"""What flows from the rasterizer to the buffers: primitives, the blocks of pixels that they cover, and packets."""

import ctypes
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate_structs
from softgl._jit.stages import Program
from softgl._jit.structs import (
    Array,
    Byte,
    Double,
    Doubles,
    Float,
    Float4,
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
from softgl._pipeline.postponed import Postponed

# GL state by enum, or by (enum, owner) where a light or texture unit owns it. It is all that stages know of a context.
Settings = Mapping[Any, Any]

# A vertex's attributes. Those from COLOR on reach the fragments. A lit or final colour index lies in the red of COLOR.
POSITION, NORMAL, EDGE_FLAG, INDEX, BACK_COLOR, BACK_SECONDARY, COLOR, SECONDARY, FOG, TEXCOORD = range(10)
ATTRIBUTES = TEXCOORD + limits.TEXTURE_UNITS
BACK = BACK_COLOR - COLOR

POINT, LINE, TRIANGLE, SPRITE, STAMP = range(1, 6)  # each of the first three is its number of vertices


@struct
class Style(Struct):
    """The state that a primitive was given with, as the rasterizer needs it. A clear has one too."""

    rasterizers: Annotated[Array, Int, STAMP + 1]  # by kind of primitive
    tests: Program  # for blocks: decides which samples live. A clear runs it on each band
    shading: Program  # for packets: colours them and writes them
    tests_late: Int  # whether `shading` ends with tests of its own, and so cannot wait
    buffers: Int  # stands for the colour buffers that are written
    overwrites: Int  # whether a fragment leaves nothing of what was in them
    joins: Int  # whether depth is all that is written, so that one block can stand for a row of whole ones
    spread: Int  # times a pixel's bit, the bits of all its samples
    width: Int  # of the framebuffer
    height: Int
    left: Int  # of the scissor box
    bottom: Int
    right: Int
    top: Int
    line_width: Double
    postponed: Annotated[Reference, Postponed]  # of the depth buffer, if it is such a texture
    waits: Int  # AT_ONCE, MAY_WAIT or ERASES


@struct
class Primitive(Struct):
    """A clipped point, line or triangle, set up for interpolation. Vertices that it lacks repeat the first.

    In memory it ends after the last attribute in use.
    """

    style: Annotated[Reference, Style]
    x: Annotated[Array, Float, 3]
    y: Annotated[Array, Float, 3]
    depth: Double  # at the first vertex, polygon offset included
    depth_slopes: Annotated[Array, Double, 2]  # by x and by y
    point_size: Float
    kind: Byte
    smooth: Byte
    x_slopes: Annotated[Array, Float, 2]  # of the weights of the second and third vertices
    y_slopes: Annotated[Array, Float, 2]
    inverse_w: Annotated[Array, Float, 3]
    stipple_count: Int32
    # From COLOR on: the value at the first vertex, and the steps to the other two, so a constant stays exactly so.
    attributes: Annotated[Array, Annotated[Array, Float4, 3], ATTRIBUTES - COLOR]


Primitives = Annotated[Span, Annotated[Reference, Primitive]]


def primitive_size(last_attribute: int) -> int:
    return Primitive.attributes.offset + (last_attribute + 1 - COLOR) * 3 * 4 * 4


@struct
class Block(Struct):
    """Two runs of 8 pixels: one above the other for a primitive, and side by side for an image."""

    primitive: Annotated[Reference, Primitive]
    samples: Int  # bit 16 * sample + lane is set for each that is alive
    x: Int32
    y: Int32
    stacked: Byte
    overhangs: Byte  # some lanes lie outside the buffers, or are another thread's, and must not be touched
    overwrites: Byte  # as its style does
    repeats: Int32  # more blocks like it to its right, where the style joins them


Blocks = Annotated[Span, Block]
BLOCK_SIZE = ctypes.sizeof(Block)
EVERY_LANE, EVERY_SAMPLE = 0xFFFF, 0x0001_0001_0001_0001  # the second is a `spread`
SAMPLE_POSITIONS = (0.375, 0.125), (0.875, 0.375), (0.125, 0.625), (0.625, 0.875)


@struct
class Packet(Struct):
    """The 16 fragments of a block, or 16 neighbours in a row of an image, with the values that stages hand on."""

    color: Floats4
    weights: Annotated[Array, Floats, 2]  # of the second and third vertices, corrected for perspective
    w: Floats
    clearness: Floats  # of the fog
    texture: Lookup
    # These three serve the pixel path.
    depth: Ints  # as the depth buffer holds it
    value: Doubles  # a depth or an index
    staging: Annotated[Array, Byte, 256]  # bytes on their way in or out
    block: Block  # where it lies in the framebuffer
    primitive: Annotated[Reference, Primitive]
    mask: Mask  # the lanes that are alive
    # Where it lies in the image.
    count: Int32  # of the lanes that do
    worker: Int32
    column: Int
    row: Int


Packets = Annotated[Span, Packet]
SPAN = 16  # packets that go through a stage together
AHEAD = SPAN * LANES  # pixels: a stage asks for its next span's memory, which arrives while the other stages run


def allocate_spans() -> np.ndarray:
    """A span for each thread that may work on a job."""
    return allocate_structs(Packet, thread_count() * SPAN)
