"""glBitmap (section 3.7)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.structs import address
from softgl._machine import pipelines
from softgl._machine.client.pixel_store import has_source, source_layers
from softgl._machine.commands.draw_pixels import renders, takes_stamps
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._pipeline.geometry.batch import MOST_HELD
from softgl._pipeline.geometry.stamp_tokens import bitmap_token
from softgl._pipeline.pixels.formats import BITS
from softgl._pipeline.raster.stamps import padded_bits
from softgl.errors import check_sizes


def add_bitmap(ctx: Machine, token: bytes, bits: np.ndarray | None, xmove: float, ymove: float) -> None:
    state = ctx.state
    if takes_stamps(state):
        ctx.prepare_stamps(pipelines.bitmap_style(state))
        ctx.batch.kept.append(bits)
        ctx.tokens += token
    elif state[GL.CURRENT_RASTER_POSITION_VALID]:
        ctx.flush()
        renders(ctx, GL.BITMAP_TOKEN)
        x, y, z, w = state[GL.CURRENT_RASTER_POSITION]
        state.set(GL.CURRENT_RASTER_POSITION, (x + xmove, y + ymove, z, w))
    elif bits is not None:
        renders(ctx, GL.BITMAP_TOKEN)  # says why not


@command("glBitmap", SPLIT, batched=True)
def bitmap(ctx: Machine, width: int, height: int, *rest: Any) -> Callable[[], None]:
    """Draw the set bits of a bitmap in the raster colour, and then move the raster position."""
    check_sizes(width=width, height=height)
    *offsets, data = rest
    bits, place = None, (0, 0, 0, 0, 0)
    if width and height and has_source(ctx.state, data):
        image = source_layers(ctx.state, BITS, (width, height), data)[0]
        if image.rows.size > MOST_HELD and not ctx.recorder:
            ctx.batch.dispatch()
        bits = padded_bits(image.rows, image.swapped)
        place = address(bits) + 1, image.rows.shape[1], image.first_bit, width, height
    return functools.partial(add_bitmap, ctx, bitmap_token(*place, *offsets), bits, *offsets[2:])
