"""Programs: lists of small kernels, called by address, one after another, on a span of packets.

A stage is a kernel of (span, uniforms). It is compiled when a program first needs it, so a process pays only for the
stages that it uses, and no state is tested per pixel.
"""

import ctypes
from collections.abc import Iterable
from typing import Annotated, Any

from softgl._jit.compiler import BOUNDS_CHECKED, Kernel, inline
from softgl._jit.intrinsics import cgutils, intrinsic, ir, low, types
from softgl._jit.structs import Int, Pointer, Struct, struct


class Step:
    """A stage and its uniforms."""

    __slots__ = ("stage", "uniforms", "words")

    def __init__(self, stage: Kernel, uniforms: Any = None) -> None:
        self.stage, self.uniforms = stage, uniforms
        self.words = (stage.address, 0 if uniforms is None else ctypes.addressof(uniforms))


@struct
class Unused(Struct):
    """The uniforms of a stage that needs none."""

    nothing: Int


Program = Annotated[Pointer, Int]


def link(steps: Iterable[Step]) -> Any:
    """The value for a Program field: the addresses of each stage and its uniforms, then a zero."""
    steps = tuple(steps)
    words = [word for step in steps for word in step.words]
    program: Any = (ctypes.c_uint64 * (len(words) + 1))()
    program[:-1] = words
    program.steps = steps
    return program


def _call_at(builder: Any, address: Any, arguments: list[Any]) -> Any:
    function = ir.FunctionType(low.I32, [argument.type for argument in arguments])
    return builder.call(builder.inttoptr(address, function.as_pointer()), arguments)


def _words(given: Any) -> list[Any]:
    return [types.int64 if isinstance(kind, types.Integer | types.Boolean) else kind for kind in given]


@intrinsic
def call(typing: Any, *given: Any) -> Any:
    """call(address, ...): run a kernel on integers and addresses. A span is passed as its first item and its length."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        unused = builder.bitcast(cgutils.alloca_once(builder, low.WORD), low.BYTE_POINTER)
        status = _call_at(builder, values[0], [unused, unused, *values[1:]])
        if BOUNDS_CHECKED:
            with cgutils.if_unlikely(builder, builder.icmp_signed(">", status, status.type(0))):
                context.call_conv.return_user_exc(builder, IndexError)

    return types.none(*_words(given)), generate


@intrinsic
def call_c(typing: Any, *given: Any) -> Any:
    """call_c(address, ...): call a C function of integers and addresses that returns an int, or nothing."""
    return types.int32(*_words(given)), lambda context, builder, _, values: _call_at(builder, values[0], values[1:])


@inline
def run(program: Program, first: Any, count: int) -> None:
    """Run a program on `count` packets."""
    at = 0
    while program[at]:
        call(program[at], first, count, program[at + 1])
        at += 2
