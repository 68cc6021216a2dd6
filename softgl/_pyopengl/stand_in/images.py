"""PyOpenGL's handling of images: its changes to the pack modes, its typed reads, and the module `OpenGL.images`."""

import ctypes
import functools
import re
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl import gl
from softgl._binding.current import current
from softgl._generated import enums as GL
from softgl._generated.registry import COMMANDS
from softgl._machine.client.data import flat, raw_bytes
from softgl._pipeline.pixels.formats import FORMATS, NUMBER_TYPES, layout_of
from softgl._pyopengl.calls.constants import Constant
from softgl._pyopengl.calls.forms import PIXEL_SUFFIXES, TYPES
from softgl._pyopengl.stand_in.arguments import address, memory, number
from softgl.errors import GLError, constants, warn

Function = Callable[..., Any]

_BYTE_ORDER = (GL.PACK_SWAP_BYTES, 0), (GL.PACK_LSB_FIRST, 0)
# By rank, which is one more than the number of an image's dimensions.
_PACKINGS = {
    1: ((GL.PACK_SKIP_PIXELS, 0), (GL.PACK_ALIGNMENT, 1)),
    2: ((GL.PACK_ROW_LENGTH, 0), (GL.PACK_SKIP_ROWS, 0), (GL.PACK_ALIGNMENT, 1)),
    3: ((GL.PACK_SKIP_IMAGES, 0), (GL.PACK_IMAGE_HEIGHT, 0), (GL.PACK_ALIGNMENT, 1)),
    4: ((GL.PACK_ALIGNMENT, 1),),
}
# The name of a type spells out its element, and then its fields if it is packed.
_TYPE_NAME = re.compile(r"GL_((?:UNSIGNED_)?(?:BYTE|SHORT|INT)|FLOAT|DOUBLE|HALF_FLOAT)((?:_\d+)*)(?:_REV)?")
_TYPE_NAMES = {value: found for name, value in constants().items() if (found := _TYPE_NAME.fullmatch(name))}
_ELEMENTS = {value: getattr(GL, found[1]) for value, found in _TYPE_NAMES.items()} | {GL.BITMAP: GL.UNSIGNED_BYTE}
_RESETS = [_BYTE_ORDER + modes for modes in _PACKINGS.values()]  # by the number of dimensions
_WHOLE = frozenset({int, Constant})
_SIZED = bytes, bytearray, list, tuple, np.ndarray, ctypes.Array
_DIMENSIONS = "width", "height", "depth"


def _store(modes: tuple[tuple[int, int], ...]) -> None:
    state = current.machine.state
    for name, value in modes:
        if state[name] != value and not current.machine.in_begin:
            gl.glPixelStorei(name, value)


def _reset_packing(dimensions: int) -> None:
    """PyOpenGL does this when it makes an array to read into, and, by a slip that programs lean on, at each upload."""
    _store(_RESETS[dimensions])


def _rounded(values: Any) -> list[Any]:
    return [round(value) if isinstance(value, float) else value for value in values]


def with_padded_rows(given: dict[str, Any], data: Any) -> Any:
    """Tight rows whose length is not a multiple of the alignment are read askew, and past their end, by any GL."""
    alignment, width = current.machine.state[GL.UNPACK_ALIGNMENT], given.get("width")
    if type(width) is not int or not width % alignment or not isinstance(data, _SIZED):
        return data
    try:
        layout, rows = layout_of(given["format"], given["type"]), given["height"] * given.get("depth", 1)
    except (GLError, KeyError, TypeError):
        return data  # the call itself will say what is wrong
    row = layout.row_bytes(width)
    # softgl.gl knows the rows of an array that has the image's shape.
    if rows < 2 or not row % alignment or (isinstance(data, np.ndarray) and data.ndim > 1 and width in data.shape[1:3]):
        return data
    values = flat(data, layout.dtype)
    if values.nbytes != rows * row:
        return data
    warn(f"an image's rows are not padded to GL_UNPACK_ALIGNMENT, which is {alignment}, so it is read askew")
    return values.tobytes() + bytes(rows * (-row % alignment))


def _uploading(name: str, call: Function) -> Function:
    stem = name if name in COMMANDS else re.sub("u?[bsif]$", "", name)
    names = [parameter[0] for parameter in COMMANDS[stem][1]]
    dimensions, makes_texture = sum(n in names for n in _DIMENSIONS), stem.startswith("glTexImage")
    format_at = names.index("format")

    def upload(*arguments: Any, **keywords: Any) -> Any:
        _store(_RESETS[dimensions])
        if name == stem and len(arguments) == len(names):
            *values, data = arguments
            if not _WHOLE.issuperset(map(type, values)):
                values = _rounded(values)
            if makes_texture and type(data) in (int, bytes, list) and not data:
                data = None  # as programs write C's NULL
            elif values[format_at] != GL.RGBA:  # whose rows need no padding to four bytes
                data = with_padded_rows(dict(zip(names, values, strict=False)), data)
            return call(*values, data, **keywords)
        return call(*arguments, **keywords)

    return upload


def _uploading_compressed(name: str, call: Function) -> Function:
    """PyOpenGL measures the image itself."""
    count = len(COMMANDS[name][1])

    def upload(*arguments: Any) -> Any:
        size = [len(raw_bytes(arguments[-1]))] if len(arguments) == count - 1 else []
        return call(*_rounded(arguments[:-1]), *size, *arguments[-1:])

    return upload


def _as_returned(array: Any, type: int, output_type: Any = bytes) -> Any:
    as_bytes = getattr(sys.modules.get("OpenGL"), "UNSIGNED_BYTE_IMAGES_AS_STRING", True) and output_type is bytes
    is_whole = isinstance(array, np.ndarray | ctypes.Array | memoryview)
    return memoryview(array).tobytes() if as_bytes and type == GL.UNSIGNED_BYTE and is_whole else array


def _destination(array: Any) -> Any:
    """PyOpenGL writes into bytes, and programs make room that way. Those of one byte are spared: Python shares them."""
    if isinstance(array, bytes) and len(array) > 1:
        return (ctypes.c_ubyte * len(array)).from_address(np.frombuffer(array, np.uint8).ctypes.data)
    return address(array) if isinstance(array, int) else memory(array)


def _labelled(texels: Any, target: int) -> Any:
    """PyOpenGL gives one axis to a 1D texture, two to a 2D one, and three to every other."""
    if texels is None or target in (GL.TEXTURE_2D, GL.TEXTURE_3D):
        return texels
    return texels[:, 0] if target == GL.TEXTURE_1D else texels[:, :, None]


def _sorted_out(name: str, stem: str, type: Any, array: Any, output_type: Any) -> tuple[Any, Any, Any]:
    """A typed read's suffix is only the default for its type. softgl.gl's has no type, and its order works too."""
    if name == stem or (isinstance(number(type), int | np.integer) and number(type) in _ELEMENTS):
        return number(type), array, output_type
    if type is None:
        return TYPES[name.removeprefix(stem)], array, output_type
    return TYPES[name.removeprefix(stem)], type, output_type if array is None else array


def reading_pixels(name: str, call: Function | None = None) -> Function:
    def read(
        x: Any,
        y: Any,
        width: Any,
        height: Any,
        format: Any,
        type: Any = None,
        array: Any = None,
        outputType: Any = bytes,
    ) -> Any:
        type, array, outputType = _sorted_out(name, "glReadPixels", type, array, outputType)
        x, y, width, height = _rounded((x, y, width, height))
        read_into: Function = functools.partial(gl.glReadPixels, x, y, width, height, format, type)
        if isinstance(array, float | tuple):  # PyOpenGL reads into a copy
            return read_into(None, None)
        if array is not None:
            read_into(_destination(array))
            return array
        _reset_packing(2)
        return _as_returned(read_into(None, None), type, outputType)

    return read


def reading_texture(name: str, call: Function | None = None) -> Function:
    def read(target: Any, level: Any, format: Any, type: Any = None, array: Any = None, outputType: Any = bytes) -> Any:
        target, (type, array, outputType) = number(target), _sorted_out(name, "glGetTexImage", type, array, outputType)
        if array is not None:
            gl.glGetTexImage(target, level, format, type, _destination(array))
            return _as_returned(array, type, outputType) if name == "glGetTexImage" else array
        _reset_packing({GL.TEXTURE_1D: 1, GL.TEXTURE_2D: 2}.get(target, 3))
        made = gl.glGetTexImage(target, level, format, type, None, None)
        return _as_returned(_labelled(made, target), type, outputType)

    return read


def _reading_table(name: str, call: Function) -> Function:
    count = [parameter[0] for parameter in COMMANDS[name][1]].index("type") + 1

    def read(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) <= count and not keywords:
            _reset_packing(3 if name == "glGetConvolutionFilter" and arguments[:1] != (GL.CONVOLUTION_1D,) else 2)
        return call(*arguments, **keywords)

    return read


_TYPED = "{," + PIXEL_SUFFIXES[1:]
WRAPPERS: dict[str, Callable[[str, Function], Function]] = {
    "glTex{,Sub}Image{1,2,3}D" + _TYPED: _uploading,
    "glDrawPixels" + _TYPED: _uploading,
    "gl{ColorTable,ColorSubTable,ConvolutionFilter1D,ConvolutionFilter2D,SeparableFilter2D}": _uploading,
    "glCompressedTex{,Sub}Image{1,2,3}D": _uploading_compressed,
    "glReadPixels" + _TYPED: reading_pixels,
    "glGetTexImage" + _TYPED: reading_texture,
    "glGet{ColorTable,ConvolutionFilter,SeparableFilter,Histogram,Minmax}": _reading_table,
}


def module() -> dict[str, Any]:
    """`OpenGL.images`. Programs add the formats that PyOpenGL forgot to its tables. softgl's reads know them."""
    counts = {format: len(components) for format, (_, components) in FORMATS.items()} | {GL.BITMAP: 1}
    elements = _ELEMENTS.copy()
    packed = {value: len(found[2].split("_")) - 1 for value, found in _TYPE_NAMES.items() if found[2]} | {GL.BITMAP: 8}

    def formatToComponentCount(format: int) -> int:
        if format not in counts:
            raise ValueError(f"{format!r} is not a format of images")
        return counts[format]

    def createTargetArray(format: int, dims: tuple[int, ...], type: int) -> np.ndarray:
        count = formatToComponentCount(format)
        shape = dims if count == 1 or type in packed else (*dims, count)
        return np.zeros(shape, NUMBER_TYPES[elements.get(type, type)])

    def SetupPixelRead(format: int, dims: tuple[int, ...], type: int) -> np.ndarray:
        _reset_packing(len(dims))
        return createTargetArray(format, dims, type)

    return {
        "COMPONENT_COUNTS": counts,
        "TYPE_TO_ARRAYTYPE": elements,
        "TYPE_TO_BITS": {},
        "TIGHT_PACK_FORMATS": packed,
        "RANK_PACKINGS": {rank: [(gl.glPixelStorei, *mode) for mode in modes] for rank, modes in _PACKINGS.items()},
        "setupDefaultTransferMode": lambda: _store(_BYTE_ORDER),
        "rankPacking": lambda rank: _store(_PACKINGS[rank]),
        "returnFormat": _as_returned,
    } | {function.__name__: function for function in (formatToComponentCount, createTargetArray, SetupPixelRead)}
