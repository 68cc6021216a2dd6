"""The gl* functions of `OpenGL.GL` and `OpenGL.raw.GL`.

Most are entries just like softgl.gl's, which turn to a `Mender` only for what they would refuse. Those that
PyOpenGL gives a behaviour of their own are wrapped.
"""

import ctypes
import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl import gl
from softgl._binding.arguments import signature_of
from softgl._binding.current import current
from softgl._binding.namespace import NAMES, Namespace, canonical
from softgl._generated.registry import COMMANDS
from softgl._machine.client.data import numbers, raw_bytes, write
from softgl._machine.declarations import expand
from softgl._pyopengl.calls.forms import TYPES
from softgl._pyopengl.stand_in import images
from softgl._pyopengl.stand_in.arguments import Mender, address, memory, number
from softgl._pyopengl.stand_in.vbo import VBO, VBOOffset

Function = Callable[..., Any]
_UNWRITABLE = int, float, np.generic, tuple, bytes
_SHADING_LANGUAGE_VERSION = 0x8B8C
_LARGEST_PADDED = 1 << 31

_strict = Namespace(current)
_lenient = Namespace(current, lambda name: Mender(name, _strict.c_form).call)


def _answering(name: str, call: Function) -> Function:
    """An output that cannot be written to, such as a number, is left alone, and the answer is returned."""
    count = len(COMMANDS[name][1])

    def ask(*arguments: Any, **keywords: Any) -> Any:
        given = arguments[count - 1] if len(arguments) >= count else None
        # PyOpenGL fills no list, so a program that gives glGen* a list of names goes on to use its own.
        if isinstance(given, _UNWRITABLE) or (name.startswith("glGen") and type(given) is list and any(given)):
            answer = call(*arguments[: count - 1])
            is_number = isinstance(given, int | float) and answer is not None and answer.size == 1
            return np.ctypeslib.as_ctypes_type(answer.dtype)(answer.item()) if is_number else answer
        answer = call(*arguments, **keywords)
        unpacks = getattr(sys.modules.get("OpenGL"), "SIZE_1_ARRAY_UNPACK", True)
        if given is None:
            return answer if unpacks or answer is None else np.atleast_1d(answer)
        is_single = isinstance(given, np.ndarray | ctypes.Array | memoryview) and np.ndim(given) and np.size(given) == 1
        return given[0] if unpacks and is_single and name != "glGenQueries" else answer

    return ask


def _keeping_buffer(name: str, call: Function) -> Function:
    """A list cannot be written to later. The results come from glRenderMode all the same."""
    count = len(COMMANDS[name][1])

    def keep(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) == count and isinstance(arguments[-1], (list, *_UNWRITABLE)):
            arguments = arguments[:-1]
        return call(*arguments, **keywords)

    return keep


def _describing(_: str, call: Function) -> Function:
    """Many programs with no shader print the shading language's version. There is none."""

    def describe(name: Any, *surplus: Any) -> Any:
        return b"" if name == _SHADING_LANGUAGE_VERSION else call(name, *surplus)

    return describe


def _filling_buffer(name: str, call: Function) -> Function:
    """Programs give a size in excess of their data, and GL reads on. Here it reads zeros."""
    data_at = 2 if name == "glBufferData" else 3

    def fill(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) == 4 and arguments[data_at - 1] is not None:
            size, data = number(arguments[data_at - 1]), memory(arguments[data_at])
            if hasattr(data, "__len__") and 0 < len(data := raw_bytes(data)) < size <= _LARGEST_PADDED:
                data = np.pad(data, (0, int(size) - len(data)))
            arguments = (*arguments[:data_at], data, *arguments[data_at + 1 :])
        return call(*arguments, **keywords)

    return fill


def _drawing_typed(name: str, call: Function) -> Function:
    def draw(mode: int, indices: Any) -> Any:
        if not isinstance(indices, VBO | VBOOffset):
            return call(mode, indices)
        type = TYPES[name.removeprefix("glDrawElements")]
        return function("glDrawElements")(mode, int(np.prod(indices.shape)), type, indices)

    return draw


def _drawing_several(name: str, call: Function) -> Function:
    """`indices` may be a C array of pointers, or hold addresses."""

    def draw(mode: int, count: Any, type: int, indices: Any, drawcount: int, *surplus: Any) -> Any:
        if not (
            isinstance(indices, list | tuple) or getattr(indices, "ndim", 1) > 1 or getattr(indices, "dtype", 0) == "O"
        ):
            indices = numbers(memory(indices), np.dtype(np.intp), max(number(drawcount), 0), "indices").tolist()
        places = [address(item) if isinstance(item, int) else memory(item) for item in indices]
        return call(mode, count, type, places, drawcount, *surplus)

    return draw


def _asking_residence(name: str, call: Function) -> Function:
    """Whichever of the count and the output is left out, PyOpenGL returns an answer for each texture."""

    def ask(*arguments: Any) -> Any:
        counted = len(arguments) > 1 and np.ndim(number(arguments[0])) == 0
        textures, *output = arguments[counted:]
        count = number(arguments[0]) if counted else len(call(textures))
        answers = np.full(count, call(count, textures, None), np.uint8)
        for given in output:
            write(memory(given), answers, "residences")
        return output[0] if output else answers

    return ask


_WRAPPERS: dict[str, Callable[[str, Function], Function]] = {
    name: wrap
    for pattern, wrap in {
        **images.WRAPPERS,
        "glBuffer{,Sub}Data": _filling_buffer,
        "glDrawElements{ub,us,ui}": _drawing_typed,
        "gl{Select,Feedback}Buffer": _keeping_buffer,
        "glGetString": _describing,
        "glMultiDrawElements": _drawing_several,
        "glAreTexturesResident": _asking_residence,
    }.items()
    for name in expand(pattern)
}


def _is_getter(name: str) -> bool:
    """Whether its last parameter is an output of a stated type."""
    parameters = COMMANDS[name][1] if name in COMMANDS and name.startswith(("glGet", "glGen")) else ()
    return any(c_type.startswith("GL") and c_type.endswith("*") for _, c_type, _ in parameters[-1:])


@functools.cache
def function(name: str) -> Function:
    """A function as `OpenGL.GL` has it."""
    if name in _EXTRAS:
        _EXTRAS[name].__name__ = name
        return _EXTRAS[name]
    if canonical(name) != name:
        return function(canonical(name))
    call, wrap = _lenient.python_form(name), _WRAPPERS.get(name) or (_answering if _is_getter(name) else None)
    return functools.wraps(call)(wrap(name, call)) if wrap else call


@functools.cache
def raw_function(name: str) -> Function:
    """A function as `OpenGL.raw.GL` has it: C's arguments and result, and no side effect. Shorter forms work too."""
    name = canonical(name)
    if name not in COMMANDS or name == "glMultiDrawElements":
        return function(name)
    call, (result, parameters) = _lenient.c_form(name), signature_of(name)
    if call is function(name) and all(p.is_vector or not p.pointers for p in parameters):
        return call
    untyped = [bool(p.pointers) and not p.code for p in parameters]

    @functools.wraps(call)
    def raw(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) < len(parameters):
            return function(name)(*arguments, **keywords)
        values = (address(v) if bare and type(v) is int else v for v, bare in zip(arguments, untyped, strict=False))
        answer = call(*values, *arguments[len(parameters) :])
        return answer if result.code or result.pointers else None

    return raw


def _after(name: str, *leading: int) -> Function:
    return lambda *arguments: function(name)(*leading, *arguments)


def _without_count(name: str) -> Function:
    """EXT_vertex_array's pointers are 1.1's, with a count of elements that is only a hint."""
    return lambda *arguments: function(name)(*arguments[:-2], arguments[-1])


_KINDS = "Vertex", "Normal", "Color", "Index", "TexCoord", "EdgeFlag"
# PyOpenGL has these too, and softgl.gl does not. Those for a type that GL refuses give its error.
_EXTRAS: dict[str, Function] = {
    **{f"gl{kind}PointerEXT": _without_count(f"gl{kind}Pointer") for kind in _KINDS},
    "glEdgeFlagPointerb": _after("glEdgeFlagPointer", 0),
    "glIndexPointerb": _after("glIndexPointer", gl.GL_BYTE, 0),
    "glGetPolygonStippleub": _after("glGetPolygonStipple"),
    "glReadPixelsd": images.reading_pixels("glReadPixelsd"),
    "glGetTexImaged": images.reading_texture("glGetTexImaged"),
}
OFFERED = NAMES | _EXTRAS.keys()
