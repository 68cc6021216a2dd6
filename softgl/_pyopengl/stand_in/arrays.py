"""`OpenGL.arrays`: ArrayDatatype and its typed kin, which measure and convert arrays."""

import ctypes
from typing import Any, ClassVar

import numpy as np

from softgl._generated import enums as GL
from softgl._pipeline.pixels.formats import NUMBER_TYPES

_INT64, _UNSIGNED_INT64, _HALF_FLOAT, _FIXED = 0x140E, 0x8BC2, 0x140B, 0x140C
_DTYPES: dict[int, Any] = {_INT64: "i8", _UNSIGNED_INT64: "u8", _HALF_FLOAT: "f2", **NUMBER_TYPES, _FIXED: "i4"}
_ELEMENTS = {
    GL.BYTE: "GLchar GLcharARB GLbyte",
    GL.UNSIGNED_BYTE: "GLboolean GLubyte",
    GL.SHORT: "GLshort",
    GL.UNSIGNED_SHORT: "GLushort",
    GL.INT: "GLsizei EGLAttrib GLint",
    GL.UNSIGNED_INT: "GLenum GLuint",
    GL.FLOAT: "GLclampf GLfloat",
    GL.DOUBLE: "GLclampd GLdouble",
    _HALF_FLOAT: "GLfloat16",
    _FIXED: "GLfixed",
    _INT64: "GLintptr GLsizeiptr GLint64",
    _UNSIGNED_INT64: "GLvoidp GLuint64",
}


class ArrayDatatype:
    """Measures and converts arrays."""

    typeConstant: ClassVar[int | None] = None
    baseType: ClassVar[Any] = None

    @classmethod
    def asArray(cls, value: Any, typeCode: int | None = None) -> np.ndarray:
        dtype = _DTYPES.get(typeCode or cls.typeConstant or 0)
        if hasattr(value, "create_buffers"):
            value = value.data
        if isinstance(value, bytes | bytearray):
            return np.frombuffer(value, dtype or np.uint8)
        return np.ascontiguousarray(value, dtype)

    @classmethod
    def zeros(cls, dims: Any, typeCode: int | None = None) -> np.ndarray:
        return np.zeros(dims, _DTYPES.get(typeCode or cls.typeConstant or 0))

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
    def unitSize(cls, value: Any, typeCode: int | None = None) -> int:
        return cls.dimensions(value)[-1]

    @classmethod
    def arrayToGLType(cls, value: Any) -> int:
        dtype = ArrayDatatype.asArray(value).dtype
        for type, candidate in _DTYPES.items():
            if dtype == candidate:
                return type
        raise TypeError(f"GL has no type for an array of {dtype}")

    @classmethod
    def voidDataPointer(cls, value: Any) -> ctypes.c_void_p:
        """The pointer keeps its array alive, so gl calls can check its length."""
        if hasattr(value, "_as_parameter_"):
            return value._as_parameter_
        return value if isinstance(value, ctypes.c_void_p) else cls.asArray(value).ctypes.data_as(ctypes.c_void_p)

    from_param = voidDataPointer

    @classmethod
    def dataPointer(cls, value: Any) -> int:
        """The address of the value's own memory, which is never converted: a copy would not outlive this call."""
        if isinstance(value, list | tuple):
            raise TypeError(f"a {type(value).__name__} has no address: convert it with asArray first")
        if isinstance(value, np.ndarray):
            return value.ctypes.data
        return ArrayDatatype.voidDataPointer(value).value or 0

    @classmethod
    def typedPointer(cls, value: Any) -> Any:
        return cls.asArray(value).ctypes.data_as(ctypes.POINTER(cls.baseType))


def _typed(name: str, code: int) -> type:
    element = ctypes.c_ushort if code == _HALF_FLOAT else np.ctypeslib.as_ctypes_type(_DTYPES[code])
    return type(f"{name}Array", (ArrayDatatype,), {"typeConstant": code, "baseType": element})


_TYPED: list[Any] = [_typed(name, code) for code, names in _ELEMENTS.items() for name in names.split()]
DATATYPES: dict[str, Any] = {datatype.__name__: datatype for datatype in (ArrayDatatype, *_TYPED)}
DATATYPES["GL_CONSTANT_TO_ARRAY_TYPE"] = {datatype.typeConstant: datatype for datatype in _TYPED}
