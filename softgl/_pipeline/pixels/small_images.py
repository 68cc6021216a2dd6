"""A short cut for small images of bytes that the transfer leaves alone: they wait in the batch, as bitmaps do."""

from typing import Annotated

from softgl._jit.compiler import kernel
from softgl._jit.convert import floats
from softgl._jit.memory import address_of
from softgl._jit.scattered import load_halves
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Int, Struct, struct
from softgl._pipeline.packets import Packets
from softgl._pipeline.pixels import transfer
from softgl._pipeline.pixels.drawing import Route
from softgl._pipeline.pixels.formats import COLOR, Layout
from softgl._pipeline.pixels.unpack import fraction
from softgl._pipeline.raster.stamps import STAMP_SIZE, stamp_at

MOST_BYTES = 1 << 14


def suits(route: Route, layout: Layout) -> bool:
    in_bytes = layout.kind == COLOR and layout.dtype.char == "B" and not layout.fields
    return in_bytes and route.chain.idle and route.zoom == (1, 1) and not transfer.FORCE_GENERAL_PATH


@struct
class Channels(Struct):
    places: Annotated[Array, Int, 4]  # of each in a pixel's bytes, or -1


@kernel
def _load_colors(span: Packets, u: Channels) -> None:
    for p in span:
        stamp = stamp_at(address_of(p.primitive) - STAMP_SIZE)
        place = stamp.start + (p.block.y - stamp.origin[1]) * stamp.stride + 4 * (p.block.x - stamp.origin[0])
        words = load_halves(place, place + stamp.stride)
        for c in range(4):
            if u.places[c] < 0:
                p.color[c] = 1.0 * (c == 3)
            else:
                p.color[c] = fraction(floats(words >> 8 * u.places[c] & 255), 255.0)


def loading_step(layout: Layout) -> Step:
    letters = layout.components
    places = (letters.find("L" if "L" in letters and channel != "A" else channel) for channel in "RGBA")
    return Step(_load_colors, Channels(tuple(places)))
