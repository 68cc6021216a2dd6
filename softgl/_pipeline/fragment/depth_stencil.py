"""The stencil and depth tests, and occlusion queries (sections 4.1.5 to 4.1.7).

They run on blocks, one after another, so primitives that overlap keep their order. They need no colour, and so come
before shading unless a test of the colour could spare a fragment from them.
"""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy, reference_to
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import (
    bits_of,
    count_ones,
    doubles,
    floats,
    floats_as_bits,
    ints,
    lane_index,
    rounded_words,
    select,
)
from softgl._jit.lanes import floor, maximum, minimum
from softgl._jit.maths import clamp
from softgl._jit.memory import add_atomically, address_of
from softgl._jit.stages import Program, Step, link, run
from softgl._jit.structs import Array, Double, Doubles, Int, Int32, Ints, Mask, Pointer, Struct, struct
from softgl._pipeline.fragment.planes import Plane, as_mask, lanes_of, load_words, place_of, plane_of, store_words
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import (
    EVERY_LANE,
    EVERY_SAMPLE,
    SAMPLE_POSITIONS,
    Block,
    Blocks,
    Packet,
    Packets,
    Settings,
)
from softgl._pipeline.surfaces import TILE_SHIFTS, TILES_IN_A_ROW, UNKNOWN, Surface

_packet_at, _BLOCK_IN_PACKET = reference_to(Packet), Packet.block.offset
# Depths come from the primitive, and are stored in one of two ways; or the blocks lie in packets that bring them.
_WORDS, _FLOATS, _GIVEN = range(3)
_LEAST = -(1 << 31)


@struct
class Comparison(Struct):
    """Each of the eight functions passes one range of differences, which wraps round for NOTEQUAL."""

    bias: Int32  # moves the start of the range to the least integer
    limit: Int32  # where it then ends
    wide: Int  # whether the values take all 32 bits, so that a difference could overflow


def _comparison(function: int, wide: bool = False) -> tuple[int, ...]:
    less, equal, greater = function & 1, function & 2, function & 4
    start = 1 if greater and not equal else _LEAST + 1 if less else 0
    stop = (1 << 32 if less and not equal else -_LEAST) if greater else 1 if equal else 0
    return _LEAST - start, _LEAST + stop - start, wide


@inline
def _compared(u: Comparison, lanes: int, a: Ints, b: Ints) -> Mask:
    """For unsigned words, in these lanes."""
    difference = a - b
    if u.wide:
        difference = select(a == b, ints(0), select((a ^ _LEAST) < (b ^ _LEAST), ints(-1), 1))
    least = (ints(lanes) >> lane_index() & 1) + ~_LEAST  # wraps round in these lanes, and fails the others
    return maximum(difference + u.bias, least) < u.limit


@struct
class DepthFormat(Struct):
    nearest: Double
    farthest: Double
    maximum: Double
    floating: Int


def depth_format(surface: Surface, nearest: float = 0.0, farthest: float = 1.0) -> DepthFormat:
    return DepthFormat(nearest, farthest, surface.maximum, surface.values.dtype == np.float32)


@inline
def _stored(depth: Doubles, u: DepthFormat, floating: int) -> Ints:
    if not floating:
        return rounded_words(clamp(depth, u.nearest, u.farthest) * u.maximum)
    if u.maximum:
        depth = floor(depth * u.maximum + 0.5) * (1 / u.maximum)
    return floats_as_bits(clamp(floats(depth), u.nearest, u.farthest))


@inline
def depth_words(depth: Doubles, u: DepthFormat) -> Ints:
    """Depths as the buffer holds them. The bits of floats from 0 to 1 compare as the floats do."""
    return _stored(depth, u, u.floating)


@struct
class DepthTest(Struct):
    plane: Plane
    comparison: Comparison
    format: DepthFormat
    offsets: Annotated[
        Array, Annotated[Array, Double, 2], len(SAMPLE_POSITIONS)
    ]  # from a pixel's centre to each sample
    writes: Int
    depths: Int  # _WORDS, _FLOATS or _GIVEN


@inline
def _at_centres(block: Block, depths: int) -> Doubles:
    if depths == _GIVEN:
        return doubles(0.0)
    shape = block.primitive
    x = doubles(lane_index() & 7) + (block.x + 0.5 - shape.x[0])
    y = doubles(lane_index() >> 3) + (block.y + 0.5 - shape.y[0])
    return x * shape.depth_slopes[0] + (y * shape.depth_slopes[1] + shape.depth)


@inline
def _at_sample(block: Block, centres: Doubles, sample: int, u: DepthTest, depths: int, samples: int) -> Ints:
    if depths == _GIVEN:
        return _packet_at(address_of(block) - _BLOCK_IN_PACKET).depth
    if samples > 1:
        slopes, offset = block.primitive.depth_slopes, u.offsets[sample]
        centres += offset[0] * slopes[0] + offset[1] * slopes[1]
    return _stored(centres, u.format, depths == _FLOATS)


@inline
def _passes_depth(block: Block, sample: int, lanes: int, new: Ints, u: DepthTest) -> int:
    place = place_of(block, u.plane, sample, 4)
    old = load_words(block, place, lanes)
    passed = _compared(u.comparison, lanes, new, old)
    result, passed_lanes = select(passed, new, old), bits_of(passed)
    if u.writes:
        store_words(block, place, lanes, result)
    return passed_lanes


@inline
def _mark_written(block: Block, plane: Plane) -> None:
    tile = plane.known + ((block.y >> TILE_SHIFTS[1]) * TILES_IN_A_ROW + (block.x >> TILE_SHIFTS[0]))
    tile[0] = tile[1 - block.stacked] = UNKNOWN  # a row of an image may reach into the next


@variants(
    depths=(_WORDS, _FLOATS, _GIVEN),
    samples=(1, len(SAMPLE_POSITIONS)),
    joined=(False, True),
    where=lambda depths, samples, joined: not joined or (samples == 1 and depths != _GIVEN),
)
def _depth_stage(depths: int, samples: int, joined: bool) -> Kernel:
    @kernel
    def depth_test(span: Blocks, u: DepthTest) -> None:
        u = local_copy(u)
        for given in span:
            block = given if depths == _GIVEN else local_copy(given)
            for repeat in range(1 + block.repeats if joined else 1):
                if repeat:
                    block.x += 8
                passed, centres = 0, _at_centres(block, depths)
                for sample in range(samples):
                    new = _at_sample(block, centres, sample, u, depths, samples)
                    passed |= _passes_depth(block, sample, lanes_of(block.samples, sample), new, u) << 16 * sample
                if not joined:
                    given.samples = passed
                if u.writes:
                    _mark_written(block, u.plane)

    return depth_test


def _depth_step(test: DepthTest, joined: bool = False) -> Step:
    return Step(_depth_stage(test.depths, test.plane.samples, joined), test)


@struct
class StencilTest(Struct):
    plane: Plane
    comparison: Comparison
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
def _operated(operation: int, lanes: int, old: Ints, others: Ints, u: StencilTest) -> Ints:
    """The operation's result in these lanes."""
    if operation == GL.KEEP:
        return others
    if operation == GL.INCR or operation == GL.DECR:
        new = minimum(old + 1, u.maximum) if operation == GL.INCR else maximum(old - 1, 0)
    elif operation == GL.INCR_WRAP or operation == GL.DECR_WRAP:
        new = old + (1 if operation == GL.INCR_WRAP else -1)
    else:
        new = ~old if operation == GL.INVERT else ints(u.reference if operation == GL.REPLACE else 0)
    return select(as_mask(lanes), new, others)


@inline
def _passes_both(block: Block, sample: int, lanes: int, centres: Doubles, u: StencilTest) -> int:
    place = place_of(block, u.plane, sample, 4)
    old = load_words(block, place, lanes)
    admitted = bits_of(_compared(u.comparison, lanes, ints(u.reference & u.value_mask), old & u.value_mask))
    passed = admitted
    if u.tests_depth and admitted:
        depth = _at_sample(block, centres, sample, u.depth, u.depth.depths, u.plane.samples)
        passed = _passes_depth(block, sample, admitted, depth, u.depth)
    if u.write_mask:
        new = _operated(u.on_fail, lanes & ~admitted, old, old, u)
        new = _operated(u.on_pass, passed, old, _operated(u.on_depth_fail, admitted & ~passed, old, new, u), u)
        store_words(block, place, lanes, (new & u.write_mask) | (old & ~u.write_mask))
    return passed


@kernel
def stencil_and_depth_test(span: Blocks, u: StencilTest) -> None:
    for block in span:
        passed, centres = 0, _at_centres(block, u.depth.depths if u.tests_depth else _GIVEN)
        for sample in range(u.plane.samples):
            passed |= _passes_both(block, sample, lanes_of(block.samples, sample), centres, u) << 16 * sample
        block.samples = passed
        if u.depth.writes:
            _mark_written(block, u.depth.plane)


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
        p.block.samples &= bits_of(p.mask) * u.spread
        if p.block.samples:
            run(u.tests, p.block, 1)
            p.mask = as_mask(lanes_alive(p.block.samples))


@inline
def lanes_alive(samples: int) -> int:
    samples |= samples >> 32
    return (samples | samples >> 16) & EVERY_LANE


def spread_of(framebuffer: Framebuffer) -> int:
    return EVERY_SAMPLE if framebuffer.samples > 1 else 1


def on_packets(tests: list[Step], framebuffer: Framebuffer) -> list[Step]:
    """Stages for blocks, as one for packets."""
    return [Step(_test_late, Late(tests=link(tests), spread=spread_of(framebuffer)))] if tests else []


def multisamples(state: Settings, framebuffer: Framebuffer) -> bool:
    return framebuffer.samples > 1 and state[GL.MULTISAMPLE]


def _depth_test(state: Settings, framebuffer: Framebuffer, writes: bool, given: bool) -> DepthTest | None:
    if not (state[GL.DEPTH_TEST] and framebuffer.depth_bits):
        return None
    surface, clamped = framebuffer.surface(GL.DEPTH), sorted(state[GL.DEPTH_RANGE]) if state[GL.DEPTH_CLAMP] else ()
    offsets = tuple((x - 0.5, y - 0.5) for x, y in SAMPLE_POSITIONS) if multisamples(state, framebuffer) else ()
    comparison, format = _comparison(state[GL.DEPTH_FUNC], surface.maximum >= -_LEAST), depth_format(surface, *clamped)
    depths = _GIVEN if given else _FLOATS if format.floating else _WORDS
    test = DepthTest(plane_of(surface, is_depth=True), comparison, format, offsets, writes, depths)
    test.surface = surface
    return test


def _stencil_test(state: Settings, framebuffer: Framebuffer) -> StencilTest | None:
    if not (state[GL.STENCIL_TEST] and framebuffer.stencil_bits):
        return None
    surface, most = framebuffer.surface(GL.STENCIL), framebuffer.stencil_max
    operations = state[GL.STENCIL_FAIL], state[GL.STENCIL_PASS_DEPTH_FAIL], state[GL.STENCIL_PASS_DEPTH_PASS]
    test = StencilTest(
        plane=plane_of(surface),
        comparison=_comparison(state[GL.STENCIL_FUNC]),
        reference=min(max(state[GL.STENCIL_REF], 0), most),
        value_mask=state[GL.STENCIL_VALUE_MASK] & most,
        write_mask=state[GL.STENCIL_WRITEMASK] & most if set(operations) != {GL.KEEP} else 0,
        maximum=most,
    )
    (test.on_fail, test.on_depth_fail, test.on_pass), test.surface = operations, surface
    return test


class BufferTests:
    """A test whose buffer does not exist always passes. `counter` is the active query's."""

    def __init__(self, state: Settings, framebuffer: Framebuffer, counter: np.ndarray | None, given: bool) -> None:
        depth = _depth_test(state, framebuffer, state[GL.DEPTH_WRITEMASK], given)
        stencil = _stencil_test(state, framebuffer)
        self.steps = [_depth_step(depth)] if depth else []
        if stencil:
            if depth:
                stencil.tests_depth, stencil.depth, stencil.depth_surface = True, depth, depth.surface
            self.steps = [Step(stencil_and_depth_test, stencil)]
        if counter is not None:
            self.steps.append(Step(count_samples, Counter(samples=counter)))
        # The same for blocks that are joined. They come out as they went in, so nothing may follow.
        self.joined: list[Step] = []
        if depth and not stencil and counter is None and not given and framebuffer.samples == 1:
            self.joined = [_depth_step(depth, joined=True)]
        self.reads_primitive = bool(depth) and not given
        self.has_effects = bool((depth and depth.writes) or (stencil and stencil.write_mask)) or counter is not None
        # Drops what is sure to fail later. Under any function but NOTEQUAL, writes only make the test harder.
        self.preview: list[Step] = []
        if depth and not (stencil and stencil.write_mask) and state[GL.DEPTH_FUNC] not in (GL.NOTEQUAL, GL.ALWAYS):
            self.preview = [_depth_step(_depth_test(state, framebuffer, False, given) or depth)]
