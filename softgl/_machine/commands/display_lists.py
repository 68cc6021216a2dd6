"""Display lists (section 5.4)."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.data import first, flat
from softgl._machine.declarations import IMMEDIATE, SPLIT, Command, command
from softgl._machine.machine import Machine, Node, Recorder
from softgl._pipeline import limits
from softgl._pipeline.geometry.tokens import BEGIN_TOKENS, END_TOKEN
from softgl._pipeline.pixels.formats import NUMBER_TYPES
from softgl.errors import GLError, check_enum, check_sizes, invalid_operation, invalid_value

_GROUPED_BYTES = {GL._2_BYTES: 2, GL._3_BYTES: 3, GL._4_BYTES: 4}
_NAME_TYPES = range(GL.BYTE, GL._4_BYTES + 1)
# A list that calls itself twice would run 2**64 times. After this many calls too deep, no list may call itself.
_MOST_REFUSED_CALLS = 1000


def _add_tokens(ctx: Machine, tokens: bytes) -> None:
    ctx.tokens += tokens


def _add_primitives(ctx: Machine, tokens: bytes) -> None:
    """Whole primitives. Inside another Begin, theirs fails, their vertices join that one, and their End closes it."""
    if ctx.in_begin:
        ctx.tokens += tokens
        ctx.in_begin = False
        raise invalid_operation("not allowed between glBegin and glEnd")
    ctx.prepare_primitives()
    ctx.tokens += tokens


_TOKENS = Command("glVertex", _add_tokens, in_begin=True, batched=True)
_PRIMITIVES = Command("glBegin", _add_primitives, in_begin=True, batched=True)


def _is_call(entry: Node | bytes, name: str) -> bool:
    return isinstance(entry, Node) and entry.command.name == name


def _whole_primitives(entries: list[Node | bytes]) -> Iterator[Node | tuple[bytes, bool]]:
    """Tokens come out paired with whether they include a Begin and its End."""
    at = 0
    while at < len(entries):
        entry, following = entries[at], entries[at + 1 : at + 3]
        opening = (
            BEGIN_TOKENS.get(entry.arguments[0]) if isinstance(entry, Node) and _is_call(entry, "glBegin") else None
        )
        if opening and len(following) == 2 and isinstance(following[0], bytes) and _is_call(following[1], "glEnd"):
            yield opening + following[0] + END_TOKEN, True
            at += 3
        else:
            yield (entry, False) if isinstance(entry, bytes) else entry
            at += 1


def _compiled(ctx: Machine, entries: list[Node | bytes]) -> list[Node]:
    """Each run of vertex commands and whole primitives becomes one ready batch."""
    nodes: list[Node] = []
    for are_nodes, group in itertools.groupby(_whole_primitives(entries), lambda entry: isinstance(entry, Node)):
        run: list[Any] = list(group)
        if are_nodes:
            nodes += run
        else:
            kind = _PRIMITIVES if any(whole for _, whole in run) else _TOKENS
            nodes.append(Node(kind, functools.partial(kind.run, ctx, b"".join(tokens for tokens, _ in run))))
    return nodes


@command("glNewList", IMMEDIATE)
def new_list(ctx: Machine, name: int, mode: int) -> None:
    """Start recording commands into a list, with GL_COMPILE or GL_COMPILE_AND_EXECUTE."""
    if not name:
        raise invalid_value("list must not be 0")
    check_enum("mode", mode, (GL.COMPILE, GL.COMPILE_AND_EXECUTE))
    if ctx.recorder:
        raise invalid_operation(f"list {ctx.recorder.name} is still being compiled")
    ctx.recorder = Recorder(name, executes=mode == GL.COMPILE_AND_EXECUTE)
    ctx.state[GL.LIST_INDEX], ctx.state[GL.LIST_MODE] = name, mode


@command("glEndList", IMMEDIATE)
def end_list(ctx: Machine) -> None:
    """Finish the list, which only now replaces any other of its name."""
    if not ctx.recorder:
        raise invalid_operation("there was no glNewList")
    ctx.state.lists.define(ctx.recorder.name, _compiled(ctx, ctx.recorder.entries))
    ctx.recorder = None
    ctx.state[GL.LIST_INDEX] = ctx.state[GL.LIST_MODE] = 0


def _run(ctx: Machine, nodes: Iterable[Node]) -> None:
    """A command that fails does not stop the rest. The first error is the caller's."""
    failure = None
    for node in nodes:
        try:
            ctx.admit(node.command)
            node.action()
        except GLError as error:
            failure = failure or node.command.blame(error, node.arguments)
    if failure:
        raise failure


@command("glCallList", in_begin=True, batched=True)
def call_list(ctx: Machine, name: int) -> None:
    """Run a list. One that does not exist, or that is nested more than 64 deep, does nothing."""
    running = ctx.running_lists
    if not running:
        ctx.refused_calls = 0
    if len(running) >= limits.LIST_NESTING:
        ctx.refused_calls += 1
    elif ctx.refused_calls > _MOST_REFUSED_CALLS and name in running:
        ctx.state.warn_once("endless lists", f"list {name} calls itself without end, and was cut short")
    else:
        running.append(name)
        try:
            _run(ctx, ctx.state.lists.defined.get(name, ()))
        finally:
            running.pop()


def _call_lists(ctx: Machine, offsets: list[int]) -> None:
    base, failure = ctx.state[GL.LIST_BASE], None
    for offset in offsets:
        try:
            call_list(ctx, (base + offset) & 0xFFFFFFFF)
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
    given = first(flat(lists, dtype), n * group, "lists") if n else np.zeros(0)
    digits = np.nan_to_num(given.astype(np.float64)).clip(-(2**32), 2**32).astype(np.int64).reshape(n, group)
    return functools.partial(_call_lists, ctx, (digits << 8 * np.arange(group)[::-1]).sum(axis=1).tolist())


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
    ctx.state.lists.delete(range(name, name + count))
