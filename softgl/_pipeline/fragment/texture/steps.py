"""The stages that sample a texture."""

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._pipeline import limits
from softgl._pipeline.fragment.texture import sampling
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.fragment.texture.coordinates import (
    Coordinates,
    Detail,
    choose_cube_face,
    choose_level,
    find_coordinates,
)
from softgl._pipeline.packets import TEXCOORD

_STORAGE = {"B": sampling.RGBA8, "H": sampling.RGBA16, "f": sampling.DEPTH}
_DEPTH_AS = {  # a scale and a bias
    GL.LUMINANCE: ((1, 1, 1, 0), (0, 0, 0, 1)),
    GL.INTENSITY: ((1, 1, 1, 1), (0, 0, 0, 0)),
    GL.ALPHA: ((0, 0, 0, 1), (0, 0, 0, 0)),
}


def _detail(texture: CompleteTexture, unit_bias: float) -> Detail:
    parameters = texture.parameters
    minify, magnify_linear = parameters[GL.TEXTURE_MIN_FILTER], parameters[GL.TEXTURE_MAG_FILTER] == GL.LINEAR
    minify_linear = minify in (GL.LINEAR, GL.LINEAR_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR)
    matters = len(texture.levels) > 1 or minify_linear != magnify_linear
    bias = parameters[GL.TEXTURE_LOD_BIAS] + unit_bias
    return Detail(
        dimensions=texture.dimensions if matters else 0,
        size=texture.size(0),
        bias=min(max(bias, -limits.TEXTURE_LOD_BIAS), limits.TEXTURE_LOD_BIAS),
        lowest=parameters[GL.TEXTURE_MIN_LOD],
        highest=parameters[GL.TEXTURE_MAX_LOD],
        threshold=0.5 if magnify_linear and minify in (GL.NEAREST_MIPMAP_NEAREST, GL.NEAREST_MIPMAP_LINEAR) else 0,
        last_level=len(texture.levels) - 1,
        blends_levels=minify in (GL.NEAREST_MIPMAP_LINEAR, GL.LINEAR_MIPMAP_LINEAR),
        magnify_linear=magnify_linear,
        minify_linear=minify_linear,
    )


def _sampler(texture: CompleteTexture, unit: int) -> sampling.Sampler:
    parameters = texture.parameters
    wrap = tuple(parameters[name] for name in (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R))
    compares = parameters[GL.TEXTURE_COMPARE_MODE] == GL.COMPARE_R_TO_TEXTURE
    sampler = sampling.Sampler(
        unit=unit,
        is_cube=len(texture.levels[0]) > 1,
        wrap=wrap,
        border=texture.border,
        uses_border_color=not texture.border and bool({GL.CLAMP, GL.CLAMP_TO_BORDER} & {*wrap[: texture.dimensions]}),
        border_color=texture.border_color,
        comparison=parameters[GL.TEXTURE_COMPARE_FUNC] if compares else 0,
    )
    sampler.depth_scale, sampler.depth_bias = _DEPTH_AS[parameters[GL.DEPTH_TEXTURE_MODE]]
    for number, faces in enumerate(texture.levels):
        _, height, width, _ = faces[0].shape
        sampler.levels[number] = tuple(f.ctypes.data for f in faces), texture.size(number), (1, width, width * height)
    sampler.texture = texture  # keeps the texels alive
    return sampler


def sampling_steps(texture: CompleteTexture, unit: int, unit_bias: float) -> list[Step]:
    """The stages that fill in the packet's texels for one unit."""
    storage = _STORAGE[texture.levels[0][0].dtype.char]
    detail, sampler = _detail(texture, unit_bias), _sampler(texture, unit)
    coordinates = Coordinates(
        attribute=TEXCOORD + unit,
        count=3 if sampler.is_cube or storage == sampling.DEPTH else texture.dimensions,
        projective=not sampler.is_cube,
        needs_slopes=detail.dimensions,
    )
    return [
        Step(find_coordinates, coordinates),
        *([Step(choose_cube_face)] if sampler.is_cube else []),
        Step(choose_level, detail),
        Step(sampling.sample(texture.dimensions, storage), sampler),
    ]
