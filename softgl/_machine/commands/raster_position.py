"""The current raster position (section 2.13)."""

import math

import numpy as np

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.variables import saturated
from softgl._pipeline import packets
from softgl._pipeline.geometry import plans
from softgl._pipeline.geometry.assembly import process_lone_vertex
from softgl._pipeline.geometry.current import KEEP_FOR_RASTER_TOKEN
from softgl._pipeline.geometry.matrices import Vector, apply
from softgl._pipeline.geometry.tokens import token

# Rounding in the matrices must neither push a position on the edge out of view, nor move an image by a pixel.
_CLIP_TOLERANCE, _SNAP_DISTANCE = 1e-6, 2**-10


def _snapped(coordinate: float) -> float:
    nearest = round(2 * coordinate) / 2
    return nearest if abs(coordinate - nearest) < _SNAP_DISTANCE else coordinate


def _is_visible(ctx: Machine, eye: Vector, clip: Vector) -> bool:
    planes = plans.enabled_clip_planes(ctx.state).values()
    bounds, slack = zip(clip, *plans.viewport_transform(ctx.state)[2:], strict=False), _CLIP_TOLERANCE
    in_view = 0 < clip[3] < math.inf and all(
        clip[3] * (low - slack) <= value <= clip[3] * (high + slack) for value, low, high in bounds
    )
    return in_view and all(sum(a * b for a, b in zip(plane, eye, strict=True)) >= 0 for plane in planes)


def _move_to(ctx: Machine, position: Vector, eye_distance: float, attributes: np.ndarray | None) -> None:
    state = ctx.state
    if state[GL.FOG_COORD_SRC] == GL.FOG_COORD:
        eye_distance = state.value(VARIABLES[GL.CURRENT_FOG_COORD])
    state.set(GL.CURRENT_RASTER_POSITION, position)
    state.set(GL.CURRENT_RASTER_POSITION_VALID, True)
    state.set(GL.CURRENT_RASTER_DISTANCE, eye_distance)
    state.set("raster attributes", attributes)
    if state[GL.RENDER_MODE] == GL.SELECT:
        ctx.flush()
        state.selection.hit(position[2])


def _processed(ctx: Machine, position: Vector) -> np.ndarray:
    """Light the position and make its texture coordinates, by sending it through the vertex program."""
    state = ctx.state
    attributes = state.current_values.copy()
    if plan := pipelines.raster_position_plan(state):
        processed = attributes.copy()
        processed[packets.POSITION] = np.frombuffer(token(packets.POSITION, *position), np.float32)[1:]
        process_lone_vertex(plan, state.current, processed)
        attributes[packets.TEXCOORD : packets.ATTRIBUTES] = processed[packets.TEXCOORD : packets.ATTRIBUTES]
        attributes[packets.INDEX if state[GL.INDEX_MODE] else packets.COLOR] = processed[packets.COLOR]
    return attributes


@command("glRasterPos{2,3,4}{s,i,f,d}{,v}", batched=True)
def raster_pos(ctx: Machine, x: float, y: float, z: float = 0.0, w: float = 1.0) -> None:
    """Set where pixels and bitmaps are drawn, as a vertex is placed. Outside the view it is invalid, and none are."""
    eye = apply(ctx.state.matrix(GL.MODELVIEW), (x, y, z, w))
    clip = apply(ctx.state.matrix(GL.PROJECTION), eye)
    if not _is_visible(ctx, eye, clip):
        ctx.state.set(GL.CURRENT_RASTER_POSITION_VALID, False)
        return
    scale, centre, *_ = plans.viewport_transform(ctx.state)
    window = [clip[c] / clip[3] * scale[c] + centre[c] for c in range(3)]
    nearest, farthest = sorted(ctx.state[GL.DEPTH_RANGE]) if ctx.state[GL.DEPTH_CLAMP] else (0.0, 1.0)
    position = _snapped(window[0]), _snapped(window[1]), min(max(saturated(window[2]), nearest), farthest), clip[3]
    _move_to(ctx, position, math.hypot(*eye[:3]), _processed(ctx, (x, y, z, w)))


@command("glWindowPos{2,3}{s,i,f,d}{,v}", batched=True)
def window_pos(ctx: Machine, x: float, y: float, z: float = 0.0) -> None:
    """Set where pixels and bitmaps are drawn, in window coordinates. The position is always valid."""
    near, far = ctx.state[GL.DEPTH_RANGE]
    ctx.limit_tokens()
    ctx.tokens += KEEP_FOR_RASTER_TOKEN
    _move_to(ctx, (float(x), float(y), near + saturated(z) * (far - near), 1.0), 0.0, None)
