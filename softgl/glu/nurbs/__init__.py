"""Chapter 7 of the GLU specification: splines are cut into Bezier pieces, sampled, trimmed, and drawn or handed out."""
