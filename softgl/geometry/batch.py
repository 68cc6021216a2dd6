"""Primitives wait here until something needs them drawn, so that thousands of small ones share a few kernel calls."""

import ctypes
import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from softgl.geometry import assembly, setup
from softgl.geometry.assembly import Assembler, VertexPlan
from softgl.geometry.matrices import Matrix
from softgl.geometry.setup import Setup, SetupPlan
from softgl.geometry.tokens import MODELVIEW, MODELVIEW_TOKEN, SLOTS, TOKEN, Current
from softgl.geometry.topology import OUTSIDE, Element
from softgl.jit.lanes import LANES
from softgl.jit.memory import allocate, allocate_structs
from softgl.jit.structs import address
from softgl.jit.threads import share, thread_count, workers_for
from softgl.packets import LINE, POINT, TRIANGLE, Primitive, VertexPacket, shared_spans
from softgl.raster.bands import PRIMITIVE_CAPACITY, Drawing, rasterize
from softgl.raster.output import Output

_ATTRIBUTES_AT = VertexPacket.attributes.offset // (4 * LANES)
_FAR = 1 << 30
_MOST_PLANS = 1000


class Plan(NamedTuple):
    """The state that primitives are drawn with, resolved."""

    projection: Matrix
    vertices: VertexPlan
    setup: SetupPlan
    pitch: int
    divert: Callable[[Drawing], None] | None = None  # takes the primitives in place of the rasterizer


class _Buffers:
    def __init__(self, current: Current) -> None:
        packets = allocate_structs(VertexPacket, assembly.VERTEX_CAPACITY // LANES)
        elements = allocate_structs(Element, assembly.ELEMENT_CAPACITY)
        remembered = allocate_structs(assembly.Remembered, assembly.REMEMBERED)
        self.lanes = packets.view(np.float32).reshape(len(packets), -1, LANES)
        self.assembler = Assembler(current=current, packets=packets, remembered=remembered, recycled=1)
        self.topology = self.assembler.topology
        self.topology.mode, self.topology.elements = OUTSIDE, address(elements)
        self.drawing = Drawing(
            primitives=allocate_structs(Primitive, PRIMITIVE_CAPACITY),
            bottoms=allocate((PRIMITIVE_CAPACITY,), np.int32),
            tops=allocate((PRIMITIVE_CAPACITY,), np.int32),
            chosen=allocate((thread_count(), PRIMITIVE_CAPACITY), np.int32),
            outputs=allocate_structs(Output, thread_count()),
            bottom=_FAR,
        )
        self.setup = Setup(packets=packets, elements=elements, drawing=self.drawing)
        self.polygon = self.setup.polygon
        self.polygon.point("packets", allocate_structs(VertexPacket, setup.CLIPPED_CAPACITY // LANES))

    def recycle_primitives(self) -> None:
        self.drawing.count, self.drawing.bottom, self.drawing.top, self.drawing.rows_taken[0] = 0, _FAR, 0, 0
        self.setup.kinds = self.setup.pixels = self.polygon.made = 0

    def recycle_vertices(self) -> None:
        """Keep only those that an unfinished primitive still needs."""
        assembler, topology = self.assembler, self.topology
        assembler.draw_serial = assembler.recycled = assembler.recycled + assembly.VERTEX_CAPACITY
        assembler.count = assembler.processed = topology.count = self.setup.done = 0
        if topology.mode != OUTSIDE:
            packets, lanes = np.divmod(topology.held, LANES)
            self.lanes[0, :, : len(lanes)] = self.lanes[packets, :, lanes].T
            topology.held[:] = range(len(lanes))
            assembler.count, assembler.processed = LANES, 1


class Batch:
    """Work moves on in three steps, each as late as it can: submit, seal and draw."""

    def __init__(self, current: Current) -> None:
        self.tokens = bytearray()
        self.draws = 0  # lists of primitives drawn so far
        self._current = current
        self._plans: list[Plan] = []  # those that waiting primitives refer to; the last is in force
        self._modelview: Matrix | None = None
        self._waiting = False

    @functools.cached_property
    def _buffers(self) -> _Buffers:
        return _Buffers(self._current)

    def prepare(self, plan: Plan, modelview: Matrix) -> None:
        """Call before the tokens of a primitive. The plan may differ from the last only after `seal`."""
        if not self._plans or plan is not self._plans[-1]:
            self._buffers.assembler.plan, self._buffers.setup.plan = address(plan.vertices), address(plan.setup)
            self._current.projection, self._modelview = plan.projection, None
            self._plans.append(plan)
        if modelview is not self._modelview:
            self._modelview = modelview
            self.tokens += MODELVIEW_TOKEN.pack(MODELVIEW, *modelview)
        self._waiting = True

    def submit(self) -> None:
        """Read the tokens, and so all the client memory that they refer to."""
        if not self.tokens:
            return
        tokens = bytes(self.tokens)
        self.tokens.clear()
        if not self._waiting:  # they only set current values, so a program that draws no primitive needs no kernel
            for slot, *values in TOKEN.iter_unpack(tokens):
                if slot < SLOTS:
                    self._current.values[slot] = tuple(values)
            return
        assembler = self._buffers.assembler
        assembler.next_token = ctypes.c_void_p.from_buffer(ctypes.c_char_p(tokens)).value or 0
        assembler.tokens_end, assembler.drawn = assembler.next_token + len(tokens), 0
        assembly.assemble(ctypes.addressof(assembler))
        while assembler.next_token < assembler.tokens_end:
            self._set_up()
            self._empty()
            assembly.assemble(ctypes.addressof(assembler))

    def seal(self) -> None:
        """Turn everything into primitives, which no longer depend on the state."""
        if self.tokens:
            self.submit()
        if self._waiting:
            self._set_up()
            if self._plans[-1].divert or len(self._plans) > _MOST_PLANS:
                self.draw()

    def draw(self) -> None:
        """Call after `seal`."""
        if self._waiting:
            self._empty()
            self._waiting = self._buffers.topology.mode != OUTSIDE
            del self._plans[:-1]

    def first_vertex(self) -> np.ndarray:
        """Discard the batch, and return the processed attributes of its first vertex, [attribute, component]."""
        self.submit()
        self._buffers.recycle_vertices()
        return self._buffers.lanes[0, _ATTRIBUTES_AT:, 0].reshape(-1, 4)

    def _set_up(self) -> None:
        job = self._buffers.setup
        job.count = self._buffers.topology.count
        while job.done < job.count:
            setup.set_up(ctypes.addressof(job))
            if job.done < job.count:
                self._rasterize()

    def _rasterize(self) -> None:
        job, drawing, plan = self._buffers.setup, self._buffers.drawing, self._plans[-1]
        try:
            if plan.divert:
                plan.divert(drawing)
            elif drawing.count:
                drawing.pitch, drawing.spans = plan.pitch, shared_spans()
                kinds = (bool(job.kinds >> bit & 1) for bit in (POINT, LINE, TRIANGLE, 0))
                share(rasterize(*kinds), drawing, workers_for(job.pixels))
            self.draws += bool(job.done)
        finally:
            self._buffers.recycle_primitives()

    def _empty(self) -> None:
        self._rasterize()
        self._buffers.recycle_vertices()
