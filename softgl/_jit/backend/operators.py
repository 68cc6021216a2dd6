"""Python's operators on vectors."""

import operator
from collections.abc import Callable
from typing import Any

from numba.core import types
from numba.extending import lower_builtin, type_callable

from softgl._jit.backend.values import MASK, VectorType, call_llvm, compare, lanewise


def _define(function: Any, arity: int, build: Callable[..., Any], result: Any = None) -> None:
    def typer(*given: Any) -> Any:
        found = lanewise(build, *given, result=result)
        return found and found[0].return_type

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return lanewise(build, *signature.args)[1](context, builder, signature, values)

    if arity == 1:
        type_callable(function)(lambda context: lambda a: typer(a))
        lower_builtin(function, VectorType)(lower)
        return
    type_callable(function)(lambda context: lambda a, b: typer(a, b))
    lower_builtin(function, VectorType, VectorType)(lower)
    for scalar in types.Number, types.Boolean:
        lower_builtin(function, VectorType, scalar)(lower)
        lower_builtin(function, scalar, VectorType)(lower)


def _arithmetic(real: str, whole: str) -> Callable[..., Any]:
    return lambda builder, vector, a, b: getattr(builder, real if vector.real else whole)(a, b)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, vector, a, b: compare(builder, vector, sign, a, b)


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
        _define(getattr(operator, _form), 2, _arithmetic(_real, _whole))
for _name, _sign in ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("eq", "=="), ("ne", "!="):
    _define(getattr(operator, _name), 2, _comparison(_sign), MASK)
_define(operator.neg, 1, lambda builder, vector, a: builder.fneg(a) if vector.real else builder.neg(a))
_define(operator.invert, 1, lambda builder, vector, a: builder.not_(a))
_define(abs, 1, lambda builder, vector, a: call_llvm(builder, f"fabs.{vector.suffix}", vector.llvm, a))
