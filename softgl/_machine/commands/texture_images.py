"""Defining texture images, from client memory, the framebuffer or their base level (sections 3.8.1 to 3.8.3, 3.8.8)."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import Size, has_source
from softgl._machine.commands import texture_targets as targets
from softgl._machine.commands.framebuffer_bindings import follow_storage
from softgl._machine.commands.pixel_sources import client_layers, framebuffer_sources, transfer_chain
from softgl._machine.commands.texture_targets import Target, image_target
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.storage import NO_IMAGE, Storage
from softgl._machine.state.textures import IncompleteError, Texture
from softgl._pipeline import limits
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels import depth_stencil
from softgl._pipeline.pixels.conversion import Source, transfer_into
from softgl._pipeline.pixels.formats import DEPTH_STENCIL, Layout, layout_of
from softgl._pipeline.pixels.internal_formats import (
    BASE_FORMATS,
    COMPRESSED_FORMATS,
    NUMBERED_FORMATS,
    InternalFormat,
)
from softgl._pipeline.pixels.transfer import Keeps, Transfer
from softgl.errors import GLError, check_enum, invalid_operation, invalid_value

Action = Callable[[], None]


class _Pixels(NamedTuple):
    """What a command gives to a texture."""

    size: Size  # a layer that is copied has two dimensions, even for a 3D texture, and is filtered so
    layouts: tuple[Layout, ...]  # of its parts: colours, depths, or depths and stencil values
    layers: list[list[Source]]  # the parts of each. With none, only the size is given

    def chains(self, ctx: Machine, target: Target, format: InternalFormat) -> tuple[list[Transfer], Size]:
        """The transfer of each part that the format keeps, and the width, height and depth that are left."""
        dimensions, keeps = min(target.dimensions, len(self.size)), Keeps.ANY if format.is_float else Keeps.UNIT
        pairs = zip(self.layouts, format.layouts, strict=False)
        chains = [transfer_chain(ctx.state, given, stored.kind, dimensions, keeps) for given, stored in pairs]
        width, height, depth = (*self.size, 1, 1)[:3]
        return chains, (*chains[0].size(width, height), depth)

    def fill_all(self, chains: list[Transfer], format: InternalFormat) -> bool:
        """Whether they leave nothing of an image that they define."""
        if not self.layers or chains[0].sink or len(chains) < len(format.layouts):
            return False
        image = self.layers[0][0].image
        return (image.width, image.height) == (*self.size, 1)[:2]


def _from_client(ctx: Machine, target: Target, layout: Layout, size: Size, data: Any) -> _Pixels:
    """No layers for a size that is sure to be refused, so that its error is not hidden by one about the data."""
    given = max(size) <= target.largest + 1 + limits.CONVOLUTION_SIZE
    images = (
        client_layers(ctx, layout, (*size, 1)[: max(len(size), 2)], data)
        if given and has_source(ctx.state, data)
        else []
    )
    layers = [[Source(part) for part in depth_stencil.parts(image)] for image in images]
    return _Pixels(size, depth_stencil.part_layouts(layout), layers)


def _from_framebuffer(ctx: Machine, format: InternalFormat, x: int, y: int, size: Size) -> _Pixels:
    kind = DEPTH_STENCIL if format.base == GL.DEPTH_STENCIL else format.layouts[0].kind
    parts = framebuffer_sources(ctx, kind, x, y, *(*size, 1)[:2])
    return _Pixels(size, tuple(part.image.layout for part in parts), [parts])


def _fill(image: Storage, chains: list[Transfer], pixels: _Pixels, offset: Size, size: Size) -> None:
    pattern, box = BASE_FORMATS[image.format.base].stored, Box.at(*offset[:2], *size[:2])
    for z, parts in enumerate(pixels.layers if all(size) else (), offset[2]):
        for chain, source, layout in zip(chains, parts, image.format.layouts, strict=False):
            result = image.layer(layout, z, box)
            transfer_into(chain, source._replace(image=source.image.apart_from(result.rows)), result, pattern)


def _store(ctx: Machine, texture: Texture, images: dict[tuple[int, int], Storage]) -> None:
    """An image like the one that is there is copied into it, so that nothing derived from the texture is lost."""
    images = {place: image for place, image in images.items() if not texture.image(*place).takes(image)}
    if images:
        ctx.state.touch(GL.TEXTURE_BIT)
        texture.store(images)
        follow_storage(ctx.state)


def _with_mipmaps(texture: Texture, face: int, level: int, image: Storage) -> dict[tuple[int, int], Storage]:
    wanted = texture.parameters[GL.GENERATE_MIPMAP] and level == texture.parameters[GL.TEXTURE_BASE_LEVEL]
    return {(face, level): image} | (texture.mipmaps(face, image) if wanted else {})


def _define(ctx: Machine, target: Target, level: int, internal_format: int, border: int, pixels: _Pixels) -> None:
    format, texture = targets.texture_format(target, internal_format), target.texture(ctx)
    chains, size = pixels.chains(ctx, target, format)
    fits = targets.size_fits(target, level, size, border)
    image = Storage(COMPRESSED_FORMATS.get(internal_format, internal_format), format, size, border)
    if target.is_proxy:
        return targets.define_proxy(ctx, target, level, image, fits)
    old = texture.image(target.face, level)
    image = old if old.is_like(image) and pixels.fill_all(chains, format) else image.allocated()
    _fill(image, chains, pixels, (0, 0, 0), size)
    _store(ctx, texture, _with_mipmaps(texture, target.face, level, image))


def _replace(ctx: Machine, target: Target, level: int, offset: Size, pixels: _Pixels) -> None:
    image, texture = _existing(ctx, target, level), target.texture(ctx)
    targets.check_same_kind(pixels.layouts[0], image.format)
    chains, size = pixels.chains(ctx, target, image.format)
    start = (*(place + image.border for place in offset), 0, 0)[:3]
    if any(first < 0 or first + extent > limit for first, extent, limit in zip(start, size, image.size, strict=True)):
        extents = " by ".join(map(str, image.size[: len(offset)]))
        raise invalid_value(f"the part lies outside the image, which is {extents}")
    _fill(image, chains, pixels, start, size)
    if all(size):
        _store(ctx, texture, _with_mipmaps(texture, target.face, level, image))


def _existing(ctx: Machine, target: Target, level: int) -> Storage:
    image = target.texture(ctx).image(target.face, level)
    if image is NO_IMAGE:
        raise invalid_operation(f"level {level} of the bound texture has no image yet")
    return image


@command("glTexImage{1,2,3}D", SPLIT)
def tex_image(ctx: Machine, name: int, level: int, internal_format: int, *rest: Any) -> Action | None:
    """Define a level of the bound texture, through the transfer modes. With None for the pixels, it starts as zeros."""
    size, (border, format, type, data) = rest[:-4], rest[-4:]
    target = image_target(name, level, len(size), proxies=True)
    targets.check_size(size)
    layout, stored = layout_of(format, type), targets.texture_format(target, internal_format)
    targets.check_same_kind(layout, stored)
    outline = _Pixels(size, depth_stencil.part_layouts(layout), [])
    if target.is_proxy:
        _define(ctx, target, level, internal_format, border, outline)
        return None
    if not ctx.recorder:
        targets.size_fits(target, level, outline.chains(ctx, target, stored)[1], border)
    pixels = _from_client(ctx, target, layout, size, data)
    return functools.partial(_define, ctx, target, level, internal_format, border, pixels)


@command("glTexSubImage{1,2,3}D", SPLIT)
def tex_sub_image(ctx: Machine, name: int, level: int, *rest: Any) -> Action:
    """Replace part of a level of the bound texture, through the transfer modes."""
    dimensions = (len(rest) - 3) // 2
    offset, size, (format, type, data) = rest[:dimensions], rest[dimensions:-3], rest[-3:]
    target = image_target(name, level, dimensions)
    targets.check_size(size)
    pixels = _from_client(ctx, target, targets.client_layout(format, type), size, data)
    return functools.partial(_replace, ctx, target, level, offset, pixels)


@command("glCopyTexImage{1,2}D")
def copy_tex_image(ctx: Machine, name: int, level: int, internal_format: int, x: int, y: int, *rest: int) -> None:
    """Define a level of the bound texture from the framebuffer, through the transfer modes."""
    size, border = rest[:-1], rest[-1]
    target = image_target(name, level, len(size))
    targets.check_size(size)
    if internal_format in NUMBERED_FORMATS:
        raise GLError(GL.INVALID_ENUM, "internalformat must be a named format, not a number of components")
    pixels = _from_framebuffer(ctx, targets.texture_format(target, internal_format), x, y, size)
    _define(ctx, target, level, internal_format, border, pixels)


@command("glCopyTexSubImage{1,2,3}D")
def copy_tex_sub_image(ctx: Machine, name: int, level: int, *rest: int) -> None:
    """Replace part of a level of the bound texture from the framebuffer, through the transfer modes."""
    dimensions = 1 if len(rest) == 4 else len(rest) - 4
    offset, (x, y), size = rest[:dimensions], rest[dimensions : dimensions + 2], (*rest[dimensions + 2 :], 1)[:2]
    target = image_target(name, level, dimensions)
    targets.check_size(size)
    _replace(ctx, target, level, offset, _from_framebuffer(ctx, _existing(ctx, target, level).format, x, y, size))


@command("glGenerateMipmap", IMMEDIATE)
def generate_mipmap(ctx: Machine, target: int) -> None:
    """Make every smaller level of the bound texture from its base level. The transfer modes do not act."""
    check_enum("target", target, (GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_3D, GL.TEXTURE_CUBE_MAP))
    texture = ctx.state.bound_texture(target, ctx.state.unit)
    try:
        bases = texture.base_images()
    except IncompleteError as reason:
        if target == GL.TEXTURE_CUBE_MAP:
            raise invalid_operation(f"the cube map is incomplete: {reason}") from None
        return
    made = [texture.mipmaps(face, base) for face, base in bases.items()]
    _store(ctx, texture, {place: image for images in made for place, image in images.items()})


@command("glCompressedTex{,Sub}Image{1,2,3}D")
def compressed_tex_image(ctx: Machine, *arguments: Any) -> None:
    """Fail with GL_INVALID_ENUM, as every GL does that offers no compressed format."""
    raise GLError(GL.INVALID_ENUM, "there is no compressed texture format: GL_NUM_COMPRESSED_TEXTURE_FORMATS is 0")
