"""Reading texture images back (sections 6.1.3 and 6.1.4)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.imaging_data import component_sizes, integer_answer
from softgl._machine.commands.texture_targets import check_same_kind, client_layout, image_target
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.textures import NO_IMAGE
from softgl._machine.state.variables import Answer
from softgl._pipeline.pixels.components import swizzle_steps
from softgl._pipeline.pixels.conversion import convert
from softgl._pipeline.pixels.formats import BASE_FORMATS, INDEX
from softgl.errors import invalid_enum, invalid_operation

_TEXTURE_STENCIL_SIZE = 0x88F1  # from OpenGL 3.0; C programs, piglit among them, ask without checking
_BITS = {"B": 8, "H": 16, "f": 24}  # a float32 tells that many apart between 0 and 1


@command("glGetTexImage", IMMEDIATE, batched=True)
def get_tex_image(ctx: Machine, name: int, level: int, format: int, type: int, pixels: Any) -> Any:
    """Return a level of the bound texture. The transfer modes do not act on it, and luminance is red."""
    target, layout = image_target(name, level), client_layout(format, type)
    if layout.kind == INDEX:
        raise invalid_enum("format", format)
    image = target.texture(ctx).image(target.face, level)
    if image is not NO_IMAGE:
        check_same_kind(layout, image.layout)
    with destination(ctx.state, layout, image.size[: max(target.dimensions, 2)], pixels) as (layers, made):
        for z, layer in enumerate(layers if image.texels.size else ()):
            convert(image.layer(z), layer, swizzle_steps(BASE_FORMATS[image.base_format].returned))
    return made


@command("glGetTexLevelParameter{f,i}v", IMMEDIATE, batched=True)
def get_tex_level_parameter(ctx: Machine, name: int, level: int, pname: int) -> Answer:
    """Return the size, border, internal format or bits for a component of a level of the bound texture."""
    target = image_target(name, level, proxies=True)
    image = target.texture(ctx).image(target.face, level)
    if pname == GL.TEXTURE_COMPRESSED_IMAGE_SIZE:
        raise invalid_operation("the image is not compressed")
    components = BASE_FORMATS[image.base_format].components if image.base_format else ""
    facts = {
        **dict(zip((GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH), image.size, strict=True)),
        **component_sizes("TEXTURE", components, _BITS[image.texels.dtype.char]),
        GL.TEXTURE_BORDER: image.border,
        GL.TEXTURE_INTERNAL_FORMAT: image.internal_format,
        GL.TEXTURE_COMPRESSED: False,
        _TEXTURE_STENCIL_SIZE: 0,
    }
    return integer_answer(facts, pname)


@command("glGetCompressedTexImage", IMMEDIATE, batched=True)
def get_compressed_tex_image(ctx: Machine, name: int, level: int, img: Any) -> None:
    """Fail with GL_INVALID_OPERATION, as no image is ever compressed."""
    image_target(name, level)
    raise invalid_operation("the image is not compressed")
