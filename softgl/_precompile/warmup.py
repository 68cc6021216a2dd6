"""Filling the kernel cache."""

from softgl._jit.native import bundle, cache
from softgl._jit.native.code import Code
from softgl._precompile.catalogue import catalogue
from softgl._precompile.workers import in_parallel


def _store(piece: Code) -> None:
    piece.object_file(must_store=True)


def warm_up() -> bool:
    """Whether any kernel needs the cache, not having come with the package. Raises OSError if no folder takes it."""
    needed = [piece for piece in catalogue() if not bundle.find(piece.name)]
    if missing := [piece for piece in needed if not piece.cached()]:
        cache.writable_folder()  # fails before the wait, and clears out old code before the workers store any
        in_parallel(_store, missing)
    cache.drop_all_but({piece.label for piece in catalogue()})
    cache.drop_abandoned()
    return bool(needed)
