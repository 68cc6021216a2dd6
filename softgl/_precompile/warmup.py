"""Filling the kernel cache."""

from softgl._jit.native import cache
from softgl._precompile.catalogue import catalogue


def warm_up() -> None:
    """Raises OSError if no folder takes the code."""
    pieces = catalogue()
    for piece in pieces:
        piece.object_file(must_store=True)
    cache.drop_all_but({piece.label for piece in pieces})
    cache.drop_abandoned()
