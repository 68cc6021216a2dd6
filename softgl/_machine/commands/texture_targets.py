"""Which texture and image the arguments of a texture command name, and whether they may (section 3.8.1)."""

from typing import NamedTuple

from softgl._generated import enums as GL
from softgl._machine.machine import Machine
from softgl._machine.state.textures import CUBE_FACES, DIMENSIONS, Texture
from softgl._pipeline import limits
from softgl._pipeline.pixels.formats import (
    COLOR_INTERNAL_FORMATS,
    DEPTH,
    DEPTH_FLOAT,
    RGBA8,
    STENCIL,
    Layout,
    layout_of,
)
from softgl.errors import check_range, enum_name, invalid_enum, invalid_operation, invalid_value


class Target(NamedTuple):
    """A target that images can be given to."""

    face: int
    binding: int  # the target that its texture is bound to
    is_proxy: bool = False

    @property
    def dimensions(self) -> int:
        return DIMENSIONS[self.binding]

    @property
    def largest(self) -> int:
        return limits.TEXTURE_3D_SIZE if self.binding == GL.TEXTURE_3D else limits.TEXTURE_SIZE

    def texture(self, ctx: Machine) -> Texture:
        return (
            ctx.state.proxy_textures[self.binding]
            if self.is_proxy
            else ctx.state.bound_texture(self.binding, ctx.state.unit)
        )


_PROXIES = (
    GL.PROXY_TEXTURE_1D,
    GL.PROXY_TEXTURE_2D,
    GL.PROXY_TEXTURE_CUBE_MAP,
    GL.PROXY_TEXTURE_3D,
    GL.PROXY_TEXTURE_RECTANGLE,
)
_TARGETS = {
    **{name: Target(name, name) for name in (GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_3D, GL.TEXTURE_RECTANGLE)},
    **{face: Target(face, GL.TEXTURE_CUBE_MAP) for face in CUBE_FACES},
    **{proxy: Target(proxy, binding, True) for proxy, binding in zip(_PROXIES, DIMENSIONS, strict=True)},
}
NUMBERED_FORMATS = {1: GL.LUMINANCE, 2: GL.LUMINANCE_ALPHA, 3: GL.RGB, 4: GL.RGBA}
# With no compressed formats to choose from, each generic one stands for its base format.
COMPRESSED_FORMATS = {
    GL.COMPRESSED_ALPHA: GL.ALPHA,
    GL.COMPRESSED_LUMINANCE: GL.LUMINANCE,
    GL.COMPRESSED_LUMINANCE_ALPHA: GL.LUMINANCE_ALPHA,
    GL.COMPRESSED_INTENSITY: GL.INTENSITY,
    GL.COMPRESSED_RGB: GL.RGB,
    GL.COMPRESSED_RGBA: GL.RGBA,
}
_DEPTH_FORMATS = GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT16, GL.DEPTH_COMPONENT24, GL.DEPTH_COMPONENT32
_INTERNAL_FORMATS = {
    **COLOR_INTERNAL_FORMATS,
    **{name: (base, RGBA8) for name, base in (NUMBERED_FORMATS | COMPRESSED_FORMATS).items()},
    **dict.fromkeys(_DEPTH_FORMATS, (GL.DEPTH_COMPONENT, DEPTH_FLOAT)),
}


def image_target(name: int, level: int, dimensions: int | None = None, proxies: bool = False) -> Target:
    target = _TARGETS.get(name)
    if target is None or dimensions not in (None, target.dimensions) or (target.is_proxy and not proxies):
        raise invalid_enum("target", name)
    check_range("level", level, 0, target.largest.bit_length() - 1)
    return target


def storage_of(target: Target, internal_format: int) -> tuple[int, Layout]:
    """The base format, and how the texels are kept."""
    if internal_format not in _INTERNAL_FORMATS:
        raise invalid_value(f"internalformat cannot be {enum_name(internal_format)}")
    if internal_format in _DEPTH_FORMATS and target.binding not in (GL.TEXTURE_1D, GL.TEXTURE_2D):
        raise invalid_operation("only one- and two-dimensional textures can hold depths")
    return _INTERNAL_FORMATS[internal_format]


def client_layout(format: int, type: int) -> Layout:
    layout = layout_of(format, type)
    if layout.kind == STENCIL:
        raise invalid_enum("format", format)
    return layout


def check_same_kind(given: Layout, stored: Layout) -> None:
    if (given.kind == DEPTH) != (stored.kind == DEPTH):
        raise invalid_operation("format and the texture's internal format must both be depths, or neither")


def size_fits(target: Target, level: int, size: tuple[int, ...], border: int) -> bool:
    """Only a proxy may be asked for an image that is too large."""
    check_range("border", border, 0, 1)
    extents = size[: target.dimensions]
    if min(extents) < 2 * border:
        raise invalid_value("the image must be at least as large as its border")
    if target.binding == GL.TEXTURE_CUBE_MAP and size[0] != size[1]:
        raise invalid_value("a face of a cube map must be square")
    fits = max(extents) - 2 * border <= target.largest >> level
    if not fits and not target.is_proxy:
        raise invalid_value(
            f"level {level} may be at most {target.largest >> level} texels a side, not counting its border"
        )
    return fits
