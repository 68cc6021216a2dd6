"""glReadPixels (section 4.3.2)."""

from typing import Any

from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.pixel_sources import framebuffer_source, framebuffer_sources, transfer_chain
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._pipeline.pixels.conversion import SUMMED, transfer_into
from softgl._pipeline.pixels.depth_stencil import writable_parts
from softgl._pipeline.pixels.formats import DEPTH_STENCIL, Layout, layout_of
from softgl._pipeline.pixels.transfer import Keeps
from softgl.errors import check_sizes


@command("glReadPixels", IMMEDIATE)
def read_pixels(ctx: Machine, x: int, y: int, width: int, height: int, format: int, type: int, pixels: Any) -> Any:
    """Read a rectangle of a buffer, bottom row first, through the transfer modes. Luminance is red + green + blue."""
    check_sizes(width=width, height=height)
    layout = layout_of(format, type)
    if layout.kind == DEPTH_STENCIL:
        return _read_depths_and_stencils(ctx, layout, (x, y, width, height), pixels)
    source = framebuffer_source(ctx, layout.kind, x, y, width, height)
    keeps = Keeps.FLOATS if layout.dtype.kind == source.image.layout.dtype.kind == "f" else Keeps.UNIT
    chain = transfer_chain(ctx.state, source.image.layout, layout.kind, 2, keeps)
    with destination(ctx.state, layout, chain.size(width, height), pixels) as (layers, made):
        transfer_into(chain, source, layers[0], SUMMED if "L" in layout.components else "RGBA")
    return made


def _read_depths_and_stencils(ctx: Machine, layout: Layout, rectangle: tuple[int, ...], pixels: Any) -> Any:
    sources = framebuffer_sources(ctx, DEPTH_STENCIL, *rectangle)
    with destination(ctx.state, layout, rectangle[2:], pixels) as (layers, made), writable_parts(layers[0]) as parts:
        for source, part in zip(sources, parts, strict=True):
            transfer_into(transfer_chain(ctx.state, source.image.layout, part.layout.kind, 2, Keeps.UNIT), source, part)
    return made
