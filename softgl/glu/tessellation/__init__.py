"""Chapter 5 of the GLU specification: outlines of any shape become triangles."""
