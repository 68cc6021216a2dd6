"""The stages that sample a texture. Textures that differ only in their texels share all the uniforms but one."""

import ctypes
import functools
import math
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._jit.stages import Step, link
from softgl._pipeline import limits
from softgl._pipeline.fragment.texture import cube, filtering, sampling, srgb
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.coordinates import Coordinates, find_coordinates
from softgl._pipeline.fragment.texture.detail import Detail, choose_level
from softgl._pipeline.fragment.texture.filtering import DEPTH, RED
from softgl._pipeline.fragment.texture.footprints import Grid
from softgl._pipeline.fragment.texture.wrapping import locate_texels
from softgl._pipeline.lookups import MAGNIFIED
from softgl._pipeline.packets import TEXCOORD

_STORAGE = {("B", 4): filtering.RGBA8, ("H", 4): filtering.RGBA16, ("f", 4): filtering.RGBA_FLOAT, ("f", 1): DEPTH}
_DEPTH_AS = {  # a scale and a bias
    GL.LUMINANCE: ((1, 1, 1, 0), (0, 0, 0, 1)),
    GL.INTENSITY: ((1, 1, 1, 1), (0, 0, 0, 0)),
    GL.ALPHA: ((0, 0, 0, 1), (0, 0, 0, 0)),
}
_WRAPS = GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R
_LINEAR_FILTERS = GL.LINEAR, GL.LINEAR_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR


class _Kind(NamedTuple):
    """All that decides how a texture is sampled, but where its images lie."""

    shape: int
    storage: int
    size: tuple[int, ...]  # of the base level, without the border
    levels: int
    border: int
    rectangle: bool
    wraps: tuple[int, ...]
    border_color: tuple[float, ...]
    minify: int
    magnify_linear: bool
    anisotropy: int
    bias: float
    detail_range: tuple[float, float]
    comparison: int
    base_format: int

    @property
    def minify_linear(self) -> bool:
        return self.minify in _LINEAR_FILTERS

    @property
    def needs_detail(self) -> bool:
        return self.levels > 1 or self.minify_linear != self.magnify_linear or self.anisotropy > 1

    @property
    def reference(self) -> int:
        """The coordinate that depths are compared with: r, or q where r helps to choose a face."""
        return 2 if self.shape == sampling.FLAT else 3


def _kind(texture: CompleteTexture, unit_bias: float) -> _Kind:
    parameters, base = texture.parameters, texture.levels[0]
    storage = filtering.SRGB8 if texture.srgb else _STORAGE[base[0].dtype.char, base[0].shape[3]]
    minify, bias = parameters[GL.TEXTURE_MIN_FILTER], parameters[GL.TEXTURE_LOD_BIAS] + unit_bias
    compares = storage == DEPTH and parameters[GL.TEXTURE_COMPARE_MODE] == GL.COMPARE_R_TO_TEXTURE
    return _Kind(
        shape=sampling.FLAT if len(base) == 1 else sampling.SEAMLESS_CUBE if texture.seamless else sampling.CUBE,
        storage=storage,
        size=texture.size(0),
        levels=len(texture.levels),
        border=texture.border,
        rectangle=texture.rectangle,
        wraps=tuple(parameters[name] for name in _WRAPS[: texture.dimensions]),
        border_color=tuple(texture.border_color),
        minify=minify,
        magnify_linear=parameters[GL.TEXTURE_MAG_FILTER] == GL.LINEAR,
        anisotropy=1 if minify == GL.NEAREST else math.ceil(min(texture.anisotropy, limits.TEXTURE_ANISOTROPY)),
        bias=min(max(bias, -limits.TEXTURE_LOD_BIAS), limits.TEXTURE_LOD_BIAS),
        detail_range=(parameters[GL.TEXTURE_MIN_LOD], parameters[GL.TEXTURE_MAX_LOD]),
        comparison=parameters[GL.TEXTURE_COMPARE_FUNC] if compares else 0,
        base_format=texture.base_format,
    )


def _detail(kind: _Kind) -> Detail:
    lowest, highest = kind.detail_range
    nearest_mipmaps = kind.minify in (GL.NEAREST_MIPMAP_NEAREST, GL.NEAREST_MIPMAP_LINEAR)
    threshold = 0.5 if kind.magnify_linear and nearest_mipmaps else 0
    return Detail(
        dimensions=len(kind.size),
        size=(1, 1) if kind.rectangle else kind.size,
        anisotropy=kind.anisotropy,
        bias=kind.bias,
        lowest=lowest,
        highest=highest,
        threshold=threshold,
        surely_magnified=1.001 * 4 ** (threshold - kind.bias - 1 / 256) if lowest <= threshold else 0,
        magnified_level=0 if kind.minify_linear == kind.magnify_linear else MAGNIFIED,
        last_level=kind.levels - 1,
        blends_levels=kind.minify in (GL.NEAREST_MIPMAP_LINEAR, GL.LINEAR_MIPMAP_LINEAR),
    )


def _coordinate_steps(kind: _Kind, unit: int) -> list[Step]:
    flat = kind.shape == sampling.FLAT
    count = kind.reference + 1 if kind.comparison else len(kind.size) if flat else 3
    coordinates = Coordinates(attribute=TEXCOORD + unit, count=count, projective=flat)
    steps = [Step(find_coordinates(kind.needs_detail), coordinates)]
    if not flat:
        steps.append(Step(cube.choose_face, cube.Projection(slopes=kind.needs_detail)))
    if kind.needs_detail:
        steps.append(Step(choose_level(kind.anisotropy > 1), _detail(kind)))
    return steps


def _grid(kind: _Kind, level: int) -> tuple[Any, ...]:
    linear = kind.magnify_linear if level == MAGNIFIED else kind.minify_linear
    wraps, border = kind.wraps, kind.border
    if kind.shape == sampling.SEAMLESS_CUBE:
        wraps, border = (GL.CLAMP_TO_BORDER if linear else GL.CLAMP_TO_EDGE,) * 2, 0
    axes, origin, stride = [], 0, 1
    for base_size, wrap in zip(kind.size, wraps, strict=True):
        size = max(base_size >> max(level, 0), 1)
        extent, scale = (size, 1) if kind.rectangle else (1, size)
        axes.append((extent, scale, 0.5 * linear, size - linear, size, stride, wrap))
        origin, stride = origin + kind.border * stride, stride * (size + 2 * kind.border)
    return tuple(axes), origin, border, linear


def _border_channels(kind: _Kind) -> int:
    """The channels that the border colour adds something to."""
    if kind.border or kind.shape == sampling.SEAMLESS_CUBE or {GL.CLAMP, GL.CLAMP_TO_BORDER}.isdisjoint(kind.wraps):
        return 0
    return RED if kind.comparison else sum(1 << c for c in range(4) if kind.border_color[c])


def _filter_steps(kind: _Kind, unit: int, channels: int) -> tuple[list[Step], list[Step]]:
    """Those for footprints, and those for packets afterwards."""
    summed = filtering.summed_channels(kind.storage, channels)
    uniforms = filtering.Filter(
        unit=unit,
        decoding=srgb.LINEAR,
        comparison=kind.comparison,
        reference=kind.reference,
        border_color=kind.border_color,
        border_channels=_border_channels(kind) & summed,
    )
    steps, after = [Step(locate_texels(len(kind.size)))], []
    if kind.storage in filtering.ONE_WORD:
        steps.append(Step(filtering.fetch_words))
    steps.append(Step(filtering.sum_texels(kind.storage, summed), uniforms))
    if uniforms.border_channels:
        steps.append(Step(filtering.add_border_color, uniforms))
    if kind.storage == filtering.RGBA_FLOAT:
        after.append(Step(filtering.clamp_texels, uniforms))
    if kind.storage == DEPTH and (channels != RED or kind.base_format == GL.ALPHA):
        after.append(Step(filtering.expand_depth, filtering.Expansion(unit, *_DEPTH_AS[kind.base_format])))
    return steps, after


@functools.lru_cache(maxsize=256)
def _shared(kind: _Kind, unit: int, channels: int) -> tuple[list[Step], sampling.Sampler, list[Step]]:
    """The steps before and after sampling, and a sampler that lacks its images."""
    for_footprints, after = _filter_steps(kind, unit, channels)
    grids = [_grid(kind, level) for level in range(MAGNIFIED, kind.levels)]
    sampler = sampling.Sampler(grids=(Grid * len(grids))(*grids), program=link(for_footprints))
    sampler.has_levels = kind.needs_detail
    if kind.shape == sampling.SEAMLESS_CUBE:
        sampler.point("seams", cube.seams())
    return _coordinate_steps(kind, unit), sampler, after


def _steps(texture: CompleteTexture, unit: int, unit_bias: float, channels: int) -> list[Step]:
    kind = _kind(texture, unit_bias)
    before, shared, after = _shared(kind, unit, channels)
    addresses = [ctypes.addressof(ctypes.c_char.from_buffer(image)) for faces in texture.levels for image in faces]
    sampler = sampling.Sampler.from_buffer_copy(shared)
    sampler.point("images", (ctypes.c_uint64 * len(addresses))(*addresses))
    sampler.kept_alive = shared, texture.levels
    return [*before, Step(sampling.sample(kind.shape, kind.anisotropy > 1), sampler), *after]


def sampling_steps(texture: CompleteTexture, unit: int, unit_bias: float, channels: int) -> list[Step]:
    """The stages that fill in the packet's texels for one unit. `channels` has a bit for each that will be read."""
    bias, steps = texture.steps.get((unit, channels), (None, None))
    if bias != unit_bias:
        steps = _steps(texture, unit, unit_bias, channels)
        texture.steps[unit, channels] = unit_bias, steps
    return steps
