"""Defining texture images, from client memory and from the framebuffer (sections 3.8.1 to 3.8.3)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._machine import pipelines
from softgl._machine.client.pixel_store import Size, has_source
from softgl._machine.commands import texture_targets as targets
from softgl._machine.commands.pixel_sources import client_layers, framebuffer_source
from softgl._machine.commands.texture_targets import Target, image_target
from softgl._machine.declarations import SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.textures import NO_IMAGE, TextureImage
from softgl._pipeline import limits
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.components import swizzle_steps
from softgl._pipeline.pixels.conversion import Source, transfer_into
from softgl._pipeline.pixels.formats import BASE_FORMATS, Layout
from softgl._pipeline.pixels.transfer import Transfer
from softgl.errors import GLError, check_sizes, invalid_operation, invalid_value

Action = Callable[[], None]


def _chain(ctx: Machine, target: Target, given: Layout, stored: Layout, size: Size) -> tuple[Transfer, Size]:
    """The transfer, and the width, height and depth that it leaves. A layer that is copied is filtered as 2D."""
    chain = pipelines.transfer(ctx.state, given, stored.kind, min(target.dimensions, len(size)))
    width, height, depth = (*size, 1, 1)[:3]
    return chain, (*chain.size(width, height), depth)


def _fill(image: TextureImage, chain: Transfer, sources: list[Source], offset: Size, size: Size) -> None:
    steps = swizzle_steps(BASE_FORMATS[image.base_format].stored)
    for z, source in enumerate(sources if all(size) else (), offset[2]):
        transfer_into(chain, source, image.layer(z, Box.at(*offset[:2], *size[:2])), steps)


def _store(ctx: Machine, target: Target, level: int, image: TextureImage) -> None:
    texture = target.texture(ctx)
    ctx.state.touch(GL.TEXTURE_BIT)
    texture.store(target.face, level, image)


def _define(
    ctx: Machine,
    target: Target,
    level: int,
    internal_format: int,
    size: Size,
    border: int,
    given: Layout,
    sources: list[Source],
) -> None:
    base, stored = targets.storage_of(target, internal_format)
    chain, size = _chain(ctx, target, given, stored, size)
    fits = targets.size_fits(target, level, size, border)
    internal_format, shape = (
        targets.COMPRESSED_FORMATS.get(internal_format, internal_format),
        (*size[::-1], len(stored.components)),
    )
    if target.is_proxy:
        texels = np.broadcast_to(np.zeros((), stored.dtype), shape if fits else NO_IMAGE.texels.shape)
        image = (
            TextureImage(texels, internal_format, base, stored, border)
            if fits
            else NO_IMAGE._replace(internal_format=0)
        )
        target.texture(ctx).images[target.face, level] = image
        return
    image = TextureImage(allocate(shape, stored.dtype), internal_format, base, stored, border)
    _fill(image, chain, sources, (0, 0, 0), size)
    _store(ctx, target, level, image)


def _replace(
    ctx: Machine, target: Target, level: int, offset: Size, size: Size, given: Layout, sources: list[Source]
) -> None:
    image = _existing(ctx, target, level)
    chain, size = _chain(ctx, target, given, image.layout, size)
    start = (*(place + image.border for place in offset), 0, 0)[:3]
    if any(first < 0 or first + extent > limit for first, extent, limit in zip(start, size, image.size, strict=True)):
        raise invalid_value(
            f"the part lies outside the image, which is {' by '.join(map(str, image.size[: len(offset)]))}"
        )
    targets.check_same_kind(given, image.layout)
    _fill(image, chain, sources, start, size)
    if all(size):
        _store(ctx, target, level, image)


def _existing(ctx: Machine, target: Target, level: int) -> TextureImage:
    image = target.texture(ctx).image(target.face, level)
    if image is NO_IMAGE:
        raise invalid_operation(f"level {level} of the bound texture has no image yet")
    return image


def _check_size(size: Size) -> None:
    check_sizes(**dict(zip(("width", "height", "depth"), size, strict=False)))


def _client_sources(ctx: Machine, target: Target, layout: Layout, size: Size, pixels: Any) -> list[Source]:
    """Nothing for a size that is sure to be refused, so that its error is not hidden by one about the data's length."""
    if max(size) > target.largest + 1 + limits.CONVOLUTION_SIZE or not has_source(ctx.state, pixels):
        return []
    return [Source(layer) for layer in client_layers(ctx, layout, (*size, 1)[: max(len(size), 2)], pixels)]


@command("glTexImage{1,2,3}D", SPLIT)
def tex_image(ctx: Machine, name: int, level: int, internal_format: int, *rest: Any) -> Action | None:
    """Define a level of the bound texture, through the transfer modes. With None for the pixels, it starts as zeros."""
    size, (border, format, type, pixels) = rest[:-4], rest[-4:]
    target = image_target(name, level, len(size), proxies=True)
    _check_size(size)
    given = targets.client_layout(format, type)
    stored = targets.storage_of(target, internal_format)[1]
    targets.check_same_kind(given, stored)
    define = functools.partial(_define, ctx, target, level, internal_format, size, border, given)
    if target.is_proxy:
        return define([])
    if not ctx.recorder:
        targets.size_fits(target, level, _chain(ctx, target, given, stored, size)[1], border)
    return functools.partial(define, _client_sources(ctx, target, given, size, pixels))


@command("glTexSubImage{1,2,3}D", SPLIT)
def tex_sub_image(ctx: Machine, name: int, level: int, *rest: Any) -> Action:
    """Replace part of a level of the bound texture, through the transfer modes."""
    dimensions = (len(rest) - 3) // 2
    offset, size, (format, type, pixels) = rest[:dimensions], rest[dimensions:-3], rest[-3:]
    target = image_target(name, level, dimensions)
    _check_size(size)
    given = targets.client_layout(format, type)
    return functools.partial(
        _replace, ctx, target, level, offset, size, given, _client_sources(ctx, target, given, size, pixels)
    )


@command("glCopyTexImage{1,2}D")
def copy_tex_image(ctx: Machine, name: int, level: int, internal_format: int, x: int, y: int, *rest: int) -> None:
    """Define a level of the bound texture from the framebuffer, through the transfer modes."""
    size, border = rest[:-1], rest[-1]
    target = image_target(name, level, len(size))
    _check_size(size)
    if internal_format in targets.NUMBERED_FORMATS:
        raise GLError(GL.INVALID_ENUM, "internalformat must be a named format, not a number of components")
    source = framebuffer_source(ctx, targets.storage_of(target, internal_format)[1].kind, x, y, *(*size, 1)[:2])
    _define(ctx, target, level, internal_format, size, border, source.image.layout, [source])


@command("glCopyTexSubImage{1,2,3}D")
def copy_tex_sub_image(ctx: Machine, name: int, level: int, *rest: int) -> None:
    """Replace part of a level of the bound texture from the framebuffer, through the transfer modes."""
    dimensions = 1 if len(rest) == 4 else len(rest) - 4
    offset, (x, y), size = rest[:dimensions], rest[dimensions : dimensions + 2], (*rest[dimensions + 2 :], 1)[:2]
    target = image_target(name, level, dimensions)
    _check_size(size)
    source = framebuffer_source(ctx, _existing(ctx, target, level).layout.kind, x, y, *size)
    _replace(ctx, target, level, offset, size, source.image.layout, [source])


@command("glCompressedTex{,Sub}Image{1,2,3}D")
def compressed_tex_image(ctx: Machine, *arguments: Any) -> None:
    """Fail with GL_INVALID_ENUM, as every GL does that offers no compressed format."""
    raise GLError(GL.INVALID_ENUM, "there is no compressed texture format: GL_NUM_COMPRESSED_TEXTURE_FORMATS is 0")
