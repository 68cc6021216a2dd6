"""The three convolution filters of ARB_imaging (sections 3.6.3 and 6.1.8)."""

import functools
from collections.abc import Callable
from typing import Any

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.imaging_data import base_format, integer_answer, loaded, return_entries
from softgl._machine.commands.parameters import get_parameter, set_parameter
from softgl._machine.commands.pixel_sources import client_layers, framebuffer_source
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.pixel_variables import FILTERS
from softgl._machine.state.variables import Answer
from softgl._pipeline import limits
from softgl._pipeline.pixels.conversion import Source
from softgl._pipeline.pixels.convolution import Filter
from softgl._pipeline.pixels.formats import COLOR, color_layout_of
from softgl.errors import check_enum, check_range

Action = Callable[[], None]
Part = tuple[Source, tuple[int, int]]


def _check(target: int, wanted: int, internal_format: int, width: int, height: int) -> None:
    check_enum("target", target, (wanted,))
    base_format(internal_format)
    check_range("width", width, 0, limits.CONVOLUTION_SIZE)
    check_range("height", height, 0, limits.CONVOLUTION_SIZE)


def _define(ctx: Machine, target: int, internal_format: int, *parts: Part) -> None:
    scale, bias = ctx.state[GL.CONVOLUTION_FILTER_SCALE, target], ctx.state[GL.CONVOLUTION_FILTER_BIAS, target]
    passes = [loaded(ctx, *part, base_format(internal_format), scale, bias, clamps=False) for part in parts]
    passes[1:] = [column.reshape(column.shape[1], 1, 4) for column in passes[1:]]
    ctx.state.set(("filter", target), Filter(internal_format, tuple(passes)))


def _part(ctx: Machine, width: int, height: int, format: int, type: int, data: Any) -> Part:
    return Source(client_layers(ctx, color_layout_of(format, type), (width, height), data)[0]), (width, height)


@command("glConvolutionFilter1D", SPLIT, batched=True)
def convolution_filter_1d(ctx: Machine, target: int, internal_format: int, width: int, *pixels: Any) -> Action:
    """Define the filter that GL_CONVOLUTION_1D applies to one-dimensional texture images."""
    _check(target, GL.CONVOLUTION_1D, internal_format, width, 1)
    return functools.partial(_define, ctx, target, internal_format, _part(ctx, width, 1, *pixels))


@command("glConvolutionFilter2D", SPLIT, batched=True)
def convolution_filter_2d(
    ctx: Machine, target: int, internal_format: int, width: int, height: int, *pixels: Any
) -> Action:
    """Define the filter that GL_CONVOLUTION_2D applies to two-dimensional images. It is not flipped."""
    _check(target, GL.CONVOLUTION_2D, internal_format, width, height)
    return functools.partial(_define, ctx, target, internal_format, _part(ctx, width, height, *pixels))


@command("glSeparableFilter2D", SPLIT, batched=True)
def separable_filter_2d(
    ctx: Machine,
    target: int,
    internal_format: int,
    width: int,
    height: int,
    format: int,
    type: int,
    row: Any,
    column: Any,
) -> Action:
    """Define the filter of GL_SEPARABLE_2D, as a row and a column. A pixel costs their sum, not their product."""
    _check(target, GL.SEPARABLE_2D, internal_format, width, height)
    parts = _part(ctx, width, 1, format, type, row), _part(ctx, height, 1, format, type, column)
    return functools.partial(_define, ctx, target, internal_format, *parts)


@command("glCopyConvolutionFilter1D")
def copy_convolution_filter_1d(ctx: Machine, target: int, internal_format: int, x: int, y: int, width: int) -> None:
    """Define the one-dimensional filter from a row of the read buffer."""
    _check(target, GL.CONVOLUTION_1D, internal_format, width, 1)
    _define(ctx, target, internal_format, (framebuffer_source(ctx, COLOR, x, y, width, 1), (width, 1)))


@command("glCopyConvolutionFilter2D")
def copy_convolution_filter_2d(
    ctx: Machine, target: int, internal_format: int, x: int, y: int, width: int, height: int
) -> None:
    """Define the two-dimensional filter from a rectangle of the read buffer."""
    _check(target, GL.CONVOLUTION_2D, internal_format, width, height)
    _define(ctx, target, internal_format, (framebuffer_source(ctx, COLOR, x, y, width, height), (width, height)))


@command("glConvolutionParameter{f,i}{,v}", batched=True)
def convolution_parameter(ctx: Machine, target: int, pname: int, params: Any) -> None:
    """Set a filter's border mode or colour, or the scale or bias that its weights take when it is defined."""
    check_enum("target", target, FILTERS)
    set_parameter(ctx, "glConvolutionParameter", pname, params, target)


@command("glGetConvolutionFilter", IMMEDIATE, batched=True)
def get_convolution_filter(ctx: Machine, target: int, format: int, type: int, image: Any) -> Any:
    """Return the weights of the one- or two-dimensional filter."""
    check_enum("target", target, FILTERS[:2])
    internal_format, (weights,) = ctx.state["filter", target]
    result = return_entries(
        ctx, weights, base_format(internal_format), color_layout_of(format, type), image, clamps=False
    )
    return result if result is image or target == GL.CONVOLUTION_2D else result.reshape(-1, *result.shape[2:])


@command("glGetSeparableFilter", IMMEDIATE, batched=True)
def get_separable_filter(ctx: Machine, target: int, format: int, type: int, row: Any, column: Any, span: Any) -> Any:
    """Return the row and the column of the separable filter. `span` is unused."""
    check_enum("target", target, FILTERS[2:])
    (internal_format, passes), layout = ctx.state["filter", target], color_layout_of(format, type)
    with destination(ctx.state, layout, (len(passes[1]), 1), column):
        pass  # if the column does not fit, the row must not be written either
    results = []
    for weights, data in zip(passes, (row, column), strict=True):
        result = return_entries(
            ctx, weights.reshape(1, -1, 4), base_format(internal_format), layout, data, clamps=False
        )
        results.append(result if result is data else result[0])
    return tuple(results)


@command("glGetConvolutionParameter{f,i}v", IMMEDIATE, batched=True)
def get_convolution_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return what glConvolutionParameter set, or a filter's format, size or largest size."""
    check_enum("target", target, FILTERS)
    chosen = ctx.state["filter", target]
    facts = {
        GL.CONVOLUTION_FORMAT: chosen.internal_format,
        GL.CONVOLUTION_WIDTH: chosen.width,
        GL.CONVOLUTION_HEIGHT: chosen.height,
        GL.MAX_CONVOLUTION_WIDTH: limits.CONVOLUTION_SIZE,
        GL.MAX_CONVOLUTION_HEIGHT: limits.CONVOLUTION_SIZE,
    }
    return (
        integer_answer(facts, pname) if pname in facts else get_parameter(ctx, "glConvolutionParameter", pname, target)
    )
