"""first_picture.py RENDERER WORKLOAD PATH: the whole of a short program, the same on softgl and on llvmpipe."""

import sys

import numpy as np
from compare import open_context
from groups import SIZES, WORKLOADS
from PIL import Image

renderer, name, path = sys.argv[1:]
width, height = SIZES[name]
gl, _alive = open_context(renderer, width, height)
gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
gl.glPushAttrib(gl.GL_PIXEL_MODE_BIT)
WORKLOADS[name][1](gl)()
gl.glPopAttrib()
pixels = np.empty((height, width, 3), np.uint8)
gl.glReadPixels(0, 0, width, height, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, pixels)
Image.fromarray(pixels[::-1]).save(path, compress_level=1)  # so that zlib's time does not hide the renderer's
if "numba" in sys.modules:
    print("compiled")
