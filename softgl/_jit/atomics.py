"""64-bit integers that threads share. Each operation takes a pointer to one, and orders all memory around it."""

from typing import Any

from softgl._jit.intrinsics import intrinsic, low, types


def _word(builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, low.WORD.as_pointer())


@intrinsic
def read_shared(typing: Any, pointer: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(_word(builder, values[0]), "seq_cst", 8)

    return types.int64(pointer), generate


@intrinsic
def exchange(typing: Any, pointer: Any, new: Any) -> Any:
    """Store a value, and return the old one."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.atomic_rmw("xchg", _word(builder, values[0]), values[1], "seq_cst")

    return types.int64(pointer, types.int64), generate


@intrinsic
def replace_if(typing: Any, pointer: Any, old: Any, new: Any) -> Any:
    """Store `new` only if the integer is `old`, and return whether it was."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_value(builder.cmpxchg(_word(builder, values[0]), values[1], values[2], "seq_cst"), 1)

    return types.boolean(pointer, types.int64, types.int64), generate
