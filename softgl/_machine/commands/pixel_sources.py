"""Where commands get their pixels: from client memory, or from the framebuffer that is read."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import Size, source_layers
from softgl._machine.machine import Machine
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.conversion import Source
from softgl._pipeline.pixels.formats import COLOR, DEPTH, INDEX, RGBA8, STENCIL, Layout, layout_of
from softgl._pipeline.pixels.image_view import Image
from softgl.errors import invalid_operation

_BUFFERS = {
    DEPTH: (GL.DEPTH_BITS, "depth"),
    STENCIL: (GL.STENCIL_BITS, "stencil"),
    INDEX: (GL.INDEX_BITS, "colour-index"),
}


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
