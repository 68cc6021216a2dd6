"""glDrawPixels, glCopyPixels and glBitmap (sections 3.6.4, 4.3.3 and 3.7)."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._machine import pipelines
from softgl._machine.client.pixel_store import has_source
from softgl._machine.commands.pixel_sources import check_has_buffer, client_layers, framebuffer_source
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.pipelines import FragmentProgram
from softgl._machine.state.store import DRAWING, State, derived
from softgl._pipeline import packets
from softgl._pipeline.fragment.writing import plain_write_step, stored_plane
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.packets import Packet, Primitive
from softgl._pipeline.pixels import folding, values, zoom
from softgl._pipeline.pixels.formats import BITS, COLOR, DEPTH, INDEX, RGBA8, Layout, layout_of
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.transfer import Transfer
from softgl._pipeline.pixels.unpack import unpack_steps
from softgl._pipeline.raster.position import RasterPoint
from softgl._pipeline.raster.rectangles import sweep
from softgl.errors import check_enum, check_sizes, invalid_operation


@derived(0)
def _raster_point(state: State) -> RasterPoint:
    return RasterPoint()


def _raster_primitive(state: State) -> Primitive:
    point, attributes = _raster_point(state), state["raster attributes"]
    if point.attributes is not attributes:
        color = state.raster_index() if state[GL.INDEX_MODE] else state.raster_color()
        point.load(attributes, color, state[GL.CURRENT_RASTER_POSITION][2], state[GL.CURRENT_RASTER_DISTANCE])
    return point.primitive


def _renders(ctx: Machine, token: int) -> bool:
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


def _emit(ctx: Machine, steps: list[Step], fragments: FragmentProgram, box: Box, x: int, y: int) -> None:
    """Make fragments for a box of the window, from an image whose origin is at (x, y)."""
    primitive = _raster_primitive(ctx.state) if fragments.reads_vertices else None
    left, bottom, right, top = box
    sweep(steps + fragments.steps, (left - x, bottom - y, right - x, top - y), x, y, ctx.framebuffer.width, primitive)


def _ending(state: State, kind: int) -> tuple[list[Step], tuple[int, int], FragmentProgram]:
    """The steps that put a transferred pixel where the fragment stages look, that place, and those stages."""
    buffers = state.framebuffer
    if kind == COLOR:
        return [], (Packet.color.offset, 4), pipelines.fragment_program(state, pipelines.Source.COLORS)
    if kind == DEPTH:
        step = Step(values.depth_to_fragment, values.Buffer(maximum=buffers.depth_max))
        return [step], (Packet.depth.offset, 1), pipelines.fragment_program(state, pipelines.Source.DEPTHS)
    if kind == INDEX:
        maximum, fragments = buffers.index_max, pipelines.fragment_program(state, pipelines.Source.COLORS)
    else:  # stencil values pass only the scissor and the write mask
        maximum = buffers.stencil_max
        write = plain_write_step(buffers.plane(GL.STENCIL), state[GL.STENCIL_WRITEMASK] | ~maximum, index=True)
        fragments = FragmentProgram([write], False)
    return [Step(values.index_to_fragment, values.Buffer(maximum=maximum))], (Packet.color.offset, 1), fragments


class _Route(NamedTuple):
    """The way from pixels of one layout to the buffers."""

    chain: Transfer
    conversion: list[Step]
    carried: tuple[int, int]
    fragments: FragmentProgram
    factors: tuple[float, float]
    scissor: Box
    folded: np.ndarray | None  # the buffer, if tables can take the pixels straight there
    verbatim: np.ndarray | None  # the buffer's bytes, if the pixels would arrive there unchanged


@derived(DRAWING | GL.PIXEL_MODE_BIT)
def _route(state: State, layout: Layout, kind: int) -> _Route:
    chain, factors = pipelines.transfer(state, layout, kind, 2), (state[GL.ZOOM_X], state[GL.ZOOM_Y])
    conversion, carried, fragments = _ending(state, kind)
    plane = stored_plane(fragments.steps) if chain.pointwise and factors == (1, 1) else None
    folded = plane if folding.suits(chain, layout) else None
    verbatim = plane.view(np.uint8) if plane is not None and chain.idle and layout == RGBA8 else None
    return _Route(chain, conversion, carried, fragments, factors, pipelines.scissor_box(state), folded, verbatim)


def _draw_image(
    ctx: Machine, image: Image, kind: int, offset: tuple[int, int] = (0, 0), read: Box | None = None
) -> None:
    """For a copy, `read` is the part of the window that the image is, and `offset` its place in the rectangle."""
    chain, conversion, carried, fragments, factors, scissor, folded, verbatim = _route(ctx.state, image.layout, kind)
    size, origin = chain.size(image.width, len(image.rows)), ctx.state[GL.CURRENT_RASTER_POSITION]
    if 0 in size:
        return
    if offset != (0, 0):
        origin = origin[0] + offset[0] * factors[0], origin[1] + offset[1] * factors[1]
    box, zoomed, statistics = zoom.covered_box(origin, factors, size, scissor), factors != (1, 1), chain.statistics
    left, bottom, right, top = box
    if statistics and (chain.sink or zoomed or (box.width, box.height) != size):
        sweep(chain.steps_from(image) + statistics, (0, 0, *size))
        statistics = []
    if chain.sink or left >= right or bottom >= top:
        return
    ctx.writes += 1
    x, y = (left, bottom) if zoomed else (math.ceil(origin[0] - 0.5), math.ceil(origin[1] - 0.5))
    if verbatim is not None:
        verbatim[bottom:top, 4 * left : 4 * right] = image.rows[bottom - y : top - y, 4 * (left - x) : 4 * (right - x)]
        return
    if read and read & box:  # a copy acts as if all were read first
        image = image.copy()
    ending = statistics + chain.final_clamp() + conversion
    if folded is not None and box.width * box.height >= folding.FEWEST_PIXELS:
        part = image.crop(Box(left - x, bottom - y, right - x, top - y))
        return folding.store(part, chain, ending, box.of(folded), kind != COLOR)
    steps = chain.steps_from(image) + ending
    _emit(ctx, zoom.zoom_steps(steps, origin, factors, size, box, carried) if zoomed else steps, fragments, box, x, y)


def _draw(ctx: Machine, image: Image) -> None:
    kind = image.layout.kind
    if kind == COLOR and ctx.framebuffer.index_bits:
        raise invalid_operation("colours cannot be drawn into a colour-index context")
    kind = COLOR if kind == INDEX and not ctx.framebuffer.index_bits else kind
    check_has_buffer(ctx.framebuffer, kind)
    if _renders(ctx, GL.DRAW_PIXEL_TOKEN):
        _draw_image(ctx, image, kind)


@command("glDrawPixels", SPLIT)
def draw_pixels(ctx: Machine, width: int, height: int, format: int, type: int, pixels: Any) -> Callable[[], None]:
    """Draw an image at the raster position, bottom row first, through the transfer modes, zoom and fragment tests."""
    check_sizes(width=width, height=height)
    return functools.partial(_draw, ctx, client_layers(ctx, layout_of(format, type), (width, height), pixels)[0])


@command("glCopyPixels")
def copy_pixels(ctx: Machine, x: int, y: int, width: int, height: int, type: int) -> None:
    """Copy a rectangle of GL_COLOR, GL_DEPTH or GL_STENCIL to the raster position, as if by reading and drawing it."""
    check_sizes(width=width, height=height)
    check_enum("type", type, (GL.COLOR, GL.DEPTH, GL.STENCIL))
    source = framebuffer_source(ctx, type, x, y, width, height)
    if _renders(ctx, GL.COPY_PIXEL_TOKEN):
        read = Box.at(x + source.x, y + source.y, source.image.width, source.image.height)
        _draw_image(ctx, source.image, source.image.layout.kind, (source.x, source.y), read)


def _draw_bitmap(ctx: Machine, image: Image, left: float, bottom: float) -> None:
    if not math.isfinite(left + bottom):
        return
    x, y = math.floor(left), math.floor(bottom)
    if box := pipelines.scissor_box(ctx.state) & Box.at(x, y, image.width, image.height):
        ctx.writes += 1
        steps = [*unpack_steps(image), Step(values.mask_by_index)]
        _emit(ctx, steps, pipelines.fragment_program(ctx.state, pipelines.Source.BITMAP), box, x, y)


def _bitmap(ctx: Machine, image: Image | None, xorig: float, yorig: float, xmove: float, ymove: float) -> None:
    state = ctx.state
    x, y, z, w = state[GL.CURRENT_RASTER_POSITION]
    if (image or state[GL.CURRENT_RASTER_POSITION_VALID]) and _renders(ctx, GL.BITMAP_TOKEN) and image:
        _draw_bitmap(ctx, image, x - xorig, y - yorig)
    if state[GL.CURRENT_RASTER_POSITION_VALID]:
        state[GL.CURRENT_RASTER_POSITION] = x + xmove, y + ymove, z, w


@command("glBitmap", SPLIT)
def bitmap(ctx: Machine, width: int, height: int, *rest: Any) -> Callable[[], None]:
    """Draw the set bits of a bitmap in the raster colour, and then move the raster position."""
    check_sizes(width=width, height=height)
    *offsets, data = rest
    image = (
        client_layers(ctx, BITS, (width, height), data)[0] if width and height and has_source(ctx.state, data) else None
    )
    return functools.partial(_bitmap, ctx, image, *offsets)
