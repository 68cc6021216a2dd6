"""The raster position as a primitive, so that pixel rectangles and bitmaps can use the fragment stages of geometry."""

import numpy as np

from softgl.jit.lanes import LANES
from softgl.jit.memory import allocate_structs
from softgl.jit.structs import address
from softgl.packets import ATTRIBUTES, FOG, POINT, Primitive, VertexPacket

_VECTOR = 4 * LANES


def raster_primitive(attributes: np.ndarray, depth: float, distance: float) -> Primitive:
    """A point whose attributes, [attribute, component], are the same for every fragment."""
    packet = allocate_structs(VertexPacket, 1)
    lane = packet.view(np.float32)[0, ::LANES]
    values = lane[VertexPacket.attributes.offset // _VECTOR :].reshape(ATTRIBUTES, 4)
    with np.errstate(over="ignore"):
        values[:], values[FOG, 0], lane[VertexPacket.window.offset // _VECTOR + 3] = (
            attributes[:ATTRIBUTES],
            distance,
            1,
        )
    return Primitive(vertices=(address(packet),) * 3, provoking=packet, depth=depth, kind=POINT)
