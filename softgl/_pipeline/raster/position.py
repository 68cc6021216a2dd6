"""The raster position as a primitive, so that pixel rectangles and bitmaps can use the fragment stages of geometry."""

import ctypes

import numpy as np

from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate_structs
from softgl._jit.structs import address
from softgl._pipeline.packets import ATTRIBUTES, COLOR, FOG, POINT, Primitive, VertexPacket


class RasterPoint:
    """A point whose attributes are the same for every fragment."""

    def __init__(self) -> None:
        packet = allocate_structs(VertexPacket, 1)
        self._values = packet.view(np.float32)[0, VertexPacket.attributes.offset // 4 :: LANES].reshape(ATTRIBUTES, 4)
        self.primitive = Primitive(vertices=(address(packet),) * 3, provoking=packet, inverse_w=(1, 1, 1), kind=POINT)
        self.attributes: np.ndarray | None = None  # those last loaded, [attribute, component]

    def load(self, attributes: np.ndarray, color: float | tuple[float, ...], depth: float, distance: float) -> None:
        self.attributes, self.primitive.depth = attributes, depth
        self._values[:], self._values[COLOR] = attributes[:ATTRIBUTES], color
        self._values[FOG, 0] = ctypes.c_float(distance).value
