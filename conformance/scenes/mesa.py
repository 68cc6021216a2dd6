"""Draw every scene on llvmpipe: `python -m conformance.scenes.mesa PICTURES.npz`.

This is a process of its own because PyOpenGL chooses its platform once, on import.
"""

import os
import sys

import numpy as np

from conformance.scenes import SCENES, SIZE, picture


def main(path):
    os.environ["PYOPENGL_PLATFORM"] = "osmesa"
    from OpenGL import GL, osmesa

    pictures, window = {}, np.zeros((SIZE, SIZE, 4), np.uint8)
    for name in SCENES:
        context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 8, 16, None)
        if not (context and osmesa.OSMesaMakeCurrent(context, window, GL.GL_UNSIGNED_BYTE, SIZE, SIZE)):
            sys.exit("OSMesa could not make a context")
        pictures[name] = picture(GL, name)
        osmesa.OSMesaDestroyContext(context)
    np.savez(path, **pictures)


if __name__ == "__main__":
    main(sys.argv[1])
