"""Vectors of 16 lanes, which have the arithmetic operators of numbers.

LLVM turns each operation into as many instructions as the CPU needs, so kernels are vectorised by construction and
not at an optimiser's whim. A number that meets a vector is repeated in every lane. Comparing gives a mask.
"""

from typing import Any

from softgl._jit.intrinsics import intrinsic, low, types

LANES = 16
LEAST = -(1 << 31)  # of a lane of Ints. Adding it to unsigned numbers makes them compare in order


def _extreme(sign: str) -> Any:
    def choose(builder: Any, vector: Any, a: Any, b: Any) -> Any:
        return builder.select(low.compare(builder, vector, sign, a, b), a, b)

    @intrinsic
    def extreme(typing: Any, a: Any, b: Any) -> Any:
        return low.lanewise(choose, a, b)

    return extreme


def _unary(name: str) -> Any:
    def apply(builder: Any, vector: Any, a: Any) -> Any:
        return low.call_llvm(builder, f"{name}.{vector.suffix}", vector.llvm, a)

    @intrinsic
    def unary(typing: Any, a: Any) -> Any:
        return low.lanewise(apply, a)

    return unary


def _reduction(operation: str) -> Any:
    def apply(builder: Any, vector: Any, a: Any) -> Any:
        return low.call_llvm(builder, f"vector.reduce.{operation}.{vector.suffix}", low.I32, a)

    @intrinsic
    def reduction(typing: Any, a: Any) -> Any:
        return low.lanewise(apply, a, result=types.int32)

    return reduction


# Where `a` is NaN, minimum(a, b) and maximum(a, b) give `b`.
minimum, maximum = _extreme("<"), _extreme(">")
floor, ceil, trunc, sqrt = map(_unary, ("floor", "ceil", "trunc", "sqrt"))
# The least and the greatest lane of a vector of integers.
least, greatest = _reduction("smin"), _reduction("smax")
