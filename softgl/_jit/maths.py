"""Functions of vectors. They use only operations that IEEE 754 defines exactly, because libm differs by machine."""

from typing import Any

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_as_floats, floats, floats_as_bits, ints, mask_of, select
from softgl._jit.lanes import floor, maximum, minimum, sqrt
from softgl._jit.structs import Floats, Mask

Triple = tuple[Any, Any, Any]
LOG2_E = 1.4426950408889634


@inline
def clamp(value: Any, low: Any, high: Any) -> Any:
    """NaN becomes `low`."""
    return minimum(maximum(value, low), high)


@inline
def saturate(value: Any) -> Any:
    return minimum(maximum(value, 0.0), 1.0)


@inline
def first_lanes(count: int) -> Mask:
    """For storing, and for masked loads and stores. Beside other masks, `lane_index() < count` is much faster."""
    return mask_of((1 << min(count, 16)) - 1)


@inline
def log2(value: Floats) -> Floats:
    """For positive values. Exact at powers of two."""
    exponent = ((floats_as_bits(value) + (0x3F800000 - 0x3F3504F3)) >> 23) - 127  # leaves sqrt(1/2) .. sqrt(2)
    mantissa = bits_as_floats(floats_as_bits(value) - (exponent << 23))
    t = (mantissa - 1.0) / (mantissa + 1.0)
    square = t * t
    return floats(exponent) + (2 * LOG2_E) * t * (1.0 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7))))


@inline
def exp2(value: Floats) -> Floats:
    """Zero below 2**-64: anything smaller is invisible, and would slow the CPU down with denormal products."""
    bounded = minimum(maximum(value, -64.0), 64.0)
    whole = floor(bounded + 0.5)
    x = (bounded - whole) * (1 / LOG2_E)
    series = 1.0 + x * (1.0 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720))))))
    return select(value > -64.0, series * bits_as_floats((ints(whole) + 127) << 23), 0.0)


@inline
def power(base: Floats, exponent: Floats) -> Floats:
    """max(base, 0) ** exponent, where 0 ** 0 is 1."""
    return select(exponent == 0.0, 1.0, select(base > 0.0, exp2(log2(base) * exponent), 0.0))


@inline
def dot(a: Any, b: Any) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def dot4(a: Any, b: Any) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


@inline
def normalized(x: Floats, y: Floats, z: Floats) -> Triple:
    """The zero vector stays zero."""
    square = x * x + y * y + z * z
    scale = select(square > 0.0, 1.0 / sqrt(square), 0.0)
    return x * scale, y * scale, z * scale


@inline
def transform(matrix: Any, vector: Any, result: Any) -> None:
    """Multiply by a matrix stored column by column. The result may be the vector itself."""
    x, y, z, w = vector[0], vector[1], vector[2], vector[3]
    for row in range(4):
        result[row] = x * matrix[row] + y * matrix[4 + row] + z * matrix[8 + row] + w * matrix[12 + row]
