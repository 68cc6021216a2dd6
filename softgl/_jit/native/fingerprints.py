"""A digest of all that shapes a kernel's code: its bytecode, and every function, constant and struct that it names.

It is taken from the objects in memory, so it is right even if the files have changed since they were imported, and an
edit to anything that a kernel does not use leaves it alone.
"""

import ctypes
import functools
import hashlib
import importlib.util
import opcode
import sys
from pathlib import Path
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any

from softgl._jit.intrinsics import Callee

_JIT = Path(__file__).parent.parent
_LOAD_GLOBAL = opcode.opmap["LOAD_GLOBAL"]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _file_digest(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


def _backend_digest() -> str:
    """Of the compiler's own source, as it is on disk now."""
    paths = [*sorted(_JIT.glob("backend/*.py")), _JIT / "native/targets.py"]
    return digest(*map(_file_digest, paths))


_BACKEND_AT_IMPORT = _backend_digest()


def backend_is_as_imported() -> bool:
    """The backend is imported late. If softgl was upgraded meanwhile, what it makes belongs to no fingerprint."""
    return _backend_digest() == _BACKEND_AT_IMPORT


@functools.cache
def toolchain() -> str:
    """Of all that every kernel depends on. numba's version is found without importing it."""
    specs = map(importlib.util.find_spec, ("numba", "llvmlite"))
    versions = [_file_digest(Path(spec.origin).with_name("_version.py")) for spec in specs if spec and spec.origin]
    return digest(_BACKEND_AT_IMPORT, versions, sys.implementation.cache_tag)


def _is_library(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    return package == "numpy" or package in sys.stdlib_module_names


def _is_code(member: Any) -> bool:
    return isinstance(member, FunctionType | property | staticmethod | classmethod)


def _code_objects(code: CodeType) -> list[CodeType]:
    return [code, *(inner for value in code.co_consts if isinstance(value, CodeType) for inner in _code_objects(value))]


def globals_read(code: CodeType) -> list[str]:
    """What `dis` would tell, twenty times as fast."""
    names, extension, instructions = [], 0, code.co_code
    for operation, argument in zip(instructions[::2], instructions[1::2], strict=True):
        if operation == _LOAD_GLOBAL:
            names.append(code.co_names[(extension | argument) >> 1])
        extension = (extension | argument) << 8 if operation == opcode.EXTENDED_ARG else 0
    return names


def _parts(owner: Any) -> tuple[object, set[str]]:
    """What a function or a class is made of, and the names that it uses."""
    if isinstance(owner, Callee):
        return (type(owner).__name__, vars(owner) | {"__doc__": None}), set()
    if isinstance(owner, FunctionType):
        codes, scope = _code_objects(owner.__code__), owner.__globals__
        read = {name: scope[name] for code in codes for name in globals_read(code) if name in scope}
        cells = [cell.cell_contents for cell in owner.__closure__ or ()]
        return (owner.__code__, owner.__defaults__, cells, read), {name for code in codes for name in code.co_names}
    if hasattr(owner, "layout"):
        return [(name, getattr(owner, name).offset, field) for name, field in owner.layout.items()], set()
    if issubclass(owner, ctypes.Array):
        return ctypes.sizeof(owner), set()
    members = {name: member for name, member in vars(owner).items() if _is_code(member) or name.isupper()}
    return (members, getattr(owner, "_fields", ()), owner.__bases__), set()


def _describe(value: Any, names: set[str], links: list[Any]) -> object:
    """Plain data that stands for a value. Our own functions and classes in it are only added to `links`."""
    if value is None or type(value) in (int, bool, float, str, bytes):
        return value
    match value:
        case tuple() | list():
            return _describe(type(value), names, links), [_describe(item, names, links) for item in value]
        case Callee() | FunctionType() | type() if not _is_library(value.__module__) or hasattr(value, "_length_"):
            links.append(value)
            return ...
        case ModuleType() if not _is_library(value.__name__):
            used = sorted(names.intersection(vars(value)))
            return [(name, _describe(vars(value)[name], names - {name}, links)) for name in used]
        case FunctionType() | BuiltinFunctionType() | type() | ModuleType():
            return value.__name__
        case dict():
            return _describe(list(value.items()), names, links)
        case frozenset() | set():
            return _describe(sorted(value, key=repr), names, links)
        case CodeType():
            parts = value.co_code, value.co_names, value.co_varnames, value.co_argcount
            return parts, _describe(value.co_consts, names, links)
        case _ if hasattr(type(value), "tobytes"):  # numpy's
            return str(value.dtype), value.shape, value.tobytes()  # type: ignore[union-attr]
        case property():
            return _describe(value.fget, names, links)
    return _describe(value.__wrapped__, names, links) if hasattr(value, "__wrapped__") else repr(value)


def _summary(value: Any, names: set[str]) -> tuple[str, list[Any]]:
    links: list[Any] = []
    return digest(_describe(value, names, links)), links


@functools.cache
def _summary_of(owner: Any) -> tuple[str, list[Any]]:
    return _summary(*_parts(owner))


def of(*values: Any) -> str:
    """Everything that the values lead to is numbered as it is met, so cycles and the order of asking do not matter."""
    summaries, numbers, described = [_summary(values, set())], dict[Any, int](), []
    for own, links in summaries:  # which grows
        for owner in links:
            if owner not in numbers:
                numbers[owner] = len(summaries)
                summaries.append(_summary_of(owner))
        described.append((own, [numbers[owner] for owner in links]))
    return digest(toolchain(), described)
