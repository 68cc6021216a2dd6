"""The state of rasterization, texturing, fog and the fragment operations (tables 6.9 and 6.12 to 6.20)."""

from softgl._generated import enums as GL
from softgl._machine.state.variables import (
    COORDINATES_BIT,
    NOT_NEGATIVE,
    POSITIVE,
    Kind,
    Variable,
    computed,
    for_each,
    grouped,
    one_of,
    set_by,
    switch,
)
from softgl._machine.state.vertex_variables import FACES, UNITS
from softgl._pipeline import limits
from softgl._pipeline.fragment.blending import BLEND_FACTORS
from softgl._pipeline.geometry.texgen import COORDINATES

CLEAR = (0.0, 0.0, 0.0, 0.0)
ALL_ONES = 0xFFFFFFFF
COMPARISONS = range(GL.NEVER, GL.ALWAYS + 1)
POLYGON_MODES = GL.POINT, GL.LINE, GL.FILL


_RASTERIZATION = [
    *grouped(
        GL.POINT_BIT,
        Variable(GL.POINT_SIZE, Kind.REAL, 1.0, **POSITIVE),
        switch(GL.POINT_SMOOTH),
        switch(GL.POINT_SPRITE),
        *for_each(UNITS, *set_by("glTexEnv", Variable(GL.COORD_REPLACE, Kind.BOOLEAN, False), queryable=False)),
        *set_by(
            "glPointParameter",
            Variable(GL.POINT_SIZE_MIN, Kind.REAL, 0.0, **NOT_NEGATIVE),
            Variable(GL.POINT_SIZE_MAX, Kind.REAL, limits.POINT_SIZE, **NOT_NEGATIVE),
            Variable(GL.POINT_FADE_THRESHOLD_SIZE, Kind.REAL, 1.0, **NOT_NEGATIVE),
            Variable(GL.POINT_DISTANCE_ATTENUATION, Kind.REAL, (1.0, 0.0, 0.0)),
        ),
    ),
    *grouped(
        GL.LINE_BIT,
        Variable(GL.LINE_WIDTH, Kind.REAL, 1.0, **POSITIVE),
        switch(GL.LINE_SMOOTH),
        switch(GL.LINE_STIPPLE),
        Variable(GL.LINE_STIPPLE_PATTERN, Kind.INTEGER, 0xFFFF),
        Variable(GL.LINE_STIPPLE_REPEAT, Kind.INTEGER, 1),
    ),
    *grouped(
        GL.POLYGON_BIT,
        switch(GL.CULL_FACE),
        Variable(GL.CULL_FACE_MODE, Kind.ENUM, GL.BACK, allowed=FACES),
        Variable(GL.FRONT_FACE, Kind.ENUM, GL.CCW, allowed=(GL.CW, GL.CCW)),
        Variable(GL.POLYGON_MODE, Kind.ENUM, (GL.FILL, GL.FILL)),
        Variable(GL.POLYGON_OFFSET_FACTOR, Kind.REAL, 0.0),
        Variable(GL.POLYGON_OFFSET_UNITS, Kind.REAL, 0.0),
        *map(switch, (GL.POLYGON_OFFSET_POINT, GL.POLYGON_OFFSET_LINE, GL.POLYGON_OFFSET_FILL)),
        switch(GL.POLYGON_SMOOTH),
        switch(GL.POLYGON_STIPPLE),
    ),
    *grouped(GL.POLYGON_STIPPLE_BIT, Variable("polygon stipple", Kind.OBJECT, (ALL_ONES,) * 32)),  # bit x of row y
    *grouped(
        GL.MULTISAMPLE_BIT,
        switch(GL.MULTISAMPLE, True),
        *map(switch, (GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE, GL.SAMPLE_COVERAGE)),
        Variable(GL.SAMPLE_COVERAGE_VALUE, Kind.REAL, 1.0),
        Variable(GL.SAMPLE_COVERAGE_INVERT, Kind.BOOLEAN, False),
    ),
    Variable(GL.SAMPLE_MASK, Kind.BOOLEAN, False, setter="glEnable", affects=GL.MULTISAMPLE_BIT),
    Variable(GL.SAMPLE_MASK_VALUE, Kind.INTEGER, ALL_ONES, affects=GL.MULTISAMPLE_BIT),
]

# In order of precedence, each with its binding.
TEXTURE_TARGETS = {
    GL.TEXTURE_CUBE_MAP: GL.TEXTURE_BINDING_CUBE_MAP,
    GL.TEXTURE_3D: GL.TEXTURE_BINDING_3D,
    GL.TEXTURE_RECTANGLE: GL.TEXTURE_BINDING_RECTANGLE,
    GL.TEXTURE_2D: GL.TEXTURE_BINDING_2D,
    GL.TEXTURE_1D: GL.TEXTURE_BINDING_1D,
}
# These can be bound, but not enabled.
MULTISAMPLE_TARGETS = {
    GL.TEXTURE_2D_MULTISAMPLE: GL.TEXTURE_BINDING_2D_MULTISAMPLE,
    GL.TEXTURE_2D_MULTISAMPLE_ARRAY: GL.TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
}
TEXTURE_BINDINGS = TEXTURE_TARGETS | MULTISAMPLE_TARGETS
_MODES = GL.REPLACE, GL.MODULATE, GL.DECAL, GL.BLEND, GL.ADD, GL.COMBINE
_FUNCTIONS = GL.REPLACE, GL.MODULATE, GL.ADD, GL.ADD_SIGNED, GL.INTERPOLATE, GL.SUBTRACT
_SOURCES = GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT, GL.PRIMARY_COLOR, *(GL.TEXTURE0 + unit for unit in UNITS)
_ALPHAS = GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA
_OPERANDS = GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR, *_ALPHAS
_ENVIRONMENT = set_by(
    "glTexEnv",
    Variable(GL.TEXTURE_ENV_MODE, Kind.ENUM, GL.MODULATE, allowed=_MODES),
    Variable(GL.TEXTURE_ENV_COLOR, Kind.CLAMPED, CLEAR),
    Variable(GL.TEXTURE_LOD_BIAS, Kind.REAL, 0.0),
    Variable(GL.COMBINE_RGB, Kind.ENUM, GL.MODULATE, allowed=(*_FUNCTIONS, GL.DOT3_RGB, GL.DOT3_RGBA)),
    Variable(GL.COMBINE_ALPHA, Kind.ENUM, GL.MODULATE, allowed=_FUNCTIONS),
    *(
        Variable(name + i, Kind.ENUM, _SOURCES[i], allowed=_SOURCES)
        for name in (GL.SRC0_RGB, GL.SRC0_ALPHA)
        for i in range(3)
    ),
    *(
        Variable(GL.OPERAND0_RGB + i, Kind.ENUM, GL.SRC_COLOR if i < 2 else GL.SRC_ALPHA, allowed=_OPERANDS)
        for i in range(3)
    ),
    *(Variable(GL.OPERAND0_ALPHA + i, Kind.ENUM, GL.SRC_ALPHA, allowed=_ALPHAS) for i in range(3)),
    Variable(GL.RGB_SCALE, Kind.REAL, 1.0, **one_of(1, 2, 4)),
    Variable(GL.ALPHA_SCALE, Kind.REAL, 1.0, **one_of(1, 2, 4)),
    queryable=False,
)


def _generation(coordinate: int) -> list[Variable]:
    plane = {GL.S: (1.0, 0.0, 0.0, 0.0), GL.T: (0.0, 1.0, 0.0, 0.0)}.get(coordinate, CLEAR)
    modes = GL.OBJECT_LINEAR, GL.EYE_LINEAR, GL.NORMAL_MAP, GL.REFLECTION_MAP, GL.SPHERE_MAP
    variables = set_by(
        "glTexGen",
        Variable(GL.TEXTURE_GEN_MODE, Kind.ENUM, GL.EYE_LINEAR, allowed=modes[: {GL.Q: 2, GL.R: 4}.get(coordinate)]),
        Variable(GL.OBJECT_PLANE, Kind.REAL, plane),
        Variable(GL.EYE_PLANE, Kind.REAL, plane),
        queryable=False,
    )
    return for_each([(unit, coordinate) for unit in UNITS], *(v._replace(affects=COORDINATES_BIT) for v in variables))


_TEXTURING = grouped(
    GL.TEXTURE_BIT,
    Variable(GL.ACTIVE_TEXTURE, Kind.ENUM, GL.TEXTURE0, allowed=[GL.TEXTURE0 + unit for unit in UNITS], affects=0),
    *for_each(
        UNITS,
        *map(switch, TEXTURE_TARGETS),
        *(switch(name, affects=COORDINATES_BIT) for name in COORDINATES.values()),
        *(Variable(binding, Kind.INTEGER, 0) for binding in TEXTURE_TARGETS.values()),
        *_ENVIRONMENT,
    ),
    *(variable for coordinate in COORDINATES for variable in _generation(coordinate)),
)
_MULTISAMPLE_BINDINGS = for_each(UNITS, *(Variable(name, Kind.INTEGER, 0) for name in MULTISAMPLE_TARGETS.values()))
_SEAMLESS = Variable(GL.TEXTURE_CUBE_MAP_SEAMLESS, Kind.BOOLEAN, False, setter="glEnable", affects=GL.TEXTURE_BIT)

_FILTERS = GL.NEAREST, GL.LINEAR
_MIPMAP_FILTERS = range(GL.NEAREST_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR + 1)
_WRAPS = GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER, GL.REPEAT, GL.MIRRORED_REPEAT
# Each texture object has its own.
TEXTURE_PARAMETERS = {
    variable.name: variable
    for variable in (
        Variable(GL.TEXTURE_MIN_FILTER, Kind.ENUM, GL.NEAREST_MIPMAP_LINEAR, allowed=(*_FILTERS, *_MIPMAP_FILTERS)),
        Variable(GL.TEXTURE_MAG_FILTER, Kind.ENUM, GL.LINEAR, allowed=_FILTERS),
        *(
            Variable(n, Kind.ENUM, GL.REPEAT, allowed=_WRAPS)
            for n in (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)
        ),
        Variable(GL.TEXTURE_BORDER_COLOR, Kind.COLOR, CLEAR),
        Variable(GL.TEXTURE_PRIORITY, Kind.CLAMPED, 1.0),
        Variable(GL.TEXTURE_MIN_LOD, Kind.REAL, -1000.0),
        Variable(GL.TEXTURE_MAX_LOD, Kind.REAL, 1000.0),
        Variable(GL.TEXTURE_LOD_BIAS, Kind.REAL, 0.0),
        Variable(GL.TEXTURE_MAX_ANISOTROPY, Kind.REAL, 1.0, allowed=lambda number: number >= 1, rule="1 or more"),
        Variable(GL.TEXTURE_BASE_LEVEL, Kind.INTEGER, 0, **NOT_NEGATIVE),
        Variable(GL.TEXTURE_MAX_LEVEL, Kind.INTEGER, 1000, **NOT_NEGATIVE),
        Variable(GL.DEPTH_TEXTURE_MODE, Kind.ENUM, GL.LUMINANCE, allowed=(GL.LUMINANCE, GL.INTENSITY, GL.ALPHA)),
        Variable(GL.TEXTURE_COMPARE_MODE, Kind.ENUM, GL.NONE, allowed=(GL.NONE, GL.COMPARE_R_TO_TEXTURE)),
        Variable(GL.TEXTURE_COMPARE_FUNC, Kind.ENUM, GL.LEQUAL, allowed=COMPARISONS),
        Variable(GL.GENERATE_MIPMAP, Kind.BOOLEAN, False),
    )
}

_FOG = grouped(
    GL.FOG_BIT,
    switch(GL.FOG),
    switch(GL.COLOR_SUM),
    *set_by(
        "glFog",
        Variable(GL.FOG_MODE, Kind.ENUM, GL.EXP, allowed=(GL.LINEAR, GL.EXP, GL.EXP2)),
        Variable(GL.FOG_COLOR, Kind.CLAMPED, CLEAR),
        Variable(GL.FOG_INDEX, Kind.REAL, 0.0),
        Variable(GL.FOG_DENSITY, Kind.REAL, 1.0, **NOT_NEGATIVE),
        Variable(GL.FOG_START, Kind.REAL, 0.0),
        Variable(GL.FOG_END, Kind.REAL, 1.0),
        Variable(GL.FOG_COORD_SRC, Kind.ENUM, GL.FRAGMENT_DEPTH, allowed=(GL.FOG_COORD, GL.FRAGMENT_DEPTH)),
    ),
)

_STENCIL_OPERATIONS = GL.KEEP, GL.ZERO, GL.REPLACE, GL.INCR, GL.DECR, GL.INVERT, GL.INCR_WRAP, GL.DECR_WRAP
_EQUATIONS = GL.FUNC_ADD, GL.FUNC_SUBTRACT, GL.FUNC_REVERSE_SUBTRACT, GL.MIN, GL.MAX
_OPERATIONS = [
    *grouped(GL.SCISSOR_BIT, switch(GL.SCISSOR_TEST), Variable(GL.SCISSOR_BOX, Kind.INTEGER, (0, 0, 0, 0))),
    *grouped(
        GL.STENCIL_BUFFER_BIT,
        switch(GL.STENCIL_TEST),
        Variable(GL.STENCIL_FUNC, Kind.ENUM, GL.ALWAYS, allowed=COMPARISONS),
        Variable(GL.STENCIL_REF, Kind.INTEGER, 0),
        Variable(GL.STENCIL_VALUE_MASK, Kind.INTEGER, ALL_ONES),
        Variable(GL.STENCIL_FAIL, Kind.ENUM, GL.KEEP, allowed=_STENCIL_OPERATIONS),
        Variable(GL.STENCIL_PASS_DEPTH_FAIL, Kind.ENUM, GL.KEEP, allowed=_STENCIL_OPERATIONS),
        Variable(GL.STENCIL_PASS_DEPTH_PASS, Kind.ENUM, GL.KEEP, allowed=_STENCIL_OPERATIONS),
        Variable(GL.STENCIL_WRITEMASK, Kind.INTEGER, ALL_ONES),
        Variable(GL.STENCIL_CLEAR_VALUE, Kind.INTEGER, 0, affects=0),
    ),
    *grouped(
        GL.DEPTH_BUFFER_BIT,
        switch(GL.DEPTH_TEST),
        Variable(GL.DEPTH_FUNC, Kind.ENUM, GL.LESS, allowed=COMPARISONS),
        Variable(GL.DEPTH_WRITEMASK, Kind.BOOLEAN, True),
        Variable(GL.DEPTH_CLEAR_VALUE, Kind.CLAMPED, 1.0, affects=0),
    ),
    *grouped(
        GL.COLOR_BUFFER_BIT,
        switch(GL.ALPHA_TEST),
        Variable(GL.ALPHA_TEST_FUNC, Kind.ENUM, GL.ALWAYS, allowed=COMPARISONS),
        Variable(GL.ALPHA_TEST_REF, Kind.CLAMPED, 0.0),
        switch(GL.BLEND),
        Variable(GL.BLEND_SRC_RGB, Kind.ENUM, GL.ONE, allowed=BLEND_FACTORS),
        Variable(GL.BLEND_SRC_ALPHA, Kind.ENUM, GL.ONE, allowed=BLEND_FACTORS),
        Variable(GL.BLEND_DST_RGB, Kind.ENUM, GL.ZERO, allowed=BLEND_FACTORS[:-1]),
        Variable(GL.BLEND_DST_ALPHA, Kind.ENUM, GL.ZERO, allowed=BLEND_FACTORS[:-1]),
        Variable(GL.BLEND_EQUATION, Kind.ENUM, GL.FUNC_ADD, allowed=_EQUATIONS),
        Variable(GL.BLEND_EQUATION_ALPHA, Kind.ENUM, GL.FUNC_ADD, allowed=_EQUATIONS),
        Variable(GL.BLEND_COLOR, Kind.CLAMPED, CLEAR),
        switch(GL.DITHER, True, affects=0),  # 8 bits need none
        switch(GL.INDEX_LOGIC_OP),
        switch(GL.COLOR_LOGIC_OP),
        Variable(GL.LOGIC_OP_MODE, Kind.ENUM, GL.COPY, allowed=range(GL.CLEAR, GL.SET + 1)),
        Variable(GL.DRAW_BUFFER, Kind.ENUM, GL.FRONT),
        Variable(GL.INDEX_WRITEMASK, Kind.INTEGER, ALL_ONES),
        Variable(GL.COLOR_WRITEMASK, Kind.BOOLEAN, (True,) * 4),
        Variable(GL.COLOR_CLEAR_VALUE, Kind.CLAMPED, CLEAR, affects=0),
        Variable("float clear color", Kind.REAL, CLEAR, affects=0),  # the same, before it was clamped
        Variable(GL.INDEX_CLEAR_VALUE, Kind.REAL, 0.0, affects=0),
    ),
    computed(GL.BLEND_SRC, Kind.ENUM, lambda state: state[GL.BLEND_SRC_RGB]),
    computed(GL.BLEND_DST, Kind.ENUM, lambda state: state[GL.BLEND_DST_RGB]),
    *grouped(GL.ACCUM_BUFFER_BIT, Variable(GL.ACCUM_CLEAR_VALUE, Kind.COLOR, CLEAR)),
]

VARIABLES = [*_RASTERIZATION, *_TEXTURING, *_MULTISAMPLE_BINDINGS, _SEAMLESS, *_FOG, *_OPERATIONS]
