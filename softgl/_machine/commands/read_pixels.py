"""glReadPixels (section 4.3.2)."""

from typing import Any

from softgl._jit.stages import Step
from softgl._machine import pipelines
from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.pixel_sources import framebuffer_source
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._pipeline.pixels.components import clamp_step, sum_luminance
from softgl._pipeline.pixels.conversion import transfer_into
from softgl._pipeline.pixels.formats import layout_of
from softgl.errors import check_sizes


@command("glReadPixels", IMMEDIATE)
def read_pixels(ctx: Machine, x: int, y: int, width: int, height: int, format: int, type: int, pixels: Any) -> Any:
    """Read a rectangle of a buffer, bottom row first, through the transfer modes. Luminance is red + green + blue."""
    check_sizes(width=width, height=height)
    layout = layout_of(format, type)
    source = framebuffer_source(ctx, layout.kind, x, y, width, height)
    chain = pipelines.transfer(ctx.state, source.image.layout, layout.kind, 2)
    steps = [Step(sum_luminance), clamp_step()] if "L" in layout.components else []
    with destination(ctx.state, layout, chain.size(width, height), pixels) as (layers, made):
        transfer_into(chain, source, layers[0], steps)
    return made
