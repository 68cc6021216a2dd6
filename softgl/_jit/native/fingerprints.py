"""A digest of all that shapes a kernel's code: its bytecode, and every function, constant and struct that it names.

It is taken from the objects in memory, so it is right even if the files have changed since they were imported, and an
edit to anything that a kernel does not use leaves it alone.
"""

import ctypes
import functools
import hashlib
import importlib.util
import sys
from pathlib import Path
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any

from softgl._jit.intrinsics import Callee

_JIT = Path(__file__).parent.parent
_digests: dict[Any, str] = {}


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


def _parts(owner: Any) -> tuple[object, list[str]]:
    """What a function or a class is made of, and the names that it uses."""
    if isinstance(owner, Callee):
        return (type(owner).__name__, vars(owner) | {"__doc__": None}), []
    if isinstance(owner, FunctionType):
        names, scope = _names(owner.__code__), owner.__globals__
        cells = [cell.cell_contents for cell in owner.__closure__ or ()]
        return (owner.__code__, owner.__defaults__, cells, {n: scope[n] for n in names if n in scope}), names
    if hasattr(owner, "layout"):
        return [(name, getattr(owner, name).offset, field) for name, field in owner.layout.items()], []
    members = {name: member for name, member in vars(owner).items() if _is_code(member) or name.isupper()}
    return (members, getattr(owner, "_fields", ()), owner.__bases__), []


def _describe(value: Any, names: Any = (), within: tuple[Any, ...] = ()) -> object:
    """Plain data that stands for a value. Of a module, only the attributes among `names` count."""
    if value is None or type(value) in (int, bool, float, str, bytes):
        return value
    if isinstance(value, tuple | list):
        items = [_describe(item, names, within) for item in value]
        return items if type(value) in (tuple, list) else (_describe(type(value), (), within), items)
    if isinstance(value, Callee | FunctionType | type | ModuleType):
        return _describe_named(value, names, within)
    match value:
        case dict():
            return _describe(list(value.items()), names, within)
        case frozenset() | set():
            return sorted(repr(_describe(item, names, within)) for item in value)
        case CodeType():
            return value.co_code, value.co_names, value.co_varnames, value.co_argcount, _describe(value.co_consts)
        case property():
            return _describe(value.fget, names, within)
        case BuiltinFunctionType():
            return value.__name__
    if hasattr(type(value), "tobytes"):  # numpy's
        return str(value.dtype), value.shape, value.tobytes()
    return _describe(value.__wrapped__, names, within) if hasattr(value, "__wrapped__") else repr(value)


def _describe_named(value: Any, names: Any, within: tuple[Any, ...]) -> object:
    if value in _digests:
        return _digests[value]
    if isinstance(value, type) and issubclass(value, ctypes.Array):
        return ctypes.sizeof(value)
    is_module = isinstance(value, ModuleType)
    if value in within or _is_library(value.__name__ if is_module else value.__module__):
        return value.__name__
    if is_module:
        members = vars(value)
        return _describe({name: members[name] for name in names if name in members}, names, (*within, value))
    _digests[value] = digest(_describe(*_parts(value), (*within, value)))
    return _digests[value]


def of(*values: Any) -> str:
    return digest(toolchain(), _describe(values))
