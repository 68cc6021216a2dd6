"""Buffer objects and query objects."""

from dataclasses import dataclass, field

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl.errors import short_buffer


@dataclass(eq=False)
class Buffer:
    data: np.ndarray = field(default_factory=lambda: allocate((0,), np.uint8))
    usage: int = GL.STATIC_DRAW
    access: int = GL.READ_WRITE
    mapped: bool = False

    def bytes_from(self, offset: int) -> np.ndarray:
        """For a command to read or write."""
        if self.mapped:
            raise short_buffer("the buffer object is mapped; call glUnmapBuffer first")
        if not 0 <= offset <= len(self.data):
            raise short_buffer(f"offset {offset} lies outside the buffer object, which has {len(self.data)} bytes")
        return self.data[offset:]


@dataclass(eq=False)
class Query:
    name: int
    samples: np.ndarray = field(default_factory=lambda: allocate((1,), np.int64))
