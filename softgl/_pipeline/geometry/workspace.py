"""The memory that a batch is made in. There are two of each list, so one can be filled while the other is drawn."""

import numpy as np

from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate, allocate_structs
from softgl._jit.structs import address
from softgl._jit.threads import thread_count
from softgl._pipeline.geometry import assembly, setup
from softgl._pipeline.geometry.assembly import Assembler
from softgl._pipeline.geometry.setup import Setup
from softgl._pipeline.geometry.tokens import Current
from softgl._pipeline.geometry.topology import OUTSIDE, Element
from softgl._pipeline.packets import Primitive, VertexPacket, allocate_spans
from softgl._pipeline.raster.bands import PRIMITIVE_CAPACITY, Drawing
from softgl._pipeline.raster.output import Output

_ATTRIBUTES_AT = VertexPacket.attributes.offset // (4 * LANES)
_FAR = 1 << 30


def _vertices(count: int) -> np.ndarray:
    """[packet, field, lane]"""
    return allocate_structs(VertexPacket, count // LANES).view(np.float32).reshape(count // LANES, -1, LANES)


def _drawing() -> Drawing:
    drawing = Drawing(
        primitives=allocate_structs(Primitive, PRIMITIVE_CAPACITY),
        bottoms=allocate((PRIMITIVE_CAPACITY,), np.int32),
        tops=allocate((PRIMITIVE_CAPACITY,), np.int32),
        chosen=allocate((thread_count(), PRIMITIVE_CAPACITY), np.int32),
        spans=allocate_spans(),
        outputs=allocate_structs(Output, thread_count()),
        bottom=_FAR,
    )
    drawing.clipped = _vertices(setup.CLIPPED_CAPACITY)
    return drawing


class Workspace:
    def __init__(self, current: Current) -> None:
        remembered = allocate_structs(assembly.Remembered, assembly.REMEMBERED)
        self.assembler = Assembler(current=current, remembered=remembered, recycled=1)
        self.setup = Setup(elements=allocate_structs(Element, assembly.ELEMENT_CAPACITY))
        self.topology = self.assembler.topology
        self.topology.mode, self.topology.elements = OUTSIDE, self.setup.elements
        self._spare_vertices, self._spare_drawing = _vertices(assembly.VERTEX_CAPACITY), _drawing()
        self._use_vertices(_vertices(assembly.VERTEX_CAPACITY))
        self._use_drawing(_drawing())

    def _use_vertices(self, vertices: np.ndarray) -> None:
        self.vertices = vertices
        self.assembler.packets = self.setup.packets = address(vertices)

    def _use_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.setup.drawing, self.setup.polygon.packets = address(drawing), address(drawing.clipped)

    def first_attributes(self) -> np.ndarray:
        """Those of the first vertex, [attribute, component]."""
        return self.vertices[0, _ATTRIBUTES_AT:, 0].reshape(-1, 4)

    def recycle_primitives(self, in_use: bool) -> None:
        if in_use:
            spare, self._spare_drawing = self._spare_drawing, self.drawing
            self._use_drawing(spare)
        self.drawing.count, self.drawing.bottom, self.drawing.top, self.drawing.rows_taken[0] = 0, _FAR, 0, 0
        self.setup.kinds = self.setup.pixels = self.setup.polygon.made = 0

    def recycle_vertices(self, in_use: bool) -> None:
        """Keep only those that an unfinished primitive still needs."""
        assembler, topology, old = self.assembler, self.topology, self.vertices
        if in_use:
            self._use_vertices(self._spare_vertices)
            self._spare_vertices = old
        assembler.draw_serial = assembler.recycled = assembler.recycled + assembly.VERTEX_CAPACITY
        assembler.count = assembler.processed = topology.count = self.setup.done = 0
        if topology.mode != OUTSIDE:
            packets, lanes = np.divmod(topology.held, LANES)
            self.vertices[0, :, : len(lanes)] = old[packets, :, lanes].T
            topology.held[:] = range(len(lanes))
            assembler.count, assembler.processed = LANES, 1
