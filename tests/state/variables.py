"""The specification's state tables (section 6.2), for a single-buffered 64 x 64 RGBA context."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from softgl import gl
from softgl.gl import *
from tests.drawing import CHANNELS, enum


class Variable(NamedTuple):
    name: str
    groups: list  # attribute bits, without GL_ and _BIT
    initial: object
    get: Callable
    change: Callable


VARIABLES = []
ZERO, ONE, BLACK, COLOR = (0, 0, 0, 0), (1, 1, 1, 1), (0, 0, 0, 1), (0.25, 0.5, 0.75, 0.5)
IDENTITY, ALL_BITS = np.eye(4), "all bits"


def plain(groups, command, *arguments, **initial):
    """Variables that glGet returns and that one call changes."""
    for name, value in initial.items():
        get = partial(glGetIntegerv if value is ALL_BITS else glGetDoublev, enum(name))
        VARIABLES.append(Variable(name, groups.split(), value, get, partial(command, *arguments)))


def named(groups, command, **values):
    """Variables that glGet returns and `command(name, value)` changes. Each has (initial value, another value)."""
    for name, (initial, other) in values.items():
        plain(groups, command, enum(name), other, **{name: initial})


def of(groups, family, targets, **values):
    """Variables of a light, texture or the like, reached through glFAMILYfv and glGetFAMILYfv."""
    setter, getter = getattr(gl, f"gl{family}fv"), getattr(gl, f"glGet{family}fv")
    for target in targets.split():
        for name, (initial, other) in values.items():
            where = enum(target), enum(name)
            change = partial(setter, *where, np.atleast_1d(other))
            VARIABLES.append(Variable(f"{target}.{name}", groups.split(), initial, partial(getter, *where), change))


def switches(group, names, on=False):
    for name in names.split():
        plain(f"{group} ENABLE", glDisable if on else glEnable, enum(name), **{name: on})


def numbered(prefix, count, start=0):
    return " ".join(f"{prefix}{i}" for i in range(start, count))


def move_raster_position():
    glColor4fv(COLOR)
    glTexCoord2f(1, 2)
    glRasterPos3f(0.5, 0.5, -0.5)


def translate(mode):
    glMatrixMode(mode)
    glPushMatrix()
    glTranslatef(1, 2, 3)


def bind_array(command, *arguments):
    glBindBuffer(GL_ARRAY_BUFFER, 3)
    command(*arguments, None)


plain("CURRENT", glColor4fv, COLOR, CURRENT_COLOR=ONE)
plain("CURRENT", glSecondaryColor3f, 1, 0, 0, CURRENT_SECONDARY_COLOR=BLACK)
plain("CURRENT", glIndexi, 3, CURRENT_INDEX=1)
plain("CURRENT", glTexCoord2f, 1, 2, CURRENT_TEXTURE_COORDS=BLACK)
plain("CURRENT", glNormal3f, 1, 0, 0, CURRENT_NORMAL=(0, 0, 1))
plain("CURRENT", glFogCoordf, 2, CURRENT_FOG_COORD=0)
plain("CURRENT", glEdgeFlag, GL_FALSE, EDGE_FLAG=1)
plain("CURRENT", move_raster_position, CURRENT_RASTER_POSITION=BLACK, CURRENT_RASTER_DISTANCE=0)
plain("CURRENT", move_raster_position, CURRENT_RASTER_COLOR=ONE, CURRENT_RASTER_TEXTURE_COORDS=BLACK)
plain("CURRENT", glRasterPos2i, 9, 9, CURRENT_RASTER_POSITION_VALID=1)

ARRAYS = "CLIENT_VERTEX_ARRAY"
for array, command, arguments, size in [
    ("VERTEX", glVertexPointer, (2, GL_SHORT), 4),
    ("NORMAL", glNormalPointer, (GL_SHORT,), None),
    ("COLOR", glColorPointer, (3, GL_SHORT), 4),
    ("SECONDARY_COLOR", glSecondaryColorPointer, (3, GL_SHORT), None),
    ("INDEX", glIndexPointer, (GL_SHORT,), None),
    ("FOG_COORD", glFogCoordPointer, (GL_DOUBLE,), None),
    ("TEXTURE_COORD", glTexCoordPointer, (2, GL_SHORT), 4),
    ("EDGE_FLAG", glEdgeFlagPointer, (), None),
]:
    fields = {"STRIDE": 0, "BUFFER_BINDING": 0, "TYPE": GL_FLOAT if arguments else None, "SIZE": size}
    initial = {f"{array}_ARRAY_{field}": value for field, value in fields.items() if value is not None}
    plain(ARRAYS, bind_array, command, *arguments, 32, **initial)
    plain(ARRAYS, glEnableClientState, enum(f"{array}_ARRAY"), **{f"{array}_ARRAY": 0})
plain(ARRAYS, glClientActiveTexture, GL_TEXTURE1, CLIENT_ACTIVE_TEXTURE=GL_TEXTURE0)
plain(ARRAYS, glBindBuffer, GL_ARRAY_BUFFER, 1, ARRAY_BUFFER_BINDING=0)
plain(ARRAYS, glBindBuffer, GL_ELEMENT_ARRAY_BUFFER, 1, ELEMENT_ARRAY_BUFFER_BINDING=0)

for stack in "MODELVIEW", "PROJECTION", "TEXTURE", "COLOR":
    depth = "COLOR_MATRIX_STACK_DEPTH" if stack == "COLOR" else f"{stack}_STACK_DEPTH"
    plain("", translate, enum(stack), **{f"{stack}_MATRIX": IDENTITY, f"TRANSPOSE_{stack}_MATRIX": IDENTITY, depth: 1})
plain("VIEWPORT", glViewport, 1, 2, 3, 4, VIEWPORT=(0, 0, 64, 64))
plain("VIEWPORT", glDepthRange, 0.25, 0.5, DEPTH_RANGE=(0, 1))
plain("TRANSFORM", glMatrixMode, GL_TEXTURE, MATRIX_MODE=GL_MODELVIEW)
switches("TRANSFORM", f"NORMALIZE RESCALE_NORMAL DEPTH_CLAMP {numbered('CLIP_PLANE', 6)}")
plain("TRANSFORM", glClipControl, GL_UPPER_LEFT, GL_ZERO_TO_ONE, CLIP_ORIGIN=GL_LOWER_LEFT)
plain("TRANSFORM", glClipControl, GL_UPPER_LEFT, GL_ZERO_TO_ONE, CLIP_DEPTH_MODE=GL_NEGATIVE_ONE_TO_ONE)
for plane in range(GL_CLIP_PLANE0, GL_CLIP_PLANE0 + 6):
    get, change = partial(glGetClipPlane, plane), partial(glClipPlane, plane, COLOR)
    VARIABLES.append(Variable(f"equation of plane {plane - GL_CLIP_PLANE0}", ["TRANSFORM"], ZERO, get, change))

switches("FOG", "FOG COLOR_SUM")
named("FOG", glFogfv, FOG_COLOR=(ZERO, COLOR))
named("FOG", glFogi, FOG_INDEX=(0, 2), FOG_DENSITY=(1, 2), FOG_START=(0, 2), FOG_END=(1, 2))
named("FOG", glFogi, FOG_MODE=(GL_EXP, GL_LINEAR), FOG_COORD_SRC=(GL_FRAGMENT_DEPTH, GL_FOG_COORD))

GREY = (0.2, 0.2, 0.2, 1)
switches("LIGHTING", f"LIGHTING COLOR_MATERIAL {numbered('LIGHT', 8)}")
plain("LIGHTING", glShadeModel, GL_FLAT, SHADE_MODEL=GL_SMOOTH)
plain("LIGHTING", glColorMaterial, GL_BACK, GL_EMISSION, COLOR_MATERIAL_FACE=GL_FRONT_AND_BACK)
plain("LIGHTING", glColorMaterial, GL_BACK, GL_EMISSION, COLOR_MATERIAL_PARAMETER=GL_AMBIENT_AND_DIFFUSE)
named("LIGHTING", glLightModelfv, LIGHT_MODEL_AMBIENT=(GREY, COLOR))
named("LIGHTING", glLightModeli, LIGHT_MODEL_LOCAL_VIEWER=(0, 1), LIGHT_MODEL_TWO_SIDE=(0, 1))
named("LIGHTING", glLightModeli, LIGHT_MODEL_COLOR_CONTROL=(GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR))
material = partial(of, "LIGHTING", "Material", "FRONT BACK")
material(AMBIENT=(GREY, COLOR), DIFFUSE=((0.8, 0.8, 0.8, 1), COLOR), SPECULAR=(BLACK, COLOR), EMISSION=(BLACK, COLOR))
material(SHININESS=(0, 5), COLOR_INDEXES=((0, 1, 1), (2, 3, 4)))
of("LIGHTING", "Light", "LIGHT0", DIFFUSE=(ONE, COLOR), SPECULAR=(ONE, COLOR))
of("LIGHTING", "Light", numbered("LIGHT", 8, 1), DIFFUSE=(BLACK, COLOR), SPECULAR=(BLACK, COLOR))
light = partial(of, "LIGHTING", "Light", "LIGHT0 LIGHT7")
light(AMBIENT=(BLACK, COLOR), POSITION=((0, 0, 1, 0), COLOR), SPOT_DIRECTION=((0, 0, -1), (1, 0, 0)))
light(SPOT_EXPONENT=(0, 2), SPOT_CUTOFF=(180, 20))
light(CONSTANT_ATTENUATION=(1, 2), LINEAR_ATTENUATION=(0, 2), QUADRATIC_ATTENUATION=(0, 2))

switches("POINT", "POINT_SMOOTH POINT_SPRITE")
of("POINT", "TexEnv", "POINT_SPRITE", COORD_REPLACE=(0, 1))
plain("POINT", glPointSize, 3, POINT_SIZE=1)
named("POINT", glPointParameterf, POINT_SIZE_MIN=(0, 2), POINT_FADE_THRESHOLD_SIZE=(1, 2))
named("POINT", glPointParameterfv, POINT_DISTANCE_ATTENUATION=((1, 0, 0), (1, 2, 3)))
switches("LINE", "LINE_SMOOTH LINE_STIPPLE")
plain("LINE", glLineWidth, 3, LINE_WIDTH=1)
plain("LINE", glLineStipple, 3, 5, LINE_STIPPLE_PATTERN=0xFFFF, LINE_STIPPLE_REPEAT=1)
switches(
    "POLYGON", "CULL_FACE POLYGON_SMOOTH POLYGON_STIPPLE POLYGON_OFFSET_POINT POLYGON_OFFSET_LINE POLYGON_OFFSET_FILL"
)
plain("POLYGON", glCullFace, GL_FRONT, CULL_FACE_MODE=GL_BACK)
plain("POLYGON", glFrontFace, GL_CW, FRONT_FACE=GL_CCW)
plain("POLYGON", glPolygonMode, GL_BACK, GL_LINE, POLYGON_MODE=(GL_FILL, GL_FILL))
plain("POLYGON", glPolygonOffset, 1, 2, POLYGON_OFFSET_FACTOR=0, POLYGON_OFFSET_UNITS=0)
VARIABLES.append(
    Variable("stipple", ["POLYGON_STIPPLE"], 255, glGetPolygonStipple, partial(glPolygonStipple, bytes(256)))
)
switches("MULTISAMPLE", "MULTISAMPLE", on=True)
switches("MULTISAMPLE", "SAMPLE_ALPHA_TO_COVERAGE SAMPLE_ALPHA_TO_ONE SAMPLE_COVERAGE")
plain("MULTISAMPLE", glSampleCoverage, 0.5, GL_TRUE, SAMPLE_COVERAGE_VALUE=1, SAMPLE_COVERAGE_INVERT=0)
plain("", glEnable, GL_SAMPLE_MASK, SAMPLE_MASK=0)
plain("", glSampleMaski, 0, 5, SAMPLE_MASK_VALUE=ALL_BITS)

TARGETS = "TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP"
switches("TEXTURE", f"{TARGETS} TEXTURE_GEN_S TEXTURE_GEN_T TEXTURE_GEN_R TEXTURE_GEN_Q")
for name, target in enumerate(TARGETS.split(), 1):
    plain("TEXTURE", glBindTexture, enum(target), name, **{target.replace("TEXTURE", "TEXTURE_BINDING"): 0})
switches("TEXTURE", "TEXTURE_RECTANGLE")
plain("TEXTURE", glBindTexture, GL_TEXTURE_RECTANGLE, 5, TEXTURE_BINDING_RECTANGLE=0)
rectangle = partial(of, "TEXTURE", "TexParameter", "TEXTURE_RECTANGLE")
rectangle(TEXTURE_MIN_FILTER=(GL_LINEAR, GL_NEAREST), TEXTURE_WRAP_S=(GL_CLAMP_TO_EDGE, GL_CLAMP))
plain("", glEnable, GL_TEXTURE_CUBE_MAP_SEAMLESS, TEXTURE_CUBE_MAP_SEAMLESS=0)
plain("TEXTURE", glActiveTexture, GL_TEXTURE1, ACTIVE_TEXTURE=GL_TEXTURE0)
texture = partial(of, "TEXTURE", "TexParameter", TARGETS)
texture(TEXTURE_MIN_FILTER=(GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR), TEXTURE_MAG_FILTER=(GL_LINEAR, GL_NEAREST))
texture(**{f"TEXTURE_WRAP_{axis}": (GL_REPEAT, GL_CLAMP) for axis in "STR"})
texture(TEXTURE_BORDER_COLOR=(ZERO, COLOR), TEXTURE_PRIORITY=(1, 0.5), GENERATE_MIPMAP=(0, 1))
texture(TEXTURE_MIN_LOD=(-1000, 1), TEXTURE_MAX_LOD=(1000, 1), TEXTURE_LOD_BIAS=(0, 1))
texture(TEXTURE_MAX_ANISOTROPY=(1, 4))
texture(TEXTURE_BASE_LEVEL=(0, 1), TEXTURE_MAX_LEVEL=(1000, 1), DEPTH_TEXTURE_MODE=(GL_LUMINANCE, GL_ALPHA))
texture(TEXTURE_COMPARE_MODE=(GL_NONE, GL_COMPARE_R_TO_TEXTURE), TEXTURE_COMPARE_FUNC=(GL_LEQUAL, GL_GEQUAL))
of("TEXTURE", "TexEnv", "TEXTURE_FILTER_CONTROL", TEXTURE_LOD_BIAS=(0, 1))
environment = partial(of, "TEXTURE", "TexEnv", "TEXTURE_ENV")
environment(TEXTURE_ENV_MODE=(GL_MODULATE, GL_ADD), TEXTURE_ENV_COLOR=(ZERO, COLOR))
for part, operands in ("RGB", [GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA]), ("ALPHA", [GL_SRC_ALPHA] * 3):
    environment(**{f"COMBINE_{part}": (GL_MODULATE, GL_ADD), f"{part}_SCALE": (1, 2)})
    for i, source in enumerate([GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT]):
        environment(**{f"SRC{i}_{part}": (source, GL_PRIMARY_COLOR)})
        environment(**{f"OPERAND{i}_{part}": (operands[i], GL_ONE_MINUS_SRC_ALPHA)})
for coordinate, plane in zip("STRQ", np.diag([1, 1, 0, 0]), strict=True):
    of("TEXTURE", "TexGen", coordinate, EYE_PLANE=(plane, COLOR), OBJECT_PLANE=(plane, COLOR))
    of("TEXTURE", "TexGen", coordinate, TEXTURE_GEN_MODE=(GL_EYE_LINEAR, GL_OBJECT_LINEAR))

switches("SCISSOR", "SCISSOR_TEST")
plain("SCISSOR", glScissor, 1, 2, 3, 4, SCISSOR_BOX=(0, 0, 64, 64))
stencil = partial(plain, "STENCIL_BUFFER")
switches("STENCIL_BUFFER", "STENCIL_TEST")
stencil(glStencilFunc, GL_LESS, 2, 3, STENCIL_FUNC=GL_ALWAYS, STENCIL_REF=0, STENCIL_VALUE_MASK=ALL_BITS)
stencil(
    glStencilOp, *[GL_INCR] * 3, STENCIL_FAIL=GL_KEEP, STENCIL_PASS_DEPTH_FAIL=GL_KEEP, STENCIL_PASS_DEPTH_PASS=GL_KEEP
)
stencil(glStencilMask, 3, STENCIL_WRITEMASK=ALL_BITS)
stencil(glClearStencil, 3, STENCIL_CLEAR_VALUE=0)
switches("DEPTH_BUFFER", "DEPTH_TEST")
plain("DEPTH_BUFFER", glDepthFunc, GL_EQUAL, DEPTH_FUNC=GL_LESS)
plain("DEPTH_BUFFER", glDepthMask, GL_FALSE, DEPTH_WRITEMASK=1)
plain("DEPTH_BUFFER", glClearDepth, 0.5, DEPTH_CLEAR_VALUE=1)
plain("ACCUM_BUFFER", glClearAccum, *COLOR, ACCUM_CLEAR_VALUE=ZERO)
color = partial(plain, "COLOR_BUFFER")
switches("COLOR_BUFFER", "ALPHA_TEST BLEND INDEX_LOGIC_OP COLOR_LOGIC_OP")
switches("COLOR_BUFFER", "DITHER", on=True)
color(glAlphaFunc, GL_LESS, 0.5, ALPHA_TEST_FUNC=GL_ALWAYS, ALPHA_TEST_REF=0)
color(glBlendFunc, GL_SRC_ALPHA, GL_ONE, BLEND_SRC=GL_ONE, BLEND_SRC_RGB=GL_ONE, BLEND_SRC_ALPHA=GL_ONE)
color(glBlendFunc, GL_SRC_ALPHA, GL_ONE, BLEND_DST=GL_ZERO, BLEND_DST_RGB=GL_ZERO, BLEND_DST_ALPHA=GL_ZERO)
color(glBlendEquation, GL_MIN, BLEND_EQUATION=GL_FUNC_ADD, BLEND_EQUATION_ALPHA=GL_FUNC_ADD)
color(glBlendEquationSeparate, GL_FUNC_ADD, GL_MAX, BLEND_EQUATION_ALPHA=GL_FUNC_ADD)
color(glBlendColor, *COLOR, BLEND_COLOR=ZERO)
color(glLogicOp, GL_XOR, LOGIC_OP_MODE=GL_COPY)
color(glDrawBuffer, GL_NONE, DRAW_BUFFER=GL_FRONT)
color(glIndexMask, 3, INDEX_WRITEMASK=ALL_BITS)
color(glColorMask, 1, 0, 1, 0, COLOR_WRITEMASK=ONE)
color(glClearColor, *COLOR, COLOR_CLEAR_VALUE=ZERO)
color(glClearIndex, 3, INDEX_CLEAR_VALUE=0)

for direction in "PACK", "UNPACK":
    zeros = "SWAP_BYTES", "LSB_FIRST", "ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES"
    named("CLIENT_PIXEL_STORE", glPixelStorei, **{f"{direction}_{name}": (0, 1) for name in zeros})
    named("CLIENT_PIXEL_STORE", glPixelStorei, **{f"{direction}_ALIGNMENT": (4, 1)})
    binding = f"PIXEL_{direction}_BUFFER"
    plain("CLIENT_PIXEL_STORE", glBindBuffer, enum(binding), 1, **{f"{binding}_BINDING": 0})
transfer = partial(named, "PIXEL_MODE", glPixelTransferi)
transfer(MAP_COLOR=(0, 1), MAP_STENCIL=(0, 1), INDEX_SHIFT=(0, 1), INDEX_OFFSET=(0, 1))
for scaled in "DEPTH", *(stage + c for stage in ("", "POST_CONVOLUTION_", "POST_COLOR_MATRIX_") for c in CHANNELS):
    transfer(**{f"{scaled}_SCALE": (1, 2), f"{scaled}_BIAS": (0, 2)})
plain("PIXEL_MODE", glPixelZoom, 2, 3, ZOOM_X=1, ZOOM_Y=1)
plain("PIXEL_MODE", glReadBuffer, GL_FRONT_LEFT, READ_BUFFER=GL_FRONT)
TABLES = "COLOR_TABLE POST_CONVOLUTION_COLOR_TABLE POST_COLOR_MATRIX_COLOR_TABLE"
FILTERS = "CONVOLUTION_1D CONVOLUTION_2D SEPARABLE_2D"
switches("PIXEL_MODE", f"{TABLES} {FILTERS} HISTOGRAM MINMAX")
of("PIXEL_MODE", "ColorTableParameter", TABLES, COLOR_TABLE_SCALE=(ONE, COLOR), COLOR_TABLE_BIAS=(ZERO, COLOR))
convolution = partial(of, "PIXEL_MODE", "ConvolutionParameter", FILTERS)
convolution(CONVOLUTION_FILTER_SCALE=(ONE, COLOR), CONVOLUTION_FILTER_BIAS=(ZERO, COLOR))
convolution(CONVOLUTION_BORDER_MODE=(GL_REDUCE, GL_CONSTANT_BORDER), CONVOLUTION_BORDER_COLOR=(ZERO, COLOR))

MAPS = f"VERTEX_3 VERTEX_4 INDEX COLOR_4 NORMAL {numbered('TEXTURE_COORD_', 5, 1)}".split()
switches("EVAL", " ".join(["AUTO_NORMAL", *(f"MAP{n}_{name}" for n in (1, 2) for name in MAPS)]))
plain("EVAL", glMapGrid1f, 4, 2, 3, MAP1_GRID_DOMAIN=(0, 1), MAP1_GRID_SEGMENTS=1)
plain("EVAL", glMapGrid2f, 4, 2, 3, 5, 6, 7, MAP2_GRID_DOMAIN=(0, 1, 0, 1), MAP2_GRID_SEGMENTS=(1, 1))
HINTS = "PERSPECTIVE_CORRECTION POINT_SMOOTH LINE_SMOOTH POLYGON_SMOOTH FOG GENERATE_MIPMAP TEXTURE_COMPRESSION"
named("HINT", glHint, **{f"{name}_HINT": (GL_DONT_CARE, GL_NICEST) for name in HINTS.split()})
plain("LIST", glListBase, 3, LIST_BASE=0)
plain("", glSelectBuffer, 8, SELECTION_BUFFER_SIZE=0)
plain("", glFeedbackBuffer, 8, GL_3D, FEEDBACK_BUFFER_SIZE=0, FEEDBACK_BUFFER_TYPE=GL_2D)
