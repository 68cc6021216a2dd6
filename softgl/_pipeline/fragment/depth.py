"""The depth test (section 4.1.6)."""

from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.access import local_copy, reference_to
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, doubles, select
from softgl._jit.memory import address_of
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Double, Doubles, Int, Ints, Struct, struct
from softgl._pipeline.fragment.comparison import Comparison, compared, comparison_of
from softgl._pipeline.fragment.compression import (
    EQUAL,
    WHOLE,
    expand,
    is_compressed,
    is_unclamped,
    keep_plane,
    order_of_planes,
)
from softgl._pipeline.fragment.depth_values import DepthFormat, at_centres, depth_format, moved, stored
from softgl._pipeline.fragment.planes import (
    Plane,
    lanes_of,
    load_words,
    place_of,
    plane_of,
    prefetch_scattered,
    store_words,
)
from softgl._pipeline.fragment.samples import multisamples
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import SAMPLE_POSITIONS, Block, Blocks, Packet, Settings
from softgl._pipeline.surfaces import TILE_SHIFTS, TILES_IN_A_ROW, UNKNOWN

_packet_at, _BLOCK_IN_PACKET = reference_to(Packet), Packet.block.offset
# Depths come from the primitive, and are stored in one of two ways; or the blocks lie in packets that bring them.
WORDS, FLOATS, GIVEN = range(3)


@struct
class DepthTest(Struct):
    plane: Plane
    comparison: Comparison
    format: DepthFormat
    offsets: Annotated[Array, Annotated[Array, Double, 2], len(SAMPLE_POSITIONS)]  # from a pixel's centre
    writes: Int
    depths: Int  # WORDS, FLOATS or GIVEN
    function: Int
    planar: Int  # whether a primitive's depths are those that a compressed block would make of its plane
    step: Double  # the greatest distance between two that the buffer can hold


@inline
def _at_sample(block: Block, centres: Doubles, sample: int, u: DepthTest, depths: int, samples: int) -> Ints:
    if depths == GIVEN:
        return _packet_at(address_of(block) - _BLOCK_IN_PACKET).depth
    if samples > 1:
        centres = moved(block.primitive, centres, u.offsets[sample][0], u.offsets[sample][1])
    return stored(centres, u.format, depths == FLOATS)


@inline
def _test_each_sample(block: Block, alive: int, u: DepthTest, depths: int, samples: int) -> int:
    passed, centres = 0, doubles(0.0) if depths == GIVEN else at_centres(block.primitive, block.x, block.y)
    for sample in range(samples):
        place, lanes = place_of(block, u.plane, sample, 4), lanes_of(alive, sample)
        new, old = _at_sample(block, centres, sample, u, depths, samples), load_words(block, place, lanes)
        passes = compared(u.comparison, lanes, new, old)
        result, passed = select(passes, new, old), passed | bits_of(passes) << 16 * sample
        if u.writes:
            store_words(block, place, lanes, result)
    return passed


@inline
def _test_multisampled(block: Block, alive: int, u: DepthTest, depths: int, samples: int) -> int:
    if not alive:
        return 0
    if is_compressed(block, u.plane):
        order = order_of_planes(block, u.plane, u.step) if u.planar else 0
        if order and not order & u.function:
            return 0
        if order == EQUAL or (order and not u.writes):  # all pass, and nothing changes
            return alive
        if order and alive == WHOLE:
            keep_plane(block, u.plane)
            return alive
        expand(u.plane, block.x, block.y)
    passed = _test_each_sample(block, alive, u, depths, samples)
    if passed == WHOLE and u.writes and u.planar and block.stacked and is_unclamped(block):
        keep_plane(block, u.plane)
    return passed


@inline
def passes_depth(block: Block, alive: int, u: DepthTest, depths: int, samples: int) -> int:
    """Of the samples that are alive, those that pass. Their depths are written."""
    if samples > 1:
        return _test_multisampled(block, alive, u, depths, samples)
    passed = _test_each_sample(block, alive, u, depths, 1)
    if u.writes:
        tile = u.plane.known + ((block.y >> TILE_SHIFTS[1]) * TILES_IN_A_ROW + (block.x >> TILE_SHIFTS[0]))
        tile[0] = tile[1 - block.stacked] = UNKNOWN  # a row of an image may reach into the next
    return passed


@variants(
    depths=(WORDS, FLOATS, GIVEN),
    samples=(1, len(SAMPLE_POSITIONS)),
    joined=(False, True),
    where=lambda depths, samples, joined: not joined or (samples == 1 and depths != GIVEN),
)
def _depth_stage(depths: int, samples: int, joined: bool) -> Kernel:
    @kernel
    def depth_test(span: Blocks, u: DepthTest) -> None:
        u = local_copy(u)
        for given in span:
            if joined or not prefetch_scattered(given, u.plane, samples):
                break
        for given in span:
            block = given if depths == GIVEN else local_copy(given)
            for repeat in range(1 + block.repeats if joined else 1):
                if repeat:
                    block.x += 8
                passed = passes_depth(block, block.samples, u, depths, samples)
                if not joined:
                    given.samples = passed

    return depth_test


def depth_step(test: DepthTest, joined: bool = False) -> Step:
    return Step(_depth_stage(test.depths, test.plane.samples, joined), test)


def depth_test_of(state: Settings, framebuffer: Framebuffer, writes: bool, given: bool) -> DepthTest | None:
    if not (state[GL.DEPTH_TEST] and framebuffer.depth_bits):
        return None
    surface, clamped = framebuffer.surface(GL.DEPTH), sorted(state[GL.DEPTH_RANGE]) if state[GL.DEPTH_CLAMP] else ()
    offsets = tuple((x - 0.5, y - 0.5) for x, y in SAMPLE_POSITIONS) if multisamples(state, framebuffer) else ()
    comparison, format = comparison_of(state[GL.DEPTH_FUNC], surface.maximum), depth_format(surface, *clamped)
    depths = GIVEN if given else FLOATS if format.floating else WORDS
    planar = bool(offsets) and (format.nearest, format.farthest) == (0, 1) and not given
    step = 1 / (surface.maximum or 1 << 24)
    test = DepthTest(plane_of(surface), comparison, format, offsets, writes, depths, state[GL.DEPTH_FUNC], planar, step)
    test.surface = surface
    return test
