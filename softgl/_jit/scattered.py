"""Vectors whose lanes lie in more than one place in memory. Nothing here checks bounds."""

from typing import Any

from softgl._jit.intrinsics import intrinsic, ir, low, types
from softgl._jit.lanes import LANES

HALF = LANES // 2


def _at(builder: Any, address: Any, element: Any, count: int) -> Any:
    return builder.inttoptr(address, ir.VectorType(element, count).as_pointer())


def _joined(builder: Any, a: Any, b: Any) -> Any:
    return builder.shuffle_vector(a, b, low.lane_numbers(range(2 * a.type.count)))


@intrinsic
def load_halves(typing: Any, first: Any, second: Any) -> Any:
    """Eight 32-bit integers from each of two addresses."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _joined(builder, *(builder.load(_at(builder, place, low.I32, HALF), align=1) for place in values))

    return low.INTS(types.int64, types.int64), generate


@intrinsic
def store_halves(typing: Any, first: Any, second: Any, words: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        for half in range(2):
            part = builder.shuffle_vector(values[2], values[2], low.lane_numbers(range(half * HALF, (half + 1) * HALF)))
            builder.store(part, _at(builder, values[half], low.I32, HALF), align=1)

    return types.none(types.int64, types.int64, low.INTS), generate


@intrinsic
def load_records(typing: Any, start: Any, stride: Any, indices: Any) -> Any:
    """The four floats at start + stride * index, for 16 unsigned indices in memory, as one vector for each float."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        listed = builder.bitcast(values[2], low.I32.as_pointer())

        def row(lane: int) -> Any:
            index = builder.zext(builder.load(builder.gep(listed, [low.I32(lane)])), low.WORD)
            place = builder.add(values[0], builder.mul(index, values[1]))
            return builder.load(_at(builder, place, ir.FloatType(), 4), align=1)

        return context.make_tuple(builder, signature.return_type, transposed(builder, row))

    return types.UniTuple(low.FLOATS, 4)(types.int64, types.int64, indices), generate


def transposed(builder: Any, row: Any) -> list[Any]:
    """The four columns of row(0) to row(15), by 4 by 4 transposes, which CPUs do far faster than any other shuffle."""

    def mix(a: Any, b: Any, *picks: int) -> Any:
        return builder.shuffle_vector(a, b, low.lane_numbers(at + pick for at in range(0, LANES, 4) for pick in picks))

    a, b, c, d = (
        _joined(builder, _joined(builder, row(k), row(k + 4)), _joined(builder, row(k + 8), row(k + 12)))
        for k in range(4)
    )
    pairs = [(mix(a, b, *picks), mix(c, d, *picks)) for picks in ((0, 16, 1, 17), (2, 18, 3, 19))]
    return [mix(*pair, *picks) for pair in pairs for picks in ((0, 1, 16, 17), (2, 3, 18, 19))]


@intrinsic
def union(typing: Any, words: Any) -> Any:
    """The bits that are set in any lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(low.call_llvm(builder, f"vector.reduce.or.v{LANES}i32", low.I32, values[0]), low.WORD)

    return types.int64(low.INTS), generate


@intrinsic
def lowest_bit(typing: Any, bits: Any) -> Any:
    """The place of the lowest bit that is set, of which there must be one."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return low.call_llvm(builder, "cttz.i64", low.WORD, values[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate
