"""A look at the depth buffer before shading, when the depth test itself must wait for the alpha test.

It drops only fragments that are sure to fail later, so it may keep more than the test does.
"""

from softgl._generated import enums as GL
from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of
from softgl._jit.stages import Step
from softgl._pipeline.fragment.depth import WORDS, DepthTest, depth_step
from softgl._pipeline.fragment.depth_values import DepthFormat
from softgl._pipeline.fragment.planes import lanes_of, load_words, place_of
from softgl._pipeline.packets import Block, Blocks


@inline
def _nearest_word(block: Block, u: DepthFormat) -> int:
    """No lane's stored depth is less. It is at_centres for one corner, rounded down. An image has no slopes."""
    shape = block.primitive
    by_x, by_y = shape.depth_slopes[0], shape.depth_slopes[1]
    x, y = block.x + 7 * (by_x < 0) + 0.5 - shape.x[0], block.y + (by_y < 0) + 0.5 - shape.y[0]
    depth = x * by_x + (y * by_y + shape.depth)
    return int(min(depth if depth > u.nearest else u.nearest, u.farthest) * u.maximum)


@kernel
def _drop_hidden_lanes(span: Blocks, u: DepthTest) -> None:
    u = local_copy(u)
    for block in span:
        held = load_words(block, place_of(block, u.plane, 0, 4), lanes_of(block.samples, 0))
        block.samples &= bits_of(held >= _nearest_word(block, u.format))


def preview_steps(test: DepthTest) -> list[Step]:
    """Under any function but NOTEQUAL, the writes that come between only make it harder."""
    if test.function in (GL.NOTEQUAL, GL.ALWAYS):
        return []
    in_words = test.depths == WORDS and test.plane.samples == 1 and not test.comparison.wide
    if in_words and test.function in (GL.LESS, GL.LEQUAL):
        return [Step(_drop_hidden_lanes, test)]
    unwritten = DepthTest.from_buffer_copy(test)
    unwritten.writes, unwritten.surface = False, test.surface
    return [depth_step(unwritten)]
