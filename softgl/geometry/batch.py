"""Primitives wait here until something needs them drawn, so that thousands of small ones share a few kernel calls."""

import ctypes
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from softgl.geometry import assembly, setup
from softgl.geometry.assembly import Assembler, VertexPlan
from softgl.geometry.clipping import Clipper
from softgl.geometry.matrices import Matrix
from softgl.geometry.setup import Setup, SetupPlan
from softgl.geometry.tokens import MODELVIEW, MODELVIEW_TOKEN, TOKEN, Current
from softgl.geometry.topology import OUTSIDE, Element
from softgl.jit.lanes import LANES
from softgl.jit.memory import allocate, allocate_structs
from softgl.jit.structs import address
from softgl.jit.threads import share, thread_count, workers_for
from softgl.packets import LINE, POINT, TRIANGLE, Primitive, VertexPacket, shared_spans
from softgl.raster.bands import Drawing, rasterize
from softgl.raster.output import Output

_ATTRIBUTES_AT = VertexPacket.attributes.offset // (4 * LANES)
_FAR = 1 << 30


class Plan(NamedTuple):
    """The state that primitives are drawn with, resolved."""

    projection: Matrix
    vertices: VertexPlan
    clipper: Clipper
    setup: SetupPlan
    drawing: Drawing
    divert: Callable[[Drawing], None] | None  # takes the primitives in place of the rasterizer


class _Buffers:
    def __init__(self, current: Current) -> None:
        packets = allocate_structs(VertexPacket, assembly.VERTEX_CAPACITY // LANES)
        elements = allocate_structs(Element, assembly.ELEMENT_CAPACITY)
        remembered = allocate_structs(assembly.Remembered, assembly.REMEMBERED)
        self.lanes = packets.view(np.float32).reshape(len(packets), -1, LANES)
        self.assembler = Assembler(current=current, packets=packets, remembered=remembered, recycled=1)
        self.topology = self.assembler.topology
        self.topology.mode, self.topology.elements = OUTSIDE, address(elements)
        self.setup = Setup(packets=packets, elements=elements)
        self.clipped = allocate_structs(VertexPacket, setup.CLIPPED_CAPACITY // LANES)
        self.lists = {
            "primitives": allocate_structs(Primitive, setup.PRIMITIVE_CAPACITY),
            "bottoms": allocate((setup.PRIMITIVE_CAPACITY,), np.int32),
            "tops": allocate((setup.PRIMITIVE_CAPACITY,), np.int32),
            "outputs": allocate_structs(Output, thread_count()),
        }
        self.addresses = {name: address(array) for name, array in self.lists.items()}
        self.clipped_address = address(self.clipped)


class Batch:
    def __init__(self, current: Current) -> None:
        self.tokens = bytearray()
        self.plan: Plan | None = None  # None while the tokens only set current values
        self.modelview: Matrix | None = None
        self.draws = 0  # lists of primitives drawn so far
        self._current = current
        self._buffers: _Buffers | None = None

    def prepare(self, plan: Plan, modelview: Matrix) -> None:
        """Call before the tokens of a primitive. The plan may differ from the last only after a flush."""
        if plan is not self.plan:
            buffers = self._buffers = self._buffers or _Buffers(self._current)
            buffers.assembler.point("plan", plan.vertices)
            buffers.setup.point("plan", plan.setup)
            buffers.setup.point("clipper", plan.clipper)
            buffers.setup.point("drawing", plan.drawing)
            plan.clipper.packets = buffers.clipped_address
            for name, place in buffers.addresses.items():
                setattr(plan.drawing, name, place)
            self._current.projection = plan.projection
            self.plan, self.modelview = plan, None
        if modelview is not self.modelview:
            self.modelview = modelview
            self.tokens += MODELVIEW_TOKEN.pack(MODELVIEW, *modelview)

    def submit(self) -> None:
        """Read the tokens, and so all the client memory that they refer to. Drawing may still wait."""
        if not self.tokens:
            return
        tokens = bytes(self.tokens)
        self.tokens.clear()
        if self.plan is None or self._buffers is None:
            for slot, *values in TOKEN.iter_unpack(tokens):
                if slot < len(self._current.values):
                    self._current.values[slot] = tuple(values)
            return
        assembler = self._buffers.assembler
        assembler.next_token = ctypes.c_void_p.from_buffer(ctypes.c_char_p(tokens)).value or 0
        assembler.tokens_end, assembler.drawn = assembler.next_token + len(tokens), 0
        assembly.assemble(address(assembler))
        while assembler.next_token < assembler.tokens_end:
            self._draw(self.plan, self._buffers)
            assembly.assemble(address(assembler))

    def flush(self) -> None:
        self.submit()
        if self.plan and self._buffers and self._buffers.assembler.count:
            self._draw(self.plan, self._buffers)

    def first_vertex(self) -> np.ndarray:
        """Discard the batch, and return the processed attributes of its first vertex, [attribute, component]."""
        assert self._buffers is not None
        self.submit()
        self._recycle(self._buffers)
        return self._buffers.lanes[0, _ATTRIBUTES_AT:, 0].reshape(-1, 4)

    def _draw(self, plan: Plan, buffers: _Buffers) -> None:
        job, drawing = buffers.setup, plan.drawing
        job.done, job.count = 0, buffers.topology.count
        try:
            while job.done < job.count:
                drawing.count, drawing.bottom, drawing.top, drawing.rows_taken[0] = 0, _FAR, 0, 0
                job.kinds, job.pixels, plan.clipper.count = 0, 0, 0
                setup.set_up(address(job))
                if plan.divert:
                    plan.divert(drawing)
                elif drawing.count:
                    kinds = (bool(job.kinds >> bit & 1) for bit in (POINT, LINE, TRIANGLE, 0))
                    drawing.point("spans", shared_spans())
                    share(rasterize(*kinds), drawing, workers_for(job.pixels))
                self.draws += 1
        finally:
            self._recycle(buffers)

    def _recycle(self, buffers: _Buffers) -> None:
        """Empty the buffers, but for the vertices that an unfinished primitive still needs."""
        assembler, topology = buffers.assembler, buffers.topology
        assembler.recycled += assembly.VERTEX_CAPACITY
        assembler.draw_serial = assembler.recycled
        assembler.count = assembler.processed = topology.count = 0
        if topology.mode != OUTSIDE:
            packets, lanes = np.divmod(topology.held, LANES)
            buffers.lanes[0, :, : len(lanes)] = buffers.lanes[packets, :, lanes].T
            topology.held[:] = range(len(lanes))
            assembler.count, assembler.processed = LANES, 1
