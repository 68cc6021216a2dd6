"""The constants and type names of softgl.gl."""

import ctypes
from typing import Any

from softgl.errors import constants, enum_name


class Constant(int):
    """An int that shows its name."""

    name: str

    def __new__(cls, name: str, value: Any) -> Any:
        if not isinstance(value, int):
            return value
        self = super().__new__(cls, value)
        self.name = name
        return self

    def __getnewargs__(self) -> Any:
        return self.name, int(self)

    def __repr__(self) -> str:
        return self.name

    __str__ = int.__repr__


def constant(value: int) -> Constant:
    return Constant(enum_name(value), value)


def named_constants() -> dict[str, Constant]:
    return {name: Constant(name, value) for name, value in constants().items()}


_SCALARS: dict[str, Any] = {
    "GLboolean": ctypes.c_ubyte,
    "GLbyte": ctypes.c_byte,
    "GLubyte": ctypes.c_ubyte,
    "GLchar": ctypes.c_char,
    "GLshort": ctypes.c_short,
    "GLushort": ctypes.c_ushort,
    "GLint": ctypes.c_int,
    "GLuint": ctypes.c_uint,
    "GLsizei": ctypes.c_int,
    "GLenum": ctypes.c_uint,
    "GLbitfield": ctypes.c_uint,
    "GLintptr": ctypes.c_ssize_t,
    "GLsizeiptr": ctypes.c_ssize_t,
    "GLfloat": ctypes.c_float,
    "GLclampf": ctypes.c_float,
    "GLdouble": ctypes.c_double,
    "GLclampd": ctypes.c_double,
    "GLvoidp": ctypes.c_void_p,
}
TYPES = _SCALARS | {f"{name}_{n}": _SCALARS[name] * n for name in ("GLfloat", "GLdouble") for n in (2, 3, 4)}
TYPES["GLubyte_3"] = ctypes.c_ubyte * 3
