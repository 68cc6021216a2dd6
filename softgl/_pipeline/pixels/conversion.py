"""Moving pixels from one image to another, as the commands that read, copy and define images do.

The general route is: unpack, transfer, rearrange the components, clamp, pack (figures 3.7 and 4.2).
"""

from collections.abc import Sequence
from typing import NamedTuple

from softgl._jit.stages import Step
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels import folding, transfer
from softgl._pipeline.pixels.components import clamp_step, sum_luminance, swizzle_steps
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.pack import pack_steps
from softgl._pipeline.pixels.shuffles import shuffled
from softgl._pipeline.pixels.transfer import Keeps, Transfer
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep

SUMMED = "R+G+B"  # in place of a pattern: luminance, as glReadPixels makes it


class Source(NamedTuple):
    """Pixels for a command. From a framebuffer, only the part inside it exists."""

    image: Image
    x: int = 0  # where that part lies in the rectangle that was asked for
    y: int = 0


def transfer_into(chain: Transfer, source: Source, result: Image, pattern: str = "RGBA") -> None:
    """Through the transfer chain, into the place in the result that the source stands for."""
    image, x, y = source
    width, height = chain.size(image.width, len(image.rows))
    if not (width and height):
        return
    result = result.crop(Box(x, y, x + width, y + height))
    if not took_a_short_cut(chain, pattern, image, result):
        _general_route(chain, pattern, image, result)


def _general_route(chain: Transfer, pattern: str, image: Image, result: Image) -> None:
    ending = [] if chain.sink else [*_rearranging(pattern, chain.keeps), *chain.final_clamp(), *pack_steps(result)]
    sweep(chain.steps_from(image) + chain.statistics + ending, result.box)


def _rearranging(pattern: str, keeps: Keeps) -> list[Step]:
    if pattern != SUMMED:
        return swizzle_steps(pattern)
    return [Step(sum_luminance), clamp_step()] if keeps is Keeps.UNIT else [Step(sum_luminance)]


def convert(source: Image, result: Image, steps: Sequence[Step] = ()) -> None:
    """Through `steps`, in place of the transfer chain. The images are the same size."""
    if steps or not _copied_without_arithmetic(source, result, "RGBA"):
        sweep([*unpack_steps(source), *steps, *pack_steps(result)], result.box)


def took_a_short_cut(chain: Transfer, pattern: str, image: Image, result: Image) -> bool:
    """If not, nothing has been written. The result is the size that the chain makes."""
    if chain.idle and _copied_without_arithmetic(image, result, pattern):
        return True
    if folding.suits(chain, image, result, pattern == SUMMED):
        folding.store(_general_route, chain, pattern, image, result)
        return True
    return False


def _copied_without_arithmetic(source: Image, result: Image, pattern: str) -> bool:
    """The short cuts for pixels whose values do not change. Says whether one was taken."""
    if transfer.FORCE_GENERAL_PATH or source.swapped or result.swapped:
        return False
    if pattern == "RGBA" and source.layout == result.layout and source.layout.bits > 1:
        result.rows[...] = source.rows
        return True
    return shuffled(source, result, pattern)
