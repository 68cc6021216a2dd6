"""Moving pixels from one image to another, as the commands that read, copy and define images do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from softgl._jit.stages import Step
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels import transfer
from softgl._pipeline.pixels.components import clamp_step, sum_luminance, swizzle_steps
from softgl._pipeline.pixels.formats import Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.pack import pack_steps
from softgl._pipeline.pixels.transfer import Keeps, Transfer
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep

SUMMED = "R+G+B"  # luminance, as glReadPixels makes it


class Source(NamedTuple):
    """Pixels for a command. From the framebuffer, only the part inside the window exists."""

    image: Image
    x: int = 0  # where that part lies in the rectangle that was asked for
    y: int = 0


def _is_verbatim(source: Image, layout: Layout) -> bool:
    return source.layout == layout and layout.bits > 1 and not source.swapped and not transfer.FORCE_GENERAL_PATH


def convert(source: Image, result: Image, steps: Sequence[Step] = ()) -> None:
    """Without the transfer chain. The images are the same size."""
    if not steps and not result.swapped and _is_verbatim(source, result.layout):
        np.copyto(result.rows, source.rows)
    else:
        sweep([*unpack_steps(source), *steps, *pack_steps(result)], result.box)


def transfer_into(chain: Transfer, source: Source, result: Image, pattern: str = "RGBA") -> None:
    """Through the transfer chain, into the place in the result that the source stands for.

    `pattern` then rearranges a colour's components, or is SUMMED.
    """
    box = Box.at(source.x, source.y, *chain.size(source.image.width, source.image.height))
    if not box:
        return
    if pattern == SUMMED:
        steps = [Step(sum_luminance), *([clamp_step()] if chain.keeps is Keeps.UNIT else [])]
    else:
        steps = swizzle_steps(pattern)
    if chain.idle:
        return convert(source.image, result.crop(box), steps)
    ending = [] if chain.sink else [*steps, *chain.final_clamp(), *pack_steps(result.crop(box))]
    sweep(chain.steps_from(source.image) + chain.statistics + ending, Box(0, 0, box.width, box.height))
