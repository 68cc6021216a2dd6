"""Programs that record what `OpenGL` does, to be run on the real PyOpenGL and on the stand-in."""
