"""Operations that looking up textures needs. Nothing here checks bounds."""

import ctypes
from typing import Any

from softgl._jit.intrinsics import cgutils, intrinsic, ir, low, types
from softgl._jit.lanes import LANES


def _loaded(builder: Any, words: Any, indices: Any, lanes: Any, bits: int) -> Any:
    """A vector of the `bits` that start at words[index], for the index of each of these lanes."""
    word, item = low.I32, ir.IntType(bits)
    words, indices = builder.bitcast(words, word.as_pointer()), builder.bitcast(indices, word.as_pointer())
    result = ir.Constant(ir.VectorType(item, len(lanes)), None)
    for place, lane in enumerate(lanes):
        index = builder.zext(builder.load(builder.gep(indices, [word(lane)])), low.WORD)
        value = builder.load(builder.bitcast(builder.gep(words, [index]), item.as_pointer()), align=4)
        result = builder.insert_element(result, value, word(place))
    return result


@intrinsic
def gather_words(typing: Any, words: Any, indices: Any) -> Any:
    """words[index] for each lane of the vector that `indices` points to. Lanes are cheaper to load than to extract."""
    return low.INTS(words, indices), lambda context, builder, _, values: _loaded(builder, *values, range(LANES), 32)


@intrinsic
def gather_pairs(typing: Any, words: Any, indices: Any) -> Any:
    """As gather_words, and with it words[index + 1], in the same number of loads."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        quarters = range(0, LANES, 4)  # CPUs shuffle fastest within four lanes
        halves = ([at + k for at in quarters for k in picks] for picks in ((0, 1), (2, 3)))
        a, b = (builder.bitcast(_loaded(builder, *values, lanes, 64), low.INTS.llvm) for lanes in halves)
        orders = (low.lane_numbers(at + k + pick for at in quarters for pick in (0, 2, 16, 18)) for k in (0, 1))
        return context.make_tuple(builder, signature.return_type, [builder.shuffle_vector(a, b, o) for o in orders])

    return types.UniTuple(low.INTS, 2)(words, indices), generate


@intrinsic
def union(typing: Any, vector: Any) -> Any:
    """The bits that are set in any lane."""
    name = f"vector.reduce.or.{low.INTS.suffix}"
    return types.int32(low.INTS), lambda context, builder, _, values: low.call_llvm(builder, name, low.I32, *values)


@intrinsic
def lowest_bit(typing: Any, bits: Any) -> Any:
    """The number of the lowest bit that is set."""
    return types.int64(types.int64), lambda context, builder, _, v: builder.cttz(v[0], cgutils.false_bit)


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
