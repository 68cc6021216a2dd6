"""glGenerateMipmap. It is from OpenGL 3.0, but many programs use it and nothing else past 1.5."""

import numpy as np

from softgl import gl
from softgl.glu.client_images import tight_rows

_DIMENSIONS = {gl.GL_TEXTURE_1D: 1, gl.GL_TEXTURE_3D: 3}


def glGenerateMipmap(target: int) -> None:
    """Make the bound texture's mipmaps, by writing its base level back while GL_GENERATE_MIPMAP is on."""
    was_on, base = (
        int(gl.glGetTexParameteriv(target, name)) for name in (gl.GL_GENERATE_MIPMAP, gl.GL_TEXTURE_BASE_LEVEL)
    )
    first_face = gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X
    gl.glTexParameteri(target, gl.GL_GENERATE_MIPMAP, 1)
    with tight_rows("PACK", "UNPACK"):
        for face in range(first_face, first_face + 6) if target == gl.GL_TEXTURE_CUBE_MAP else [target]:
            _rewrite(face, base, _DIMENSIONS.get(target, 2))
    gl.glTexParameteri(target, gl.GL_GENERATE_MIPMAP, was_on)


def _rewrite(target: int, level: int, dimensions: int) -> None:
    names = (gl.GL_TEXTURE_WIDTH, gl.GL_TEXTURE_HEIGHT, gl.GL_TEXTURE_DEPTH)[:dimensions]
    size = [int(gl.glGetTexLevelParameteriv(target, level, name)) for name in names]
    if all(size):
        texels = np.empty((*size[::-1], 4), np.uint8)
        gl.glGetTexImage(target, level, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, texels)
        write = getattr(gl, f"glTexSubImage{dimensions}D")
        write(target, level, *[0] * dimensions, *size, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, texels)
