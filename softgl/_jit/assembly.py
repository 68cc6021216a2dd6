"""Machine code from LLVM's assembly text, for the few functions whose C prototypes numba cannot give."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

from softgl._jit import cache

_engines: list[Any] = []  # each owns the memory of its code


def load_assembly(write: Callable[[], str], symbols: Sequence[str]) -> dict[str, int]:
    """The addresses of symbols. The text is written only if the cache has no code from the writer's module as it is."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple = llvm.get_process_triple()
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "default"
    machine = target.create_target_machine(opt=1, reloc=relocation, codemodel="jitdefault", jit=True)
    digest = hashlib.sha256(cache.source_digest(write.__module__) + repr((triple, llvm.llvm_version_info)).encode())
    name = f"{write.__name__}_{digest.hexdigest()[:24]}"
    code = cache.load(name)
    if code is None:
        module = llvm.parse_assembly(write())
        module.triple = triple
        cache.store(name, code := machine.emit_object(module))
    _engines.append(engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return {symbol: engine.get_global_value_address(symbol) for symbol in symbols}
