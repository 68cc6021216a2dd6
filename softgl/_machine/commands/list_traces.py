"""Lists that change state between their primitives, resolved ahead for the state that they are called in.

Running such a list only adds tokens and sets variables, and which it does follows from that state. So the first run in
a state is traced, and later ones add the same tokens, to be read and drawn like any others, with no Python for each.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._machine.declarations import expand
from softgl._machine.machine import Machine
from softgl._machine.state.memo import versions_of
from softgl._machine.state.store import DRAWING

# The commands that do nothing else, and that read no variable but those in a trace's key.
TRACEABLE = frozenset(
    name
    for pattern in """
        gl{Vertex,Begin,End,Enable,Disable,BindTexture,ActiveTexture,ShadeModel,CallList,CallLists,ListBase}
        gl{MatrixMode,LoadIdentity,PushMatrix,PopMatrix} gl{Translate,Rotate,Scale,LoadMatrix,MultMatrix}{f,d}
        gl{BlendFunc,AlphaFunc,DepthFunc,DepthMask,ColorMask,StencilFunc,StencilOp,CullFace,FrontFace}
        gl{PolygonMode,PolygonOffset,PointSize,LineWidth,LineStipple} gl{TexEnv,LightModel}{f,i}{,v} glRect{s,i,f,d}{,v}
        glDraw{Arrays,Elements,RangeElements} glMultiDraw{Arrays,Elements}
    """.split()  # noqa: SIM905
    for name in expand(pattern)
)
_GROUPS = DRAWING | GL.LIST_BIT
_STATES_KEPT = 4  # for each list
_versions = versions_of(DRAWING)
_choices = operator.itemgetter(GL.MATRIX_MODE, GL.ACTIVE_TEXTURE, GL.CLIENT_ACTIVE_TEXTURE, GL.LIST_BASE)


class _Trace(NamedTuple):
    tokens: bytes
    kept: list[Any]
    settings: dict[Any, Any]
    matrix_depths: list[int]


def _traced(ctx: Machine, run: Callable[[], None]) -> _Trace | None:
    """None if the run did anything else."""
    state, batch = ctx.state, ctx.batch
    position, start, kept, refused = batch.position, len(ctx.tokens), len(batch.kept), ctx.refused_calls
    ctx.forget_plan()
    settings = ctx.trace(run)
    usable = ctx.is_traceable and batch.position == position and not ctx.in_begin and ctx.refused_calls == refused
    if not usable or GL.COLOR_MATERIAL in settings:  # setting that again would track the wrong colour
        return None
    return _Trace(bytes(ctx.tokens[start:]), batch.kept[kept:], settings, state.matrix_depths.copy())


def run_resolved(ctx: Machine, name: int, run: Callable[[], None]) -> None:
    """Do what run() does, for a list of traceable commands that is called outside Begin and End and any other trace."""
    state = ctx.state
    choices = _choices(state), len(ctx.running_lists)
    traces = state.memo.results[_GROUPS].setdefault(name, {})
    key = _versions(state.memo.versions), choices, *state.matrix_depths
    ctx.limit_tokens()
    if key not in traces:
        if len(traces) == _STATES_KEPT:
            del traces[next(iter(traces))]
        traces[key] = _traced(ctx, run)
    elif trace := traces[key]:
        ctx.forget_plan()
        ctx.batch.kept.append(trace)
        ctx.tokens += trace.tokens
        state.matrix_depths[:] = trace.matrix_depths
        for variable, value in trace.settings.items():
            state.set(variable, value)
    else:
        run()
