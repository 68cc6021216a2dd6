"""From a Python function to LLVM's code, by numba's front end, type inference and lowering.

numba's own pipeline would optimise each function, and make machine code of it, before its callers did so again. This
one runs only the passes that the language needs, and leaves the rest to `linking`.
"""

import contextlib
import functools
from collections.abc import Iterator
from types import CodeType
from typing import Any

import llvmlite.binding as llvm
from numba.core import (
    analysis,
    compiler,
    config,
    funcdesc,
    ir,
    lowering,
    postproc,
    rewrites,
    typed_passes,
    untyped_passes,
)
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.targetconfig import ConfigStack

from softgl._jit.backend import addressing, operators  # noqa: F401 (they teach numba the language)
from softgl._jit.backend.printing import show

# A program sets these for its own code. They do not reach softgl's kernels.
_SETTINGS = {"DISABLE_JIT": 0, "DEBUG_JIT": 0, "DEBUGINFO_DEFAULT": 0, "JIT_COVERAGE": 0, "BOUNDSCHECK": None}


def _flags() -> Any:
    """No flag lets LLVM reorder or fuse floating-point operations, so a kernel gives the same bytes on every CPU."""
    flags = compiler.Flags()
    flags.error_model, flags.nrt, flags.enable_ssa = "numpy", False, True
    return flags


@contextlib.contextmanager
def session() -> Iterator[None]:
    """Translating happens inside one."""
    with global_compiler_lock:
        config.reload_config()
        settings = {name: getattr(config, name) for name in _SETTINGS if hasattr(config, name)}
        try:
            vars(config).update(_SETTINGS)
            _context()
            with ConfigStack().enter(_flags()):
                yield
        finally:
            vars(config).update(settings)


@functools.cache
def _context() -> Any:
    cpu_target.typing_context.refresh()
    cpu_target.target_context.refresh()
    return compiler._make_subtarget(cpu_target.target_context, _flags())


class _Typing:
    """numba's typing context, but it remembers each call: numba would try every meaning of `+` every time."""

    def __init__(self) -> None:
        self._signatures: dict[Any, Any] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(cpu_target.typing_context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        call = function, tuple(arguments), tuple(dict(keywords).items())
        if self._signatures.get(call) is None:
            self._signatures[call] = cpu_target.typing_context.resolve_function_type(function, arguments, keywords)
        return self._signatures[call]


_TYPING = _Typing()


class Translation:
    """A function, for given types of argument. To numba's lowering it is the library that takes the result."""

    def __init__(self, function: Any, arguments: tuple[Any, ...], attributes: tuple[str, ...] = ()) -> None:
        self.attributes = attributes
        self.callees: list[Translation] = []
        self.libraries: list[Any] = []  # of numba's own functions, such as `min`
        self._state = state = _untyped(function, arguments)
        found = typed_passes.type_inference_stage(_TYPING, state.targetctx, state.func_ir, arguments, None)
        state.typemap, state.calltypes = found.typemap, found.calltypes
        self.descriptor = funcdesc.PythonFunctionDescriptor.from_specialized_function(
            state.func_ir, found.typemap, found.return_type, found.calltypes, _context().mangler, False, False, ()
        )
        self._module: Any = None

    def module(self) -> Any:
        """Not yet optimised. Asking for it fills `callees` and `libraries`."""
        if self._module is None:
            state = self._state
            typed_passes.PreLowerStripPhis().run_pass(state)
            with _context().push_code_library(self):
                _Lower(_context(), self, self.descriptor, state.func_ir).lower()
            del self._state
        return self._module

    def create_ir_module(self, name: str) -> Any:
        return _context().create_module("softgl")

    def add_ir_module(self, module: Any) -> None:
        for attribute in self.attributes:
            module.get_global(self.descriptor.mangled_name).attributes.add(attribute)
        self._module = llvm.parse_assembly(str(module))

    def add_linking_library(self, library: Any) -> None:
        (self.callees if isinstance(library, Translation) else self.libraries).append(library)

    @property
    def codegen(self) -> Any:
        return _context().codegen()


class _Lower(lowering.Lower):
    def lower(self) -> None:
        """Without Python's environment or numba's runtime, which no kernel uses."""
        self.genlower = None
        self.lower_normal_function(self.fndesc)
        self.library.add_ir_module(self.module)


def _untyped(function: Any, arguments: tuple[Any, ...]) -> Any:
    state = compiler.StateDict(typingctx=cpu_target.typing_context, targetctx=_context(), flags=_flags(), locals={})
    has_closures = any(isinstance(constant, CodeType) for constant in function.__code__.co_consts)
    code = compiler.run_frontend(function, inline_closures=has_closures)
    state.update(func_ir=code, func_id=code.func_id, args=arguments, typemap=None, calltypes=None, metadata={})
    for statement in (statement for block in code.blocks.values() for statement in block.find_insts(ir.Assign)):
        if isinstance(statement.value, ir.Global) and statement.value.value is print:
            statement.value.value = show
    analysis.rewrite_semantic_constants(code, arguments)
    analysis.dead_branch_prune(code, arguments)
    rewrites.rewrite_registry.apply("before-inference", state)
    analysis.dead_branch_prune(code, arguments)
    postproc.PostProcessor(code).run()
    untyped_passes.ReconstructSSA().run_pass(state)
    return state


translate = functools.cache(Translation)
