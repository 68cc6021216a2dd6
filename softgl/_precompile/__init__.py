"""Compiling all the kernels at once: into the package when it is built, or into the cache by `softgl warmup`."""
