"""Moving pixels from one image to another, as the commands that read, copy and define images do."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._machine.client.images import Size, source_layers
from softgl._machine.machine import Machine
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels import transfer
from softgl._pipeline.pixels.formats import COLOR, DEPTH, INDEX, RGBA8, STENCIL, Layout, layout_of
from softgl._pipeline.pixels.image import Image
from softgl._pipeline.pixels.pack import pack_steps
from softgl._pipeline.pixels.transfer import Transfer
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.rectangles import sweep
from softgl.errors import invalid_operation

_BUFFERS = {
    DEPTH: (GL.DEPTH_BITS, "depth"),
    STENCIL: (GL.STENCIL_BITS, "stencil"),
    INDEX: (GL.INDEX_BITS, "colour-index"),
}


class Source(NamedTuple):
    """Pixels for a command. From the framebuffer, only the part inside the window exists."""

    image: Image
    x: int = 0  # where that part lies in the rectangle that was asked for
    y: int = 0


def client_layers(ctx: Machine, layout: Layout, size: Size, data: Any) -> list[Image]:
    """A display list gets a copy."""
    layers = source_layers(ctx.state, layout, size, data)
    return [layer.copy() for layer in layers] if ctx.recorder else layers


def check_has_buffer(ctx: Machine, kind: int) -> None:
    if kind != COLOR and not ctx.state[_BUFFERS[kind][0]]:
        raise invalid_operation(f"this context has no {_BUFFERS[kind][1]} buffer")


def framebuffer_image(ctx: Machine, kind: int) -> Image:
    """The whole buffer that pixels of a kind are read from. In an index context, colours are read as indices."""
    check_has_buffer(ctx, kind)
    buffers = ctx.framebuffer
    if kind == DEPTH:
        layout = layout_of(GL.DEPTH_COMPONENT, GL.UNSIGNED_INT)._replace(maximum=buffers.depth_max)
        return Image.of(buffers.plane(GL.DEPTH), layout)
    if kind == STENCIL:
        return Image.of(buffers.plane(GL.STENCIL), layout_of(GL.STENCIL_INDEX, GL.UNSIGNED_INT))
    plane = buffers.plane(buffers.color_planes(ctx.state[GL.READ_BUFFER])[0])
    return Image.of(plane, layout_of(GL.COLOR_INDEX, GL.UNSIGNED_INT) if buffers.index_bits else RGBA8)


def framebuffer_source(ctx: Machine, kind: int, x: int, y: int, width: int, height: int) -> Source:
    image = framebuffer_image(ctx, kind)
    box = image.box & Box.at(x, y, width, height)
    return Source(image.crop(box), box.left - x, box.bottom - y) if box else Source(image.crop(Box(0, 0, 0, 0)))


def _is_verbatim(source: Image, layout: Layout) -> bool:
    return source.layout == layout and layout.bits > 1 and not source.swapped and not transfer.FORCE_GENERAL_PATH


def convert(source: Image, result: Image, steps: Sequence[Step] = ()) -> None:
    """Without the transfer chain. The images are the same size."""
    if not steps and not result.swapped and _is_verbatim(source, result.layout):
        np.copyto(result.rows, source.rows)
    else:
        sweep([*unpack_steps(source), *steps, *pack_steps(result)], result.box)


def transfer_into(chain: Transfer, source: Source, result: Image, steps: Sequence[Step] = ()) -> None:
    """Through the transfer chain and then `steps`, into the place in the result that the source stands for."""
    box = Box.at(source.x, source.y, *chain.size(source.image.width, source.image.height))
    if not box:
        return
    if chain.idle:
        return convert(source.image, result.crop(box), steps)
    ending = [] if chain.sink else [*steps, *chain.final_clamp(), *pack_steps(result.crop(box))]
    sweep(chain.steps_from(source.image) + chain.statistics + ending, Box(0, 0, box.width, box.height))
