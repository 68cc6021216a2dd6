"""The current raster position (section 2.13)."""

import math

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import saturated
from softgl._pipeline import packets
from softgl._pipeline.geometry import plans
from softgl._pipeline.geometry.matrices import Vector, apply
from softgl._pipeline.geometry.tokens import BEGIN_TOKENS, END_TOKEN, token

# Rounding in the matrices must neither push a position on the edge out of view, nor move an image by a pixel.
_CLIP_TOLERANCE, _SNAP_DISTANCE = 1e-6, 2**-10


def _snapped(coordinate: float) -> float:
    nearest = round(2 * coordinate) / 2
    return nearest if abs(coordinate - nearest) < _SNAP_DISTANCE else coordinate


def _is_visible(ctx: Machine, eye: Vector, clip: Vector) -> bool:
    planes = plans.enabled_clip_planes(ctx.state).values()
    in_view = 0 < clip[3] < math.inf and all(abs(value) <= clip[3] * (1 + _CLIP_TOLERANCE) for value in clip[:3])
    return in_view and all(sum(a * b for a, b in zip(plane, eye, strict=True)) >= 0 for plane in planes)


def _move_to(ctx: Machine, position: Vector, eye_distance: float) -> None:
    state = ctx.state
    from_coordinate = state[GL.FOG_COORD_SRC] == GL.FOG_COORD
    state[GL.CURRENT_RASTER_POSITION], state[GL.CURRENT_RASTER_POSITION_VALID] = position, True
    state[GL.CURRENT_RASTER_DISTANCE] = float(state.current_values[packets.FOG, 0]) if from_coordinate else eye_distance
    state["raster attributes"] = state.current_values.copy()
    if state[GL.RENDER_MODE] == GL.SELECT:
        state.selection.hit(position[2])


def _process_attributes(ctx: Machine, position: Vector) -> None:
    """Light the position and make its texture coordinates, by sending it through the vertex program as a point."""
    state = ctx.state
    if plan := pipelines.raster_position_plan(state):
        ctx.batch.prepare(plan, state[GL.MODELVIEW_MATRIX])
        ctx.tokens += BEGIN_TOKENS[GL.POINTS] + token(packets.POSITION, *position) + END_TOKEN
        processed, attributes = ctx.batch.first_vertex(), state["raster attributes"]
        attributes[packets.TEXCOORD : packets.ATTRIBUTES] = processed[packets.TEXCOORD :]
        attributes[packets.INDEX if state[GL.INDEX_MODE] else packets.COLOR] = processed[packets.COLOR]


@command("glRasterPos{2,3,4}{s,i,f,d}{,v}")
def raster_pos(ctx: Machine, x: float, y: float, z: float = 0.0, w: float = 1.0) -> None:
    """Set where pixels and bitmaps are drawn, as a vertex is placed. Outside the view it is invalid, and none are."""
    eye = apply(ctx.state[GL.MODELVIEW_MATRIX], (x, y, z, w))
    clip = apply(ctx.state[GL.PROJECTION_MATRIX], eye)
    if not _is_visible(ctx, eye, clip):
        ctx.state[GL.CURRENT_RASTER_POSITION_VALID] = False
        return
    scale, centre = plans.viewport_transform(ctx.state)
    window = [clip[c] / clip[3] * scale[c] + centre[c] for c in range(3)]
    _move_to(ctx, (_snapped(window[0]), _snapped(window[1]), saturated(window[2]), clip[3]), math.hypot(*eye[:3]))
    _process_attributes(ctx, (x, y, z, w))


@command("glWindowPos{2,3}{s,i,f,d}{,v}")
def window_pos(ctx: Machine, x: float, y: float, z: float = 0.0) -> None:
    """Set where pixels and bitmaps are drawn, in window coordinates. The position is always valid."""
    near, far = ctx.state[GL.DEPTH_RANGE]
    _move_to(ctx, (float(x), float(y), near + saturated(z) * (far - near), 1.0), 0.0)
