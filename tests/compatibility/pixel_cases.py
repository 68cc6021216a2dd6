"""Print digests of drawing and reading every pixel format in every type, to compare between machines.

The pixels are random bytes, so as floats they include NaNs, infinities and huge values, which CPUs convert differently.
"""

import hashlib
import itertools

import numpy as np

import softgl
from softgl import gl

FORMATS = "COLOR_INDEX STENCIL_INDEX DEPTH_COMPONENT RED ALPHA RGB BGR RGBA BGRA ABGR_EXT LUMINANCE LUMINANCE_ALPHA"
PACKED = [name[3:] for name in dir(gl) if name.startswith("GL_UNSIGNED_") and name.removesuffix("_REV")[-1].isdigit()]
TYPES = ["BITMAP", "BYTE", "UNSIGNED_BYTE", "SHORT", "UNSIGNED_SHORT", "INT", "UNSIGNED_INT", "FLOAT", *PACKED]
WIDTH, HEIGHT = 53, 19


def transfer():
    for name, value in ("RED_SCALE", -1.7), ("GREEN_BIAS", 0.3), ("DEPTH_SCALE", 0.9), ("INDEX_SHIFT", -3):
        gl.glPixelTransferf(getattr(gl, f"GL_{name}"), value)
    gl.glPixelMapfv(gl.GL_PIXEL_MAP_I_TO_R, 256, np.arange(256) / 255)


def digest_of(format, type, transfers):
    pixels = np.random.default_rng(0).integers(0, 1 << 32, WIDTH * HEIGHT * 4, np.uint32)
    pixels[::7] = np.resize(np.float32([np.inf, -np.inf, np.nan, 0.3, -0.0, 2.0**31]).view(np.uint32), pixels[::7].size)
    read = bytearray(pixels.nbytes)
    with softgl.GLContext(WIDTH, HEIGHT, errors="record") as context:
        gl.glEnable(gl.GL_DEPTH_TEST), gl.glDepthFunc(gl.GL_ALWAYS)
        if transfers:
            transfer()
        gl.glDrawPixels(WIDTH, HEIGHT, format, type, pixels.tobytes())
        if gl.glGetError():
            return None
        gl.glReadPixels(0, 0, WIDTH, HEIGHT, format, type, read)
        return hashlib.sha256(b"".join(map(bytes, (context.color, context.depth, context.stencil, read)))).hexdigest()


if __name__ == "__main__":
    for format, type, transfers in itertools.product(FORMATS.split(), TYPES, (False, True)):
        if digest := digest_of(getattr(gl, f"GL_{format}"), getattr(gl, f"GL_{type}"), transfers):
            print(f"pixels/{format}/{type}{'/transferred' * transfers}", digest[:12])
