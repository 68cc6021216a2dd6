"""Client memory: every way that Python and C hand over data, and the checks that keep kernels inside it."""
