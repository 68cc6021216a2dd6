"""Texture objects, their parameters, and the texture environment (sections 3.8.4, 3.8.12 and 3.8.13)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.data import numbers
from softgl._machine.commands.attachments import detach
from softgl._machine.commands.buffer_objects import object_names
from softgl._machine.commands.parameters import get_parameter, set_parameter
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.fragment_variables import TEXTURE_BINDINGS, TEXTURE_PARAMETERS, TEXTURE_TARGETS
from softgl._machine.state.textures import Texture
from softgl._machine.state.variables import Answer, Kind, saturated
from softgl._machine.state.vertex_variables import UNITS
from softgl.errors import check_enum, enum_name, invalid_enum, invalid_operation, invalid_value


@command("glActiveTexture", batched=True)
def active_texture(ctx: Machine, texture: int) -> None:
    """Choose the texture unit that later commands affect."""
    ctx.state.accept_one(GL.ACTIVE_TEXTURE, texture)


@command("glGenTextures", IMMEDIATE, batched=True)
def gen_textures(ctx: Machine, n: int) -> Answer:
    """Return unused names for texture objects."""
    return Answer(Kind.INTEGER, ctx.state.textures.generate(n))


@command("glIsTexture", IMMEDIATE, batched=True)
def is_texture(ctx: Machine, texture: int) -> bool:
    """Return whether a name is that of a texture object. It becomes one when first bound."""
    return ctx.state.textures.get(texture) is not None


@command("glBindTexture", batched=True)
def bind_texture(ctx: Machine, target: int, texture: int) -> None:
    """Bind a texture object to a target of the active unit, making it if it is new."""
    check_enum("target", target, TEXTURE_BINDINGS)
    found = ctx.state.textures.get(texture)
    if found and found.target != target:
        raise invalid_operation(f"texture {texture} was first bound to {enum_name(found.target)}")
    if texture and not found:
        ctx.state.textures[texture] = Texture(target, texture)
    ctx.state.set((TEXTURE_BINDINGS[target], ctx.state.unit), texture)


@command("glDeleteTextures", IMMEDIATE)
def delete_textures(ctx: Machine, n: int, textures: Any) -> None:
    """Delete texture objects. Where one is bound, the default texture takes its place."""
    for name in object_names(n, textures):
        if texture := ctx.state.textures.delete(name):
            ctx.state.touch(GL.TEXTURE_BIT)
            detach(ctx.state, texture)
            for key in ((TEXTURE_BINDINGS[texture.target], unit) for unit in UNITS):
                if ctx.state[key] == name:
                    ctx.state.set(key, 0)


def _prioritize(ctx: Machine, priorities: dict[int, float]) -> None:
    for name, priority in priorities.items():
        if texture := ctx.state.textures.get(name):
            texture.set_parameters({GL.TEXTURE_PRIORITY: saturated(priority)})


@command("glPrioritizeTextures", SPLIT, batched=True)
def prioritize_textures(ctx: Machine, n: int, textures: Any, priorities: Any) -> Callable[[], None]:
    """Set the priorities of texture objects. They are kept, but every texture is always resident."""
    names = object_names(n, textures)
    values = numbers(priorities, np.dtype("f4"), n, "priorities").tolist()
    return functools.partial(_prioritize, ctx, dict(zip(names, values, strict=True)))


@command("glAreTexturesResident", IMMEDIATE, batched=True)
def are_textures_resident(ctx: Machine, n: int, textures: Any, residences: Any) -> bool:
    """Return true, as every texture is resident. The specification then leaves `residences` as it is."""
    for name in object_names(n, textures):
        if not is_texture(ctx, name):
            raise invalid_value(f"{name} is not the name of a texture")
    return True


def _bound(ctx: Machine, target: int) -> Texture:
    check_enum("target", target, TEXTURE_TARGETS)
    return ctx.state.bound_texture(target, ctx.state.unit)


def _check_rectangle_parameter(pname: int, value: Any) -> None:
    """A rectangle texture has one level, and does not repeat."""
    if pname == GL.TEXTURE_MIN_FILTER:
        check_enum("a rectangle texture's filter", value, (GL.NEAREST, GL.LINEAR))
    elif pname in (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R):
        check_enum("a rectangle texture's wrapping", value, (GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER))
    elif pname == GL.TEXTURE_BASE_LEVEL and value:
        raise invalid_operation("a rectangle texture's base level must be 0")


@command("glTexParameter{f,i}{,v}", batched=True)
def tex_parameter(ctx: Machine, target: int, pname: int, given: Any) -> None:
    """Set the bound texture's filters, wrapping, border colour, levels of detail, depth comparison or mipmap making."""
    texture = _bound(ctx, target)
    check_enum("pname", pname, TEXTURE_PARAMETERS)
    value = TEXTURE_PARAMETERS[pname].accept(given)
    if target == GL.TEXTURE_RECTANGLE:
        _check_rectangle_parameter(pname, value)
    if value != texture.parameters[pname]:
        ctx.state.touch(GL.TEXTURE_BIT)
        texture.set_parameters({pname: value})


@command("glGetTexParameter{f,i}v", IMMEDIATE, batched=True)
def get_tex_parameter(ctx: Machine, target: int, pname: int) -> Answer:
    """Return what glTexParameter set, or GL_TEXTURE_RESIDENT."""
    texture = _bound(ctx, target)
    if pname == GL.TEXTURE_RESIDENT:
        return Answer(Kind.BOOLEAN, (True,))
    check_enum("pname", pname, TEXTURE_PARAMETERS)
    return TEXTURE_PARAMETERS[pname].answer(
        texture.border_color() if pname == GL.TEXTURE_BORDER_COLOR else texture.parameters[pname]
    )


def _check_environment(target: int, pname: int) -> None:
    check_enum("target", target, (GL.TEXTURE_ENV, GL.TEXTURE_FILTER_CONTROL, GL.POINT_SPRITE))
    own_targets = {GL.TEXTURE_LOD_BIAS: GL.TEXTURE_FILTER_CONTROL, GL.COORD_REPLACE: GL.POINT_SPRITE}
    if target != own_targets.get(pname, GL.TEXTURE_ENV):
        raise invalid_enum("pname", pname)


@command("glTexEnv{f,i}{,v}", batched=True)
def tex_env(ctx: Machine, target: int, pname: int, given: Any) -> None:
    """Set how the active unit's texture is combined with the colour, its level-of-detail bias, or GL_COORD_REPLACE."""
    _check_environment(target, pname)
    set_parameter(ctx, "glTexEnv", pname, given, ctx.state.unit)


@command("glGetTexEnv{f,i}v", IMMEDIATE, batched=True)
def get_tex_env(ctx: Machine, target: int, pname: int) -> Answer:
    """Return what glTexEnv set."""
    _check_environment(target, pname)
    return get_parameter(ctx, "glTexEnv", pname, ctx.state.unit)
