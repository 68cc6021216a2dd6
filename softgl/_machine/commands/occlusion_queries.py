"""Occlusion queries (sections 4.1.7 and 6.1.12)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.buffer_objects import object_names
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.objects import Query
from softgl._machine.state.variables import Answer, Kind
from softgl.errors import check_enum, invalid_operation

_COUNTER_BITS = 32


@command("glGenQueries", IMMEDIATE, batched=True)
def gen_queries(ctx: Machine, n: int) -> Answer:
    """Return unused names for query objects."""
    return Answer(Kind.INTEGER, ctx.state.queries.generate(n))


@command("glIsQuery", IMMEDIATE, batched=True)
def is_query(ctx: Machine, id: int) -> bool:
    """Return whether a name is that of a query object."""
    return ctx.state.queries.get(id) is not None


@command("glDeleteQueries", IMMEDIATE)
def delete_queries(ctx: Machine, n: int, ids: Any) -> None:
    """Delete query objects. One that is active ends."""
    for name in object_names(n, ids):
        if ctx.state.queries.delete(name) is ctx.state["query"]:
            ctx.state.set("query", None)


@command("glBeginQuery")
def begin_query(ctx: Machine, target: int, id: int) -> None:
    """Start counting the fragments that pass the depth test."""
    check_enum("target", target, (GL.SAMPLES_PASSED,))
    if ctx.state["query"] or not id:
        raise invalid_operation("a query is already active" if id else "id must not be 0")
    ctx.state.queries[id] = Query(id)
    ctx.state.set("query", ctx.state.queries[id])


@command("glEndQuery")
def end_query(ctx: Machine, target: int) -> None:
    """Stop counting."""
    check_enum("target", target, (GL.SAMPLES_PASSED,))
    if not ctx.state["query"]:
        raise invalid_operation("no query is active")
    ctx.state.set("query", None)


@command("glGetQueryiv", IMMEDIATE, batched=True)
def get_query(ctx: Machine, target: int, pname: int) -> Answer:
    """Return the name of the active query, or the number of bits in a counter."""
    check_enum("target", target, (GL.SAMPLES_PASSED,))
    check_enum("pname", pname, (GL.CURRENT_QUERY, GL.QUERY_COUNTER_BITS))
    active = ctx.state["query"]
    return Answer(Kind.INTEGER, (_COUNTER_BITS if pname == GL.QUERY_COUNTER_BITS else active.name if active else 0,))


@command("glGetQueryObject{i,ui}v", IMMEDIATE, batched=True)
def get_query_object(ctx: Machine, id: int, pname: int) -> Answer:
    """Return a finished query's count, or whether that is available, which it always is."""
    query = ctx.state.queries.get(id)
    if query is None or query is ctx.state["query"]:
        raise invalid_operation("id must name a query that has ended")
    check_enum("pname", pname, (GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE))
    return Answer(Kind.INTEGER, (min(int(query.samples[0]), 2**_COUNTER_BITS - 1) if pname == GL.QUERY_RESULT else 1,))
