"""Reading texture images back (sections 6.1.3 and 6.1.4)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import destination
from softgl._machine.commands.imaging_data import component_sizes, component_values, integer_answer
from softgl._machine.commands.texture_targets import TARGETS, check_same_kind, client_layout, image_target
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.storage import FLOAT_DEPTH_BITS, NO_IMAGE, Storage
from softgl._machine.state.variables import Answer
from softgl._pipeline.pixels import depth_stencil
from softgl._pipeline.pixels.components import clamp_step, swizzle_steps
from softgl._pipeline.pixels.conversion import convert
from softgl._pipeline.pixels.formats import INDEX
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import BASE_FORMATS
from softgl.errors import check_enum, check_range, invalid_enum, invalid_operation


def _return_layer(image: Storage, z: int, layer: Image) -> None:
    steps = swizzle_steps(BASE_FORMATS[image.format.base].returned)
    if image.format.is_float and image.format.is_color and layer.layout.dtype.kind != "f":
        steps.append(clamp_step())
    with depth_stencil.writable_parts(layer) as parts:
        for layout, part in zip(image.format.layouts, parts, strict=False):
            convert(image.layer(layout, z), part, steps)


@command("glGetTexImage", IMMEDIATE)
def get_tex_image(ctx: Machine, name: int, level: int, format: int, type: int, pixels: Any) -> Any:
    """Return a level of the bound texture. The transfer modes do not act on it, and luminance is red."""
    target, layout = image_target(name, level), client_layout(format, type)
    if layout.kind == INDEX:
        raise invalid_enum("format", format)
    image = target.texture(ctx).image(target.face, level)
    if image is not NO_IMAGE:
        check_same_kind(layout, image.format)
        if format == GL.DEPTH_STENCIL != image.format.base:
            raise invalid_operation("the texture holds no stencil values")
    with destination(ctx.state, layout, image.size[: max(target.dimensions, 2)], pixels) as (layers, made):
        for z, layer in enumerate(layers if all(image.size) else ()):
            _return_layer(image, z, layer)
    return made


def _component_facts(image: Storage) -> dict[int, int]:
    format = image.format
    bits = format.component_bits if image.internal_format and image is not NO_IMAGE else {}
    if "D" in bits and not format.is_float and format.layouts[0].dtype.kind == "f":
        bits["D"] = FLOAT_DEPTH_BITS
    types = component_values("TEXTURE", "TYPE", dict.fromkeys(bits, format.component_type))
    return component_sizes("TEXTURE", bits) | types


@command("glGetTexLevelParameter{f,i}v", IMMEDIATE, batched=True)
def get_tex_level_parameter(ctx: Machine, name: int, level: int, pname: int) -> Answer:
    """Return the size, border, format or samples, or a component's bits or type, of a level of the bound texture."""
    check_enum("target", name, TARGETS)
    target = TARGETS[name]
    check_range("level", level, 0, target.levels - 1)
    image = target.texture(ctx).image(target.face, level)
    if pname == GL.TEXTURE_COMPRESSED_IMAGE_SIZE:
        raise invalid_operation("the image is not compressed")
    facts = {
        **dict(zip((GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH), image.size, strict=True)),
        **_component_facts(image),
        GL.TEXTURE_BORDER: image.border,
        GL.TEXTURE_INTERNAL_FORMAT: image.internal_format,
        GL.TEXTURE_COMPRESSED: False,
        GL.TEXTURE_SAMPLES: image.samples if image.samples > 1 else 0,
        GL.TEXTURE_FIXED_SAMPLE_LOCATIONS: image.fixed_locations,
    }
    return integer_answer(facts, pname)


@command("glGetCompressedTexImage", IMMEDIATE, batched=True)
def get_compressed_tex_image(ctx: Machine, name: int, level: int, img: Any) -> None:
    """Fail with GL_INVALID_OPERATION, as no image is ever compressed."""
    image_target(name, level)
    raise invalid_operation("the image is not compressed")
