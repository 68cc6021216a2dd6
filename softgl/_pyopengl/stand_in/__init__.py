"""The stand-in for PyOpenGL."""
