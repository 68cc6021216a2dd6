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
from numba.core import analysis, compiler, config, funcdesc, lowering, postproc, rewrites, typed_passes, untyped_passes
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.targetconfig import ConfigStack

from softgl._jit.backend import addressing, operators  # noqa: F401 (they teach numba the language)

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
            cpu_target.typing_context.refresh()
            cpu_target.target_context.refresh()
            with ConfigStack().enter(_flags()):
                yield
        finally:
            vars(config).update(settings)


@functools.cache
def _context() -> Any:
    return compiler._make_subtarget(cpu_target.target_context, _flags())


class Translation:
    """A function, for given types of argument. To numba's lowering it is the library that takes the result."""

    def __init__(self, function: Any, arguments: tuple[Any, ...], inlined: bool) -> None:
        self.inlined = inlined
        self.callees: list[Translation] = []
        self.libraries: list[Any] = []  # of numba's own functions, such as `min`
        self._state = state = _untyped(function, arguments)
        found = typed_passes.type_inference_stage(state.typingctx, state.targetctx, state.func_ir, arguments, None)
        state.typemap, state.calltypes = found.typemap, found.calltypes
        self.descriptor = funcdesc.PythonFunctionDescriptor.from_specialized_function(
            state.func_ir, found.typemap, found.return_type, found.calltypes, _context().mangler, inlined, False, ()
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
    analysis.rewrite_semantic_constants(code, arguments)
    analysis.dead_branch_prune(code, arguments)
    rewrites.rewrite_registry.apply("before-inference", state)
    analysis.dead_branch_prune(code, arguments)
    postproc.PostProcessor(code).run()
    untyped_passes.ReconstructSSA().run_pass(state)
    return state


translate = functools.cache(Translation)
