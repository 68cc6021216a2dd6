"""State, resolved into programs. Each part is rebuilt only when the attribute groups that it names have changed."""

from enum import Enum, auto
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._jit.structs import address
from softgl._machine.state.fragment_variables import TEXTURE_TARGETS
from softgl._machine.state.store import DRAWING, State, derived
from softgl._machine.state.textures import IncompleteError, Texture
from softgl._machine.state.variables import COORDINATES_BIT, FRAMEBUFFER_BIT, LIGHTS_BIT, TRACKING_BIT
from softgl._pipeline import limits
from softgl._pipeline.fragment import coverage, interpolation, programs
from softgl._pipeline.fragment.buffer_tests import BufferTests
from softgl._pipeline.fragment.fog import fog_steps
from softgl._pipeline.fragment.programs import FragmentProgram
from softgl._pipeline.fragment.samples import multisamples
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.environment import texturing_steps
from softgl._pipeline.fragment.writing import Writes
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.geometry import lighting, plans, texgen
from softgl._pipeline.geometry.pieces import SetupPlan, VertexPlan, plan_token
from softgl._pipeline.geometry.transform import Projection
from softgl._pipeline.packets import Style
from softgl._pipeline.raster import smooth, styles
from softgl.errors import enum_name

UNITS = tuple(range(limits.TEXTURE_UNITS))
_SAMPLES = FRAMEBUFFER_BIT | GL.MULTISAMPLE_BIT
_SHAPES = GL.POINT_BIT | GL.LINE_BIT | GL.POLYGON_BIT
_TESTS = GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.TRANSFORM_BIT | GL.VIEWPORT_BIT | _SAMPLES
_FRAGMENT = GL.TEXTURE_BIT | GL.FOG_BIT | GL.COLOR_BUFFER_BIT | GL.LIGHTING_BIT | _SHAPES | _TESTS
_STYLE = _FRAGMENT | GL.SCISSOR_BIT | GL.POLYGON_STIPPLE_BIT
_LAYOUT = GL.LIGHTING_BIT | GL.FOG_BIT | GL.POINT_BIT | GL.POLYGON_BIT | GL.EVAL_BIT | COORDINATES_BIT
_COLORS = GL.LIGHTING_BIT | GL.FOG_BIT | LIGHTS_BIT | TRACKING_BIT


@derived(GL.SCISSOR_BIT | FRAMEBUFFER_BIT)
def scissor_box(state: State) -> Box:
    window = state.framebuffer.box
    box = window & Box.at(*state[GL.SCISSOR_BOX]) if state[GL.SCISSOR_TEST] else window
    return box or Box(0, 0, 0, 0)  # an empty one could lie anywhere, and every band up to it would be visited


def _completed(state: State, texture: Texture) -> CompleteTexture | None:
    seamless = state[GL.TEXTURE_CUBE_MAP_SEAMLESS]
    if seamless not in texture.derived:
        try:
            texture.derived = {seamless: texture.complete(seamless)}
        except IncompleteError as reason:
            message = (
                f"texture {texture.name} of {enum_name(texture.target)} is incomplete, and is not applied: {reason}"
            )
            state.warn_once((texture.target, texture.name, str(reason)), message)
            return None
    return texture.derived[seamless]


@derived(GL.TEXTURE_BIT)
def _textures(state: State) -> dict[int, CompleteTexture]:
    """That of each unit in use."""
    textures = {}
    for unit in UNITS if state[GL.RGBA_MODE] else ():
        for target in TEXTURE_TARGETS:
            if state[target, unit]:
                if texture := _completed(state, state.bound_texture(target, unit)):
                    textures[unit] = texture
                break
    return textures


@derived(GL.TEXTURE_BIT)
def _texturing(state: State, to_floats: bool) -> list[Step]:
    return texturing_steps(state, _textures(state), to_floats)


@derived(_TESTS)
def _buffer_tests(state: State, given: bool) -> BufferTests:
    return BufferTests(state, state.framebuffer, state["query"] and state["query"].samples, given)


@derived(GL.COLOR_BUFFER_BIT | FRAMEBUFFER_BIT)
def _writes(state: State) -> Writes:
    return Writes(state, state.framebuffer)


class Source(Enum):
    """What makes the fragments. Whatever it does not give them comes from their primitive's vertices."""

    PRIMITIVES = auto()
    BITMAP = auto()
    COLORS = auto()
    DEPTHS = auto()


def _coloring(state: State, source: Source) -> list[Step]:
    geometric = source is Source.PRIMITIVES
    shading = interpolation.Shading(flat=not geometric or state[GL.SHADE_MODEL] == GL.FLAT)
    texturing, fog = _texturing(state, _writes(state).to_floats), fog_steps(state)
    multisampled = geometric and bool(multisamples(state, state.framebuffer))
    steps = [Step(interpolation.weighting(multisampled))] if texturing or fog or not shading.flat else []
    if source is not Source.COLORS:
        steps.append(Step(interpolation.shade_color, shading))
    if multisampled and not shading.flat and not state[GL.INDEX_MODE]:
        steps.append(Step(interpolation.clamp_color))
    steps += texturing
    if geometric and lighting.has_secondary_color(state):
        steps.append(Step(interpolation.add_secondary_color, shading))
    steps += fog
    if geometric and any(styles.smoothing(state, state.framebuffer)):
        steps.append(Step(smooth.apply_coverage, smooth.Coverage(state[GL.INDEX_MODE])))
    return steps


@derived(_FRAGMENT)
def fragment_program(state: State, source: Source) -> FragmentProgram:
    framebuffer = state.framebuffer
    framebuffer.check_complete()
    return programs.fragment_program(
        coverage.sample_mask_steps(state, framebuffer),
        _coloring(state, source),
        coverage.alpha_steps(state, framebuffer),
        _buffer_tests(state, source is Source.DEPTHS),
        _writes(state),
        framebuffer,
    )


@derived(_STYLE)
def _style(state: State) -> Style:
    fragments = fragment_program(state, Source.PRIMITIVES)
    return styles.primitive_style(state, state.framebuffer, scissor_box(state), fragments)


def stamp_style(state: State, fragments: FragmentProgram) -> tuple[Style, int]:
    """And the end of the attributes that it needs."""
    style = styles.stamp_style(state, state.framebuffer, scissor_box(state), fragments)
    return style, plans.varyings(state, tuple(_textures(state)))[-1] + 1


@derived(_STYLE)
def bitmap_style(state: State) -> tuple[Style, int]:
    return stamp_style(state, fragment_program(state, Source.BITMAP))


@derived(_COLORS)
def _vertex_colors(state: State) -> Step:
    return lighting.coloring_step(state)


@derived(COORDINATES_BIT)
def _coordinates(state: State, units: tuple[int, ...]) -> list[Step]:
    return [step for unit in units for step in texgen.coordinate_steps(state, unit)]


@derived(_LAYOUT)
def _layout(state: State, units: tuple[int, ...], colored: bool) -> plans.VertexLayout:
    return plans.VertexLayout(state, units, colored)


@derived(GL.TRANSFORM_BIT | GL.VIEWPORT_BIT)
def _projection(state: State, needs_eye: bool) -> Projection:
    return plans.projection(state, needs_eye)


@derived(_LAYOUT | _COLORS | GL.TRANSFORM_BIT | GL.VIEWPORT_BIT | FRAMEBUFFER_BIT)
def _vertex_plan(state: State, units: tuple[int, ...], colored: bool) -> VertexPlan:
    layout = _layout(state, units, colored)
    attributes = [_vertex_colors(state), *_coordinates(state, units)] if colored else []
    plan = layout.plan(state, _projection(state, layout.needs_eye), attributes)
    # A second pass that reloads its matrices from glGetFloatv must get the first's depths, as MuJoCo's shadows need.
    # Plain drawing to the window keeps the matrices' double precision, on which its released pictures depend.
    plan.rounds_matrices = bool(state.framebuffer.name) or state[GL.CLIP_DEPTH_MODE] == GL.ZERO_TO_ONE
    return plan


@derived(_SHAPES | _SAMPLES | GL.LIGHTING_BIT | GL.TRANSFORM_BIT)
def _setup_plan(state: State) -> SetupPlan:
    mode, divert = state[GL.RENDER_MODE], []
    if mode != GL.RENDER:
        divert = [state.selection.step() if mode == GL.SELECT else state.feedback.step(state[GL.INDEX_MODE])]
    return plans.setup_plan(state, state.framebuffer, divert)


class Plan(NamedTuple):
    token: bytes
    parts: tuple[Any, ...]  # that it points to


@derived(DRAWING)
def geometry_plan(state: State) -> Plan:
    style, mode = _style(state), state[GL.RENDER_MODE]
    if mode == GL.RENDER:
        colored = bool(fragment_program(state, Source.PRIMITIVES).shading)
        units = tuple(_textures(state)) if colored else ()
    else:
        colored, units = mode == GL.FEEDBACK, (0,) * (mode == GL.FEEDBACK)
    parts = _vertex_plan(state, units, colored), _setup_plan(state), style
    return Plan(plan_token(*map(address, parts)), parts)


def raster_position_plan(state: State) -> VertexPlan | None:
    """None where the raster position's attributes are simply the current ones."""
    return _vertex_plan(state, UNITS, True) if state[GL.LIGHTING] or _coordinates(state, UNITS) else None
