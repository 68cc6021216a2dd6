"""Half of a vector at a time. Nothing here checks bounds.

A filter holds more values at once than AVX2 has registers for, so it works on half a packet at a time. A half is an
ordinary vector whose upper lanes mean nothing. They are never stored, and so LLVM leaves out all work on them.
"""

from typing import Any

from softgl._jit.intrinsics import intrinsic, ir, low, types
from softgl._jit.lanes import LANES

_HALF = LANES // 2


def _half_place(builder: Any, arguments: Any, element: Any) -> Any:
    vector, half = arguments[:2]
    return builder.gep(builder.bitcast(vector, ir.VectorType(element, _HALF).as_pointer()), [half])


def _widened(builder: Any, half: Any) -> Any:
    rest = None if half.type.element == low.I32 else ir.Undefined  # an integer may be used as an index
    return builder.shuffle_vector(half, ir.Constant(half.type, rest), low.lane_numbers(range(LANES)))


@intrinsic
def load_half(typing: Any, vector: Any, half: Any) -> Any:
    """load_half(pointer, half): half 0 or 1 of the vector there."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _widened(builder, builder.load(_half_place(builder, values, vector.item.seen.llvm.element), align=4))

    return vector.item.seen(vector, types.int64), generate


@intrinsic
def store_half(typing: Any, vector: Any, half: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lanes = builder.shuffle_vector(values[2], values[2], low.lane_numbers(range(_HALF)))
        builder.store(lanes, _half_place(builder, values, ir.FloatType()), align=4)

    return types.none(vector, types.int64, low.FLOATS), generate


@intrinsic
def load_near(typing: Any, numbers: Any, places: Any) -> Any:
    """numbers[place], for a half whose places are from 0 to 7. All eight floats are read."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given = result = builder.load(_half_place(builder, (values[0], low.WORD(0)), ir.FloatType()), align=4)
        for lane in map(low.I32, range(_HALF)):  # LLVM makes this one instruction, but not for two halves joined
            value = builder.extract_element(given, builder.extract_element(values[1], lane))
            result = builder.insert_element(result, value, lane)
        return _widened(builder, result)

    return low.FLOATS(numbers, low.INTS), generate


def _indices(builder: Any, vector: Any, half: Any) -> list[Any]:
    """Lanes are cheaper to load from memory than to extract from a register."""
    first = builder.bitcast(_half_place(builder, (vector, half), low.I32), low.I32.as_pointer())
    return [builder.zext(builder.load(builder.gep(first, [low.I32(lane)])), low.WORD) for lane in range(_HALF)]


def _gathered(builder: Any, words: Any, indices: list[Any], item: Any) -> Any:
    """The item that starts at each index, all as 8 words."""
    words, items = builder.bitcast(words, low.I32.as_pointer()), ir.Constant(ir.VectorType(item, len(indices)), None)
    for place, index in enumerate(indices):
        value = builder.load(builder.bitcast(builder.gep(words, [index]), item.as_pointer()), align=4)
        items = builder.insert_element(items, value, low.I32(place))
    return builder.bitcast(items, ir.VectorType(low.I32, _HALF))


@intrinsic
def gather_words(typing: Any, words: Any, indices: Any, half: Any) -> Any:
    """words[index], for each lane in a half of the vector that `indices` points to."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _widened(builder, _gathered(builder, values[0], _indices(builder, *values[1:]), low.I32))

    return low.INTS(words, indices, types.int64), generate


@intrinsic
def gather_pairs(typing: Any, words: Any, indices: Any, half: Any) -> Any:
    """As gather_words, and with it words[index + 1], in the same number of loads."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        at = _indices(builder, *values[1:])  # in the order that keeps the shuffles within four lanes, which is fastest
        a, b = (_gathered(builder, values[0], at[k : k + 2] + at[k + 4 : k + 6], ir.DoubleType()) for k in (0, 2))
        orders = (low.lane_numbers(side + pick for pick in (0, 2, 8, 10, 4, 6, 12, 14)) for side in (0, 1))
        pair = [_widened(builder, builder.shuffle_vector(a, b, order)) for order in orders]
        return context.make_tuple(builder, signature.return_type, pair)

    return types.UniTuple(low.INTS, 2)(words, indices, types.int64), generate
