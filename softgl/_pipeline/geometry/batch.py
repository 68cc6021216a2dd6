"""Primitives wait here until something needs them drawn, so that thousands of small ones share a few kernel calls."""

import ctypes
import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from softgl._jit.structs import address
from softgl._jit.threads import Shared, workers_for
from softgl._pipeline.geometry import assembly, setup
from softgl._pipeline.geometry.assembly import VertexPlan
from softgl._pipeline.geometry.matrices import Matrix
from softgl._pipeline.geometry.setup import SetupPlan
from softgl._pipeline.geometry.tokens import MODELVIEW, MODELVIEW_TOKEN, SLOTS, TOKEN, Current
from softgl._pipeline.geometry.topology import OUTSIDE
from softgl._pipeline.geometry.workspace import Workspace
from softgl._pipeline.packets import LINE, POINT, TRIANGLE
from softgl._pipeline.raster.bands import Drawing, rasterize

_MOST_PLANS = 1000


class Plan(NamedTuple):
    """The state that primitives are drawn with, resolved."""

    projection: Matrix
    vertices: VertexPlan
    setup: SetupPlan
    pitch: int
    divert: Callable[[Drawing], None] | None = None  # takes the primitives in place of the rasterizer


class Batch:
    """Work moves on in three steps, each as late as it can: submit, seal and draw."""

    def __init__(self, current: Current) -> None:
        self.tokens = bytearray()
        self.draws = 0  # lists of primitives drawn so far
        self._current = current
        self._plans: list[Plan] = []  # those that waiting primitives refer to; the last is in force
        self._modelview: Matrix | None = None
        self._waiting = False
        self._drawing: Shared | None = None  # a full list, which other threads draw while this one fills the next

    @functools.cached_property
    def _space(self) -> Workspace:
        return Workspace(self._current)

    def prepare(self, plan: Plan, modelview: Matrix) -> None:
        """Call before the tokens of a primitive. The plan may differ from the last only after `seal`."""
        if not self._plans or plan is not self._plans[-1]:
            self._space.assembler.plan, self._space.setup.plan = address(plan.vertices), address(plan.setup)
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
        assembler = self._space.assembler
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
            self._empty(at_once=True)
            self._waiting = self._space.topology.mode != OUTSIDE
            del self._plans[:-1]

    def first_vertex(self) -> np.ndarray:
        """Discard the batch, and return the processed attributes of its first vertex, [attribute, component]."""
        self.submit()
        self._space.recycle_vertices(in_use=False)
        return self._space.first_attributes()

    def _set_up(self) -> None:
        job = self._space.setup
        job.count = self._space.topology.count
        while job.done < job.count:
            setup.set_up(ctypes.addressof(job))
            if job.done < job.count:
                self._rasterize()

    def _rasterize(self, at_once: bool = False) -> None:
        """Start drawing the primitives made so far, when those before them are done."""
        space, plan = self._space, self._plans[-1]
        drawing = space.drawing
        try:
            self._finish_drawing()
            if plan.divert:
                plan.divert(drawing)
            elif drawing.count:
                drawing.pitch, drawing.refers_to = plan.pitch, (self._plans, space.vertices)
                kinds = (bool(space.setup.kinds >> bit & 1) for bit in (POINT, LINE, TRIANGLE, 0))
                workers = workers_for(space.setup.pixels)
                self._drawing = Shared(rasterize(*kinds), drawing, workers)
                if at_once or workers == 1:
                    self._finish_drawing()
            self.draws += bool(space.setup.done)
        finally:
            space.recycle_primitives(in_use=bool(self._drawing))

    def _finish_drawing(self) -> None:
        drawing, self._drawing = self._drawing, None
        if drawing:
            drawing.finish()

    def _empty(self, at_once: bool = False) -> None:
        self._rasterize(at_once)
        self._space.recycle_vertices(in_use=bool(self._drawing))
