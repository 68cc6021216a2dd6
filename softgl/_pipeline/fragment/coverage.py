"""Antialiasing application (section 3.11)."""

from softgl._jit.compiler import kernel
from softgl._jit.lanes import floor
from softgl._jit.stages import Unused
from softgl._pipeline.packets import Packets


@kernel
def cover_alpha(span: Packets, u: Unused) -> None:
    for p in span:
        if p.primitive.smooth:
            p.color[3] *= p.coverage


@kernel
def cover_index(span: Packets, u: Unused) -> None:
    """Coverage replaces the low four bits of the index."""
    for p in span:
        if p.primitive.smooth:
            p.color[0] = 16.0 * floor((p.color[0] + 0.5) * (1 / 16)) + floor(15.0 * p.coverage + 0.5)
