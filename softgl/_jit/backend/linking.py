"""From LLVM's code for a kernel and all that it calls, to one optimised object file."""

import functools
from typing import Any

import llvmlite.binding as llvm

from softgl._jit.backend import translation
from softgl._jit.backend.translation import Translation
from softgl._jit.backend.values import item_of
from softgl._jit.native.targets import Target
from softgl._jit.structs import Field


@functools.cache
def _machine(target: Target) -> Any:
    return target.machine()


def _linked(kernel: Translation) -> Any:
    module, parts, libraries = kernel.module().clone(), [kernel], {}
    for part in parts:  # which grows
        if part is not kernel:
            module.link_in(part.module(), preserve=True)
        parts += [callee for callee in dict.fromkeys(part.callees) if callee not in parts]
        libraries.update(dict.fromkeys(part.libraries))
    for library in libraries:
        module.link_in(library._get_module_for_linking(), preserve=True)
    return module


def _optimise(module: Any, machine: Any) -> None:
    options = llvm.create_pipeline_tuning_options(speed_level=3)
    options.loop_vectorization, options.slp_vectorization = True, False
    builder = llvm.create_pass_builder(machine, options)
    builder.getModulePassManager().run(module, builder)


def optimised(function: Any, arguments: list[Field], symbol: str, target: Target) -> Any:
    """A module in which the kernel is the one visible symbol."""
    with translation.session():
        kernel = Translation(function, tuple(item_of(field).seen for field in arguments))
        module = _linked(kernel)
        for value in (*module.functions, *module.global_variables):
            if value.name == kernel.descriptor.mangled_name:
                value.name = symbol
            elif not value.is_declaration and not value.name.startswith("llvm."):
                value.linkage = "internal"
        module.triple, module.data_layout = target.triple, str(_machine(target).target_data)
        _optimise(module, _machine(target))
    return module
