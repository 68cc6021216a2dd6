"""Pads the short arrays that real programs pass. PyOpenGL lets GL read past their end, where `softgl.gl` refuses."""

import functools
from collections.abc import Callable, Sized
from typing import Any

from softgl import gl
from softgl._pyopengl.stand_in.arrays import ArrayDatatype

_VECTOR_COMMANDS = (
    *("glLight", "glLightfv", "glMaterial", "glMaterialfv", "glLightModelfv", "glFogfv", "glTexEnvfv"),
    *("glTexParameter", "glTexParameterfv", "glTexGenfv", "glTexGendv"),
)
# What GL would read is nearly always 0, which shows in a position or a plane. Colours are meant to be opaque.
_ENDING_IN_ZERO = (gl.GL_POSITION, gl.GL_OBJECT_PLANE, gl.GL_EYE_PLANE)
_REALLY_THREE = (gl.GL_SPOT_DIRECTION, gl.GL_COLOR_INDEXES)


def padding(contents: dict[str, Any]) -> dict[str, Any]:
    vectors = {name: _padding_vector(contents[name]) for name in _VECTOR_COMMANDS}
    return contents | vectors | {name: _padding_data(contents[name]) for name in ("glBufferData", "glBufferDataARB")}


def _padding_vector(command: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(command)
    def call(*args: Any, **named: Any) -> Any:
        if len(args) > 1 and isinstance(args[-1], Sized) and len(args[-1]) == 3 and args[-2] not in _REALLY_THREE:
            *rest, vector = args
            return command(*rest, (*vector, 0 if rest[-1] in _ENDING_IN_ZERO else 1), **named)
        return command(*args, **named)

    return call


def _padding_data(command: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(command)
    def call(*args: Any, **named: Any) -> Any:
        if len(args) == 4 and isinstance(args[2], Sized):
            target, size, data, usage = args
            array = ArrayDatatype.asArray(data)
            if 0 < array.nbytes < getattr(size, "value", size):
                command(target, size, None, usage)
                return gl.glBufferSubData(target, 0, array.nbytes, array)
        return command(*args, **named)

    return call
