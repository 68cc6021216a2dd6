"""glDrawPixels and glCopyPixels (sections 3.6.4 and 4.3.3)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._jit.structs import address
from softgl._machine import pipelines
from softgl._machine.client.pixel_store import unpacked_extent
from softgl._machine.commands.pixel_sources import (
    check_has_buffer,
    client_layers,
    framebuffer_sources,
    transfer_chain,
)
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.store import DRAWING, State, derived
from softgl._machine.state.variables import PIXEL_STORE_BIT
from softgl._pipeline import packets
from softgl._pipeline.fragment.buffer_tests import BufferTests, on_packets
from softgl._pipeline.fragment.compression import expose_all
from softgl._pipeline.fragment.depth_values import depth_format
from softgl._pipeline.fragment.programs import FragmentProgram
from softgl._pipeline.fragment.writing import only_stores, plain_write_step
from softgl._pipeline.framebuffer import Box, Framebuffer
from softgl._pipeline.geometry.stamp_tokens import IMAGE_TAIL, image_head
from softgl._pipeline.packets import Packet, Primitive, Style
from softgl._pipeline.pixels import depth_stencil, drawing, small_images, values
from softgl._pipeline.pixels.conversion import Source
from softgl._pipeline.pixels.formats import COLOR, DEPTH, DEPTH_STENCIL, INDEX, STENCIL, Layout, layout_of
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import BASE_FORMATS
from softgl._pipeline.pixels.surface_images import sample_image
from softgl._pipeline.pixels.transfer import Keeps
from softgl._pipeline.pixels.zoom import place
from softgl._pipeline.raster.rectangles import sweep
from softgl._pipeline.raster.stamps import RasterPoint, raster_primitive
from softgl.errors import check_enum, check_sizes, invalid_operation


def _raster_primitive(state: State) -> Primitive:
    depth, distance = state[GL.CURRENT_RASTER_POSITION][2], state[GL.CURRENT_RASTER_DISTANCE]
    return raster_primitive(RasterPoint(address(state["raster attributes"]), depth, distance, state[GL.INDEX_MODE]))


def takes_stamps(state: State) -> bool:
    """Whether a command at the raster position simply makes fragments."""
    return state[GL.CURRENT_RASTER_POSITION_VALID] and state[GL.RENDER_MODE] == GL.RENDER


def renders(ctx: Machine, token: int) -> bool:
    """Whether a command at the raster position makes fragments. In feedback mode, this writes its token."""
    state = ctx.state
    if not state[GL.CURRENT_RASTER_POSITION_VALID]:
        advice = "it lies outside the view volume; glWindowPos always gives a valid one"
        state.warn_once("raster position", f"nothing is drawn, because the raster position is invalid: {advice}")
        return False
    if state[GL.RENDER_MODE] == GL.FEEDBACK:
        coordinates, colors, textured = state.feedback.vertex_sizes(state[GL.INDEX_MODE])
        color = (state.raster_index(),) if state[GL.INDEX_MODE] else state.raster_color()
        texture = state["raster attributes"][packets.TEXCOORD, :textured].tolist()
        state.feedback.append([token, *state[GL.CURRENT_RASTER_POSITION][:coordinates], *color[:colors], *texture])
    return state[GL.RENDER_MODE] == GL.RENDER


def _emit(ctx: Machine, fragments: FragmentProgram, steps: list[Step], box: Box, x: int, y: int) -> None:
    """Make fragments for a box of the window, from an image whose origin is at (x, y)."""
    primitive = _raster_primitive(ctx.state) if fragments.reads_vertices else None
    left, bottom, right, top = box
    expose_all(ctx.framebuffer, box)
    sweep(steps + fragments.steps, (left - x, bottom - y, right - x, top - y), x, y, primitive)


def _fragments(state: State, kind: int) -> FragmentProgram:
    """Stencil values, and the depths that come packed with them, pass only the scissor test and the write masks."""
    buffers = state.framebuffer
    if kind == STENCIL:
        mask = state[GL.STENCIL_WRITEMASK] | ~buffers.stencil_max
        return FragmentProgram([plain_write_step(buffers.surface(GL.STENCIL), mask)])
    if kind == DEPTH_STENCIL:
        always = state | {GL.DEPTH_TEST: True, GL.DEPTH_FUNC: GL.ALWAYS, GL.STENCIL_TEST: False, GL.DEPTH_CLAMP: False}
        return FragmentProgram(on_packets(BufferTests(always, buffers, None, given=True).steps, buffers))
    return pipelines.fragment_program(state, pipelines.Source.DEPTHS if kind == DEPTH else pipelines.Source.COLORS)


def _conversion(buffers: Framebuffer, kind: int) -> tuple[list[Step], tuple[int, int]]:
    if kind == COLOR:
        return [], (Packet.color.offset, 4)
    if kind == DEPTH:
        return [Step(values.depth_to_fragment, depth_format(buffers.surface(GL.DEPTH)))], (Packet.depth.offset, 1)
    maximum = buffers.index_max if kind == INDEX else buffers.stencil_max
    return [Step(values.index_to_fragment, values.Buffer(maximum=maximum))], (Packet.color.offset, 1)


def _plain_buffer(state: State, kind: int, fragments: FragmentProgram) -> tuple[Image | None, str]:
    if not only_stores(fragments.steps) or (state[GL.ZOOM_X], state[GL.ZOOM_Y]) != (1, 1):
        return None, "RGBA"
    buffers = state.framebuffer
    surface = buffers.surface(STENCIL if kind == STENCIL else buffers.color_planes(state[GL.DRAW_BUFFER])[0])
    return sample_image(surface, kind, buffers.box), BASE_FORMATS[surface.base_format].stored


def _drawn_as(buffers: Framebuffer, kind: int) -> int:
    """An index becomes a colour unless the buffer holds indices."""
    if kind == COLOR and buffers.index_bits:
        raise invalid_operation("colours cannot be drawn into a colour-index context")
    kind = COLOR if kind == INDEX and not buffers.index_bits else kind
    check_has_buffer(buffers, kind)
    return kind


@derived(DRAWING | GL.PIXEL_MODE_BIT)
def _route(state: State, layout: Layout, packed: bool) -> tuple[drawing.Route, FragmentProgram]:
    buffers, kind = state.framebuffer, _drawn_as(state.framebuffer, layout.kind)
    fragments = _fragments(state, DEPTH_STENCIL if packed and kind == DEPTH else kind)
    floats = any(buffers.surface(name).values.dtype.kind == "f" for name in buffers.color_planes(state[GL.DRAW_BUFFER]))
    chain = transfer_chain(state, layout, kind, 2, Keeps.FLOATS if floats else Keeps.UNIT)
    zoom, scissor = (state[GL.ZOOM_X], state[GL.ZOOM_Y]), pipelines.scissor_box(state)
    route = drawing.Route(chain, *_conversion(buffers, kind), zoom, scissor, *_plain_buffer(state, kind, fragments))
    return route, fragments


def _draw(ctx: Machine, token: int, *parts: Source) -> None:
    """There are two parts for depths that come packed with stencil values."""
    state = ctx.state
    ctx.flush()
    routes = [(part, *_route(state, part.image.layout, len(parts) > 1)) for part in parts]
    for (image, column, row), route, fragments in routes if renders(ctx, token) else ():
        position = state[GL.CURRENT_RASTER_POSITION]
        if column or row:
            position = position[0] + column * route.zoom[0], position[1] + row * route.zoom[1]
        ctx.writes += drawing.draw(image, position, route, functools.partial(_emit, ctx, fragments))


@derived(DRAWING | GL.PIXEL_MODE_BIT)
def _stamp_style(state: State, layout: Layout) -> tuple[Style, int] | None:
    route, fragments = _route(state, layout, False)
    if not (small_images.suits(route, layout) and fragments.shading):
        return None
    shading = [small_images.loading_step(layout), *fragments.shading]
    return pipelines.stamp_style(state, fragments._replace(shading=shading))


@derived(DRAWING | GL.PIXEL_MODE_BIT | PIXEL_STORE_BIT)
def _stamp(state: State, width: int, height: int, format: int) -> tuple[tuple[Style, int], bytes, int] | None:
    """The style of a small image of bytes, the head of its token, and the number of bytes that follow."""
    layout = layout_of(format, GL.UNSIGNED_BYTE)
    start, stride, end = unpacked_extent(state, layout, (width, height))
    small = 0 < end <= small_images.MOST_BYTES and width * height <= end
    if not small or layout.kind != COLOR or state[GL.PIXEL_UNPACK_BUFFER_BINDING]:
        return None
    style = _stamp_style(state, layout)
    return style and (style, image_head(end, start, stride, layout.bits // 8, width, height), end)


def _stamped(ctx: Machine, width: int, height: int, format: int, pixels: Any) -> bool:
    """A short cut that leaves the image waiting in the batch. Returns whether it was taken."""
    if type(pixels) is np.ndarray and pixels.nbytes <= small_images.MOST_BYTES and pixels.dtype.char == "B":
        pixels = pixels.tobytes()
    if type(pixels) is not bytes or ctx.recorder or not takes_stamps(ctx.state):
        return False
    stamp = _stamp(ctx.state, width, height, format)
    if not stamp or len(pixels) < stamp[2]:
        return False
    ctx.prepare_stamps(stamp[0])
    ctx.tokens += stamp[1] + pixels[: stamp[2]] + IMAGE_TAIL
    return True


@command("glDrawPixels", SPLIT, batched=True)
def draw_pixels(
    ctx: Machine, width: int, height: int, format: int, type: int, pixels: Any
) -> Callable[[], None] | None:
    """Draw an image at the raster position, bottom row first, through the transfer modes, zoom and fragment tests."""
    check_sizes(width=width, height=height)
    if type == GL.UNSIGNED_BYTE and _stamped(ctx, width, height, format, pixels):
        return None
    image = client_layers(ctx, layout_of(format, type), (width, height), pixels)[0]
    return functools.partial(_draw, ctx, GL.DRAW_PIXEL_TOKEN, *map(Source, depth_stencil.parts(image)))


def _may_overlap(state: State, x: int, y: int, width: int, height: int) -> bool:
    """Whether a copy could write pixels that it has yet to read."""
    if state.read_framebuffer.name or state.framebuffer.name:  # images of any size and place may be attached twice
        return bool(state.read_framebuffer.name and state.framebuffer.name)
    zoom, window = (state[GL.ZOOM_X], state[GL.ZOOM_Y]), state.window.box
    written = place(state[GL.CURRENT_RASTER_POSITION], zoom, (width, height), window)
    return bool(written and written.box & Box.at(x, y, width, height))


@command("glCopyPixels")
def copy_pixels(ctx: Machine, x: int, y: int, width: int, height: int, type: int) -> None:
    """Copy a rectangle of colours, depths or stencil values to the raster position, as if by reading and drawing it."""
    check_sizes(width=width, height=height)
    check_enum("type", type, (GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL))
    parts = framebuffer_sources(ctx, type, x, y, width, height)
    if _may_overlap(ctx.state, x, y, width, height):
        parts = [part._replace(image=part.image.copy()) for part in parts]
    _draw(ctx, GL.COPY_PIXEL_TOKEN, *parts)
