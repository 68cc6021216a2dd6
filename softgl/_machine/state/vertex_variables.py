"""The state of vertices: current values, arrays, transformation, lighting and evaluators (tables 6.5 to 6.11, 6.29)."""

from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.state.variables import (
    COORDINATES_BIT,
    LIGHTS_BIT,
    NOT_NEGATIVE,
    TRACKING_BIT,
    VERTEX_ARRAY_BIT,
    Kind,
    Variable,
    between,
    computed,
    for_each,
    grouped,
    set_by,
    switch,
)
from softgl._pipeline import limits, packets
from softgl._pipeline.geometry import current, evaluators, tokens
from softgl._pipeline.geometry.matrices import IDENTITY, transposed

UNITS = range(limits.TEXTURE_UNITS)
LIGHTS = range(GL.LIGHT0, GL.LIGHT0 + limits.LIGHTS)
CLIP_PLANES = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + limits.CLIP_PLANES)
FACES = GL.FRONT, GL.BACK, GL.FRONT_AND_BACK
ORIGIN = BLACK = (0.0, 0.0, 0.0, 1.0)
WHITE = (1.0, 1.0, 1.0, 1.0)

_CURRENT = [
    v._replace(affects=0)
    for v in grouped(
        GL.CURRENT_BIT,
        Variable(GL.CURRENT_COLOR, Kind.COLOR, WHITE, slot=packets.COLOR),
        Variable(GL.CURRENT_SECONDARY_COLOR, Kind.COLOR, BLACK, slot=packets.SECONDARY),
        Variable(GL.CURRENT_INDEX, Kind.REAL, 1.0, slot=packets.INDEX),
        Variable(GL.CURRENT_NORMAL, Kind.COLOR, (0.0, 0.0, 1.0), slot=packets.NORMAL),
        Variable(GL.CURRENT_FOG_COORD, Kind.REAL, 0.0, slot=packets.FOG),
        Variable(GL.EDGE_FLAG, Kind.BOOLEAN, True, slot=packets.EDGE_FLAG),
        *(Variable(GL.CURRENT_TEXTURE_COORDS, Kind.REAL, ORIGIN, owner=u, slot=packets.TEXCOORD + u) for u in UNITS),
        Variable(GL.CURRENT_RASTER_POSITION, Kind.REAL, ORIGIN),
        Variable(GL.CURRENT_RASTER_POSITION_VALID, Kind.BOOLEAN, True),
        Variable(GL.CURRENT_RASTER_DISTANCE, Kind.REAL, 0.0),
        # [attribute, component], as a processed vertex has them; or None, while they are with the kernels
        Variable("raster attributes", Kind.OBJECT, None),
    )
]
_RASTER_ATTRIBUTES = [
    computed(GL.CURRENT_RASTER_COLOR, Kind.COLOR, lambda state: state.raster_color(), 4),
    computed(GL.CURRENT_RASTER_INDEX, Kind.REAL, lambda state: state.raster_index()),
    computed(GL.CURRENT_RASTER_TEXTURE_COORDS, Kind.REAL, lambda state: state.raster_texture_coordinates(), 4),
]


class ArrayKind(NamedTuple):
    """A row of table 2.4."""

    attribute: int
    prefix: str  # of the enums for its state
    size: int  # at first
    sizes: tuple[int, ...]
    types: tuple[int, ...]
    normalized: bool = False

    def enum(self, suffix: str = "") -> int:
        return getattr(GL, f"{self.prefix}_ARRAY{suffix}", 0)


_REAL_TYPES = GL.FLOAT, GL.DOUBLE
_COORDINATE_TYPES = GL.SHORT, GL.INT, *_REAL_TYPES
_COLOR_TYPES = GL.BYTE, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT, *_COORDINATE_TYPES
ARRAY_KINDS = {
    kind.enum(): kind
    for kind in (
        ArrayKind(packets.POSITION, "VERTEX", 4, (2, 3, 4), _COORDINATE_TYPES),
        ArrayKind(packets.NORMAL, "NORMAL", 3, (3,), (GL.BYTE, *_COORDINATE_TYPES), normalized=True),
        ArrayKind(packets.COLOR, "COLOR", 4, (3, 4), _COLOR_TYPES, normalized=True),
        ArrayKind(packets.SECONDARY, "SECONDARY_COLOR", 3, (3,), _COLOR_TYPES, normalized=True),
        ArrayKind(packets.INDEX, "INDEX", 1, (1,), (GL.UNSIGNED_BYTE, *_COORDINATE_TYPES)),
        ArrayKind(packets.FOG, "FOG_COORD", 1, (1,), _REAL_TYPES),
        ArrayKind(packets.EDGE_FLAG, "EDGE_FLAG", 1, (1,), (GL.UNSIGNED_BYTE,)),
        ArrayKind(packets.TEXCOORD, "TEXTURE_COORD", 4, (1, 2, 3, 4), _COORDINATE_TYPES),
    )
}


class ArrayPointer(NamedTuple):
    size: int
    type: int
    stride: int = 0
    buffer_binding: int = 0
    data: Any = None  # an offset into that buffer, or client memory


def _array_variables(kind: ArrayKind) -> list[Variable]:
    attributes = [kind.attribute + unit for unit in (UNITS if kind.attribute == packets.TEXCOORD else [0])]
    pointer = ArrayPointer(kind.size, GL.FLOAT if GL.FLOAT in kind.types else GL.UNSIGNED_BYTE)
    stored = Variable("array enabled", Kind.OBJECT, False), Variable("array", Kind.OBJECT, pointer)

    def part(name: str) -> Variable:
        read = lambda state: getattr(state["array", state.array_attribute(kind)], name)  # noqa: E731
        return computed(kind.enum(f"_{name.upper()}"), Kind.INTEGER, read)

    return [
        *grouped(VERTEX_ARRAY_BIT, *for_each(attributes, *stored)),
        computed(kind.enum(), Kind.BOOLEAN, lambda state: state["array enabled", state.array_attribute(kind)]),
        *(variable for variable in map(part, ("size", "type", "stride", "buffer_binding")) if variable.name),
    ]


_ARRAYS = [
    *grouped(VERTEX_ARRAY_BIT, Variable(GL.VERTEX_ARRAY_BINDING, Kind.INTEGER, 0, affects=0)),
    *(variable for kind in ARRAY_KINDS.values() for variable in _array_variables(kind)),
    *grouped(
        VERTEX_ARRAY_BIT,
        Variable(GL.CLIENT_ACTIVE_TEXTURE, Kind.ENUM, GL.TEXTURE0),
        Variable(GL.ARRAY_BUFFER_BINDING, Kind.INTEGER, 0),
        Variable(GL.ELEMENT_ARRAY_BUFFER_BINDING, Kind.INTEGER, 0),
    ),
]
# What a vertex array object holds, with the initial values.
VERTEX_ARRAY_OBJECT = {
    v.key: v.initial for v in _ARRAYS if v.kind is Kind.OBJECT or v.name == GL.ELEMENT_ARRAY_BUFFER_BINDING
}

# For each matrix mode: the start of its enums, and its place among the kernels' matrices. Each piece of work carries
# the first two with it. The others shape stages, so the state has a copy of them, in the group named last.
MATRICES = {
    GL.MODELVIEW: ("MODELVIEW", current.MODELVIEW, 0),
    GL.PROJECTION: ("PROJECTION", current.PROJECTION, 0),
    GL.TEXTURE: ("TEXTURE", current.TEXTURE, COORDINATES_BIT),
    GL.COLOR: ("COLOR", current.COLOR_MATRIX, GL.PIXEL_MODE_BIT),
}


def _matrix_variables(mode: int, prefix: str, affects: int) -> list[Variable]:
    name, stack = getattr(GL, f"{prefix}_MATRIX"), "COLOR_MATRIX" if prefix == "COLOR" else prefix
    transpose, depth = getattr(GL, f"TRANSPOSE_{prefix}_MATRIX"), getattr(GL, f"{stack}_STACK_DEPTH")
    copies = for_each(UNITS if mode == GL.TEXTURE else [None], Variable(name, Kind.REAL, IDENTITY, affects=affects))
    return [
        *(copies if affects else [computed(name, Kind.REAL, lambda state: state.matrix(mode), 16)]),
        computed(transpose, Kind.REAL, lambda state: transposed(state.matrix(mode)), 16),
        computed(depth, Kind.INTEGER, lambda state: 1 + state.matrix_depths[state.matrix_number(mode)]),
        Variable(getattr(GL, f"MAX_{stack}_STACK_DEPTH"), Kind.INTEGER, limits.MATRIX_STACK_DEPTH),
    ]


_DEPTH_MODES = GL.NEGATIVE_ONE_TO_ONE, GL.ZERO_TO_ONE
_TRANSFORMATION = [
    *(variable for mode, row in MATRICES.items() for variable in _matrix_variables(mode, row[0], row[2])),
    *grouped(
        GL.VIEWPORT_BIT,
        Variable(GL.VIEWPORT, Kind.INTEGER, (0, 0, 0, 0)),
        Variable(GL.DEPTH_RANGE, Kind.CLAMPED, (0.0, 1.0)),
    ),
    *grouped(
        GL.TRANSFORM_BIT,
        Variable(GL.MATRIX_MODE, Kind.ENUM, GL.MODELVIEW, allowed=MATRICES, affects=0),
        switch(GL.NORMALIZE),
        switch(GL.RESCALE_NORMAL),
        switch(GL.DEPTH_CLAMP),
        Variable(GL.CLIP_ORIGIN, Kind.ENUM, GL.LOWER_LEFT, allowed=(GL.LOWER_LEFT, GL.UPPER_LEFT)),
        Variable(GL.CLIP_DEPTH_MODE, Kind.ENUM, GL.NEGATIVE_ONE_TO_ONE, allowed=_DEPTH_MODES),
        *map(switch, CLIP_PLANES),
        *for_each(CLIP_PLANES, Variable("equation", Kind.REAL, (0.0,) * 4)),
    ),
]

_MATERIAL = set_by(
    "glMaterial",
    Variable(GL.AMBIENT, Kind.COLOR, (0.2, 0.2, 0.2, 1.0)),
    Variable(GL.DIFFUSE, Kind.COLOR, (0.8, 0.8, 0.8, 1.0)),
    Variable(GL.SPECULAR, Kind.COLOR, BLACK),
    Variable(GL.EMISSION, Kind.COLOR, BLACK),
    Variable(GL.SHININESS, Kind.REAL, 0.0, **between(0, 128)),
    Variable(GL.COLOR_INDEXES, Kind.REAL, (0.0, 1.0, 1.0)),
    queryable=False,
)


def _light_variables(light: int) -> list[Variable]:
    bright = WHITE if light == GL.LIGHT0 else BLACK
    parameters = set_by(
        "glLight",
        Variable(GL.AMBIENT, Kind.COLOR, BLACK),
        Variable(GL.DIFFUSE, Kind.COLOR, bright),
        Variable(GL.SPECULAR, Kind.COLOR, bright),
        Variable(GL.POSITION, Kind.REAL, (0.0, 0.0, 1.0, 0.0)),
        Variable(GL.SPOT_DIRECTION, Kind.REAL, (0.0, 0.0, -1.0)),
        Variable(GL.SPOT_EXPONENT, Kind.REAL, 0.0, **between(0, 128)),
        Variable(GL.SPOT_CUTOFF, Kind.REAL, 180.0, allowed=lambda n: 0 <= n <= 90 or n == 180, rule="0 to 90, or 180"),
        Variable(GL.CONSTANT_ATTENUATION, Kind.REAL, 1.0, **NOT_NEGATIVE),
        Variable(GL.LINEAR_ATTENUATION, Kind.REAL, 0.0, **NOT_NEGATIVE),
        Variable(GL.QUADRATIC_ATTENUATION, Kind.REAL, 0.0, **NOT_NEGATIVE),
        queryable=False,
    )
    return [variable._replace(affects=LIGHTS_BIT) for variable in (switch(light), *for_each([light], *parameters))]


_TRACKABLE = GL.EMISSION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.AMBIENT_AND_DIFFUSE
_COLOR_CONTROLS = GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR
_LIGHTING = grouped(
    GL.LIGHTING_BIT,
    Variable(GL.SHADE_MODEL, Kind.ENUM, GL.SMOOTH, allowed=(GL.FLAT, GL.SMOOTH)),
    switch(GL.LIGHTING),
    switch(GL.COLOR_MATERIAL, affects=TRACKING_BIT),
    Variable(GL.COLOR_MATERIAL_FACE, Kind.ENUM, GL.FRONT_AND_BACK, allowed=FACES, affects=TRACKING_BIT),
    Variable(GL.COLOR_MATERIAL_PARAMETER, Kind.ENUM, GL.AMBIENT_AND_DIFFUSE, allowed=_TRACKABLE, affects=TRACKING_BIT),
    *(v._replace(slot=tokens.material_slot(v.owner, v.name)) for v in for_each((GL.FRONT, GL.BACK), *_MATERIAL)),
    *set_by(
        "glLightModel",
        Variable(GL.LIGHT_MODEL_AMBIENT, Kind.COLOR, (0.2, 0.2, 0.2, 1.0)),
        Variable(GL.LIGHT_MODEL_LOCAL_VIEWER, Kind.BOOLEAN, False),
        Variable(GL.LIGHT_MODEL_TWO_SIDE, Kind.BOOLEAN, False),
        Variable(GL.LIGHT_MODEL_COLOR_CONTROL, Kind.ENUM, GL.SINGLE_COLOR, allowed=_COLOR_CONTROLS),
    ),
    *(variable for light in LIGHTS for variable in _light_variables(light)),
)

_MAPS = {
    target + shift: evaluators.Map(np.array([[point]], np.float32))
    for target, (_, point) in evaluators.TARGETS.items()
    for shift in (0, evaluators.MAP2)
}
_EVALUATORS = [
    *(Variable("map", Kind.OBJECT, initial, owner=target, affects=GL.EVAL_BIT) for target, initial in _MAPS.items()),
    *grouped(
        GL.EVAL_BIT,
        *map(switch, _MAPS),
        switch(GL.AUTO_NORMAL),
        Variable(GL.MAP1_GRID_DOMAIN, Kind.REAL, (0.0, 1.0), affects=0),
        Variable(GL.MAP2_GRID_DOMAIN, Kind.REAL, (0.0, 1.0, 0.0, 1.0), affects=0),
        Variable(GL.MAP1_GRID_SEGMENTS, Kind.INTEGER, 1, affects=0),
        Variable(GL.MAP2_GRID_SEGMENTS, Kind.INTEGER, (1, 1), affects=0),
    ),
]

VARIABLES = [*_CURRENT, *_RASTER_ATTRIBUTES, *_ARRAYS, *_TRANSFORMATION, *_LIGHTING, *_EVALUATORS]
