"""A batch's work, cut into pieces that need nothing from one another, so that any thread can take any."""

from typing import Annotated

from softgl._jit.compiler import inline
from softgl._jit.stages import Program
from softgl._jit.structs import Array, Double, Int, Pointer, Reference, Struct, struct
from softgl._pipeline.geometry.arrays import Draw, Run, Sources
from softgl._pipeline.geometry.current import Matrix
from softgl._pipeline.geometry.tokens import PLAN, SLOTS, Values, packer
from softgl._pipeline.packets import Style
from softgl._pipeline.raster.bands import Group

MOST_POSITIONS = 3072  # of a piece: few enough that its vertices stay in a core's own cache
MOST_PARTS = 16  # primitives that clipping can make of one element
MOST_OUTPUT = 4 << 20  # bytes of primitives that a piece could make
PIECE_CAPACITY, RUN_CAPACITY, DATA_CAPACITY = 1 << 12, 1 << 15, 4 << 20


@struct
class VertexPlan(Struct):
    placing: Program  # finds where vertices are
    shading: Program  # finds the rest, for those that are seen
    clip: Program
    evaluators: Annotated[Array, Program, 2]
    slots: Annotated[Array, Int, SLOTS]  # the attributes that the programs need, position first; then the materials
    slot_counts: Annotated[Array, Int, 2]  # without the materials, and with them
    rows: Annotated[Array, Annotated[Reference, Sources], 2]  # those slots, as vertices given one by one are kept
    needs_normals: Int
    rounds_matrices: Int
    varyings: Annotated[Array, Int, SLOTS]  # the attributes that fragments need
    varying_count: Int
    primitive_size: Int
    most_elements: Int  # of a piece


@struct
class SetupPlan(Struct):
    divert: Program  # if it has a stage, that takes each Shape in place of the rasterizer
    ordered: Int  # whether each piece must follow the last, as for stippled lines
    fills: Int  # whether every polygon that is drawn covers just the samples inside it
    grid: Double  # the number of places across a pixel where samples lie
    margin: Double  # from its edge to the nearest
    front_sign: Double  # of the area of a polygon that faces front
    modes: Annotated[Array, Int, 2]  # for front and back; 0 where culled
    two_sided: Int
    flat: Int
    offsets: Annotated[Array, Int, 4]  # by kind of primitive: whether polygon offset applies
    offset_factor: Double
    offset_bias: Double
    smooth: Annotated[Array, Int, 4]  # by kind
    stipple_period: Int  # in pixels; 0 for no line stipple
    sprites: Int
    replaced: Int  # a bit for each attribute that runs across a sprite


@struct
class Plan(Struct):
    vertices: Annotated[Reference, VertexPlan]
    setup: Annotated[Reference, SetupPlan]
    style: Annotated[Reference, Style]


plan_token = packer(PLAN, Plan)


@struct
class Piece(Struct):
    """Some consecutive vertices of a draw, with all the state that they were given in."""

    size: Int  # the most elements that it makes; 0 if its group is ready as it is
    plan: Plan
    draw: Draw
    start: Int  # positions in the draw
    stop: Int
    runs: Annotated[Pointer, Run]  # from the first that reaches past `start`, or ends there having come from before
    materials_vary: Int
    starts: Annotated[Array, Int, SLOTS]  # where element 0 of each array now lies
    values: Values
    modelview: Matrix
    projection: Matrix


@struct
class Work(Struct):
    pieces: Annotated[Pointer, Piece]
    groups: Annotated[Pointer, Group]  # what each piece becomes
    runs: Annotated[Pointer, Run]
    data: Int  # vertices, copies of arrays, and bitmaps' primitives
    count: Int
    run_count: Int
    used: Int  # of the data
    cost: Int  # in pixels, as far as it is known


@inline
def empty(work: Work) -> None:
    work.count = work.run_count = work.used = work.cost = 0


@inline
def has_room(work: Work, pieces: int, runs: int, data: int) -> bool:
    spare = DATA_CAPACITY - 128 - work.used
    return work.count + pieces <= PIECE_CAPACITY and work.run_count + runs <= RUN_CAPACITY and data <= spare


@inline
def take_data(work: Work, size: int) -> int:
    place = work.data + work.used
    work.used += size + 15 & -16
    return place
