"""Attaching textures and renderbuffers to framebuffer objects, and asking what is attached (sections 4.4.2 and 6.1)."""

from softgl._generated import enums as GL
from softgl._machine.commands.framebuffer_bindings import NAMED_COLOR_ATTACHMENTS, bound_framebuffer, refresh
from softgl._machine.commands.imaging_data import component_sizes, integer_answer
from softgl._machine.commands.texture_targets import TARGETS, Target
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.framebuffer_objects import POINTS, Attachment, FramebufferObject, Renderbuffer
from softgl._machine.state.store import State
from softgl._machine.state.textures import CUBE_FACES, Texture
from softgl._machine.state.variables import Answer
from softgl._pipeline import limits
from softgl._pipeline.framebuffer import Framebuffer
from softgl.errors import check_enum, check_range, enum_name, invalid_enum, invalid_operation

_WINDOW_BUFFERS = GL.FRONT_LEFT, GL.FRONT_RIGHT, GL.BACK_LEFT, GL.BACK_RIGHT, GL.DEPTH, GL.STENCIL
_TYPE, _NAME = GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME
_COMPONENT_TYPE, _ENCODING = GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING
_PLACES = range(GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER + 1)
_FORMAT_QUERIES = range(_ENCODING, GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE + 1)


def _points(attachment: int) -> tuple[int, ...]:
    if attachment == GL.DEPTH_STENCIL_ATTACHMENT:
        return GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT
    if attachment in POINTS:
        return (attachment,)
    if attachment in NAMED_COLOR_ATTACHMENTS:
        raise invalid_operation(f"there are only {limits.COLOR_ATTACHMENTS} colour attachments")
    raise invalid_enum("attachment", attachment)


def _attach(state: State, framebuffer: FramebufferObject, points: tuple[int, ...], image: Attachment | None) -> None:
    kept = {point: other for point, other in framebuffer.attachments.items() if point not in points}
    attachments = kept | dict.fromkeys(points, image) if image else kept
    if attachments != framebuffer.attachments:
        framebuffer.attachments = attachments
        refresh(state, framebuffer)


def detach(state: State, owner: Texture | Renderbuffer) -> None:
    """An object that is deleted leaves the bound framebuffers. Any other keeps it, and can still draw into it."""
    for framebuffer in state.framebuffer, state.read_framebuffer:
        if isinstance(framebuffer, FramebufferObject):
            points = tuple(point for point, image in framebuffer.attachments.items() if image.owner is owner)
            _attach(state, framebuffer, points, None)


def _bound_object(state: State, target: int) -> FramebufferObject:
    framebuffer = bound_framebuffer(state, target)
    if not isinstance(framebuffer, FramebufferObject):
        raise invalid_operation("nothing can be attached to the window; bind a framebuffer object first")
    return framebuffer


@command("glFramebufferRenderbuffer", IMMEDIATE)
def framebuffer_renderbuffer(ctx: Machine, target: int, attachment: int, renderbuffer_target: int, name: int) -> None:
    """Attach a renderbuffer to the bound framebuffer object, or with 0 detach what is there."""
    check_enum("renderbuffertarget", renderbuffer_target, (GL.RENDERBUFFER,))
    framebuffer, points = _bound_object(ctx.state, target), _points(attachment)
    renderbuffer = ctx.state.renderbuffers.get(name)
    if name and renderbuffer is None:
        raise invalid_operation(f"{name} is not the name of a renderbuffer; it becomes one when first bound")
    _attach(ctx.state, framebuffer, points, Attachment(renderbuffer) if renderbuffer else None)


def _texture(state: State, name: int) -> Texture:
    texture = state.textures.get(name)
    if texture is None:
        raise invalid_operation(f"{name} is not the name of a texture; it becomes one when first bound")
    return texture


def _texture_image(texture: Texture, target: Target, level: int, layer: int) -> Attachment:
    check_range("level", level, 0, target.levels - 1)
    check_range("the layer", layer, 0, limits.TEXTURE_3D_SIZE - 1)
    return Attachment(texture, target.face, level, layer)


def _attach_texture(
    ctx: Machine, dimensions: int, target: int, attachment: int, face: int, name: int, level: int, layer: int = 0
) -> None:
    framebuffer, points, image = _bound_object(ctx.state, target), _points(attachment), None
    if name:
        texture, chosen = _texture(ctx.state, name), TARGETS.get(face)
        if chosen is None or chosen.is_proxy or chosen.dimensions != dimensions:
            raise invalid_operation(f"{enum_name(face)} names no {dimensions}-dimensional image")
        if chosen.binding != texture.target:
            raise invalid_operation(f"texture {name} was first bound to {enum_name(texture.target)}")
        image = _texture_image(texture, chosen, level, layer)
    _attach(ctx.state, framebuffer, points, image)


@command("glFramebufferTexture1D", IMMEDIATE)
def framebuffer_texture_1d(ctx: Machine, *arguments: int) -> None:
    """Attach a level of a 1D texture to the bound framebuffer object, or with 0 detach what is there."""
    _attach_texture(ctx, 1, *arguments)


@command("glFramebufferTexture2D", IMMEDIATE)
def framebuffer_texture_2d(ctx: Machine, *arguments: int) -> None:
    """Attach a level of a 2D, rectangle or multisample texture, or of a cube map's face; or with 0, detach."""
    _attach_texture(ctx, 2, *arguments)


@command("glFramebufferTexture3D", IMMEDIATE)
def framebuffer_texture_3d(ctx: Machine, *arguments: int) -> None:
    """Attach one layer of a level of a 3D texture to the bound framebuffer object, or with 0 detach what is there."""
    _attach_texture(ctx, 3, *arguments)


@command("glFramebufferTextureLayer", IMMEDIATE)
def framebuffer_texture_layer(ctx: Machine, target: int, attachment: int, name: int, level: int, layer: int) -> None:
    """Attach one layer of a 3D texture or of a multisample array, or with 0 detach what is there."""
    texture = ctx.state.textures.get(name)
    _attach_texture(ctx, 3, target, attachment, texture.target if texture else 0, name, level, layer)


def _window_facts(window: Framebuffer, buffer: int) -> dict[int, int]:
    check_enum("attachment", buffer, _WINDOW_BUFFERS)
    bits = window.component_bits(buffer)
    if not bits:
        return {}
    indexed = buffer == GL.STENCIL or (window.index_bits and buffer != GL.DEPTH)
    return {
        _TYPE: GL.FRAMEBUFFER_DEFAULT,
        _COMPONENT_TYPE: GL.INDEX if indexed else GL.UNSIGNED_NORMALIZED,
        _ENCODING: GL.LINEAR,
        **component_sizes("FRAMEBUFFER_ATTACHMENT", bits),
    }


def _object_facts(framebuffer: FramebufferObject, attachment: int) -> dict[int, int]:
    point, *others = _points(attachment)
    image = framebuffer.attachments.get(point)
    if any(framebuffer.attachments.get(other) != image for other in others):
        raise invalid_operation("the depth and stencil attachments are different images")
    if image is None:
        return {}
    format, is_texture = image.storage.format, isinstance(image.owner, Texture)
    places = image.level, image.face if image.face in CUBE_FACES else 0, image.layer
    return {
        _TYPE: GL.TEXTURE if is_texture else GL.RENDERBUFFER,
        _NAME: image.owner.name,
        _COMPONENT_TYPE: GL.INDEX if point == GL.STENCIL_ATTACHMENT else format.component_type,
        _ENCODING: GL.SRGB if format.is_srgb else GL.LINEAR,
        **component_sizes("FRAMEBUFFER_ATTACHMENT", framebuffer.component_bits(point)),
        **(dict(zip(_PLACES, places, strict=True)) if is_texture else {}),
    }


@command("glGetFramebufferAttachmentParameteriv", IMMEDIATE, batched=True)
def get_attachment_parameter(ctx: Machine, target: int, attachment: int, pname: int) -> Answer:
    """Return what is attached at a point of the bound framebuffer, or the size, type or encoding of its components."""
    framebuffer = bound_framebuffer(ctx.state, target)
    if isinstance(framebuffer, FramebufferObject):
        facts = _object_facts(framebuffer, attachment)
    else:
        facts = _window_facts(framebuffer, attachment)
    if not facts and (pname in _PLACES or pname in _FORMAT_QUERIES):
        raise invalid_operation(f"there is nothing at {enum_name(attachment)}")
    if attachment == GL.DEPTH_STENCIL_ATTACHMENT and pname == _COMPONENT_TYPE:
        raise invalid_operation("depths and stencil values are of different types; ask about each attachment")
    return integer_answer(facts or {_TYPE: GL.NONE, _NAME: 0}, pname)
