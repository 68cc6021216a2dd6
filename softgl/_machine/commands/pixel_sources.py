"""Where commands get their pixels, from client memory or the read framebuffer, and the chain that these go through."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import Size, source_layers
from softgl._machine.machine import Machine
from softgl._machine.state.store import State, derived
from softgl._pipeline.framebuffer import Box, Framebuffer
from softgl._pipeline.pixels.conversion import Source
from softgl._pipeline.pixels.formats import COLOR, DEPTH, DEPTH_STENCIL, INDEX, STENCIL, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.surface_images import read_image
from softgl._pipeline.pixels.transfer import Keeps, Transfer, plan_transfer
from softgl._pipeline.surfaces import Surface
from softgl.errors import enum_name, invalid_operation

_BUFFERS = {DEPTH: ("depth_bits", "depth"), STENCIL: ("stencil_bits", "stencil"), INDEX: ("index_bits", "colour-index")}


@derived(GL.PIXEL_MODE_BIT)
def transfer_chain(state: State, source: Layout, result: int, dimensions: int, keeps: Keeps) -> Transfer:
    return plan_transfer(state, source, result, dimensions, keeps)


def client_layers(ctx: Machine, layout: Layout, size: Size, data: Any) -> list[Image]:
    """A display list gets a copy."""
    layers = source_layers(ctx.state, layout, size, data)
    return [layer.copy() for layer in layers] if ctx.recorder else layers


def check_has_buffer(framebuffer: Framebuffer, kind: int) -> None:
    framebuffer.check_complete()
    if kind != COLOR and not getattr(framebuffer, _BUFFERS[kind][0]):
        raise invalid_operation(f"{framebuffer} has no {_BUFFERS[kind][1]} buffer")


def _read_surface(framebuffer: Framebuffer, kind: int) -> Surface:
    check_has_buffer(framebuffer, kind)
    names = (kind,) if kind in (DEPTH, STENCIL) else framebuffer.color_planes(framebuffer.read_buffer)
    if not names:
        buffer = f"{enum_name(framebuffer.read_buffer)}, which is empty" if framebuffer.read_buffer else "GL_NONE"
        raise invalid_operation(f"there are no colours to read, as the read buffer is {buffer}")
    if framebuffer.name and framebuffer.samples > 1:
        advice = "resolve it into another with glBlitFramebuffer"
        raise invalid_operation(f"{framebuffer} is multisampled, and cannot be read; {advice}")
    return framebuffer.surface(names[0])


def framebuffer_source(ctx: Machine, kind: int, x: int, y: int, width: int, height: int) -> Source:
    """A rectangle of the buffer that pixels of a kind are read from. In an index context, colours come as indices."""
    framebuffer = ctx.state.read_framebuffer
    surface = _read_surface(framebuffer, kind)
    box = framebuffer.box & Box.at(x, y, width, height)
    if not box:
        box, x, y = Box(0, 0, 0, 0), 0, 0
    return Source(read_image(surface, kind, box), box.left - x, box.bottom - y)


def framebuffer_sources(ctx: Machine, kind: int, *rectangle: int) -> list[Source]:
    """One for each part of a pixel."""
    return [
        framebuffer_source(ctx, part, *rectangle) for part in ((DEPTH, STENCIL) if kind == DEPTH_STENCIL else (kind,))
    ]
