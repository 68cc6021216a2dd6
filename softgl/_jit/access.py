"""Other views of structs than those that their annotations give."""

import ctypes
from typing import Any

from softgl._jit.intrinsics import cgutils, intrinsic, ir, low, types


@intrinsic
def take(typing: Any, pointer: Any, count: Any) -> Any:
    """take(pointer, count): the span of the first `count` structs."""
    signature = low.SpanType(pointer.item)(pointer, types.int64)
    return signature, lambda context, builder, _, values: cgutils.make_anonymous_struct(builder, values)


@intrinsic
def lane_of(typing: Any, reference: Any, lane: Any) -> Any:
    """lane_of(packet, lane): a view of the struct in which each 32-bit vector is that lane's scalar."""
    signature = low.ReferenceType(reference.struct, lane=True)(reference, types.int64)
    return signature, lambda context, builder, _, values: builder.gep(values[0], [builder.mul(values[1], low.WORD(4))])


@intrinsic
def local_copy(typing: Any, reference: Any) -> Any:
    """A struct that no store can alias, so that a loop may keep its fields in registers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        size = ctypes.sizeof(reference.struct)
        copy = builder.bitcast(cgutils.alloca_once(builder, ir.ArrayType(low.WORD, -(-size // 8))), low.BYTE_POINTER)
        cgutils.raw_memcpy(builder, copy, values[0], low.WORD(size), itemsize=1)
        return copy

    return reference(reference), generate


def on_stack(struct: Any) -> Any:
    """A function for kernels that gives such a struct, uninitialised, to last until the kernel returns."""

    @intrinsic
    def make(typing: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            with builder.goto_entry_block():
                place = builder.alloca(ir.IntType(8), ctypes.sizeof(struct))
            place.align = 64
            return place

        return low.ReferenceType(struct)(), generate

    return make


def reference_to(struct: Any) -> Any:
    """A function for kernels that takes an address as that of such a struct."""

    @intrinsic
    def reference(typing: Any, address: Any) -> Any:
        signature = low.ReferenceType(struct)(types.int64)
        return signature, lambda context, builder, _, values: builder.inttoptr(values[0], low.BYTE_POINTER)

    return reference
