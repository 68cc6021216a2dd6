"""Resolving state into what the geometry kernels read."""

from collections.abc import Collection

from softgl._generated import enums as GL
from softgl._jit.stages import Step, link
from softgl._jit.structs import address
from softgl._pipeline import limits
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.geometry import distance, texgen, transform
from softgl._pipeline.geometry.assembly import VertexPlan
from softgl._pipeline.geometry.clipping import Clipper, clip
from softgl._pipeline.geometry.evaluators import evaluator_steps
from softgl._pipeline.geometry.setup import SetupPlan
from softgl._pipeline.geometry.tokens import Current
from softgl._pipeline.packets import (
    COLOR,
    EDGE_FLAG,
    FOG,
    INDEX,
    NORMAL,
    POSITION,
    SECONDARY,
    TEXCOORD,
    Settings,
    Style,
)

# Window depths are float32, whose steps near 1 are as coarse as a 24-bit buffer's, so it takes two to tell them apart.
_RESOLVABLE_STEPS, _FLOAT_BITS = 2, 24


def viewport_transform(state: Settings) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The scale and the centre."""
    (x, y, width, height), (near, far) = state[GL.VIEWPORT], state[GL.DEPTH_RANGE]
    return (width / 2, height / 2, (far - near) / 2), (x + width / 2, y + height / 2, (near + far) / 2)


def enabled_clip_planes(state: Settings) -> dict[int, tuple[float, ...]]:
    planes = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + limits.CLIP_PLANES)
    return {plane - GL.CLIP_PLANE0: state["equation", plane] for plane in planes if state[plane]}


def vertex_plan(
    state: Settings, current: Current, units: Collection[int], coloring: Step
) -> tuple[VertexPlan, Clipper]:
    """`units` are the texture units whose coordinates are wanted."""
    planes = enabled_clip_planes(state)
    needs_normal = state[GL.LIGHTING] or any(texgen.generates(state, unit) for unit in units)
    fogs_by_depth = state[GL.FOG] and state[GL.FOG_COORD_SRC] == GL.FRAGMENT_DEPTH
    projection = transform.Projection(
        current=current,
        viewport=viewport_transform(state),
        needs_eye=bool(needs_normal or fogs_by_depth or planes or distance.attenuates_points(state)),
        user_planes=sum(1 << plane for plane in planes),
    )
    for plane, equation in planes.items():
        projection.planes[plane] = equation
    steps = [Step(transform.transform_positions, projection), distance.point_size_step(state)]
    if needs_normal:
        normals = transform.Normals(current=current, rescales=state[GL.RESCALE_NORMAL], normalizes=state[GL.NORMALIZE])
        steps.append(Step(transform.transform_normals, normals))
    steps += [coloring, *(step for unit in units for step in texgen.coordinate_steps(state, unit))]
    if fogs_by_depth:
        steps.append(Step(distance.fog_by_depth))
    optional = {
        NORMAL: needs_normal,
        SECONDARY: state[GL.COLOR_SUM],
        FOG: state[GL.FOG] and not fogs_by_depth,
        EDGE_FLAG: state[GL.POLYGON_MODE] != (GL.FILL, GL.FILL),
    }
    live = [POSITION, INDEX if state[GL.INDEX_MODE] else COLOR, *(TEXCOORD + unit for unit in units)]
    live += [attribute for attribute, needed in optional.items() if needed]
    plan = VertexPlan(program=link(steps), live=tuple(live), live_count=len(live))
    plan.evaluator_programs = [link(evaluator_steps(state, two_dimensional)) for two_dimensional in (False, True)]
    plan.evaluators = tuple(map(address, plan.evaluator_programs))
    return plan, Clipper(projection=projection, varying_end=TEXCOORD + max(units, default=-1) + 1)


def smoothing(state: Settings) -> tuple[bool, ...]:
    """For points, lines and polygons."""
    return state[GL.POINT_SMOOTH], state[GL.LINE_SMOOTH], state[GL.POLYGON_SMOOTH]


def setup_plan(state: Settings, clipper: Clipper, scissor: Box, fragment_steps: list[Step]) -> SetupPlan:
    culled = state[GL.CULL_FACE_MODE] if state[GL.CULL_FACE] else GL.NONE
    faces = zip((GL.FRONT, GL.BACK), state[GL.POLYGON_MODE], strict=True)
    resolvable = _RESOLVABLE_STEPS / (2 ** min(state[GL.DEPTH_BITS] or _FLOAT_BITS, _FLOAT_BITS) - 1)
    return SetupPlan(
        clip=link([Step(clip, clipper)]),
        style=_style(state, scissor, fragment_steps),
        bottom=scissor.bottom,
        top=scissor.top,
        keeps_unseen=state[GL.RENDER_MODE] != GL.RENDER,
        front_sign=1 if state[GL.FRONT_FACE] == GL.CCW else -1,
        modes=tuple(0 if culled in (face, GL.FRONT_AND_BACK) else mode for face, mode in faces),
        two_sided=state[GL.LIGHTING] and state[GL.LIGHT_MODEL_TWO_SIDE],
        offsets=(0, state[GL.POLYGON_OFFSET_POINT], state[GL.POLYGON_OFFSET_LINE], state[GL.POLYGON_OFFSET_FILL]),
        offset_factor=state[GL.POLYGON_OFFSET_FACTOR],
        offset_bias=state[GL.POLYGON_OFFSET_UNITS] * resolvable,
        smooth=(0, *smoothing(state)),
    )


def _style(state: Settings, scissor: Box, fragment_steps: list[Step]) -> Style:
    width = min(state[GL.LINE_WIDTH], limits.LINE_WIDTH)
    rows = state["polygon stipple"] if state[GL.POLYGON_STIPPLE] else (0xFFFFFFFF,) * 32
    return Style(
        program=link(fragment_steps),
        left=scissor.left,
        right=scissor.right,
        line_width=max(width, limits.SMOOTH_GRANULARITY) if state[GL.LINE_SMOOTH] else max(int(width + 0.5), 1),
        line_pattern=state[GL.LINE_STIPPLE_PATTERN] if state[GL.LINE_STIPPLE] else 0xFFFF,
        line_repeat=state[GL.LINE_STIPPLE_REPEAT],
        polygon_pattern=tuple(row | row << 32 for row in rows),
    )
