"""Calls from kernels to helpers and intrinsics."""

import functools
import inspect
from typing import Any

from numba.core import imputils, types
from numba.core.registry import cpu_target
from numba.core.typing import templates

from softgl._jit.backend.translation import translate
from softgl._jit.intrinsics import Intrinsic


def _resolve(callee: Any, arguments: tuple[Any, ...]) -> Any:
    """The signature of a call and the function that writes its code, or None if it cannot take these types."""
    if isinstance(callee, Intrinsic):
        return callee.__wrapped__(cpu_target.typing_context, *arguments)
    helper = translate(callee.__wrapped__, arguments, callee.attributes)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        context.add_linking_libs([helper])
        return imputils.user_function(helper.descriptor, ())(context, builder, signature, values)

    return helper.descriptor.restype(*arguments), generate


def _in_order(parameters: inspect.Signature, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
    bound = parameters.bind(*arguments, **keywords).arguments
    return tuple(bound.get(name) or types.Omitted(given.default) for name, given in parameters.parameters.items())


@functools.cache
def type_of(callee: Any) -> Any:
    parameters = inspect.signature(callee.__wrapped__)
    if isinstance(callee, Intrinsic):
        parameters = parameters.replace(parameters=list(parameters.parameters.values())[1:])
    variadic = any(given.kind is given.VAR_POSITIONAL for given in parameters.parameters.values())
    resolve = functools.cache(functools.partial(_resolve, callee))
    writers = {}

    class Template(templates.AbstractTemplate):
        key = callee
        prefer_literal = getattr(callee, "prefer_literal", False)

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            found = resolve(tuple(arguments) if variadic else _in_order(parameters, arguments, keywords))
            if found is None:
                return None
            signature, writers[found[0].args] = found
            return signature if variadic else signature.replace(pysig=parameters)

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return writers[signature.args](context, builder, signature, values)

    cpu_target.target_context.insert_func_defn([(write, callee, (types.VarArg(types.Any),))])
    return types.Function(Template)
