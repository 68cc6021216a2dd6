"""Every state variable: those of the other modules, and the hints, limits and the like (tables 6.30 to 6.37)."""

import functools
from typing import Any

from softgl._generated import enums as GL
from softgl._machine.state import fragment_variables, pixel_variables, vertex_variables
from softgl._machine.state.variables import FRAMEBUFFER_BIT, Kind, Variable, computed, grouped, set_by
from softgl._pipeline import limits

EVERYTHING = -1  # as a set of groups

_HINTS = (
    *range(GL.PERSPECTIVE_CORRECTION_HINT, GL.FOG_HINT + 1),
    GL.GENERATE_MIPMAP_HINT,
    GL.TEXTURE_COMPRESSION_HINT,
)
_INTEGER_LIMITS = {
    GL.MAX_LIGHTS: limits.LIGHTS,
    GL.MAX_CLIP_PLANES: limits.CLIP_PLANES,
    GL.SUBPIXEL_BITS: limits.SUBPIXEL_BITS,
    GL.MAX_TEXTURE_SIZE: limits.TEXTURE_SIZE,
    GL.MAX_CUBE_MAP_TEXTURE_SIZE: limits.TEXTURE_SIZE,
    GL.MAX_RECTANGLE_TEXTURE_SIZE: limits.TEXTURE_SIZE,
    GL.MAX_3D_TEXTURE_SIZE: limits.TEXTURE_3D_SIZE,
    GL.MAX_TEXTURE_UNITS: limits.TEXTURE_UNITS,
    GL.MAX_PIXEL_MAP_TABLE: limits.TABLE_SIZE,
    GL.MAX_NAME_STACK_DEPTH: limits.NAME_STACK_DEPTH,
    GL.MAX_LIST_NESTING: limits.LIST_NESTING,
    GL.MAX_EVAL_ORDER: limits.EVAL_ORDER,
    GL.MAX_VIEWPORT_DIMS: (limits.WINDOW_SIZE,) * 2,
    GL.MAX_ATTRIB_STACK_DEPTH: limits.ATTRIB_STACK_DEPTH,
    GL.MAX_CLIENT_ATTRIB_STACK_DEPTH: limits.ATTRIB_STACK_DEPTH,
    GL.MAX_ELEMENTS_INDICES: 1 << 24,  # only advice: a draw may be any size
    GL.MAX_ELEMENTS_VERTICES: 1 << 24,
    GL.MAX_RENDERBUFFER_SIZE: limits.WINDOW_SIZE,
    GL.MAX_COLOR_ATTACHMENTS: limits.COLOR_ATTACHMENTS,
    GL.MAX_SAMPLES: limits.SAMPLES,
    GL.MAX_COLOR_TEXTURE_SAMPLES: limits.SAMPLES,
    GL.MAX_DEPTH_TEXTURE_SAMPLES: limits.SAMPLES,
    GL.MAX_INTEGER_SAMPLES: limits.SAMPLES,
    GL.MAX_SAMPLE_MASK_WORDS: 1,
    GL.AUX_BUFFERS: 0,
    GL.NUM_COMPRESSED_TEXTURE_FORMATS: 0,
    GL.COMPRESSED_TEXTURE_FORMATS: (),
}
_REAL_LIMITS = {
    GL.MAX_TEXTURE_LOD_BIAS: limits.TEXTURE_LOD_BIAS,
    GL.MAX_TEXTURE_MAX_ANISOTROPY: limits.TEXTURE_ANISOTROPY,
    GL.ALIASED_POINT_SIZE_RANGE: (1.0, limits.POINT_SIZE),
    GL.ALIASED_LINE_WIDTH_RANGE: (1.0, limits.LINE_WIDTH),
    GL.SMOOTH_POINT_SIZE_RANGE: (limits.SMOOTH_GRANULARITY, limits.POINT_SIZE),
    GL.SMOOTH_LINE_WIDTH_RANGE: (limits.SMOOTH_GRANULARITY, limits.LINE_WIDTH),
    GL.SMOOTH_POINT_SIZE_GRANULARITY: limits.SMOOTH_GRANULARITY,
    GL.SMOOTH_LINE_WIDTH_GRANULARITY: limits.SMOOTH_GRANULARITY,
}


def _color_bits(state: Any, letter: str) -> int:
    framebuffer = state.framebuffer
    return framebuffer.component_bits(framebuffer.draw_buffer if framebuffer.name else GL.FRONT).get(letter, 0)


_CHANNELS = "RED", "GREEN", "BLUE", "ALPHA"
_FRAMEBUFFER = [
    Variable(GL.DRAW_FRAMEBUFFER_BINDING, Kind.INTEGER, 0, affects=FRAMEBUFFER_BIT),
    *(Variable(name, Kind.INTEGER, 0) for name in (GL.READ_FRAMEBUFFER_BINDING, GL.RENDERBUFFER_BINDING)),
    *(Variable(name, Kind.INTEGER, 0) for name in (GL.DEPTH_BITS, GL.STENCIL_BITS)),
    *(Variable(name, Kind.BOOLEAN, False) for name in (GL.RGBA_MODE, GL.INDEX_MODE, GL.STEREO)),
    *(
        computed(getattr(GL, f"{name}_BITS"), Kind.INTEGER, functools.partial(_color_bits, letter=name[0]))
        for name in _CHANNELS
    ),
    *(
        computed(getattr(GL, f"ACCUM_{name}_BITS"), Kind.INTEGER, lambda state: state.framebuffer.accum_bits)
        for name in _CHANNELS
    ),
    computed(GL.INDEX_BITS, Kind.INTEGER, lambda state: state.framebuffer.index_bits),
    computed(GL.DOUBLEBUFFER, Kind.BOOLEAN, lambda state: state.framebuffer.double_buffer),
    computed(GL.SAMPLE_BUFFERS, Kind.INTEGER, lambda state: int(state.framebuffer.samples > 1)),
    computed(GL.SAMPLES, Kind.INTEGER, lambda state: state.framebuffer.samples if state.framebuffer.samples > 1 else 0),
]


def _size(buffer: object) -> int:
    return getattr(buffer, "size", 0)


_OTHERS = [
    *(Variable(name, Kind.INTEGER, value) for name, value in _INTEGER_LIMITS.items()),
    *(Variable(name, Kind.REAL, value) for name, value in _REAL_LIMITS.items()),
    *_FRAMEBUFFER,
    *grouped(
        GL.HINT_BIT,
        *set_by(
            "glHint",
            *(Variable(n, Kind.ENUM, GL.DONT_CARE, allowed=range(GL.DONT_CARE, GL.NICEST + 1)) for n in _HINTS),
        ),
    ),
    *grouped(GL.LIST_BIT, Variable(GL.LIST_BASE, Kind.INTEGER, 0)),
    Variable(GL.LIST_INDEX, Kind.INTEGER, 0),
    Variable(GL.LIST_MODE, Kind.ENUM, 0),
    Variable(GL.RENDER_MODE, Kind.ENUM, GL.RENDER),
    Variable("query", Kind.OBJECT, None, affects=GL.DEPTH_BUFFER_BIT),
    computed(GL.ATTRIB_STACK_DEPTH, Kind.INTEGER, lambda state: len(state.attribute_stack)),
    computed(GL.CLIENT_ATTRIB_STACK_DEPTH, Kind.INTEGER, lambda state: len(state.client_attribute_stack)),
    computed(GL.NAME_STACK_DEPTH, Kind.INTEGER, lambda state: len(state.selection.names)),
    computed(GL.SELECTION_BUFFER_SIZE, Kind.INTEGER, lambda state: _size(state.selection.buffer)),
    computed(GL.FEEDBACK_BUFFER_SIZE, Kind.INTEGER, lambda state: _size(state.feedback.buffer)),
    computed(GL.FEEDBACK_BUFFER_TYPE, Kind.ENUM, lambda state: state.feedback.type),
]

VARIABLES = {
    variable.key: variable
    for variable in (*vertex_variables.VARIABLES, *fragment_variables.VARIABLES, *pixel_variables.VARIABLES, *_OTHERS)
}

# How many values the setters take for a name, where that is more than one.
VALUE_COUNTS = {GL.AMBIENT_AND_DIFFUSE: 4, GL.TEXTURE_BORDER_COLOR: 4} | {
    variable.name: variable.length for variable in VARIABLES.values() if variable.setter and variable.length > 1
}
