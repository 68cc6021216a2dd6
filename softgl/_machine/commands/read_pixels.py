"""glReadPixels (section 4.3.2)."""

from typing import Any

from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.pixel_sources import framebuffer_sources, transfer_chain
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._pipeline.pixels import depth_stencil
from softgl._pipeline.pixels.conversion import SUMMED, transfer_into
from softgl._pipeline.pixels.formats import layout_of
from softgl._pipeline.pixels.transfer import Keeps
from softgl.errors import check_sizes


@command("glReadPixels", IMMEDIATE)
def read_pixels(ctx: Machine, x: int, y: int, width: int, height: int, format: int, type: int, pixels: Any) -> Any:
    """Read a rectangle of a buffer, bottom row first, through the transfer modes. Luminance is red + green + blue."""
    check_sizes(width=width, height=height)
    layout = layout_of(format, type)
    sources = framebuffer_sources(ctx, layout.kind, x, y, width, height)
    keeps = Keeps.FLOATS if layout.dtype.kind == sources[0].image.layout.dtype.kind == "f" else Keeps.UNIT
    chains = [
        transfer_chain(ctx.state, source.image.layout, part.kind, 2, keeps)
        for source, part in zip(sources, depth_stencil.part_layouts(layout), strict=True)
    ]
    with (
        destination(ctx.state, layout, chains[0].size(width, height), pixels) as (layers, made),
        depth_stencil.writable_parts(layers[0]) as results,
    ):
        for chain, source, result in zip(chains, sources, results, strict=True):
            transfer_into(chain, source, result, SUMMED if "L" in layout.components else "RGBA")
    return made
