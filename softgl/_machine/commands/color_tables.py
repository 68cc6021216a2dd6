"""The three colour tables of ARB_imaging (sections 3.6.3 and 6.1.7)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.commands.imaging_data import base_format, component_sizes, integer_answer, loaded, return_entries
from softgl._machine.commands.parameters import get_parameter, set_parameter
from softgl._machine.commands.pixel_sources import client_layers, framebuffer_source
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.pixel_variables import COLOR_TABLES, PROXY_COLOR_TABLES
from softgl._machine.state.variables import Answer
from softgl._pipeline import limits
from softgl._pipeline.pixels.conversion import Source
from softgl._pipeline.pixels.formats import COLOR, color_layout_of
from softgl._pipeline.pixels.transfer import ColorTable
from softgl.errors import GLError, check_enum, check_sizes, invalid_value


def check_table_width(width: int, is_proxy: bool) -> bool:
    """Return whether a table or histogram of this width fits. Only a proxy may be asked for one that does not."""
    if width < 0 or width & (width - 1):
        raise invalid_value(f"width must be a power of two, not {width}")
    if width > limits.TABLE_SIZE and not is_proxy:
        raise GLError(GL.TABLE_TOO_LARGE, f"width must be at most {limits.TABLE_SIZE}, not {width}")
    return width <= limits.TABLE_SIZE


def _entries(ctx: Machine, target: int, internal_format: int, source: Source, width: int) -> np.ndarray:
    scale, bias = ctx.state[GL.COLOR_TABLE_SCALE, target], ctx.state[GL.COLOR_TABLE_BIAS, target]
    return loaded(ctx, source, (width, 1), base_format(internal_format), scale, bias, clamps=True)[0]


def _define(ctx: Machine, target: int, internal_format: int, width: int, source: Source) -> None:
    ctx.state.set(("table", target), ColorTable(internal_format, _entries(ctx, target, internal_format, source, width)))


def _replace(ctx: Machine, target: int, start: int, count: int, source: Source) -> None:
    table = ctx.state["table", target]
    if start + count > len(table.entries):
        raise invalid_value(f"start + count is {start + count}, but the table has {len(table.entries)} entries")
    entries = table.entries.copy()
    entries[start : start + count] = _entries(ctx, target, table.internal_format, source, count)
    ctx.state.set(("table", target), table._replace(entries=entries))


@command("glColorTable", SPLIT, batched=True)
def color_table(
    ctx: Machine, target: int, internal_format: int, width: int, format: int, type: int, table: Any
) -> Callable[[], None] | None:
    """Define one of the three colour tables that the pixel path looks components up in."""
    check_enum("target", target, (*COLOR_TABLES, *PROXY_COLOR_TABLES))
    base_format(internal_format)
    layout, fits = color_layout_of(format, type), check_table_width(width, target in PROXY_COLOR_TABLES)
    if target in PROXY_COLOR_TABLES:
        ctx.state["table", target] = ColorTable(internal_format * fits, np.empty((width * fits, 0)))
        return None
    source = Source(client_layers(ctx, layout, (width, 1), table)[0])
    return functools.partial(_define, ctx, target, internal_format, width, source)


@command("glColorSubTable", SPLIT, batched=True)
def color_sub_table(
    ctx: Machine, target: int, start: int, count: int, format: int, type: int, data: Any
) -> Callable[[], None]:
    """Replace some entries of a colour table."""
    check_enum("target", target, COLOR_TABLES)
    check_sizes(start=start, count=count)
    source = Source(client_layers(ctx, color_layout_of(format, type), (count, 1), data)[0])
    return functools.partial(_replace, ctx, target, start, count, source)


@command("glCopyColorTable")
def copy_color_table(ctx: Machine, target: int, internal_format: int, x: int, y: int, width: int) -> None:
    """Define a colour table from a row of the read buffer."""
    check_enum("target", target, COLOR_TABLES)
    check_table_width(width, is_proxy=False)
    _define(ctx, target, internal_format, width, framebuffer_source(ctx, COLOR, x, y, width, 1))


@command("glCopyColorSubTable")
def copy_color_sub_table(ctx: Machine, target: int, start: int, x: int, y: int, width: int) -> None:
    """Replace some entries of a colour table from a row of the read buffer."""
    check_enum("target", target, COLOR_TABLES)
    check_sizes(start=start, width=width)
    _replace(ctx, target, start, width, framebuffer_source(ctx, COLOR, x, y, width, 1))


@command("glColorTableParameter{f,i}v", batched=True)
def color_table_parameter(ctx: Machine, target: int, pname: int, params: Any) -> None:
    """Set the scale or bias that entries take as they go into a colour table."""
    check_enum("target", target, COLOR_TABLES)
    set_parameter(ctx, "glColorTableParameter", pname, params, target)


@command("glGetColorTable", IMMEDIATE, batched=True)
def get_color_table(ctx: Machine, target: int, format: int, type: int, table: Any) -> Any:
    """Return a colour table's entries."""
    check_enum("target", target, COLOR_TABLES)
    internal_format, entries = ctx.state["table", target]
    result = return_entries(ctx, entries[None], base_format(internal_format), color_layout_of(format, type), table)
    return result if result is table else result[0]


@command("glGetColorTableParameter{f,i}v", IMMEDIATE, batched=True)
def get_color_table_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return a colour table's scale, bias, format, width or bits for a component."""
    check_enum("target", target, (*COLOR_TABLES, *PROXY_COLOR_TABLES))
    if pname in (GL.COLOR_TABLE_SCALE, GL.COLOR_TABLE_BIAS):
        return get_parameter(ctx, "glColorTableParameter", pname, target)
    internal_format, entries = ctx.state["table", target]
    sizes = component_sizes("COLOR_TABLE", base_format(internal_format).components if len(entries) else "")
    return integer_answer(sizes | {GL.COLOR_TABLE_FORMAT: internal_format, GL.COLOR_TABLE_WIDTH: len(entries)}, pname)
