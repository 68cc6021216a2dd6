"""glClear (section 4.2.3)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._jit.structs import address
from softgl._machine import pipelines
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._machine.state.store import State, derived
from softgl._machine.state.variables import FRAMEBUFFER_BIT, nearest_integer
from softgl._pipeline.framebuffer import ACCUMULATION
from softgl._pipeline.geometry.reading import clear_token
from softgl._pipeline.raster.clearing import fill_step
from softgl._pipeline.raster.styles import clear_style
from softgl._pipeline.surfaces import Surface
from softgl.errors import invalid_value

_CLEARABLE = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.ACCUM_BUFFER_BIT
_VALUES = GL.COLOR_CLEAR_VALUE, "float clear color", GL.INDEX_CLEAR_VALUE, GL.DEPTH_CLEAR_VALUE, GL.STENCIL_CLEAR_VALUE
_PIXELS_FOR_ONE = 8  # clearing so many costs about what drawing one does


def _word_step(surface: Surface, value: int, mask: int) -> Step:
    written = mask | ~surface.maximum  # the bits above are zero already
    words = np.array([[value & surface.maximum], [written & 0xFFFFFFFF]], np.uint32)
    return fill_step(surface, words[0], words[1])


def _color_step(state: State, surface: Surface) -> Step:
    dtype, stored = surface.values.dtype, list(surface.stored_channels)
    with np.errstate(over="ignore"):
        color = np.array([*state["float clear color" if dtype.kind == "f" else GL.COLOR_CLEAR_VALUE], 0, 1], np.float32)
    if dtype.kind != "f":  # in float32, as the fragment stages work, so that clearing and drawing give the same bytes
        color = color * np.float32(np.iinfo(dtype).max) + np.float32(0.5)
    written = -np.array([*state[GL.COLOR_WRITEMASK], True, True], f"i{dtype.itemsize}")
    return fill_step(surface, color[stored].astype(dtype), written[stored])


def _depth_step(surface: Surface, depth: float) -> Step:
    steps = round(depth * surface.maximum)
    if surface.values.dtype.kind != "f":
        return _word_step(surface, steps, -1)
    value = np.array([steps * (1 / surface.maximum) if surface.maximum else depth], np.float32)
    return fill_step(surface, value, np.array([-1], np.int32))


def _fills(state: State, mask: int) -> Iterator[tuple[int, Step]]:
    buffers = state.framebuffer
    for name in buffers.color_planes(state[GL.DRAW_BUFFER]) if mask & GL.COLOR_BUFFER_BIT else ():
        surface = buffers.surface(name)
        if buffers.index_bits:
            yield name, _word_step(surface, nearest_integer(state[GL.INDEX_CLEAR_VALUE]), state[GL.INDEX_WRITEMASK])
        else:
            yield name, _color_step(state, surface)
    if mask & GL.DEPTH_BUFFER_BIT and state[GL.DEPTH_WRITEMASK] and buffers.depth_bits:
        yield GL.DEPTH, _depth_step(buffers.surface(GL.DEPTH), state[GL.DEPTH_CLEAR_VALUE])
    if mask & GL.STENCIL_BUFFER_BIT and buffers.stencil_bits:
        value, written = state[GL.STENCIL_CLEAR_VALUE], state[GL.STENCIL_WRITEMASK]
        yield GL.STENCIL, _word_step(buffers.surface(GL.STENCIL), value, written)


@derived(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.SCISSOR_BIT | FRAMEBUFFER_BIT)
def _clearing(state: State, mask: int, *values: Any) -> tuple[bytes, Any]:
    """A token, and what it points to. The clear values shape nothing else, and so belong to no group."""
    state.framebuffer.check_complete()
    box = pipelines.scissor_box(state)
    fills = dict(_fills(state, mask)) if box else {}
    style = clear_style(state, state.framebuffer, box, fills)
    cost = box.width * box.height * len(fills) * state.framebuffer.samples // _PIXELS_FOR_ONE
    return clear_token(address(style), cost), style


@command("glClear", batched=True)
def clear(ctx: Machine, mask: int) -> None:
    """Fill the buffers named by GL_COLOR_BUFFER_BIT and its kin with their clear values, within scissor and masks."""
    if mask & ~_CLEARABLE:
        raise invalid_value("mask may hold only the colour, depth, stencil and accumulation buffers' bits")
    state, buffers = ctx.state, ctx.framebuffer
    token, style = _clearing(state, mask, *map(state.__getitem__, _VALUES))
    if state[GL.RENDER_MODE] != GL.RENDER:
        return
    ctx.limit_tokens()
    ctx.batch.kept.append(style)
    ctx.tokens += token
    if mask & GL.ACCUM_BUFFER_BIT and buffers.accum_bits:
        for plane, value in zip(ACCUMULATION, state[GL.ACCUM_CLEAR_VALUE], strict=True):
            pipelines.scissor_box(state).of(state.window.plane(plane)).fill(value)
