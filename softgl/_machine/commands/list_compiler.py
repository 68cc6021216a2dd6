"""Turning the commands recorded in a display list into as few steps as will do the same."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

from softgl._machine.commands.bitmaps import add_bitmap
from softgl._machine.commands.list_traces import TRACEABLE
from softgl._machine.commands.vertex_arrays import add_draws
from softgl._machine.declarations import Command
from softgl._machine.machine import Machine, Node
from softgl._pipeline.geometry.meshes import Mesh, bake
from softgl._pipeline.geometry.tokens import BEGIN_TOKENS, END_TOKEN
from softgl.errors import invalid_operation


class DisplayList(NamedTuple):
    nodes: list[Node]
    glyphs: bytes | None  # all its tokens, if it holds nothing but bitmaps
    traceable: bool
    geometry: bytes = b""  # all its tokens, if it holds nothing but whole primitives and current values


EMPTY = DisplayList([], b"", True)


def _add_tokens(ctx: Machine, tokens: bytes) -> None:
    ctx.limit_tokens()
    ctx.tokens += tokens


def _add_primitives(ctx: Machine, tokens: bytes, meshes: tuple[bytes, list[Mesh]]) -> None:
    """Whole primitives. Inside another Begin, theirs fails, their vertices join that one, and their End closes it."""
    if ctx.in_begin:
        ctx.tokens += tokens
        ctx.in_begin = False
        raise invalid_operation("not allowed between glBegin and glEnd")
    add_draws(ctx, *meshes)


_TOKENS = Command("glVertex", _add_tokens, in_begin=True, batched=True)
_PRIMITIVES = Command("glBegin", _add_primitives, in_begin=True, batched=True)


def _is_call(entry: Node | bytes, name: str) -> bool:
    return isinstance(entry, Node) and entry.command.name == name


def _whole_primitives(entries: list[Node | bytes]) -> Iterator[Node | tuple[bytes, bool]]:
    """Tokens come out paired with whether they include a Begin and its End."""
    at = 0
    while at < len(entries):
        entry, following = entries[at], entries[at + 1 : at + 3]
        opening = BEGIN_TOKENS.get(entry.shown[0]) if isinstance(entry, Node) and _is_call(entry, "glBegin") else None
        if opening and len(following) == 2 and isinstance(following[0], bytes) and _is_call(following[1], "glEnd"):
            yield opening + following[0] + END_TOKEN, True
            at += 3
        else:
            yield (entry, False) if isinstance(entry, bytes) else entry
            at += 1


def _geometry(nodes: list[Node]) -> bytes:
    steps = {node.run for node in nodes}
    if steps == {_add_tokens} or not steps <= {_add_tokens, _add_primitives, add_draws}:
        return b""
    return b"".join(node.arguments[1][0] if node.run is _add_primitives else node.arguments[0] for node in nodes)


def compiled(entries: list[Node | bytes]) -> DisplayList:
    """Each run of vertex commands and whole primitives becomes one step."""
    nodes: list[Node] = []
    for are_nodes, group in itertools.groupby(_whole_primitives(entries), lambda entry: isinstance(entry, Node)):
        run: list[Any] = list(group)
        if are_nodes:
            nodes += run
            continue
        tokens = b"".join(tokens for tokens, _ in run)
        if any(whole for _, whole in run):
            nodes.append(Node(_PRIMITIVES, _add_primitives, (tokens, bake(tokens))))
        else:
            nodes.append(Node(_TOKENS, _add_tokens, (tokens,)))
    is_text = all(node.run is add_bitmap for node in nodes)
    glyphs = b"".join(node.arguments[0] for node in nodes) if is_text else None
    return DisplayList(nodes, glyphs, all(node.command.name in TRACEABLE for node in nodes), _geometry(nodes))
