"""The raster position as a primitive, so that pixel rectangles and bitmaps can use the fragment stages of geometry."""

import ctypes

import numpy as np

from softgl.jit.lanes import LANES
from softgl.jit.memory import allocate_structs
from softgl.jit.structs import address
from softgl.packets import ATTRIBUTES, FOG, POINT, Primitive, VertexPacket


def raster_primitive(attributes: np.ndarray, depth: float, distance: float) -> Primitive:
    """A point whose attributes, [attribute, component], are the same for every fragment."""
    packet = allocate_structs(VertexPacket, 1)
    values = packet.view(np.float32)[0, VertexPacket.attributes.offset // 4 :: LANES].reshape(ATTRIBUTES, 4)
    values[:], values[FOG, 0] = attributes[:ATTRIBUTES], ctypes.c_float(distance).value
    return Primitive(vertices=(address(packet),) * 3, provoking=packet, inverse_w=(1, 1, 1), depth=depth, kind=POINT)
