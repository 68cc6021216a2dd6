"""`print` in a kernel. numba's own needs the GIL and Python's objects, and knows no vectors; this one is C's printf."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types

from softgl._jit.backend.values import BYTE_POINTER, I32, WORD, VectorType
from softgl._jit.intrinsics import intrinsic
from softgl._jit.lanes import LANES


def _formatted(context: Any, builder: Any, kind: Any, value: Any) -> tuple[str, list[Any]]:
    if isinstance(kind, types.StringLiteral):
        return kind.literal_value.replace("%", "%%"), []
    if isinstance(kind, VectorType):
        lanes = [builder.extract_element(value, I32(lane)) for lane in range(LANES)]
        formats, numbers = zip(*(_formatted(context, builder, kind.element, lane) for lane in lanes), strict=True)
        return f"[{' '.join(formats)}]", [number for (number,) in numbers]
    if isinstance(kind, types.Float):
        return f"%.{9 if kind.bitwidth == 32 else 17}g", [context.cast(builder, value, kind, types.float64)]
    if isinstance(kind, types.Integer | types.Boolean):
        return "%lld", [context.cast(builder, value, kind, types.int64)]
    return "%#llx", [builder.ptrtoint(value, WORD)]


@intrinsic(prefer_literal=True)
def show(typing: Any, *given: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        parts = [_formatted(context, builder, *pair) for pair in zip(signature.args, values, strict=True)]
        line = " ".join(text for text, _ in parts) + "\n"
        cgutils.printf(builder, line, *(number for _, numbers in parts for number in numbers))
        flush = cgutils.get_or_insert_function(builder.module, ir.FunctionType(I32, [BYTE_POINTER]), "fflush")
        builder.call(flush, [BYTE_POINTER(None)])

    return types.none(*given), generate
