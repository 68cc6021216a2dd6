"""What selection and feedback make of primitives (sections 5.2 and 5.3)."""

from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline, kernel
from softgl._jit.stages import Step
from softgl._jit.structs import Double, Float, Int, Pointer, Struct, struct
from softgl._pipeline.geometry.vertices import Shapes
from softgl._pipeline.packets import COLOR, LINE, POINT, TEXCOORD

# Table 5.2: the number of coordinates, and whether a colour and texture coordinates follow.
FEEDBACK_TYPES = {
    GL._2D: (2, False, False),
    GL._3D: (3, False, False),
    GL._3D_COLOR: (3, True, False),
    GL._3D_COLOR_TEXTURE: (3, True, True),
    GL._4D_COLOR_TEXTURE: (4, True, True),
}


@struct
class Depths(Struct):
    nearest: Double
    farthest: Double


@kernel
def _find_depths(span: Shapes, depths: Depths) -> None:
    for shape in span:
        for k in range(shape.kind):
            depth = shape.vertices[k].window[2]
            depths.nearest, depths.farthest = min(depths.nearest, depth), max(depths.farthest, depth)


@struct
class Writer(Struct):
    values: Annotated[Pointer, Float]
    capacity: Int
    count: Int  # goes on past the capacity
    coordinates: Int
    colors: Int
    texture_coordinates: Int


@inline
def _put(writer: Writer, value: float) -> None:
    if writer.count < writer.capacity:
        writer.values[writer.count] = value
    writer.count += 1


@kernel
def _write(span: Shapes, writer: Writer) -> None:
    for shape in span:
        if shape.kind == POINT:
            _put(writer, float(GL.POINT_TOKEN))
        elif shape.kind == LINE:
            _put(writer, float(GL.LINE_RESET_TOKEN if shape.resets_stipple else GL.LINE_TOKEN))
        else:
            _put(writer, float(GL.POLYGON_TOKEN))
            _put(writer, 3.0)
        for k in range(shape.kind):
            vertex = shape.vertices[k]
            for c in range(writer.coordinates):
                _put(writer, vertex.window[c] if c < 3 else vertex.clip[3])
            for c in range(writer.colors):
                _put(writer, shape.colored[k].attributes[COLOR + shape.side][c])
            for c in range(writer.texture_coordinates):
                _put(writer, vertex.attributes[TEXCOORD][c])


@dataclass
class Recording:
    """The client's buffer, and how much has been written or would not fit."""

    buffer: np.ndarray | None = None
    writer: Writer = field(default_factory=Writer)

    @property
    def count(self) -> int:
        return self.writer.count

    def append(self, values: list[float]) -> None:
        assert self.buffer is not None
        room = self.buffer[self.count : self.count + len(values)]
        with np.errstate(over="ignore"):
            room[:] = values[: len(room)]
        self.writer.count += len(values)

    @property
    def overflowed(self) -> bool:
        return self.buffer is not None and self.count > len(self.buffer)


@dataclass
class Selection(Recording):
    names: list[int] = field(default_factory=list)
    hits: int = 0
    depths: Depths = field(default_factory=lambda: Depths(nearest=np.inf, farthest=-np.inf))

    def step(self) -> Step:
        return Step(_find_depths, self.depths)

    def hit(self, depth: float) -> None:
        self.depths.nearest, self.depths.farthest = min(self.depths.nearest, depth), max(self.depths.farthest, depth)

    def close_hit(self) -> None:
        """Write a hit record, if anything has been hit since the last."""
        near, far = self.depths.nearest, self.depths.farthest
        if near <= far:
            scaled = (round(min(max(depth, 0), 1) * 0xFFFFFFFF) for depth in (near, far))
            self.append([len(self.names), *scaled, *self.names])
            self.hits += 1
            self.depths.nearest, self.depths.farthest = np.inf, -np.inf


@dataclass
class Feedback(Recording):
    type: int = GL._2D

    def vertex_sizes(self, index_mode: bool) -> tuple[int, int, int]:
        coordinates, colored, textured = FEEDBACK_TYPES[self.type]
        return coordinates, colored * (1 if index_mode else 4), 4 * textured

    def step(self, index_mode: bool) -> Step:
        assert self.buffer is not None
        writer = self.writer
        writer.point("values", self.buffer)
        writer.capacity = len(self.buffer)
        writer.coordinates, writer.colors, writer.texture_coordinates = self.vertex_sizes(index_mode)
        return Step(_write, writer)
