"""Resolving state into what the geometry kernels read."""

from collections.abc import Collection

from softgl._generated import enums as GL
from softgl._jit.stages import Step, link
from softgl._jit.structs import address
from softgl._pipeline import limits
from softgl._pipeline.fragment.samples import multisamples
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.geometry import distance, lighting, texgen, transform
from softgl._pipeline.geometry.arrays import interleaved
from softgl._pipeline.geometry.clipping import Clipper, clip
from softgl._pipeline.geometry.evaluators import evaluator_steps
from softgl._pipeline.geometry.pieces import MOST_OUTPUT, MOST_PARTS, SetupPlan, VertexPlan
from softgl._pipeline.geometry.tokens import AMBIENT, SLOTS
from softgl._pipeline.geometry.topology import HELD
from softgl._pipeline.packets import (
    COLOR,
    EDGE_FLAG,
    EVERY_LANE,
    FOG,
    INDEX,
    NORMAL,
    POSITION,
    SAMPLE_POSITIONS,
    SECONDARY,
    TEXCOORD,
    Settings,
    primitive_size,
)
from softgl._pipeline.raster.stipple import line_pattern
from softgl._pipeline.raster.styles import smoothing

# Window depths are float32, whose steps near 1 are as coarse as a 24-bit buffer's, so it takes two to tell them apart.
_RESOLVABLE_STEPS, _FLOAT_BITS = 2, 24


def viewport_transform(state: Settings) -> tuple[tuple[float, ...], ...]:
    """The scale and the centre, then the least and the greatest normalized device coordinates."""
    (x, y, width, height), (near, far) = state[GL.VIEWPORT], state[GL.DEPTH_RANGE]
    from_zero, upwards = (
        state[GL.CLIP_DEPTH_MODE] == GL.ZERO_TO_ONE,
        -1 if state[GL.CLIP_ORIGIN] == GL.UPPER_LEFT else 1,
    )
    depth_scale, depth_centre = (far - near, near) if from_zero else ((far - near) / 2, (near + far) / 2)
    nearest, farthest = (-transform.LARGEST, transform.LARGEST) if state[GL.DEPTH_CLAMP] else (from_zero - 1, 1)
    scale, centre = (width / 2, upwards * height / 2, depth_scale), (x + width / 2, y + height / 2, depth_centre)
    return scale, centre, (-1, -1, nearest), (1, 1, farthest)


def enabled_clip_planes(state: Settings) -> dict[int, tuple[float, ...]]:
    planes = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + limits.CLIP_PLANES)
    return {plane - GL.CLIP_PLANE0: state["equation", plane] for plane in planes if state[plane]}


def projection(state: Settings, needs_eye: bool) -> transform.Projection:
    planes, sides = enabled_clip_planes(state), transform.NEAR_PLANE if state[GL.DEPTH_CLAMP] else transform.USER_PLANE
    u = transform.Projection(
        viewport=viewport_transform(state),
        near_reach=state[GL.CLIP_DEPTH_MODE] != GL.ZERO_TO_ONE,
        needs_eye=bool(needs_eye or planes),
        enabled=(1 << sides) - 1 + sum(1 << transform.USER_PLANE + plane for plane in planes),
    )
    for plane, equation in planes.items():
        u.planes[plane] = equation
    return u


def varyings(state: Settings, units: Collection[int]) -> list[int]:
    """The attributes that coloured fragments need, in order."""
    optional = {SECONDARY: lighting.has_secondary_color(state), FOG: state[GL.FOG]}
    return [COLOR, *(one for one, needed in optional.items() if needed), *(TEXCOORD + unit for unit in units)]


class VertexLayout:
    """Which attributes the vertex stages read and write. `units` are the texture units whose coordinates are wanted."""

    def __init__(self, state: Settings, units: Collection[int], colored: bool) -> None:
        generates = any(texgen.generates(state, unit) for unit in units)
        self.needs_normal = colored and (state[GL.LIGHTING] or generates)
        self.fogs_by_depth = colored and state[GL.FOG] and state[GL.FOG_COORD_SRC] == GL.FRAGMENT_DEPTH
        self.needs_eye = self.needs_normal or self.fogs_by_depth or distance.attenuates_points(state)
        optional = {
            INDEX if state[GL.INDEX_MODE] else COLOR: colored,
            NORMAL: self.needs_normal,
            SECONDARY: colored and state[GL.COLOR_SUM],
            FOG: colored and state[GL.FOG] and not self.fogs_by_depth,
            EDGE_FLAG: state[GL.POLYGON_MODE] != (GL.FILL, GL.FILL),
        }
        slots = [POSITION, *(one for one, needed in optional.items() if needed), *(TEXCOORD + unit for unit in units)]
        every, wanted = [*slots, *range(AMBIENT, SLOTS)], varyings(state, units) if colored else []
        size = primitive_size(max(wanted, default=COLOR - 1))
        self.varying_end, self._rows = max(wanted, default=0) + 1, (interleaved(slots), interleaved(every))
        self._evaluators = [link(evaluator_steps(state, two_dimensional)) for two_dimensional in (False, True)]
        self._plan = VertexPlan(
            evaluators=tuple(map(address, self._evaluators)),
            slots=tuple(every),
            slot_counts=(len(slots), len(every)),
            rows=tuple(map(address, self._rows)),
            needs_normals=self.needs_normal,
            varyings=tuple(wanted),
            varying_count=len(wanted),
            primitive_size=size,
            most_elements=MOST_OUTPUT // (MOST_PARTS * size) - 2 * HELD,
        )
        self._sizing = [distance.point_size_step(state)]
        self._fogging = [Step(distance.fog_by_depth)] if self.fogs_by_depth else []

    def plan(self, state: Settings, placing: transform.Projection, attributes: list[Step]) -> VertexPlan:
        """`attributes` make the colours and texture coordinates."""
        normals = transform.Normals(state[GL.RESCALE_NORMAL], state[GL.NORMALIZE])
        turning = [Step(transform.transform_normals, normals)] if self.needs_normal else []
        plan = VertexPlan.from_buffer_copy(self._plan)
        plan.point("placing", link([Step(transform.transform_positions, placing)]))
        plan.point("shading", link(self._sizing + turning + attributes + self._fogging))
        plan.point("clip", link([Step(clip, Clipper(projection=placing, varying_end=self.varying_end))]))
        plan.made_from = self
        return plan


def setup_plan(state: Settings, framebuffer: Framebuffer, divert: list[Step]) -> SetupPlan:
    culled = state[GL.CULL_FACE_MODE] if state[GL.CULL_FACE] else GL.NONE
    faces = zip((GL.FRONT, GL.BACK), state[GL.POLYGON_MODE], strict=True)
    modes = tuple(0 if culled in (face, GL.FRONT_AND_BACK) else mode for face, mode in faces)
    resolvable = _RESOLVABLE_STEPS / (2 ** min(framebuffer.depth_bits or _FLOAT_BITS, _FLOAT_BITS) - 1)
    smooth, stipples = smoothing(state, framebuffer), line_pattern(state) != EVERY_LANE
    grid = len(SAMPLE_POSITIONS) if multisamples(state, framebuffer) else 1
    return SetupPlan(
        divert=link(divert),
        ordered=bool(divert) or stipples,
        fills={*modes} <= {0, GL.FILL} and not smooth[2],
        grid=grid,
        margin=0.5 / grid,
        front_sign=1 if (state[GL.FRONT_FACE] == GL.CCW) == (state[GL.CLIP_ORIGIN] == GL.LOWER_LEFT) else -1,
        modes=modes,
        two_sided=state[GL.LIGHTING] and state[GL.LIGHT_MODEL_TWO_SIDE],
        flat=state[GL.SHADE_MODEL] == GL.FLAT,
        offsets=(0, state[GL.POLYGON_OFFSET_POINT], state[GL.POLYGON_OFFSET_LINE], state[GL.POLYGON_OFFSET_FILL]),
        offset_factor=state[GL.POLYGON_OFFSET_FACTOR],
        offset_bias=state[GL.POLYGON_OFFSET_UNITS] * resolvable,
        smooth=(0, *smooth),
        stipple_period=16 * state[GL.LINE_STIPPLE_REPEAT] * stipples,
        sprites=state[GL.POINT_SPRITE],
        replaced=sum(state[GL.COORD_REPLACE, unit] << TEXCOORD + unit for unit in range(limits.TEXTURE_UNITS)),
    )
