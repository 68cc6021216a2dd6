"""The one fragment pipeline, and how much of it can come before shading."""

from collections.abc import Sequence
from typing import NamedTuple

from softgl._jit.stages import Step
from softgl._pipeline.fragment.buffer_tests import BufferTests, on_packets
from softgl._pipeline.fragment.writing import Writes
from softgl._pipeline.framebuffer import Framebuffer


class FragmentProgram(NamedTuple):
    steps: list[Step]  # all of it, for the packets of an image
    reads_vertices: bool = False
    # The same in two parts, for primitives.
    tests: Sequence[Step] = ()  # for blocks
    shading: Sequence[Step] = ()  # for the packets made of what is left
    tests_late: bool = False
    overwrites: bool = False
    joined: Sequence[Step] = ()  # in place of `tests`, if they only write depth


def fragment_program(
    masking: list[Step],
    coloring: list[Step],
    alpha: list[Step],
    tests: BufferTests,
    writes: Writes,
    framebuffer: Framebuffer,
) -> FragmentProgram:
    """The arguments are in the specification's order.

    The buffer tests go first, so that what fails them is not coloured, unless they would leave a mark for a fragment
    that its alpha was to discard.
    """
    late = bool(alpha) and tests.has_effects
    if late:
        early, shading = masking + tests.preview, coloring + alpha + on_packets(tests.steps, framebuffer) + writes.steps
    else:
        early, shading = masking + tests.steps, coloring + alpha + writes.steps if writes.steps else []
    reads_vertices = tests.reads_primitive or bool(coloring)
    steps, overwrites = on_packets(early, framebuffer) + shading, writes.overwrites and not alpha
    return FragmentProgram(steps, reads_vertices, early, shading, late, overwrites, () if shading else tests.joined)
