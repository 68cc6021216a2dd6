"""libGL, libGLU, libOSMesa and libEGL, as C code and PyOpenGL's modules know them."""
