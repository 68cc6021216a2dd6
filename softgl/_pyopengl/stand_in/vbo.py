"""`OpenGL.arrays.vbo`."""

import ctypes
import weakref
from typing import Any

import numpy as np

from softgl import gl
from softgl._pyopengl.stand_in.arrays import ArrayDatatype


class VBO:
    """An array with a buffer object behind it. Changes are copied to the buffer when it is next bound."""

    _as_parameter_ = ctypes.c_void_p(0)

    def __init__(
        self, data: Any, usage: int | str = "GL_DYNAMIC_DRAW", target: int | str = "GL_ARRAY_BUFFER",
        size: int | None = None,
    ) -> None:  # fmt: skip
        self.usage, self.target = self.resolve(usage), self.resolve(target)
        self.buffers: list[int] = []
        self.set_array(data, size)

    @staticmethod
    def resolve(value: int | str | bytes) -> int:
        name = value.decode() if isinstance(value, bytes) else value
        return int(getattr(gl, name) if isinstance(name, str) else name)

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

    @property
    def shape(self) -> tuple[int, ...]:
        return ArrayDatatype.dimensions(self.data)

    def __int__(self) -> int:
        return self.create_buffers()[0]

    def __len__(self) -> int:
        return len(self.data)

    def __setitem__(self, where: Any, values: Any) -> None:
        self.data[where], self.copied = values, False

    def __add__(self, offset: Any) -> "VBOOffset":
        return VBOOffset(self, getattr(offset, "offset", offset))

    def __getattr__(self, name: str) -> Any:
        if name == "data" or name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.data, name)


class VBOOffset:
    """A place in a VBO, in bytes from its start."""

    def __init__(self, vbo: VBO, offset: int) -> None:
        self.vbo, self.offset, self._as_parameter_ = vbo, offset, ctypes.c_void_p(int(offset))

    def __add__(self, offset: Any) -> "VBOOffset":
        return VBOOffset(self.vbo, self.offset + getattr(offset, "offset", offset))

    def __getattr__(self, name: str) -> Any:
        if name == "vbo":
            raise AttributeError(name)
        return getattr(self.vbo, name)


def mapVBO(vbo: VBO, access: int = gl.GL_READ_WRITE) -> np.ndarray:
    """The bytes of a bound VBO's buffer object, which stays mapped until the array is dropped."""
    array = np.asarray((ctypes.c_ubyte * vbo.size).from_address(gl.glMapBuffer(vbo.target, access)))
    weakref.finalize(array, gl.glUnmapBuffer, vbo.target).atexit = False
    return array
