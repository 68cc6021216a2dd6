"""PyOpenGL's conventions: `calls` has those that softgl.gl shares, and `stand_in` is the `OpenGL` package itself."""
