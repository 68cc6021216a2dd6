"""The address of each command's C function: compiled code if the command can be queued, or else a callback."""

import ctypes
import functools
import importlib
from collections.abc import Callable
from typing import Any

from softgl._jit.assembly import load_assembly
from softgl._jit.native import code
from softgl._native import trampolines
from softgl._native.callbacks import c_function
from softgl._native.prototypes import QUEUED, arguments_of, result_of

_python = ctypes.PyDLL("", handle=ctypes.pythonapi._handle)  # a handle of its own, on which types can be declared
_python.PyThread_tss_alloc.restype = ctypes.c_void_p
_python.PyThread_tss_create.argtypes = [ctypes.c_void_p]
_python.PyThread_tss_set.argtypes = [ctypes.c_void_p, ctypes.c_void_p]
_queued: dict[str, int] = {}


def _link(links: trampolines.Links) -> None:
    @functools.cache
    def backlog() -> Any:
        module = importlib.import_module("softgl._native.backlog")
        module.fill_tables(links)
        return module

    def make_room() -> None:
        _python.PyThread_tss_set(links.key, backlog().make_room())

    links.key = _python.PyThread_tss_alloc()
    if _python.PyThread_tss_create(links.key):
        raise MemoryError("there is no key left for thread-specific storage")
    links.get = ctypes.cast(_python.PyThread_tss_get, ctypes.c_void_p)
    links.make_room = c_function(make_room, None, ())


def _direct(name: str) -> int:
    @functools.cache
    def command() -> Callable[..., Any]:
        return importlib.import_module("softgl._native.direct").command(name)

    parameters = [argument.c_type for argument in arguments_of(name)]
    return c_function(lambda *arguments: command()(*arguments), result_of(name).c_type, parameters)


@functools.cache
def address_of(name: str) -> int:
    """For a command of the registry that is no alias."""
    with code.lock:
        if not _queued:
            addresses = load_assembly(trampolines.assembly, ("links", *QUEUED))
            _link(trampolines.Links.from_address(addresses.pop("links")))
            _queued.update(addresses)
    return _queued.get(name) or _direct(name)
