"""Display lists (section 5.4)."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.client.data import first, flat
from softgl._machine.commands.draw_pixels import takes_stamps
from softgl._machine.commands.list_compiler import EMPTY, compiled
from softgl._machine.commands.list_traces import run_resolved
from softgl._machine.commands.vertex_arrays import add_draws
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine, Node, Recorder
from softgl._pipeline import limits
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl.errors import GLError, check_enum, check_sizes, invalid_operation, invalid_value

_GROUPED_BYTES = {GL._2_BYTES: 2, GL._3_BYTES: 3, GL._4_BYTES: 4}
_NAME_TYPES = range(GL.BYTE, GL._4_BYTES + 1)
# A list that calls itself twice would run 2**64 times. After this many calls too deep, no list may call itself.
_MOST_REFUSED_CALLS = 1000
_WORTH_A_TRACE = 6  # steps


@command("glNewList", IMMEDIATE)
def new_list(ctx: Machine, name: int, mode: int) -> None:
    """Start recording commands into a list, with GL_COMPILE or GL_COMPILE_AND_EXECUTE."""
    if not name:
        raise invalid_value("list must not be 0")
    check_enum("mode", mode, (GL.COMPILE, GL.COMPILE_AND_EXECUTE))
    if ctx.recorder:
        raise invalid_operation(f"list {ctx.recorder.name} is still being compiled")
    recorder = Recorder(name, mode == GL.COMPILE_AND_EXECUTE, ctx.tokens)
    ctx.recorder, ctx.state[GL.LIST_INDEX], ctx.state[GL.LIST_MODE] = recorder, name, mode


@command("glEndList", IMMEDIATE)
def end_list(ctx: Machine) -> None:
    """Finish the list, which only now replaces any other of its name."""
    if not ctx.recorder:
        raise invalid_operation("there was no glNewList")
    ctx.state.touch(GL.LIST_BIT)
    ctx.state.lists.define(ctx.recorder.name, compiled(ctx.recorder.entries))
    ctx.recorder, ctx.state[GL.LIST_INDEX], ctx.state[GL.LIST_MODE] = None, 0, 0


def _run(ctx: Machine, nodes: Iterable[Node]) -> None:
    """A command that fails does not stop the rest. The first error is the caller's."""
    failure = None
    for command_, run, arguments, shown in nodes:
        try:
            if ctx.in_begin or not command_.batched:
                ctx.admit(command_)
            run(ctx, *arguments)
        except GLError as error:
            failure = failure or command_.blame(error, shown)
    if failure:
        raise failure


@command("glCallList", in_begin=True, batched=True)
def call_list(ctx: Machine, name: int) -> None:
    """Run a list. One that does not exist, or that is nested more than 64 deep, does nothing."""
    running, found = ctx.running_lists, ctx.state.lists.defined.get(name, EMPTY)
    if not running:
        if found.geometry and not ctx.in_begin:
            return add_draws(ctx, found.geometry, found)
        ctx.refused_calls = 0
    if len(running) >= limits.LIST_NESTING:
        ctx.refused_calls += 1
    elif ctx.refused_calls > _MOST_REFUSED_CALLS and name in running:
        ctx.refused_calls += 1
        ctx.state.warn_once("endless lists", f"list {name} calls itself without end, and was cut short")
    else:
        depth, nodes, traceable = len(running), found.nodes, found.traceable
        ctx.is_traceable &= traceable
        try:
            running.append(name)
            if traceable and len(nodes) >= _WORTH_A_TRACE and not ctx.in_begin and ctx.state.journal is None:
                run_resolved(ctx, name, functools.partial(_run, ctx, nodes))
            else:
                _run(ctx, nodes)
            running.pop()
        except BaseException:  # an interrupt could come at the start of a `finally`
            del running[depth:]
            raise


def _call_glyphs(ctx: Machine, names: list[int]) -> bool:
    """Lists that hold nothing but bitmaps, as a font's do, need only their tokens. Returns whether these are."""
    defined = ctx.state.lists.defined
    lists = [defined.get(name, EMPTY) for name in names]
    tokens = [one.glyphs for one in lists]
    if None in tokens or not any(tokens) or ctx.in_begin or ctx.running_lists or not takes_stamps(ctx.state):
        return False
    ctx.prepare_stamps(pipelines.bitmap_style(ctx.state))
    ctx.batch.kept.append(lists)
    ctx.tokens += b"".join(tokens)
    return True


def _call_lists(ctx: Machine, offsets: list[int]) -> None:
    base, failure = ctx.state[GL.LIST_BASE], None
    names = [(base + offset) & 0xFFFFFFFF for offset in offsets]
    for name in () if _call_glyphs(ctx, names) else names:
        try:
            call_list(ctx, name)
        except GLError as error:
            failure = failure or error
    if failure:
        raise failure


@command("glCallLists", SPLIT, in_begin=True, batched=True)
def call_lists(ctx: Machine, n: int, type: int, lists: Any) -> Callable[[], None]:
    """Run several lists, each named by the list base plus an entry of `lists`."""
    check_sizes(n=n)
    check_enum("type", type, _NAME_TYPES)
    group, dtype = _GROUPED_BYTES.get(type, 1), NUMBER_TYPES.get(type, NUMBER_TYPES[GL.UNSIGNED_BYTE])
    given: Any = first(flat(lists, dtype), n * group, "lists") if n else np.zeros(0)
    if group > 1 or dtype.kind == "f":
        digits = np.nan_to_num(given.astype(np.float64)).clip(-(2**32), 2**32).astype(np.int64).reshape(n, group)
        given = (digits << 8 * np.arange(group)[::-1]).sum(axis=1)
    return functools.partial(_call_lists, ctx, given.tolist())


@command("glListBase", batched=True)
def list_base(ctx: Machine, base: int) -> None:
    """Set what glCallLists adds to each name."""
    ctx.state.set(GL.LIST_BASE, base)


@command("glGenLists", IMMEDIATE, batched=True)
def gen_lists(ctx: Machine, count: int) -> int:
    """Make so many empty lists with consecutive names, and return the first name."""
    check_sizes(range=count)
    return ctx.state.lists.generate(count)


@command("glIsList", IMMEDIATE, batched=True)
def is_list(ctx: Machine, name: int) -> bool:
    """Return whether a name is that of a list."""
    return name in ctx.state.lists


@command("glDeleteLists", IMMEDIATE)
def delete_lists(ctx: Machine, name: int, count: int) -> None:
    """Delete the lists with so many consecutive names."""
    check_sizes(range=count)
    ctx.state.touch(GL.LIST_BIT)
    ctx.state.lists.delete(range(name, name + count))
