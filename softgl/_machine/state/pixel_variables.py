"""The state of the pixel path (tables 6.21 to 6.26)."""

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.state.variables import (
    NOT_NEGATIVE,
    PIXEL_STORE_BIT,
    Kind,
    Variable,
    computed,
    for_each,
    grouped,
    one_of,
    set_by,
    switch,
)
from softgl._pipeline.pixels.convolution import Filter
from softgl._pipeline.pixels.transfer import FIRST, POST_COLOR_MATRIX, POST_CONVOLUTION, ColorTable

PIXEL_MAPS = range(GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_A_TO_A + 1)
COLOR_TABLES = GL.COLOR_TABLE, GL.POST_CONVOLUTION_COLOR_TABLE, GL.POST_COLOR_MATRIX_COLOR_TABLE
PROXY_COLOR_TABLES = range(GL.PROXY_COLOR_TABLE, GL.PROXY_POST_COLOR_MATRIX_COLOR_TABLE + 1)
FILTERS = GL.CONVOLUTION_1D, GL.CONVOLUTION_2D, GL.SEPARABLE_2D
_ONES, _ZEROS = (1.0,) * 4, (0.0,) * 4


def _store_modes(prefix: str) -> list[Variable]:
    counts = "ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES"
    return [
        *set_by(
            "glPixelStore",
            *(Variable(getattr(GL, f"{prefix}_{name}"), Kind.BOOLEAN, False) for name in ("SWAP_BYTES", "LSB_FIRST")),
            *(Variable(getattr(GL, f"{prefix}_{name}"), Kind.INTEGER, 0, **NOT_NEGATIVE) for name in counts),
            Variable(getattr(GL, f"{prefix}_ALIGNMENT"), Kind.INTEGER, 4, **one_of(1, 2, 4, 8)),
        ),
        Variable(getattr(GL, f"PIXEL_{prefix}_BUFFER_BINDING"), Kind.INTEGER, 0),
    ]


def _map_variables(name: int) -> list[Variable]:
    size = name - GL.PIXEL_MAP_I_TO_I + GL.PIXEL_MAP_I_TO_I_SIZE
    return [
        Variable(name, Kind.OBJECT, np.zeros(1), affects=GL.PIXEL_MODE_BIT),
        computed(size, Kind.INTEGER, lambda state: len(state[name])),
    ]


_SCALES, _BIASES = ([name for step in (FIRST, POST_CONVOLUTION, POST_COLOR_MATRIX) for name in step[i]] for i in (0, 1))
_BORDER_MODES = GL.REDUCE, GL.CONSTANT_BORDER, GL.REPLICATE_BORDER
_MODES = grouped(
    GL.PIXEL_MODE_BIT,
    *set_by(
        "glPixelTransfer",
        Variable(GL.MAP_COLOR, Kind.BOOLEAN, False),
        Variable(GL.MAP_STENCIL, Kind.BOOLEAN, False),
        Variable(GL.INDEX_SHIFT, Kind.INTEGER, 0),
        Variable(GL.INDEX_OFFSET, Kind.INTEGER, 0),
        *(Variable(name, Kind.REAL, 1.0) for name in (*_SCALES, GL.DEPTH_SCALE)),
        *(Variable(name, Kind.REAL, 0.0) for name in (*_BIASES, GL.DEPTH_BIAS)),
    ),
    Variable(GL.ZOOM_X, Kind.REAL, 1.0),
    Variable(GL.ZOOM_Y, Kind.REAL, 1.0),
    Variable(GL.READ_BUFFER, Kind.ENUM, GL.FRONT, affects=0),
    *map(switch, (*COLOR_TABLES, *FILTERS, GL.HISTOGRAM, GL.MINMAX)),
    *set_by(
        "glColorTableParameter",
        *for_each(COLOR_TABLES, Variable(GL.COLOR_TABLE_SCALE, Kind.REAL, _ONES)),
        *for_each(COLOR_TABLES, Variable(GL.COLOR_TABLE_BIAS, Kind.REAL, _ZEROS)),
        queryable=False,
    ),
    *set_by(
        "glConvolutionParameter",
        *for_each(
            FILTERS,
            Variable(GL.CONVOLUTION_BORDER_MODE, Kind.ENUM, GL.REDUCE, allowed=_BORDER_MODES),
            Variable(GL.CONVOLUTION_BORDER_COLOR, Kind.CLAMPED, _ZEROS),
            Variable(GL.CONVOLUTION_FILTER_SCALE, Kind.REAL, _ONES),
            Variable(GL.CONVOLUTION_FILTER_BIAS, Kind.REAL, _ZEROS),
        ),
        queryable=False,
    ),
)


def _object(name: str, initial: object) -> Variable:
    return Variable(name, Kind.OBJECT, initial, affects=GL.PIXEL_MODE_BIT)


VARIABLES = [
    *grouped(PIXEL_STORE_BIT, *_store_modes("PACK"), *_store_modes("UNPACK")),
    *_MODES,
    *(variable for name in PIXEL_MAPS for variable in _map_variables(name)),
    *for_each((*COLOR_TABLES, *PROXY_COLOR_TABLES), _object("table", ColorTable())),
    *for_each(FILTERS[:2], _object("filter", Filter())),
    *for_each(FILTERS[2:], _object("filter", Filter(passes=Filter().passes * 2))),
    *for_each((GL.HISTOGRAM, GL.PROXY_HISTOGRAM), _object("histogram", None)),  # these count, so each context
    _object("minmax", None),  # makes its own
    _object("clamp_stages", True),
]
