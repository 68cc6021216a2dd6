"""The depth test (section 4.1.6)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.access import local_copy, reference_to
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, doubles, floats, floats_as_bits, lane_index, rounded_words, select
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp
from softgl._jit.memory import address_of
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Double, Doubles, Int, Ints, Struct, struct
from softgl._pipeline.fragment.comparison import Comparison, compared, comparison_of
from softgl._pipeline.fragment.planes import Plane, lanes_of, load_words, place_of, plane_of, store_words
from softgl._pipeline.fragment.samples import multisamples
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import SAMPLE_POSITIONS, Block, Blocks, Packet, Settings
from softgl._pipeline.surfaces import TILE_SHIFTS, TILES_IN_A_ROW, UNKNOWN, Surface

_packet_at, _BLOCK_IN_PACKET = reference_to(Packet), Packet.block.offset
# Depths come from the primitive, and are stored in one of two ways; or the blocks lie in packets that bring them.
_WORDS, _FLOATS, GIVEN = range(3)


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
    offsets: Annotated[Array, Annotated[Array, Double, 2], len(SAMPLE_POSITIONS)]  # from a pixel's centre
    writes: Int
    depths: Int  # _WORDS, _FLOATS or GIVEN


@inline
def at_centres(block: Block, depths: int) -> Doubles:
    if depths == GIVEN:
        return doubles(0.0)
    shape = block.primitive
    x = doubles(lane_index() & 7) + (block.x + 0.5 - shape.x[0])
    y = doubles(lane_index() >> 3) + (block.y + 0.5 - shape.y[0])
    return x * shape.depth_slopes[0] + (y * shape.depth_slopes[1] + shape.depth)


@inline
def at_sample(block: Block, centres: Doubles, sample: int, u: DepthTest, depths: int, samples: int) -> Ints:
    if depths == GIVEN:
        return _packet_at(address_of(block) - _BLOCK_IN_PACKET).depth
    if samples > 1:
        slopes, offset = block.primitive.depth_slopes, u.offsets[sample]
        centres += offset[0] * slopes[0] + offset[1] * slopes[1]
    return _stored(centres, u.format, depths == _FLOATS)


@inline
def passes_depth(block: Block, sample: int, lanes: int, new: Ints, u: DepthTest) -> int:
    place = place_of(block, u.plane, sample, 4)
    old = load_words(block, place, lanes)
    passed = compared(u.comparison, lanes, new, old)
    result, passed_lanes = select(passed, new, old), bits_of(passed)
    if u.writes:
        store_words(block, place, lanes, result)
    return passed_lanes


@inline
def mark_written(block: Block, plane: Plane) -> None:
    tile = plane.known + ((block.y >> TILE_SHIFTS[1]) * TILES_IN_A_ROW + (block.x >> TILE_SHIFTS[0]))
    tile[0] = tile[1 - block.stacked] = UNKNOWN  # a row of an image may reach into the next


@variants(
    depths=(_WORDS, _FLOATS, GIVEN),
    samples=(1, len(SAMPLE_POSITIONS)),
    joined=(False, True),
    where=lambda depths, samples, joined: not joined or (samples == 1 and depths != GIVEN),
)
def _depth_stage(depths: int, samples: int, joined: bool) -> Kernel:
    @kernel
    def depth_test(span: Blocks, u: DepthTest) -> None:
        u = local_copy(u)
        for given in span:
            block = given if depths == GIVEN else local_copy(given)
            for repeat in range(1 + block.repeats if joined else 1):
                if repeat:
                    block.x += 8
                passed, centres = 0, at_centres(block, depths)
                for sample in range(samples):
                    new = at_sample(block, centres, sample, u, depths, samples)
                    passed |= passes_depth(block, sample, lanes_of(block.samples, sample), new, u) << 16 * sample
                if not joined:
                    given.samples = passed
                if u.writes:
                    mark_written(block, u.plane)

    return depth_test


def depth_step(test: DepthTest, joined: bool = False) -> Step:
    return Step(_depth_stage(test.depths, test.plane.samples, joined), test)


def depth_test_of(state: Settings, framebuffer: Framebuffer, writes: bool, given: bool) -> DepthTest | None:
    if not (state[GL.DEPTH_TEST] and framebuffer.depth_bits):
        return None
    surface, clamped = framebuffer.surface(GL.DEPTH), sorted(state[GL.DEPTH_RANGE]) if state[GL.DEPTH_CLAMP] else ()
    offsets = tuple((x - 0.5, y - 0.5) for x, y in SAMPLE_POSITIONS) if multisamples(state, framebuffer) else ()
    comparison, format = comparison_of(state[GL.DEPTH_FUNC], surface.maximum), depth_format(surface, *clamped)
    depths = GIVEN if given else _FLOATS if format.floating else _WORDS
    test = DepthTest(plane_of(surface, is_depth=True), comparison, format, offsets, writes, depths)
    test.surface = surface
    return test
