"""The stages that sample a texture. Textures that differ only in their texels share all the uniforms but one."""

import ctypes
import functools
import math
from typing import NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.lanes import LANES
from softgl._jit.memory import allocate
from softgl._jit.stages import Step, link
from softgl._pipeline import limits
from softgl._pipeline.fragment.texture import cube, filtering, sampling, srgb, texels
from softgl._pipeline.fragment.texture.catching_up import catch_up_on_taps
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.coordinates import Coordinates, find_coordinates
from softgl._pipeline.fragment.texture.detail import Detail, choose_level
from softgl._pipeline.fragment.texture.footprints import Grid
from softgl._pipeline.fragment.texture.texels import RED
from softgl._pipeline.fragment.texture.wrapping import locate_at_edges
from softgl._pipeline.lookups import MAGNIFIED
from softgl._pipeline.packets import TEXCOORD

_DEPTH_AS = {  # a scale and a bias
    GL.LUMINANCE: ((1, 1, 1, 0), (0, 0, 0, 1)),
    GL.INTENSITY: ((1, 1, 1, 1), (0, 0, 0, 0)),
    GL.ALPHA: ((0, 0, 0, 1), (0, 0, 0, 0)),
}
_CACHED = 1 << 20  # bytes: about the most texels that stay in a core's cache
_ZEROS = allocate((4, LANES), np.float32)
_WRAPS = GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R
_LINEAR_FILTERS = GL.LINEAR, GL.LINEAR_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR


class _Form(NamedTuple):
    """All that decides how a texture is sampled, but where its images lie."""

    target: int  # as sampling.sample takes it
    texel: texels.Kind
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
        return 2 if self.target < sampling.CUBE else 3


def _form(texture: CompleteTexture, unit_bias: float) -> _Form:
    parameters, base = texture.parameters, texture.levels[0]
    minify, bias = parameters[GL.TEXTURE_MIN_FILTER], parameters[GL.TEXTURE_LOD_BIAS] + unit_bias
    compares = base[0].shape[3] == 1 and parameters[GL.TEXTURE_COMPARE_MODE] == GL.COMPARE_R_TO_TEXTURE
    comparison = parameters[GL.TEXTURE_COMPARE_FUNC] if compares else 0
    cube_target = sampling.SEAMLESS_CUBE if texture.seamless else sampling.CUBE
    return _Form(
        target=max(texture.dimensions, 2) if len(base) == 1 else cube_target,
        texel=texels.kind_of(base[0], texture.srgb, comparison),
        size=texture.size(0),
        levels=len(texture.levels),
        border=texture.border,
        rectangle=texture.rectangle,
        wraps=tuple(parameters[name] for name in _WRAPS[: texture.dimensions]),
        border_color=tuple(texture.border_color),
        minify=minify,
        magnify_linear=parameters[GL.TEXTURE_MAG_FILTER] == GL.LINEAR,
        anisotropy=math.ceil(texture.anisotropy) if texture.dimensions == 2 and minify != GL.NEAREST else 1,
        bias=min(max(bias, -limits.TEXTURE_LOD_BIAS), limits.TEXTURE_LOD_BIAS),
        detail_range=(parameters[GL.TEXTURE_MIN_LOD], parameters[GL.TEXTURE_MAX_LOD]),
        comparison=comparison,
        base_format=texture.base_format,
    )


def _detail(form: _Form) -> Detail:
    lowest, highest = form.detail_range
    nearest_mipmaps = form.minify in (GL.NEAREST_MIPMAP_NEAREST, GL.NEAREST_MIPMAP_LINEAR)
    threshold = 0.5 if form.magnify_linear and nearest_mipmaps else 0
    last_magnified = (threshold - form.bias) * 256 // 1  # before the bias, in the steps that detail is rounded to
    return Detail(
        dimensions=len(form.size),
        size=(1, 1) if form.rectangle else form.size,
        anisotropy=form.anisotropy,
        bias=form.bias,
        lowest=lowest,
        highest=highest,
        threshold=threshold,
        surely_magnified=4 ** ((last_magnified + 0.25) / 256) if lowest <= threshold else 0,
        magnified_level=0 if form.minify_linear == form.magnify_linear else MAGNIFIED,
        last_level=form.levels - 1,
        blends_levels=form.minify in (GL.NEAREST_MIPMAP_LINEAR, GL.LINEAR_MIPMAP_LINEAR),
    )


def _coordinate_steps(form: _Form, unit: int) -> list[Step]:
    flat = form.target < sampling.CUBE
    count = form.reference + 1 if form.comparison else 2 if form.target <= 2 else 3
    steps = [Step(find_coordinates(count, form.needs_detail), Coordinates(attribute=TEXCOORD + unit, projective=flat))]
    if not flat:
        steps.append(Step(cube.choose_face(form.needs_detail)))
    if form.needs_detail:
        steps.append(Step(choose_level(form.anisotropy > 1), _detail(form)))
    return steps


def _grid(form: _Form, level: int) -> Grid:
    linear = form.magnify_linear if level == MAGNIFIED else form.minify_linear
    wraps, border = form.wraps, form.border
    if form.target == sampling.SEAMLESS_CUBE:
        wraps, border = (GL.CLAMP_TO_BORDER if linear else GL.CLAMP_TO_EDGE,) * 2, 0
    axes, origin, stride = [], 0, 1
    for base_size, wrap in zip(form.size, wraps, strict=True):
        size = max(base_size >> max(level, 0), 1)
        extent, scale = (size, 1) if form.rectangle else (1, size)
        axes.append((extent, scale, 0.5 * linear, size - linear, size, stride, wrap))
        origin, stride = origin + form.border * stride, stride * (size + 2 * form.border)
    if len(axes) == 1:  # every t falls on the one row
        axes.append((0, 0, 0, 1, 1, 0, GL.CLAMP_TO_EDGE))
    return Grid(tuple(axes), origin, border, linear, 2 ** len(axes) if linear else 1)


def _border_channels(form: _Form) -> int:
    """The channels that the border colour adds something to."""
    if form.border or form.target == sampling.SEAMLESS_CUBE or {GL.CLAMP, GL.CLAMP_TO_BORDER}.isdisjoint(form.wraps):
        return 0
    return RED if form.comparison else sum(1 << c for c in range(4) if form.border_color[c])


def _filter_steps(form: _Form, unit: int, channels: int) -> tuple[list[Step], list[Step]]:
    """Those for footprints, and those for packets afterwards."""
    dimensions, is_depth = max(len(form.size), 2), form.texel in texels.DEPTHS
    summed = RED if is_depth else channels
    uniforms = filtering.Filter(
        unit=unit,
        zeros=_ZEROS,
        scales=((1,) * 4, form.texel.scales),
        reading=texels.Reading(decoding=srgb.LINEAR, comparison=form.comparison, reference=form.reference),
        border_color=form.border_color,
        border_channels=_border_channels(form) & summed,
    )
    steps = [Step(locate_at_edges(dimensions)), Step(filtering.sum_texels(form.texel, summed, dimensions), uniforms)]
    if math.prod(form.size) * form.texel.size > _CACHED:
        steps.insert(1, Step(filtering.prefetch_texels, filtering.Prefetch(form.texel.size)))
    if uniforms.border_channels:
        steps.append(Step(filtering.add_border_color, uniforms))
    if is_depth and (channels != RED or form.base_format == GL.ALPHA):
        return steps, [Step(filtering.expand_depth, filtering.Expansion(unit, *_DEPTH_AS[form.base_format]))]
    return steps, []


@functools.lru_cache(maxsize=256)
def _shared(form: _Form, unit: int, channels: int) -> tuple[list[Step], sampling.Sampler, list[Step]]:
    """The steps before and after sampling, and a sampler that lacks its images."""
    for_footprints, after = _filter_steps(form, unit, channels)
    grids = [_grid(form, level) for level in range(MAGNIFIED, form.levels)]
    sampler = sampling.Sampler(grids=(Grid * len(grids))(*grids), program=link(for_footprints))
    if form.target == sampling.SEAMLESS_CUBE:
        sampler.point("seams", cube.seams())
    return _coordinate_steps(form, unit), sampler, after


def _steps(texture: CompleteTexture, unit: int, unit_bias: float, channels: int) -> list[Step]:
    form = _form(texture, unit_bias)
    before, shared, after = _shared(form, unit, channels)
    addresses = [ctypes.addressof(ctypes.c_char.from_buffer(image.data)) for faces in texture.levels for image in faces]
    sampler = sampling.Sampler.from_buffer_copy(shared)
    sampler.point("images", (ctypes.c_uint64 * len(addresses))(*addresses))
    if texture.ledgers:
        locating, *filtering_steps = shared.target("program").steps
        catching_up = [Step(catch_up_on_taps, ledger) for ledger in texture.ledgers]
        sampler.point("program", link([locating, *catching_up, *filtering_steps]))
    sampler.kept_alive = shared, texture.levels
    return [*before, Step(sampling.sample(form.target, form.needs_detail, form.anisotropy > 1), sampler), *after]


def sampling_steps(texture: CompleteTexture, unit: int, unit_bias: float, channels: int) -> list[Step]:
    """The stages that fill in the packet's texels for one unit. `channels` has a bit for each that will be read."""
    bias, steps = texture.steps.get((unit, channels), (None, None))
    if bias != unit_bias:
        steps = _steps(texture, unit, unit_bias, channels)
        texture.steps[unit, channels] = unit_bias, steps
    return steps
