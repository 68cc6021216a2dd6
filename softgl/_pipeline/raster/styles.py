"""Resolving state into how primitives are rasterized."""

from typing import Any

from softgl._generated import enums as GL
from softgl._jit.stages import Step, link
from softgl._pipeline import limits
from softgl._pipeline.fragment.programs import FragmentProgram
from softgl._pipeline.fragment.samples import multisamples, spread_of
from softgl._pipeline.framebuffer import Box, Framebuffer
from softgl._pipeline.packets import Settings, Style
from softgl._pipeline.postponed import AT_ONCE, ERASES, MAY_WAIT
from softgl._pipeline.raster import aliased, outlines, smooth
from softgl._pipeline.raster.stamps import rasterize_stamp
from softgl._pipeline.raster.stipple import stipple_steps


def smoothing(state: Settings, framebuffer: Framebuffer) -> tuple[bool, bool, bool]:
    """For points, lines and polygons. Multisampling takes the place of all three."""
    if multisamples(state, framebuffer):
        return False, False, False
    return state[GL.POINT_SMOOTH] and not state[GL.POINT_SPRITE], state[GL.LINE_SMOOTH], state[GL.POLYGON_SMOOTH]


def _style_within(framebuffer: Framebuffer, scissor: Box, **fields: Any) -> Style:
    style = Style(width=framebuffer.width, height=framebuffer.height, **fields)
    style.left, style.bottom, style.right, style.top = scissor
    if framebuffer.postponing:
        style.point("postponed", framebuffer.postponing.ledger)
    return style


def _may_wait(state: Settings, framebuffer: Framebuffer) -> bool:
    """Where there are colours, the depths will soon be needed to draw them."""
    return framebuffer.postponing is not None and not framebuffer.color_planes(state[GL.DRAW_BUFFER])


def clear_style(state: Settings, framebuffer: Framebuffer, scissor: Box, fills: dict[int, Step]) -> Style:
    """`fills` is by buffer."""
    style = _style_within(framebuffer, scissor, tests=link(fills.values()))
    if list(fills) == [GL.DEPTH] and _may_wait(state, framebuffer):
        whole = (scissor.height, scissor.width) == framebuffer.surface(GL.DEPTH).values.shape[1:3]
        style.waits = ERASES if whole else MAY_WAIT
    return style


def _style(state: Settings, framebuffer: Framebuffer, scissor: Box, fragments: FragmentProgram) -> Style:
    return _style_within(
        framebuffer,
        scissor,
        shading=link(fragments.shading),
        tests_late=fragments.tests_late,
        buffers=state[GL.DRAW_BUFFER],
        overwrites=fragments.overwrites,
        spread=spread_of(framebuffer),
    )


def primitive_style(state: Settings, framebuffer: Framebuffer, scissor: Box, fragments: FragmentProgram) -> Style:
    style, multisampled = _style(state, framebuffer, scissor, fragments), multisamples(state, framebuffer)
    smoothed = smoothing(state, framebuffer)
    rectangles, width = multisampled or smoothed[1], min(state[GL.LINE_WIDTH], limits.LINE_WIDTH)
    sharp = (outlines.sampled(True),) * 2 if multisampled else (aliased.point, aliased.line)
    kernels = [*sharp, aliased.triangle(multisampled)]
    kernels = [smooth.antialiased if chosen else kernel for kernel, chosen in zip(kernels, smoothed, strict=True)]
    kernels += [outlines.sampled(multisampled)] if state[GL.POINT_SPRITE] else []
    style.rasterizers = 0, *(kernel.address for kernel in kernels)
    style.line_width = max(width, limits.SMOOTH_GRANULARITY) if rectangles else max(int(width + 0.5), 1)
    stipple = stipple_steps(state, rectangles)
    style.joins = bool(fragments.joined) and not stipple
    style.waits = MAY_WAIT if style.joins and _may_wait(state, framebuffer) else AT_ONCE
    style.point("tests", link(fragments.joined if style.joins else [*stipple, *fragments.tests]))
    return style


def stamp_style(state: Settings, framebuffer: Framebuffer, scissor: Box, fragments: FragmentProgram) -> Style:
    style = _style(state, framebuffer, scissor, fragments)
    style.rasterizers[-1] = rasterize_stamp.address
    style.point("tests", link(fragments.tests))
    return style
