"""Building mipmaps. Each function returns 0, or a GLU error code."""

from typing import Any

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.client_state import IMAGE_MODES, tight_rows
from softgl.glu.encodings import Encoding
from softgl.glu.scaling import resized

__all__ = [
    "gluBuild1DMipmapLevels",
    "gluBuild1DMipmaps",
    "gluBuild2DMipmapLevels",
    "gluBuild2DMipmaps",
    "gluBuild3DMipmapLevels",
    "gluBuild3DMipmaps",
]


def gluBuild1DMipmaps(target: int, internalFormat: int, width: int, format: int, type: int, data: Any) -> int:
    """Scale an image to the nearest power of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width,), format, type, data)


def gluBuild2DMipmaps(
    target: int, internalFormat: int, width: int, height: int, format: int, type: int, data: Any
) -> int:
    """Scale an image to the nearest powers of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width, height), format, type, data)


def gluBuild3DMipmaps(
    target: int, internalFormat: int, width: int, height: int, depth: int, format: int, type: int, data: Any
) -> int:
    """Scale a volume to the nearest powers of two, and load it with all its mipmaps."""
    return _build(target, internalFormat, (width, height, depth), format, type, data)


def gluBuild1DMipmapLevels(
    target: int, internalFormat: int, width: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the image of `level`."""
    return _build(target, internalFormat, (width,), format, type, data, (level, base, max))


def gluBuild2DMipmapLevels(
    target: int, internalFormat: int, width: int, height: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the image of `level`."""
    return _build(target, internalFormat, (width, height), format, type, data, (level, base, max))


def gluBuild3DMipmapLevels(
    target: int, internalFormat: int, width: int, height: int, depth: int,
    format: int, type: int, level: int, base: int, max: int, data: Any,
) -> int:  # fmt: skip
    """Load the mipmaps from `base` to `max`, given the volume of `level`."""
    return _build(target, internalFormat, (width, height, depth), format, type, data, (level, base, max))


def _build(
    target: int, internal: int, size: tuple[int, ...], format: int, type: int, data: Any,
    levels: tuple[int, int, int] | None = None,
) -> int:  # fmt: skip
    encoding, size = Encoding.of(format, type), tuple(int(length) for length in size)
    if not encoding or format == gl.GL_STENCIL_INDEX:
        return c.GLU_INVALID_ENUM
    if not encoding.consistent:
        return c.GLU_INVALID_OPERATION
    fitted = size if levels else _texture_size(target, size)
    halvings = max(fitted).bit_length() - 1
    given, base, last = levels or (0, 0, halvings)
    if min(size) < 1 or not 0 <= given <= base <= last <= given + halvings:
        return c.GLU_INVALID_VALUE
    values, load = encoding.read(data, size), getattr(gl, f"glTexImage{len(size)}D")
    with tight_rows(IMAGE_MODES):
        for level in range(given, last + 1):
            values = resized(values, fitted)
            if level >= base:
                load(target, level, internal, *fitted, 0, format, type, encoding.encoded(values))
            fitted = _halved(fitted)
    return 0


def _halved(size: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(max(length // 2, 1) for length in size)


def _texture_size(target: int, size: tuple[int, ...]) -> tuple[int, ...]:
    """Round to powers of two, upwards from one and a half, and halve until GL can hold the texture."""
    size = tuple(1 << max((length * 4 // 3).bit_length() - 1, 0) for length in size)
    is_cube = gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X <= target <= gl.GL_TEXTURE_CUBE_MAP_NEGATIVE_Z
    flat_limit = gl.GL_MAX_CUBE_MAP_TEXTURE_SIZE if is_cube else gl.GL_MAX_TEXTURE_SIZE
    while max(size) > gl.glGetIntegerv(gl.GL_MAX_3D_TEXTURE_SIZE if len(size) == 3 else flat_limit):
        size = _halved(size)
    return size
