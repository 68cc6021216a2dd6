"""State, resolved into programs. Each part is rebuilt only when the attribute groups that it names have changed."""

import functools
from enum import Enum, auto
from typing import NamedTuple

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._machine.state.fragment_variables import TEXTURE_TARGETS
from softgl._machine.state.store import DRAWING, State, derived
from softgl._machine.state.textures import IncompleteError, Texture
from softgl._pipeline import limits
from softgl._pipeline.fragment import coverage, interpolation, tests, writing
from softgl._pipeline.fragment.fog import fog_steps
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.environment import texturing_steps
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.geometry import lighting, plans, texgen
from softgl._pipeline.geometry.batch import Plan
from softgl.errors import enum_name

UNITS = range(limits.TEXTURE_UNITS)
_FRAGMENT = (
    GL.TEXTURE_BIT | GL.FOG_BIT | GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT
    | GL.LIGHTING_BIT | GL.POINT_BIT | GL.LINE_BIT | GL.POLYGON_BIT
)  # fmt: skip


@derived(GL.SCISSOR_BIT)
def scissor_box(state: State) -> Box:
    window = state.framebuffer.box
    return window & Box.at(*state[GL.SCISSOR_BOX]) if state[GL.SCISSOR_TEST] else window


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
def _texturing(state: State) -> tuple[tuple[int, ...], list[Step]]:
    """The units in use, and their steps."""
    textures = {}
    for unit in UNITS if state[GL.RGBA_MODE] else ():
        for target in TEXTURE_TARGETS:
            if state[target, unit]:
                if texture := _completed(state, state.bound_texture(target, unit)):
                    textures[unit] = texture
                break
    return tuple(textures), texturing_steps(state, textures)


@derived(GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT)
def _buffer_tests(state: State) -> list[Step]:
    return tests.buffer_test_steps(state, state.framebuffer, state["query"] and state["query"].samples)


@derived(GL.COLOR_BUFFER_BIT)
def _writes(state: State) -> list[Step]:
    return writing.write_steps(state, state.framebuffer)


class Source(Enum):
    """What makes the fragments. Whatever it does not give them comes from their primitive's vertices."""

    PRIMITIVES = auto()
    BITMAP = auto()
    COLORS = auto()
    DEPTHS = auto()


class FragmentProgram(NamedTuple):
    steps: list[Step]
    reads_vertices: bool


def _shading(state: State, source: Source) -> list[Step]:
    geometric = source is Source.PRIMITIVES
    shading = interpolation.Shading(flat=not geometric or state[GL.SHADE_MODEL] == GL.FLAT)
    texturing, fog = _texturing(state)[1], fog_steps(state)
    steps = [Step(interpolation.find_weights)] if texturing or fog or not shading.flat else []
    if source is not Source.COLORS:
        steps.append(Step(interpolation.shade_color, shading))
    steps += texturing
    if geometric and lighting.has_secondary_color(state):
        steps.append(Step(interpolation.add_secondary_color, shading))
    steps += fog
    if geometric and any(plans.smoothing(state)):
        steps.append(Step(coverage.cover_index if state[GL.INDEX_MODE] else coverage.cover_alpha))
    return steps


@derived(_FRAGMENT)
def fragment_program(state: State, source: Source) -> FragmentProgram:
    """The one fragment pipeline. With no alpha test, nothing in it can save a hidden fragment, so those go first."""
    depth = []
    if tests.tests_depth(state, state.framebuffer) and source is not Source.DEPTHS:
        depth = [Step(interpolation.interpolate_depth, interpolation.DepthScale(maximum=state.framebuffer.depth_max))]
    shading, alpha_test, buffer_tests = _shading(state, source), tests.alpha_test_steps(state), _buffer_tests(state)
    steps = shading + alpha_test + depth + buffer_tests if alpha_test else depth + buffer_tests + shading
    return FragmentProgram(steps + _writes(state), bool(depth or shading))


@derived(GL.LIGHTING_BIT | GL.FOG_BIT)
def _coloring(state: State) -> Step:
    return lighting.coloring_step(state, state.current)


@derived(GL.LIGHTING_BIT)
def tracked_slots(state: State) -> list[int]:
    return lighting.tracked_slots(state)


def _plan(state: State, units: tuple[int, ...], fragment_steps: list[Step]) -> Plan:
    vertices, clipper = plans.vertex_plan(state, state.current, units, _coloring(state))
    setup = plans.setup_plan(state, clipper, scissor_box(state), fragment_steps)
    return Plan(state[GL.PROJECTION_MATRIX], vertices, setup, state.framebuffer.width)


@derived(DRAWING)
def geometry_plan(state: State) -> Plan:
    if state[GL.RENDER_MODE] == GL.RENDER:
        return _plan(state, _texturing(state)[0], fragment_program(state, Source.PRIMITIVES).steps)
    if state[GL.RENDER_MODE] == GL.SELECT:
        return _plan(state, (), [])._replace(divert=state.selection.take)
    take = functools.partial(
        state.feedback.take, index_mode=state[GL.INDEX_MODE], flat=state[GL.SHADE_MODEL] == GL.FLAT
    )
    return _plan(state, (0,), [])._replace(divert=take)


@derived(DRAWING)
def raster_position_plan(state: State) -> Plan | None:
    """None where the raster position's attributes are simply the current ones."""
    if state[GL.LIGHTING] or any(texgen.coordinate_steps(state, unit) for unit in UNITS):
        return _plan(state, tuple(UNITS), [])
    return None
