"""Making vectors, choosing between them, and changing their type."""

from typing import Any

from softgl._jit.intrinsics import intrinsic, ir, low, types
from softgl._jit.lanes import LANES


def _conversion(name: str, **instructions: str) -> Any:
    @intrinsic
    def convert(typing: Any, given: Any) -> Any:
        wanted = getattr(low, name)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            if isinstance(given, low.VectorType) and given != wanted:
                return getattr(builder, instructions[given.element.name])(values[0], wanted.llvm)
            return low.to_vector(context, builder, values[0], given, wanted)

        return wanted(given), generate

    return convert


# Each also repeats a number in every lane. `ints` truncates, and must be given values that fit.
floats = _conversion("FLOATS", int32="sitofp", float64="fptrunc")
doubles = _conversion("DOUBLES", int32="sitofp", float32="fpext")
ints = _conversion("INTS", float32="fptosi", float64="fptosi")
unsigned_doubles = _conversion("DOUBLES", int32="uitofp", float32="fpext")
bits_as_floats = _conversion("FLOATS", int32="bitcast")
floats_as_bits = _conversion("INTS", float32="bitcast")


@intrinsic
def rounded_words(typing: Any, value: Any) -> Any:
    """Doubles, rounded to nearest, modulo 2**32. Adding 1.5 * 2**52 leaves that in the low half of each."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shifted = builder.fadd(values[0], ir.Constant(low.DOUBLES.llvm, [1.5 * 2**52] * LANES))
        return builder.trunc(builder.bitcast(shifted, ir.VectorType(ir.IntType(64), LANES)), low.INTS.llvm)

    return low.INTS(low.DOUBLES), generate


@intrinsic
def lane_index(typing: Any) -> Any:
    """0, 1, ... 15."""
    return low.INTS(), lambda context, builder, signature, values: low.lane_numbers(range(LANES))


@intrinsic
def lane_value(typing: Any, vector: Any, lane: Any) -> Any:
    return vector.element(vector, types.int64), lambda context, builder, _, values: builder.extract_element(*values)


@intrinsic
def select(typing: Any, mask: Any, yes: Any, no: Any) -> Any:
    """select(mask, yes, no). Two numbers give floats."""
    vector = next((kind for kind in (yes, no) if isinstance(kind, low.VectorType)), low.FLOATS)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        choices = (low.to_vector(context, builder, values[i], signature.args[i], vector) for i in (1, 2))
        return builder.select(values[0], *choices)

    return vector(low.MASK, yes, no), generate


@intrinsic
def mask_of(typing: Any, bits: Any) -> Any:
    """The mask whose lane i is bit i."""
    mask, narrow = low.MASK, ir.IntType(LANES)
    return mask(types.int64), lambda context, builder, _, v: builder.bitcast(builder.trunc(v[0], narrow), mask.llvm)


@intrinsic
def bits_of(typing: Any, mask: Any) -> Any:
    """The integer whose bit i is lane i, and so is true if any lane is."""
    narrow = ir.IntType(LANES)
    return types.int64(low.MASK), lambda context, builder, _, v: builder.zext(builder.bitcast(v[0], narrow), low.WORD)


@intrinsic
def count_ones(typing: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, v: low.call_llvm(builder, "ctpop.i64", v[0].type, v[0])


@intrinsic
def repeat_bits(typing: Any, bits: Any, places: Any) -> Any:
    """A copy of `bits` at each set bit of `places`. That is their product, which may reach the sign as `*` must not."""
    return types.int64(types.int64, types.int64), lambda context, builder, _, values: builder.mul(*values)
