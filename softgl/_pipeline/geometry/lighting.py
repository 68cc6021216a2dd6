"""Lighting, in RGBA and colour-index modes, and the clamping of colours (section 2.14)."""

import math
from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.access import take
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of, floats, select
from softgl._jit.lanes import maximum, minimum, sqrt
from softgl._jit.maths import Triple, dot, normalized, power, saturate
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float, Float4, Floats, Int, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.tokens import (
    AMBIENT,
    BACK_MATERIAL,
    COLOR_INDEXES,
    DIFFUSE,
    EMISSION,
    SHININESS,
    SPECULAR,
    material_slots,
)
from softgl._pipeline.geometry.vertices import VertexPacket, Vertices
from softgl._pipeline.packets import BACK, COLOR, INDEX, NORMAL, SECONDARY, Settings


@struct
class Light(Struct):
    colors: Annotated[Array, Float4, 3]  # ambient, diffuse, specular
    position: Float4  # w is 1, or 0 for a unit direction
    spot_direction: Float4
    spot_exponent: Float
    spot_cosine: Float  # -1 for no spot
    attenuation: Float4


@struct
class Lighting(Struct):
    lights: Annotated[Array, Light, limits.LIGHTS]
    light_count: Int
    scene_ambient: Float4
    local_viewer: Int
    needs_eye: Int  # for a local viewer or a local light
    separate_specular: Int
    index_mode: Int
    sides: Int
    tracked: Int  # a bit for each material slot that follows the colour


@inline
def _incidence(eye: Triple, light: Light) -> tuple[Triple, Floats]:
    """The unit vector towards the light, and how much of the light arrives."""
    towards, strength = (floats(light.position[0]), floats(light.position[1]), floats(light.position[2])), floats(1.0)
    if light.position[3]:
        towards = towards[0] - eye[0], towards[1] - eye[1], towards[2] - eye[2]
        square, k = dot(towards, towards), light.attenuation
        strength = 1.0 / (k[0] + k[1] * sqrt(square) + k[2] * square)
        towards = normalized(towards[0], towards[1], towards[2])
    if light.spot_cosine > -1:
        cosine = -dot(towards, light.spot_direction)
        strength *= select(cosine >= light.spot_cosine, power(cosine, floats(light.spot_exponent)), 0.0)
    return towards, strength


@inline
def _material(v: VertexPacket, slot: int, c: int, u: Lighting) -> Floats:
    if u.tracked >> slot & 1:
        return v.attributes[COLOR][c]
    return v.attributes[slot][c] if v.shared.materials_vary else floats(v.shared.values.slots[slot][c])


@inline
def _shines(v: VertexPacket, side: int, u: Lighting) -> bool:
    """Whether the specular light can matter. It costs more than all the rest."""
    slot = SPECULAR + side * BACK_MATERIAL
    color = v.shared.values.slots[slot]
    return bool(u.index_mode or u.tracked >> slot & 1 or v.shared.materials_vary or color[0] or color[1] or color[2])


@inline
def _plus(total: Triple, amount: Floats, color: Array) -> Triple:
    return total[0] + amount * color[0], total[1] + amount * color[1], total[2] + amount * color[2]


@inline
def _sum_lights(v: VertexPacket, side: int, u: Lighting) -> tuple[Triple, Triple, Triple]:
    """The ambient, diffuse and specular light that reaches each vertex."""
    sign, n, w, zero = -1.0 if side else 1.0, v.attributes[NORMAL], v.eye[3], floats(0.0)
    normal, diffuse, specular = (n[0] * sign, n[1] * sign, n[2] * sign), (zero, zero, zero), (zero, zero, zero)
    eye = (v.eye[0] / w, v.eye[1] / w, v.eye[2] / w) if u.needs_eye else diffuse
    viewer = normalized(-eye[0], -eye[1], -eye[2]) if u.local_viewer else (zero, zero, floats(1.0))
    ambient = floats(u.scene_ambient[0]), floats(u.scene_ambient[1]), floats(u.scene_ambient[2])
    shines, shininess = _shines(v, side, u), _material(v, SHININESS + side * BACK_MATERIAL, 0, u)
    for light in take(u.lights, u.light_count):
        towards, strength = _incidence(eye, light)
        facing = dot(normal, towards)
        ambient = _plus(ambient, strength, light.colors[0])
        diffuse = _plus(diffuse, strength * maximum(facing, 0.0), light.colors[1])
        if shines and bits_of(facing > 0.0):
            halfway = normalized(towards[0] + viewer[0], towards[1] + viewer[1], towards[2] + viewer[2])
            highlight = select(facing > 0.0, power(dot(normal, halfway), shininess), 0.0)
            specular = _plus(specular, strength * highlight, light.colors[2])
    return ambient, diffuse, specular


@inline
def _lit_color(v: VertexPacket, side: int, sums: tuple[Triple, Triple, Triple], u: Lighting) -> None:
    primary, secondary = v.attributes[COLOR + side * BACK], v.attributes[SECONDARY + side * BACK]
    m = side * BACK_MATERIAL
    for c in range(3):
        color = _material(v, EMISSION + m, c, u) + _material(v, AMBIENT + m, c, u) * sums[0][c]
        color += _material(v, DIFFUSE + m, c, u) * sums[1][c]
        specular = _material(v, SPECULAR + m, c, u) * sums[2][c]
        if u.separate_specular:
            primary[c], secondary[c] = saturate(color), saturate(specular)
        else:
            primary[c] = saturate(color + specular)
    primary[3] = saturate(_material(v, DIFFUSE + m, 3, u))


@inline
def _lit_index(v: VertexPacket, side: int, sums: tuple[Triple, Triple, Triple], u: Lighting) -> None:
    slot = COLOR_INDEXES + side * BACK_MATERIAL
    ambient, diffuse, specular = _material(v, slot, 0, u), _material(v, slot, 1, u), _material(v, slot, 2, u)
    d, s = dot(sums[1], (0.30, 0.59, 0.11)), minimum(dot(sums[2], (0.30, 0.59, 0.11)), 1.0)
    index = ambient + d * (1.0 - s) * (diffuse - ambient) + s * (specular - ambient)
    v.attributes[COLOR + side * BACK][0] = minimum(index, specular)


@kernel
def _light(span: Vertices, u: Lighting) -> None:
    for v in span:
        for side in range(u.sides - 1, -1, -1):  # the front goes last, as it overwrites the colour that both may track
            sums = _sum_lights(v, side, u)
            if u.index_mode:
                _lit_index(v, side, sums, u)
            else:
                _lit_color(v, side, sums, u)


@struct
class Unlit(Struct):
    index_mode: Int
    colors: Int


@kernel
def _take_current_color(span: Vertices, u: Unlit) -> None:
    for v in span:
        if u.index_mode:
            v.attributes[COLOR][0] = v.attributes[INDEX][0]
            continue
        for attribute in range(COLOR, COLOR + u.colors):
            for c in range(4):
                v.attributes[attribute][c] = saturate(v.attributes[attribute][c])


def _unit(vector: tuple[float, ...]) -> tuple[float, ...]:
    length = math.hypot(*vector[:3]) or 1
    return tuple(component / length for component in vector[:3])


def _light_values(state: Settings, light: int) -> tuple[object, ...]:
    position, cutoff = state[GL.POSITION, light], state[GL.SPOT_CUTOFF, light]
    return (
        (state[GL.AMBIENT, light], state[GL.DIFFUSE, light], state[GL.SPECULAR, light]),
        tuple(component / position[3] for component in position) if position[3] else _unit(position),
        _unit(state[GL.SPOT_DIRECTION, light]),
        state[GL.SPOT_EXPONENT, light],
        math.cos(math.radians(cutoff)),
        tuple(state[k, light] for k in (GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION)),
    )


def tracked_slots(state: Settings) -> int:
    """A bit for each material slot that follows the colour."""
    if not state[GL.COLOR_MATERIAL]:
        return 0
    return sum(1 << slot for slot in material_slots(state[GL.COLOR_MATERIAL_FACE], state[GL.COLOR_MATERIAL_PARAMETER]))


def has_secondary_color(state: Settings) -> bool:
    """Whether vertices have one that fragments must add. With lighting, that happens whatever COLOR_SUM says."""
    separate = state[GL.LIGHT_MODEL_COLOR_CONTROL] == GL.SEPARATE_SPECULAR_COLOR
    return state[GL.RGBA_MODE] and (separate if state[GL.LIGHTING] else state[GL.COLOR_SUM])


def coloring_step(state: Settings) -> Step:
    if not state[GL.LIGHTING]:
        return Step(_take_current_color, Unlit(index_mode=state[GL.INDEX_MODE], colors=1 + has_secondary_color(state)))
    enabled = [light for light in range(GL.LIGHT0, GL.LIGHT0 + limits.LIGHTS) if state[light]]
    lights = tuple(_light_values(state, light) for light in enabled)
    lighting = Lighting(
        lights=lights,
        light_count=len(lights),
        scene_ambient=state[GL.LIGHT_MODEL_AMBIENT],
        local_viewer=state[GL.LIGHT_MODEL_LOCAL_VIEWER],
        needs_eye=state[GL.LIGHT_MODEL_LOCAL_VIEWER] or any(state[GL.POSITION, light][3] for light in enabled),
        separate_specular=has_secondary_color(state),
        index_mode=state[GL.INDEX_MODE],
        sides=1 + state[GL.LIGHT_MODEL_TWO_SIDE],
        tracked=tracked_slots(state),
    )
    return Step(_light, lighting)
