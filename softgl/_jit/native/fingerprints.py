"""A digest of all that shapes a kernel's code: its bytecode, and every function, constant and struct that it names.

It is taken from the objects in memory, so it is right even if the files have changed since they were imported, and an
edit to anything that a kernel does not use leaves it alone.
"""

import enum
import functools
import hashlib
import importlib.util
import sys
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from softgl._jit.intrinsics import Callee

_JIT = Path(__file__).parent.parent
_digests: dict[FunctionType, str] = {}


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


def _names(code: CodeType) -> list[str]:
    inner = (name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant))
    return [*code.co_names, *inner]


def _function_digest(function: FunctionType, within: tuple[Any, ...]) -> str:
    if function in within:
        return function.__qualname__
    if function not in _digests:
        names, scope = _names(function.__code__), function.__globals__
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        used = function.__code__, function.__defaults__, cells, {name: scope[name] for name in names if name in scope}
        _digests[function] = digest(_describe(used, names, (*within, function)))
    return _digests[function]


@functools.cache
def _struct_digest(struct: Any) -> str:
    return digest([(name, getattr(struct, name).offset, _describe(field)) for name, field in struct.layout.items()])


def _describe(value: Any, names: Any = (), within: tuple[Any, ...] = ()) -> object:
    """Plain data that stands for a value. Of a module, only the attributes among `names` count."""

    def each(values: Any) -> list[object]:
        return [_describe(item, names, within) for item in values]

    match value:
        case int() | float() | str() | bytes() | None:
            return value
        case tuple() | list():
            return getattr(value, "_fields", ()), each(value)
        case dict():
            return each(value.items())
        case frozenset() | set():
            return sorted(map(repr, each(value)))
        case CodeType():
            return value.co_code, value.co_names, value.co_varnames, value.co_argcount, each(value.co_consts)
        case Callee():
            return type(value).__name__, _describe(vars(value) | {"__doc__": None}, names, within)
        case FunctionType() if not _is_library(value.__module__):
            return _function_digest(value, within)
        case ModuleType() if value not in within and not _is_library(value.__name__):
            members = vars(value)
            return _describe({name: members[name] for name in names if name in members}, names, (*within, value))
        case type() if hasattr(value, "layout"):
            return _struct_digest(value)
        case enum.EnumMeta():
            return repr(list(value))
        case type() if value not in within and not _is_library(value.__module__):
            members = {name: member for name, member in vars(value).items() if _is_code(member) or name.isupper()}
            return _describe((members, value.__bases__), names, (*within, value))
        case type() | ModuleType() | FunctionType():
            return value.__name__
        case property():
            return each([value.fget])
    if hasattr(value, "tobytes"):  # numpy's
        return str(value.dtype), value.shape, value.tobytes()
    return each([value.__wrapped__]) if hasattr(value, "__wrapped__") else repr(value)


def of(*values: Any) -> str:
    return digest(toolchain(), _describe(values))
