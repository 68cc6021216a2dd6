"""Which texture and image the arguments of a texture command name, and whether they may (section 3.8.1)."""

from typing import NamedTuple

from softgl._generated import enums as GL
from softgl._machine.machine import Machine
from softgl._machine.state.fragment_variables import MULTISAMPLE_TARGETS
from softgl._machine.state.storage import NO_IMAGE, Storage
from softgl._machine.state.textures import CUBE_FACES, DIMENSIONS, Texture
from softgl._pipeline import limits
from softgl._pipeline.pixels.formats import DEPTH, DEPTH_STENCIL, STENCIL, Layout, layout_of
from softgl._pipeline.pixels.internal_formats import TEXTURE_FORMATS, InternalFormat
from softgl.errors import check_range, check_sizes, enum_name, invalid_enum, invalid_operation, invalid_value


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

    @property
    def is_multisample(self) -> bool:
        return self.binding in MULTISAMPLE_TARGETS

    @property
    def levels(self) -> int:
        return 1 if self.binding == GL.TEXTURE_RECTANGLE or self.is_multisample else self.largest.bit_length()

    def texture(self, ctx: Machine) -> Texture:
        if self.is_proxy:
            return ctx.state.proxy_textures[self.binding]
        return ctx.state.bound_texture(self.binding, ctx.state.unit)


_PROXIES = {getattr(GL, f"PROXY_{enum_name(binding).removeprefix('GL_')}"): binding for binding in DIMENSIONS}
TARGETS = {
    **{name: Target(name, name) for name in DIMENSIONS if name != GL.TEXTURE_CUBE_MAP},
    **{face: Target(face, GL.TEXTURE_CUBE_MAP) for face in CUBE_FACES},
    **{proxy: Target(proxy, binding, True) for proxy, binding in _PROXIES.items()},
}
_REFUSED = Storage(0, NO_IMAGE.format, NO_IMAGE.size)


def image_target(name: int, level: int, dimensions: int | None = None, proxies: bool = False) -> Target:
    """For the commands that move pixels, which a multisample texture neither takes nor gives."""
    target = TARGETS.get(name)
    if not target or target.is_multisample or dimensions not in (None, target.dimensions) or target.is_proxy > proxies:
        raise invalid_enum("target", name)
    check_range("level", level, 0, target.levels - 1)
    return target


def texture_format(target: Target, internal_format: int) -> InternalFormat:
    format = TEXTURE_FORMATS.get(internal_format)
    if format is None:
        raise invalid_value(f"internalformat cannot be {enum_name(internal_format)}")
    if target.binding == GL.TEXTURE_3D and not format.is_color:
        raise invalid_operation("a three-dimensional texture cannot hold depths")
    return format


def client_layout(format: int, type: int) -> Layout:
    layout = layout_of(format, type)
    if layout.kind == STENCIL:
        raise invalid_enum("format", format)
    return layout


def check_same_kind(given: Layout, format: InternalFormat) -> None:
    if given.kind == STENCIL:  # later GLs have stencil textures, and programs expect their error for a depth format
        raise (
            invalid_enum("format", GL.STENCIL_INDEX)
            if format.is_color
            else invalid_operation("format must hold depths")
        )
    if (given.kind in (DEPTH, DEPTH_STENCIL)) == format.is_color:
        raise invalid_operation("format and the texture's internal format must both be depths, or neither")


def check_size(size: tuple[int, ...]) -> None:
    if min(size) < 0:
        check_sizes(**dict(zip(("width", "height", "depth"), size, strict=False)))


def size_fits(target: Target, level: int, size: tuple[int, ...], border: int) -> bool:
    """Only a proxy may be asked for an image that is too large."""
    check_size(size)
    check_range("border", border, 0, int(target.binding != GL.TEXTURE_RECTANGLE))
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


def define_proxy(ctx: Machine, target: Target, level: int, image: Storage, fits: bool) -> None:
    target.texture(ctx).store({(target.face, level): image if fits else _REFUSED})
