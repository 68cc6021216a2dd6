"""`OpenGL.arrays`: the VBO class and ArrayDatatype."""

import ctypes
import functools
import re
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from softgl import gl

# By the suffix that PyOpenGL's typed forms have.
_TYPES = {
    "b": ("GLbyte", gl.GL_BYTE), "ub": ("GLubyte", gl.GL_UNSIGNED_BYTE),
    "s": ("GLshort", gl.GL_SHORT), "us": ("GLushort", gl.GL_UNSIGNED_SHORT),
    "i": ("GLint", gl.GL_INT), "ui": ("GLuint", gl.GL_UNSIGNED_INT),
    "f": ("GLfloat", gl.GL_FLOAT), "d": ("GLdouble", gl.GL_DOUBLE),
}  # fmt: skip
_TAKES_POINTER = re.compile(r"(gl(?!Get)\w+Pointer|glDraw(?:Range)?Elements|glInterleavedArrays)([a-z]*)[A-Z]*")


class ArrayDatatype:
    """Measures and converts arrays."""

    _dtype: ClassVar[DTypeLike | None] = None

    @classmethod
    def asArray(cls, value: Any, typeCode: int | None = None) -> NDArray[Any]:
        if isinstance(value, bytes | bytearray):
            return np.frombuffer(value, cls._dtype_of(typeCode) or np.uint8)
        return np.ascontiguousarray(value.data if isinstance(value, VBO) else value, cls._dtype_of(typeCode))

    @classmethod
    def zeros(cls, dims: Any, typeCode: int | None = None) -> NDArray[Any]:
        return np.zeros(dims, cls._dtype_of(typeCode))

    @classmethod
    def arrayByteCount(cls, value: Any) -> int:
        return cls.asArray(value).nbytes

    @classmethod
    def arraySize(cls, value: Any, typeCode: int | None = None) -> int:
        return cls.asArray(value).size

    @classmethod
    def dimensions(cls, value: Any, typeCode: int | None = None) -> tuple[int, ...]:
        return cls.asArray(value).shape

    @classmethod
    def voidDataPointer(cls, value: Any) -> NDArray[Any]:
        """The array itself: gl calls take it wherever they take a pointer, and can then check its length."""
        return cls.asArray(value)

    @classmethod
    def _dtype_of(cls, type_code: int | None) -> Any:
        return next((getattr(gl, name) for name, code in _TYPES.values() if code == type_code), cls._dtype)


DATATYPES: dict[str, Any] = {"ArrayDatatype": ArrayDatatype} | {
    f"{name}Array": type(f"{name}Array", (ArrayDatatype,), {"_dtype": getattr(gl, name)}) for name, _ in _TYPES.values()
}


class VBO:
    """An array with a buffer object behind it. Changes are copied to the buffer when it is next bound."""

    def __init__(
        self, data: Any, usage: int | str = "GL_DYNAMIC_DRAW", target: int | str = "GL_ARRAY_BUFFER",
        size: int | None = None,
    ) -> None:  # fmt: skip
        self.usage, self.target = self.resolve(usage), self.resolve(target)
        self.buffers: list[int] = []
        self.set_array(data, size)

    @staticmethod
    def resolve(value: int | str) -> int:
        return int(getattr(gl, value) if isinstance(value, str) else value)

    def set_array(self, data: Any, size: int | None = None) -> None:
        self.data, self.copied = data, False
        self.size = ArrayDatatype.arrayByteCount(data) if size is None and data is not None else size or 0

    def create_buffers(self) -> list[int]:
        if not self.buffers:
            self.buffers = [int(gl.glGenBuffers(1))]
        return self.buffers

    def copy_data(self) -> None:
        if not self.copied:
            data = None if self.data is None else ArrayDatatype.asArray(self.data)
            gl.glBufferData(self.target, self.size, data, self.usage)
            self.copied = True

    def bind(self) -> None:
        gl.glBindBuffer(self.target, int(self))
        self.copy_data()

    def unbind(self, *exception: object) -> None:
        gl.glBindBuffer(self.target, 0)

    def delete(self) -> None:
        while self.buffers:
            gl.glDeleteBuffers(1, [self.buffers.pop()])
        self.copied = False

    __enter__, __exit__ = bind, unbind

    def __int__(self) -> int:
        return self.create_buffers()[0]

    def __len__(self) -> int:
        return len(self.data)

    def __setitem__(self, where: Any, values: Any) -> None:
        self.data[where], self.copied = values, False

    def __add__(self, offset: int) -> "VBOOffset":
        return VBOOffset(self, offset)

    def __getattr__(self, name: str) -> Any:
        if name == "data" or name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.data, name)


class VBOOffset:
    """A place in a VBO, in bytes from its start."""

    def __init__(self, vbo: VBO, offset: int) -> None:
        self.vbo, self.offset = vbo, offset

    def __add__(self, offset: int) -> "VBOOffset":
        return VBOOffset(self.vbo, self.offset + offset)


def accepting_vbos(contents: dict[str, Any]) -> dict[str, Any]:
    """Let the commands that take an array's pointer take a VBO in its place."""
    found = filter(None, map(_TAKES_POINTER.fullmatch, contents))
    return contents | {match[0]: _accepting_vbo(contents[match[0]], match[1], match[2]) for match in found}


def _accepting_vbo(command: Callable[..., Any], c_name: str, suffix: str) -> Callable[..., Any]:
    @functools.wraps(command)
    def call(*args: Any, **named: Any) -> Any:
        if not (args and isinstance(args[-1], VBO | VBOOffset)):
            return command(*args, **named)
        *rest, place = *args[:-1], args[-1] + 0
        if suffix:
            rest += _implied_arguments(c_name, ArrayDatatype.asArray(place.vbo), _TYPES[suffix][1])
        return (getattr(gl, c_name) if suffix else command)(*rest, ctypes.c_void_p(place.offset))

    return call


def _implied_arguments(c_name: str, array: NDArray[Any], type_code: int) -> list[int]:
    """The C arguments that a typed form such as glVertexPointerf reads off its array."""
    if c_name == "glDrawElements":
        return [array.size, type_code]
    return [type_code, 0] if c_name in ("glNormalPointer", "glIndexPointer") else [array.shape[-1], type_code, 0]
