"""The alpha, stencil and depth tests, and occlusion queries (sections 4.1.4 to 4.1.7).

A stage that touches a buffer reads and writes it a packet at a time, so primitives that overlap keep their order.
"""

import math
from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of, count_ones, ints, select
from softgl._jit.lanes import floor, maximum, minimum
from softgl._jit.memory import add_atomically, load_where, store_where
from softgl._jit.stages import Step
from softgl._jit.structs import Float, Int, Int32, Ints, Mask, Pointer, Struct, struct
from softgl._pipeline.fragment.comparison import compare
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import Packet, Packets, Settings

_SIGN = -(1 << 31)  # flipping it makes a signed comparison order unsigned words


@struct
class AlphaTest(Struct):
    function: Int
    reference: Float


@kernel
def alpha_test(span: Packets, u: AlphaTest) -> None:
    for p in span:
        p.mask &= compare(u.function, floor(p.color[3] * 255.0 + 0.5), u.reference)


@struct
class DepthTest(Struct):
    plane: Annotated[Pointer, Int32]
    function: Int
    writes: Int


@inline
def _passes_depth(p: Packet, alive: Mask, u: DepthTest) -> Mask:
    place = u.plane + p.offset
    passed = alive & compare(u.function, p.depth ^ _SIGN, load_where(place, alive) ^ _SIGN)
    if u.writes:
        store_where(place, p.depth, passed)
    return passed


@kernel
def depth_test(span: Packets, u: DepthTest) -> None:
    u = local_copy(u)
    for p in span:
        p.mask = _passes_depth(p, p.mask, u)


@struct
class StencilTest(Struct):
    plane: Annotated[Pointer, Int32]
    function: Int
    reference: Int
    value_mask: Int
    write_mask: Int
    maximum: Int
    on_fail: Int
    on_depth_fail: Int
    on_pass: Int
    tests_depth: Int
    depth: DepthTest


@inline
def _operated(operation: int, old: Ints, u: StencilTest) -> Ints:
    if operation == GL.KEEP:
        return old
    if operation == GL.INCR:
        return minimum(old + 1, u.maximum)
    if operation == GL.DECR:
        return maximum(old - 1, 0)
    if operation == GL.INCR_WRAP or operation == GL.DECR_WRAP:
        return old + (1 if operation == GL.INCR_WRAP else -1)
    return ~old if operation == GL.INVERT else ints(u.reference if operation == GL.REPLACE else 0)


@kernel
def stencil_and_depth_test(span: Packets, u: StencilTest) -> None:
    for p in span:
        place = u.plane + p.offset
        old = load_where(place, p.mask)
        admitted = p.mask & compare(u.function, ints(u.reference & u.value_mask), old & u.value_mask)
        passed = _passes_depth(p, admitted, u.depth) if u.tests_depth else admitted
        new = select(admitted, _operated(u.on_depth_fail, old, u), _operated(u.on_fail, old, u))
        new = select(passed, _operated(u.on_pass, old, u), new)
        store_where(place, (new & u.write_mask) | (old & ~u.write_mask), p.mask)
        p.mask = passed


@struct
class Counter(Struct):
    samples: Annotated[Pointer, Int]


@kernel
def count_samples(span: Packets, u: Counter) -> None:
    total = 0
    for p in span:
        total += count_ones(bits_of(p.mask))
    add_atomically(u.samples, total)


def alpha_test_steps(state: Settings) -> list[Step]:
    if not state[GL.ALPHA_TEST] or state[GL.INDEX_MODE]:
        return []
    reference = math.floor(state[GL.ALPHA_TEST_REF] * 255 + 0.5)  # both sides are compared as the buffer holds alpha
    return [Step(alpha_test, AlphaTest(function=state[GL.ALPHA_TEST_FUNC], reference=reference))]


def tests_depth(state: Settings, framebuffer: Framebuffer) -> bool:
    return bool(state[GL.DEPTH_TEST] and framebuffer.depth_bits)


def buffer_test_steps(state: Settings, framebuffer: Framebuffer, samples: np.ndarray | None) -> list[Step]:
    """A test whose buffer does not exist always passes. `samples` is the active query's counter."""
    counting = [] if samples is None else [Step(count_samples, Counter(samples=samples))]
    depth = DepthTest(function=state[GL.DEPTH_FUNC], writes=state[GL.DEPTH_WRITEMASK])
    if tests_depth(state, framebuffer):
        depth.point("plane", framebuffer.plane(GL.DEPTH))
    if not (state[GL.STENCIL_TEST] and framebuffer.stencil_bits):
        return [Step(depth_test, depth), *counting] if depth.plane else counting
    stencil = StencilTest(
        plane=framebuffer.plane(GL.STENCIL),
        function=state[GL.STENCIL_FUNC],
        reference=state[GL.STENCIL_REF],
        value_mask=state[GL.STENCIL_VALUE_MASK] & framebuffer.stencil_max,
        write_mask=state[GL.STENCIL_WRITEMASK] & framebuffer.stencil_max,
        maximum=framebuffer.stencil_max,
        on_fail=state[GL.STENCIL_FAIL],
        on_depth_fail=state[GL.STENCIL_PASS_DEPTH_FAIL],
        on_pass=state[GL.STENCIL_PASS_DEPTH_PASS],
        tests_depth=bool(depth.plane),
        depth=depth,
    )
    return [Step(stencil_and_depth_test, stencil), *counting]
