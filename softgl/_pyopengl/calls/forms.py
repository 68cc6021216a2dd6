"""The forms in which PyOpenGL's calls differ from C's. Each takes the C functions, and then the user's arguments."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client import data
from softgl._machine.declarations import expand
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl._pyopengl.calls import records
from softgl.errors import GLError

FORMS: dict[str, Callable[..., Any]] = {}
# Other names for functions that exist.
SYNONYMS = {
    **{f"glGet{kind}": f"glGet{kind}v" for kind in ("Boolean", "Integer", "Float", "Double")},
    **{f"gl{name}": f"gl{name}d" for name in ("Translate", "Rotate", "Scale")},
    "glNormal": "glNormal3d",
    "glTexCoord": "glTexCoord2d",
    "glLight": "glLightfv",
    "glMaterial": "glMaterialfv",
}
TYPES = {
    "b": GL.BYTE,
    "ub": GL.UNSIGNED_BYTE,
    "s": GL.SHORT,
    "us": GL.UNSIGNED_SHORT,
    "i": GL.INT,
    "ui": GL.UNSIGNED_INT,
    "f": GL.FLOAT,
    "d": GL.DOUBLE,
}
PIXEL_SUFFIXES = "{b,ub,s,us,i,ui,f}"
_MATRICES = {getattr(GL, n) for n in expand("{,TRANSPOSE_}{MODELVIEW,PROJECTION,TEXTURE,COLOR}_MATRIX")}


class _Omitted:
    def __repr__(self) -> str:
        return "..."


_OMITTED: Any = _Omitted()


class Functions:
    """The C forms, by name, and the one that the form being called stands for."""

    def __init__(self, find: Callable[[str], Callable[..., Any]], machine: Callable[[], Any], name: str) -> None:
        self.find, self.machine, self.name = find, machine, name
        self.counted: dict[int, Callable[..., Any]] = {}

    def __getattr__(self, name: str) -> Any:
        value = self.__dict__[name] = self.find(self.name if name == "same" else name)
        return value

    def by_count(self) -> dict[int, Callable[..., Any]]:
        """The commands for real numbers that the form's name begins, by how many they take."""
        counts = range(3 if self.name == "glColor" else 2, 5)
        self.counted = {count: self.find(f"{self.name}{count}d") for count in counts}
        return self.counted

    def typed(self, stem: str) -> tuple[int, np.dtype]:
        """The type that the form's name ends with, after its stem."""
        type = TYPES[self.name.removeprefix(stem)]
        return type, NUMBER_TYPES[type]


def form(pattern: str) -> Callable[[Any], Any]:
    def declare(function: Any) -> Any:
        FORMS.update(dict.fromkeys(expand(pattern), function))
        return function

    return declare


@form("glGet{Boolean,Integer,Float,Double}v")
def _get(gl: Functions, pname: int, data: Any = None) -> Any:
    result = gl.same(pname, data)
    return result.reshape(4, 4) if data is None and result is not None and pname in _MATRICES else result


@form("glGenQueries")
def _gen_queries(gl: Functions, n: int, ids: Any = None) -> Any:
    result = gl.same(n, ids)
    return np.atleast_1d(result) if isinstance(result, np.generic) else result


@form("glDelete{Textures,Buffers,Queries,Framebuffers,Renderbuffers,VertexArrays}")
def _delete(gl: Functions, n: Any, names: Any = _OMITTED) -> None:
    """The count may be left out."""
    if names is _OMITTED:
        names = data.flat(n, NUMBER_TYPES[GL.UNSIGNED_INT], typed=True)
        n = len(names)
    gl.same(n, names)


@form("glAreTexturesResident")
def _are_resident(gl: Functions, n: Any, textures: Any = _OMITTED, residences: Any = None) -> Any:
    """Given only the names, it returns an array with an answer for each."""
    if textures is not _OMITTED:
        return gl.same(n, textures, residences)
    names = data.flat(n, NUMBER_TYPES[GL.UNSIGNED_INT], typed=True)
    return np.full(len(names), gl.same(len(names), names, None), np.uint8)


def _image_result(made: Any, array: Any, type: int, output_type: Any, dimensions: int = 2) -> Any:
    """PyOpenGL labels the axes (width, height, components), though the memory is still rows of pixels."""
    if made is None:
        return array
    if type == GL.UNSIGNED_BYTE and output_type is bytes:
        return made.tobytes()
    return made.reshape(*made.shape[:dimensions][::-1], *made.shape[dimensions:])


@form("glReadPixels")
def _read_pixels(
    gl: Functions,
    x: int,
    y: int,
    width: int,
    height: int,
    format: int,
    type: int,
    array: Any = None,
    outputType: Any = bytes,
) -> Any:
    """With no array, it returns bytes for GL_UNSIGNED_BYTE, and otherwise an array to reshape(height, width, -1)."""
    return _image_result(gl.same(x, y, width, height, format, type, array), array, type, outputType)


@form("glReadPixels" + PIXEL_SUFFIXES)
def _read_typed(
    gl: Functions, x: int, y: int, width: int, height: int, format: int, array: Any = None, outputType: Any = bytes
) -> Any:
    """glReadPixels, for the type that the name ends with."""
    type = gl.typed("glReadPixels")[0]
    return _image_result(gl.glReadPixels(x, y, width, height, format, type, array), array, type, outputType)


@form("glGetTexImage")
def _get_tex_image(
    gl: Functions, target: int, level: int, format: int, type: int, array: Any = None, outputType: Any = bytes
) -> Any:
    """The result is as for glReadPixels."""
    made = gl.glGetTexImage(target, level, format, type, array)
    return _image_result(made, array, type, outputType, 3 if target == GL.TEXTURE_3D else 2)


@form("glGetTexImage" + PIXEL_SUFFIXES)
def _get_typed(gl: Functions, target: int, level: int, format: int, array: Any = None, outputType: Any = bytes) -> Any:
    """glGetTexImage, for the type that the name ends with."""
    return _get_tex_image(gl, target, level, format, gl.typed("glGetTexImage")[0], array, outputType)


@form("glDrawPixels" + PIXEL_SUFFIXES)
def _draw_typed(gl: Functions, format: int, pixels: Any) -> None:
    """glDrawPixels, for the type that the name ends with. The width is shape[0], and the height shape[1]."""
    gl.glDrawPixels(*np.shape(pixels)[:2], format, gl.typed("glDrawPixels")[0], pixels)


@form("glTexImage{1,2,3}D" + PIXEL_SUFFIXES)
def _tex_image_typed(
    gl: Functions, target: int, level: int, internalformat: int, border: int, format: int, pixels: Any
) -> None:
    """glTexImage, for the type that the name ends with. The width is shape[0], and the height shape[1]."""
    stem = gl.name[: len("glTexImage2D")]
    gl.find(stem)(
        target, level, internalformat, *np.shape(pixels)[: int(stem[-2])], border, format, gl.typed(stem)[0], pixels
    )


@form("glTexSubImage{1,2,3}D" + PIXEL_SUFFIXES)
def _tex_sub_image_typed(gl: Functions, target: int, level: int, *offsets_format_pixels: Any) -> None:
    """glTexSubImage, for the type that the name ends with. The width is shape[0], and the height shape[1]."""
    stem, (*offsets, format, pixels) = gl.name[: len("glTexSubImage2D")], offsets_format_pixels
    gl.find(stem)(target, level, *offsets, *np.shape(pixels)[: len(offsets)], format, gl.typed(stem)[0], pixels)


@form("glPolygonStippleub")
def _polygon_stipple(gl: Functions, mask: Any) -> None:
    """The same as glPolygonStipple."""
    gl.glPolygonStipple(mask)


@form("glRenderMode")
def _render_mode(gl: Functions, mode: int) -> Any:
    """Hits come as (near, far, names), and primitives as (token, vertex, ...). A full buffer is GL_STACK_OVERFLOW."""
    state = gl.machine().state
    ending, count = state[GL.RENDER_MODE], gl.same(mode)
    if count < 0:
        gl.machine().report(GLError(GL.STACK_OVERFLOW, "glRenderMode: the results did not fit in the buffer"))
    if count < 0 or ending == GL.RENDER:
        return count
    if ending == GL.SELECT:
        return list(records.hits(state.selection.buffer, count))
    return list(records.primitives(state.feedback.buffer[:count], state.feedback.vertex_sizes(state[GL.INDEX_MODE])))


@form("glCallLists")
def _call_lists(gl: Functions, n: Any, type: int = _OMITTED, lists: Any = None) -> None:
    """It also takes the names alone: a list, an array, bytes, or a str whose characters are the names."""
    if type is not _OMITTED:
        return gl.same(n, type, lists)
    names = [ord(letter) for letter in n] if isinstance(n, str) else list(n) if isinstance(n, bytes | bytearray) else n
    names = data.flat(names, NUMBER_TYPES[GL.UNSIGNED_INT], typed=True)
    gl.same(len(names), GL.UNSIGNED_INT, names)


@form("glMap{1,2}{f,d}")
def _map(gl: Functions, target: int, *arguments: Any) -> None:
    """It also takes (target, u1, u2, points) and (target, u1, u2, v1, v2, points), with nested points."""
    axes = int(gl.name[-2])
    if len(arguments) == 2 * axes + 1:
        points = np.ascontiguousarray(arguments[-1], np.float64)
        points = points[..., None] if points.ndim == axes else points
        if points.ndim != axes + 1:
            raise ValueError(f"{gl.name}: the points must be nested {axes + 1} deep, not {points.ndim}")
        shapes = ((*arguments[2 * i : 2 * i + 2], points.strides[i] // 8, points.shape[i]) for i in range(axes))
        arguments = (*(value for shape in shapes for value in shape), points)
    gl.same(target, *arguments)


@form("gl{Vertex,TexCoord,Normal}Pointer{b,s,i,f,d}")
@form("glColorPointer{b,ub,s,us,i,ui,f,d}")
@form("glIndexPointer{ub,s,i,f,d}")
def _pointer_typed(gl: Functions, array: Any) -> Any:
    """Point at an array of the type that the name ends with. Its last dimension is the size of each element."""
    stem = gl.name[: gl.name.index("Pointer") + len("Pointer")]
    size = () if stem in ("glNormalPointer", "glIndexPointer") else np.shape(array)[-1:]
    return gl.find(stem)(*size, gl.typed(stem)[0], 0, array)


@form("glDrawElements{ub,us,ui}")
def _draw_elements_typed(gl: Functions, mode: int, indices: Any) -> None:
    """glDrawElements, for all of `indices`, of the type that the name ends with."""
    type, dtype = gl.typed("glDrawElements")
    indices = data.flat(indices, dtype)
    gl.glDrawElements(mode, len(indices), type, indices)


@form("glBufferData")
def _buffer_data(gl: Functions, target: int, size: Any, data: Any = None, usage: int = _OMITTED) -> None:
    """The size may be left out."""
    if usage is _OMITTED:
        size, data, usage = *_sized(size), data
    gl.same(target, *(_sized(data) if size is None else (size, data)), usage)


@form("glBufferSubData")
def _buffer_sub_data(gl: Functions, target: int, offset: int, size: Any = None, data: Any = _OMITTED) -> None:
    """The size may be left out."""
    gl.same(target, offset, *(_sized(size) if data is _OMITTED else _sized(data) if size is None else (size, data)))


def _sized(given: Any) -> tuple[int, np.ndarray]:
    memory = data.raw_bytes(given)
    return len(memory), memory


def _items(sequence: Any) -> tuple[Any, ...]:
    if isinstance(sequence, ctypes._Pointer):  # it could be iterated over without end
        raise TypeError("a pointer does not say how many values there are")
    items = tuple(sequence)
    return _items(items[0]) if len(items) == 1 and isinstance(items[0], list | tuple) else items


@form("gl{Color,Vertex,RasterPos}")
def _by_count(gl: Functions, *values: Any) -> None:
    """Take real numbers, apart or in one sequence. How many there are picks the command."""
    if len(values) == 1:
        values = np.ravel(values[0]).tolist() if isinstance(values[0], np.ndarray) else _items(values[0])
    commands = gl.counted or gl.by_count()
    if len(values) not in commands:
        raise ValueError(f"{gl.name} cannot take {len(values)} values")
    commands[len(values)](*values)


@form("glTexParameter")
def _tex_parameter(gl: Functions, target: int, pname: int, parameter: Any) -> None:
    """glTexParameter, for a number or a sequence."""
    (gl.glTexParameteri if isinstance(parameter, int) else gl.glTexParameterfv)(target, pname, parameter)
