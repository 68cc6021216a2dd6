"""Programs: lists of small kernels, called by address, one after another, on a span of packets.

A stage is a kernel of (span, uniforms). It is compiled when a program first needs it, so a process pays only for the
stages that it uses, and no state is tested per pixel.
"""

import ctypes
from collections.abc import Iterable
from typing import Annotated, Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from softgl._jit.compiler import BOUNDS_CHECKED, Kernel, inline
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


@intrinsic
def _call(typing: Any, stage: Any, first: Any, count: Any, uniforms: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        unused = builder.bitcast(cgutils.alloca_once(builder, ir.IntType(64)), cgutils.voidptr_t)
        arguments = [unused, unused, *values[1:]]
        function = ir.FunctionType(ir.IntType(32), [argument.type for argument in arguments])
        status = builder.call(builder.inttoptr(values[0], function.as_pointer()), arguments)
        if BOUNDS_CHECKED:
            with cgutils.if_unlikely(builder, builder.icmp_signed(">", status, status.type(0))):
                context.call_conv.return_user_exc(builder, IndexError)

    return types.none(types.int64, first, types.int64, types.int64), generate


@inline
def run(program: Program, first: Any, count: int) -> None:
    """Run a program on `count` packets."""
    at = 0
    while program[at]:
        _call(program[at], first, count, program[at + 1])
        at += 2
