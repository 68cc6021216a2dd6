"""The histogram and minmax of ARB_imaging (sections 3.6.3, 6.1.9 and 6.1.10)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.color_tables import check_table_width
from softgl._machine.commands.imaging_data import base_format, component_sizes, integer_answer, return_entries
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import Answer
from softgl._pipeline.pixels.formats import Layout, color_layout_of
from softgl._pipeline.pixels.statistics import Histogram, Minmax
from softgl.errors import check_enum, invalid_enum

_ALL_CHANNELS = [True] * 4


def _check_format(internal_format: int) -> None:
    if base_format(internal_format).components == "I":
        raise invalid_enum("internalformat", internal_format)


def _returned_channels(layout: Layout) -> list[bool]:
    """A getter resets only these."""
    return [letter in layout.components.replace("L", "R") for letter in "RGBA"]


def _define_histogram(ctx: Machine, make: Callable[[], Histogram]) -> None:
    ctx.state.set(("histogram", GL.HISTOGRAM), make())


@command("glHistogram", SPLIT, batched=True)
def histogram(ctx: Machine, target: int, width: int, internal_format: int, sink: bool) -> Callable[[], None] | None:
    """Define the histogram that GL_HISTOGRAM counts pixels into. With `sink`, they go no further."""
    check_enum("target", target, (GL.HISTOGRAM, GL.PROXY_HISTOGRAM))
    fits = check_table_width(width, target == GL.PROXY_HISTOGRAM)
    _check_format(internal_format)
    make = functools.partial(Histogram, width, internal_format, sink) if fits else functools.partial(Histogram, 0, 0)
    if target == GL.PROXY_HISTOGRAM:
        ctx.state["histogram", target] = make()
        return None
    return functools.partial(_define_histogram, ctx, make)


@command("glResetHistogram", batched=True)
def reset_histogram(ctx: Machine, target: int) -> None:
    """Set every count of the histogram to zero."""
    check_enum("target", target, (GL.HISTOGRAM,))
    ctx.state["histogram", target].reset(_ALL_CHANNELS)


def _packed_counts(counts: np.ndarray, layout: Layout) -> np.ndarray:
    """Counts are not scaled as colours are: each is clamped to what its type can hold."""
    counts = counts.take(["RGBA".index(letter) for letter in layout.components.replace("L", "R")], axis=1)
    if layout.fields:
        shifts, masks = np.array(layout.fields).T
        counts = (np.minimum(counts, masks) << shifts).sum(axis=1)
    elif layout.dtype.kind != "f":
        counts = np.minimum(counts, np.iinfo(layout.dtype).max)
    return counts.astype(layout.dtype).ravel()


@command("glGetHistogram", IMMEDIATE, batched=True)
def get_histogram(ctx: Machine, target: int, reset: bool, format: int, type: int, values: Any) -> Any:
    """Return the histogram's counts, and with `reset` set those to zero."""
    check_enum("target", target, (GL.HISTOGRAM,))
    table, layout = ctx.state["histogram", target], color_layout_of(format, type)
    counts = _packed_counts(table.counts(), layout)
    with destination(ctx.state, layout, (table.width, 1), values) as ((image,), made):
        image.rows[0] = (counts.byteswap() if image.swapped else counts).view(np.uint8)
    if reset:
        table.reset(_returned_channels(layout))
    return values if made is None else made[0]


@command("glGetHistogramParameter{f,i}v", IMMEDIATE, batched=True)
def get_histogram_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the histogram's width, format, sink or bits for a component."""
    check_enum("target", target, (GL.HISTOGRAM, GL.PROXY_HISTOGRAM))
    table = ctx.state["histogram", target]
    facts = {GL.HISTOGRAM_WIDTH: table.width, GL.HISTOGRAM_FORMAT: table.internal_format, GL.HISTOGRAM_SINK: table.sink}
    return integer_answer(facts | component_sizes("HISTOGRAM", table.base.components if table.width else ""), pname)


@command("glMinmax", batched=True)
def minmax(ctx: Machine, target: int, internal_format: int, sink: bool) -> None:
    """Define which components GL_MINMAX finds the extremes of. With `sink`, pixels go no further."""
    check_enum("target", target, (GL.MINMAX,))
    _check_format(internal_format)
    ctx.state.set("minmax", Minmax(internal_format, sink))


@command("glResetMinmax", batched=True)
def reset_minmax(ctx: Machine, target: int) -> None:
    """Forget the extremes found so far."""
    check_enum("target", target, (GL.MINMAX,))
    ctx.state["minmax"].reset(_ALL_CHANNELS)


@command("glGetMinmax", IMMEDIATE, batched=True)
def get_minmax(ctx: Machine, target: int, reset: bool, format: int, type: int, values: Any) -> Any:
    """Return the least and the greatest components seen, as two pixels, and with `reset` forget those."""
    check_enum("target", target, (GL.MINMAX,))
    table, layout = ctx.state["minmax"], color_layout_of(format, type)
    result = return_entries(ctx, table.extremes()[None], table.base, layout, values)
    if reset:
        table.reset(_returned_channels(layout))
    return result if result is values else result[0]


@command("glGetMinmaxParameter{f,i}v", IMMEDIATE, batched=True)
def get_minmax_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the format or the sink of minmax."""
    check_enum("target", target, (GL.MINMAX,))
    table = ctx.state["minmax"]
    return integer_answer({GL.MINMAX_FORMAT: table.internal_format, GL.MINMAX_SINK: table.sink}, pname)
