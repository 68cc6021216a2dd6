"""From an image to fragments (section 3.6.4), for glDrawPixels and glCopyPixels.

The general route is: unpack, transfer, count, clamp, convert, zoom, and hand on to the fragment stages.
"""

from collections.abc import Callable
from typing import NamedTuple

from softgl._jit.stages import Step
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.conversion import took_a_short_cut
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.transfer import Transfer
from softgl._pipeline.pixels.zoom import Placement, place, zoom_steps
from softgl._pipeline.raster.rectangles import sweep

# Runs steps and then the fragment stages on a box of the window, for an image whose origin is at (x, y).
Emit = Callable[[list[Step], Box, int, int], None]


class Route(NamedTuple):
    """The state that pixels of one layout are drawn with."""

    chain: Transfer
    conversion: list[Step]  # puts a transferred pixel where the fragment stages look
    carried: tuple[int, int]  # that place in a packet, and its number of channels
    zoom: tuple[float, float]
    scissor: Box
    plain: Image | None  # the buffer, if unzoomed pixels would simply be stored in it
    pattern: str  # by which that buffer stores a colour


def draw(image: Image, position: tuple[float, ...], route: Route, emit: Emit) -> bool:
    """Says whether any fragments were made. The image must not be memory that they are written to."""
    chain = route.chain
    size = chain.size(image.width, len(image.rows))
    placement = None if chain.sink or 0 in size else place(position, route.zoom, size, route.scissor)
    counting = chain.statistics
    if counting and all(size) and not (placement and placement.shows_each_pixel_once):
        sweep(chain.steps_from(image) + counting, (0, 0, *size))  # every pixel counts once, drawn or not
        counting = []
    if placement and not _stored_by_a_short_cut(image, placement, route):
        steps = chain.steps_from(image) + counting + chain.final_clamp() + route.conversion
        emit(
            zoom_steps(steps, placement, route.carried) if placement.is_zoomed else steps,
            placement.box,
            *placement.origin,
        )
    return placement is not None


def _stored_by_a_short_cut(image: Image, placement: Placement, route: Route) -> bool:
    if not (route.plain and route.chain.pointwise):
        return False
    return took_a_short_cut(route.chain, route.pattern, image.crop(placement.shown), route.plain.crop(placement.box))
