"""Lights, materials and shading (section 2.14)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.parameters import get_parameter, parameter, set_parameter
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.variables import Answer
from softgl._machine.state.vertex_variables import FACES, LIGHTS
from softgl._pipeline.geometry.matrices import apply
from softgl._pipeline.geometry.tokens import TOKEN, material_slots, token
from softgl.errors import check_enum

_COLORS = GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION, GL.AMBIENT_AND_DIFFUSE
_COLOR_SLOTS = {(face, name): material_slots(face, name) for face in FACES for name in _COLORS}


@command("glLight{f,i}{,v}", batched=True)
def light(ctx: Machine, light: int, pname: int, given: Any) -> None:
    """Set a light's colours, position, spot or attenuation. Places and directions are in present object coordinates."""
    check_enum("light", light, LIGHTS)
    variable = parameter("glLight", pname, light)
    value = variable.accept(given)
    if pname in (GL.POSITION, GL.SPOT_DIRECTION):
        value = apply(ctx.state.matrix(GL.MODELVIEW), (*value, 0.0)[:4])[: len(value)]
    ctx.state.set(variable.key, value)


@command("glGetLight{f,i}v", IMMEDIATE, batched=True)
def get_light(ctx: Machine, light: int, pname: int) -> Answer:
    """Return what glLight set. Places and directions are in eye coordinates."""
    check_enum("light", light, LIGHTS)
    return get_parameter(ctx, "glLight", pname, light)


@command("glLightModel{f,i}{,v}", batched=True)
def light_model(ctx: Machine, pname: int, given: Any) -> None:
    """Set the scene's ambient light, or choose a local viewer, two-sided lighting or a separate specular colour."""
    set_parameter(ctx, "glLightModel", pname, given)


@command("glMaterial{f,i}{,v}", SPLIT, in_begin=True, batched=True)
def material(ctx: Machine, face: int, pname: int, given: Any) -> None:
    """Set a colour, the shininess or the colour indices of the front or back material."""
    if type(given) is tuple and type(given[0]) is float and len(given) == 4 and (face, pname) in _COLOR_SLOTS:
        for slot in _COLOR_SLOTS[face, pname]:  # the usual form, which needs no conversion
            ctx.tokens += TOKEN.pack(slot, *given)
        return
    check_enum("face", face, FACES)
    variable = parameter("glMaterial", GL.DIFFUSE if pname == GL.AMBIENT_AND_DIFFUSE else pname, GL.FRONT)
    values = variable.answer(variable.accept(given)).values
    for slot in material_slots(face, pname):
        ctx.tokens += token(slot, *values)


@command("glGetMaterial{f,i}v", IMMEDIATE, batched=True)
def get_material(ctx: Machine, face: int, pname: int) -> Answer:
    """Return a property of the front or back material."""
    check_enum("face", face, (GL.FRONT, GL.BACK))
    return get_parameter(ctx, "glMaterial", pname, face)


@command("glColorMaterial", batched=True)
def color_material(ctx: Machine, face: int, mode: int) -> None:
    """Choose the material colours that follow the current colour while GL_COLOR_MATERIAL is enabled."""
    ctx.state.accept({GL.COLOR_MATERIAL_FACE: face, GL.COLOR_MATERIAL_PARAMETER: mode})


@command("glShadeModel", batched=True)
def shade_model(ctx: Machine, mode: int) -> None:
    """Choose GL_SMOOTH shading, or GL_FLAT, which gives each primitive the colour of one vertex."""
    ctx.state.accept_one(GL.SHADE_MODEL, mode)
