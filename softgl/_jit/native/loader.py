"""Putting machine code into the process."""

import ctypes
import os
from collections.abc import Sequence
from typing import Any

from softgl._jit.native.targets import llvm, switched_on, usable

_engines: list[tuple[Any, set[str]]] = []  # each owns the memory of its code, and can hold a symbol only once


def _engine_for(symbols: Sequence[str]) -> Any:
    if not _engines or not _engines[-1][1].isdisjoint(symbols):
        engine = llvm().create_mcjit_compiler(llvm().parse_assembly(""), usable()[0].machine())
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(engine))  # threads may be in its code even while Python exits
        _engines.append((engine, set()))
    engine, taken = _engines[-1]
    taken.update(symbols)
    return engine


def load(object_file: bytes, symbols: Sequence[str], name: str) -> dict[str, int]:
    """The addresses of an object file's symbols. A profiler calls all its code `name`."""
    file = llvm().ObjectFileRef.from_data(object_file)
    size = sum(section.size() for section in file.sections() if section.is_text()) if switched_on("SOFTGL_PERF") else 0
    engine = _engine_for(symbols)
    engine.add_object_file(file)
    engine.finalize_object()
    addresses = {symbol: engine.get_global_value_address(symbol) for symbol in symbols}
    if size and len(symbols) == 1:
        with open(f"/tmp/perf-{os.getpid()}.map", "a") as names:  # where Linux's perf looks
            print(f"{addresses[symbols[0]]:x} {size:x} {name}", file=names)
    return addresses
