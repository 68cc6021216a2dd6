"""The stencil and depth tests, and occlusion queries (sections 4.1.5 to 4.1.7).

They run on blocks, one after another, so primitives that overlap keep their order. They need no colour, and so come
before shading unless a test of the colour could spare a fragment from them.
"""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import kernel
from softgl._jit.convert import bits_of, count_ones, repeat_bits
from softgl._jit.memory import add_atomically
from softgl._jit.stages import Program, Step, link, run
from softgl._jit.structs import Int, Pointer, Struct, struct
from softgl._pipeline.fragment.depth import depth_step, depth_test_of
from softgl._pipeline.fragment.planes import as_mask
from softgl._pipeline.fragment.preview import preview_steps
from softgl._pipeline.fragment.samples import lanes_alive, spread_of
from softgl._pipeline.fragment.stencil import stencil_and_depth_test, stencil_test_of
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import Blocks, Packets, Settings


@struct
class Counter(Struct):
    samples: Annotated[Pointer, Int]


@kernel
def count_samples(span: Blocks, u: Counter) -> None:
    total = 0
    for block in span:
        total += count_ones(block.samples)
    add_atomically(u.samples, total)


@struct
class Late(Struct):
    tests: Program
    spread: Int


@kernel
def _test_late(span: Packets, u: Late) -> None:
    for p in span:
        p.block.samples &= repeat_bits(bits_of(p.mask), u.spread)
        if p.block.samples:
            run(u.tests, p.block, 1)
            p.mask = as_mask(lanes_alive(p.block.samples))


def on_packets(tests: list[Step], framebuffer: Framebuffer) -> list[Step]:
    """Stages for blocks, as one for packets."""
    return [Step(_test_late, Late(tests=link(tests), spread=spread_of(framebuffer)))] if tests else []


class BufferTests:
    """A test whose buffer does not exist always passes. `counter` is the active query's."""

    def __init__(self, state: Settings, framebuffer: Framebuffer, counter: np.ndarray | None, given: bool) -> None:
        depth = depth_test_of(state, framebuffer, state[GL.DEPTH_WRITEMASK], given)
        stencil = stencil_test_of(state, framebuffer)
        self.steps = [depth_step(depth)] if depth else []
        if stencil:
            if depth:
                stencil.tests_depth, stencil.depth, stencil.depth_surface = True, depth, depth.surface
            self.steps = [Step(stencil_and_depth_test(framebuffer.samples), stencil)]
        if counter is not None:
            self.steps.append(Step(count_samples, Counter(samples=counter)))
        # The same for blocks that are joined. They come out as they went in, so nothing may follow.
        self.joined: list[Step] = []
        if depth and not stencil and counter is None and not given and framebuffer.samples == 1:
            self.joined = [depth_step(depth, joined=True)]
        self.reads_primitive = bool(depth) and not given
        self.has_effects = bool((depth and depth.writes) or (stencil and stencil.write_mask)) or counter is not None
        self.preview = preview_steps(depth) if depth and not (stencil and stencil.write_mask) else []
