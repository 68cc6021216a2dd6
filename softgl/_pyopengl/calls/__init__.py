"""The call forms, results and constants that softgl.gl has in common with PyOpenGL."""
