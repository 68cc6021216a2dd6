"""Vectors of 16 lanes as numba values, with the arithmetic operators of numbers.

LLVM turns each operation into as many instructions as the CPU needs, so kernels are vectorised by construction and
not at an optimiser's whim. A number that meets a vector is repeated in every lane. Comparing gives a mask.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, lower_cast, models, register_model, type_callable

LANES = 16
_I32 = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self, element: Any, llvm_element: Any, suffix: str) -> None:
        self.element, self.llvm, self.suffix = element, ir.VectorType(llvm_element, LANES), f"v{LANES}{suffix}"
        self.real = suffix.startswith("f")
        super().__init__(self.suffix)


FLOATS = VectorType(types.float32, ir.FloatType(), "f32")
DOUBLES = VectorType(types.float64, ir.DoubleType(), "f64")
INTS = VectorType(types.int32, _I32, "i32")
MASK = VectorType(types.boolean, ir.IntType(1), "i1")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, vector.llvm)


def lane_numbers(numbers: Any) -> Any:
    numbers = list(numbers)
    return ir.Constant(ir.VectorType(_I32, len(numbers)), numbers)


def splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.Constant(ir.VectorType(value.type, LANES), ir.Undefined), value, _I32(0))
    return builder.shuffle_vector(first, first, lane_numbers([0] * LANES))


@lower_cast(types.Number, VectorType)
def _number_to_vector(context: Any, builder: Any, given: Any, wanted: VectorType, value: Any) -> Any:
    return to_vector(context, builder, value, given, wanted)


def to_vector(context: Any, builder: Any, value: Any, given: Any, wanted: VectorType) -> Any:
    if isinstance(given, VectorType):
        if given != wanted:
            raise TypeError(f"{given} where {wanted} is needed")
        return value
    return splat(builder, context.cast(builder, value, given, wanted.element))


def call_llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    function = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, function, f"llvm.{name}"), arguments)


def _common(*given: Any) -> VectorType | None:
    vectors = {kind for kind in given if isinstance(kind, VectorType)}
    mixable = all(isinstance(kind, VectorType | types.Number | types.Boolean) for kind in given)
    return vectors.pop() if mixable and len(vectors) == 1 else None


def _define(function: Any, arity: int, result: Callable[..., Any], build: Callable[..., Any]) -> None:
    """Give `function` a meaning on vectors: build(builder, vector type, *operands), of type result(vector type)."""

    def typer(*given: Any) -> Any:
        vector = _common(*given)
        return vector and result(vector)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _common(*signature.args)
        assert vector is not None
        pairs = zip(values, signature.args, strict=True)
        return build(builder, vector, *(to_vector(context, builder, *pair, vector) for pair in pairs))

    if arity == 1:
        type_callable(function)(lambda context: lambda a: typer(a))
        lower_builtin(function, VectorType)(lower)
        return
    type_callable(function)(lambda context: lambda a, b: typer(a, b))
    lower_builtin(function, VectorType, VectorType)(lower)
    for scalar in types.Number, types.Boolean:
        lower_builtin(function, VectorType, scalar)(lower)
        lower_builtin(function, scalar, VectorType)(lower)


def _same(vector: VectorType) -> VectorType:
    return vector


def _arithmetic(real: str, whole: str) -> Callable[..., Any]:
    return lambda builder, vector, a, b: getattr(builder, real if vector.real else whole)(a, b)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, vector, a, b: (builder.fcmp_ordered if vector.real else builder.icmp_signed)(sign, a, b)


def _extreme(sign: str) -> Callable[..., Any]:
    return lambda builder, vector, a, b: builder.select(_comparison(sign)(builder, vector, a, b), a, b)


def _rounding(name: str) -> Callable[..., Any]:
    return lambda builder, vector, a: call_llvm(builder, f"{name}.{vector.suffix}", vector.llvm, a)


for _name, _real, _whole in (
    ("add", "fadd", "add"),
    ("sub", "fsub", "sub"),
    ("mul", "fmul", "mul"),
    ("truediv", "fdiv", ""),
    ("and", "", "and_"),
    ("or", "", "or_"),
    ("xor", "", "xor"),
    ("lshift", "", "shl"),
    ("rshift", "", "lshr"),  # fills with zeros
):
    for _form in f"__{_name}__", f"__i{_name}__":
        _define(getattr(operator, _form), 2, _same, _arithmetic(_real, _whole))
for _name, _sign in ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("eq", "=="), ("ne", "!="):
    _define(getattr(operator, _name), 2, lambda vector: MASK, _comparison(_sign))
_define(operator.neg, 1, _same, lambda builder, vector, a: builder.fneg(a) if vector.real else builder.neg(a))
_define(operator.invert, 1, _same, lambda builder, vector, a: builder.not_(a))
_define(abs, 1, _same, _rounding("fabs"))


def _primitive(name: str, arity: int, result: Callable[..., Any], build: Callable[..., Any]) -> Any:
    def function(*operands: Any) -> Any:
        raise TypeError(f"{name} works only in kernels")

    _define(function, arity, result, build)
    return function


def _reduction(operation: str) -> Callable[..., Any]:
    return lambda builder, vector, a: call_llvm(builder, f"vector.reduce.{operation}.{vector.suffix}", _I32, a)


# Where `a` is NaN, minimum(a, b) and maximum(a, b) give `b`.
minimum = _primitive("minimum", 2, _same, _extreme("<"))
maximum = _primitive("maximum", 2, _same, _extreme(">"))
floor, ceil, trunc, sqrt = (_primitive(name, 1, _same, _rounding(name)) for name in ("floor", "ceil", "trunc", "sqrt"))
# The least and the greatest lane of a vector of integers.
least = _primitive("least", 1, lambda vector: types.int32, _reduction("smin"))
greatest = _primitive("greatest", 1, lambda vector: types.int32, _reduction("smax"))
