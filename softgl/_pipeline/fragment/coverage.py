"""The multisample operations and the alpha test (sections 4.1.3 and 4.1.4)."""

import math

from softgl._generated import enums as GL
from softgl._jit.compiler import kernel
from softgl._jit.convert import bits_of
from softgl._jit.lanes import floor
from softgl._jit.stages import Step, Unused
from softgl._jit.structs import Float, Int, Struct, struct
from softgl._pipeline.fragment.comparison import compare
from softgl._pipeline.fragment.samples import multisamples
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import EVERY_LANE, SAMPLE_POSITIONS, Blocks, Packets, Settings

_SAMPLES = len(SAMPLE_POSITIONS)


@struct
class SampleMask(Struct):
    samples: Int


@kernel
def _mask_samples(span: Blocks, u: SampleMask) -> None:
    for block in span:
        block.samples &= u.samples


def sample_mask_steps(state: Settings, framebuffer: Framebuffer) -> list[Step]:
    """For blocks: GL_SAMPLE_COVERAGE and GL_SAMPLE_MASK."""
    every = kept = (1 << _SAMPLES) - 1
    if state[GL.SAMPLE_COVERAGE]:
        covered = (1 << math.floor(state[GL.SAMPLE_COVERAGE_VALUE] * _SAMPLES + 0.5)) - 1
        kept &= ~covered if state[GL.SAMPLE_COVERAGE_INVERT] else covered
    if state[GL.SAMPLE_MASK]:
        kept &= state[GL.SAMPLE_MASK_VALUE]
    if kept == every or not multisamples(state, framebuffer):
        return []
    return [Step(_mask_samples, SampleMask(sum(EVERY_LANE << 16 * s for s in range(_SAMPLES) if kept >> s & 1)))]


@kernel
def _alpha_to_coverage(span: Packets, u: Unused) -> None:
    for p in span:
        covered = 0
        for sample in range(_SAMPLES):
            covered |= bits_of(p.color[3] * _SAMPLES >= sample + 0.5) << 16 * sample
        p.block.samples &= covered


@kernel
def _alpha_to_one(span: Packets, u: Unused) -> None:
    for p in span:
        p.color[3] = 1.0


@struct
class AlphaTest(Struct):
    function: Int
    reference: Float


@kernel
def _alpha_test(span: Packets, u: AlphaTest) -> None:
    for p in span:
        p.mask &= compare(u.function, floor(p.color[3] * 255.0 + 0.5), u.reference)


def alpha_steps(state: Settings, framebuffer: Framebuffer) -> list[Step]:
    """For packets: all that may discard a sample for its alpha."""
    steps: list[Step] = []
    if state[GL.INDEX_MODE]:
        return steps
    if multisamples(state, framebuffer):
        stages = {GL.SAMPLE_ALPHA_TO_COVERAGE: _alpha_to_coverage, GL.SAMPLE_ALPHA_TO_ONE: _alpha_to_one}
        steps += [Step(stage) for switch, stage in stages.items() if state[switch]]
    if state[GL.ALPHA_TEST] and state[GL.ALPHA_TEST_FUNC] != GL.ALWAYS:
        reference = math.floor(state[GL.ALPHA_TEST_REF] * 255 + 0.5)  # both sides are compared as 8-bit values
        steps.append(Step(_alpha_test, AlphaTest(function=state[GL.ALPHA_TEST_FUNC], reference=reference)))
    return steps
