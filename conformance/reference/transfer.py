"""Pixel transfer (section 3.6.5)."""

from dataclasses import dataclass, field

import numpy as np

from conformance.reference import imaging
from conformance.reference.bounds import Bounds, look_up, scale_and_bias, stack

IDENTITY = ((1, 1, 1, 1), (0, 0, 0, 0))


@dataclass(frozen=True)
class Transfer:
    """Transfer state. Each scale and bias is a pair, and an imaging stage that is None is disabled."""

    color: tuple = IDENTITY
    depth: tuple = (1, 0)
    shift: int = 0
    offset: int = 0
    map_color: bool = False
    map_stencil: bool = False
    maps: dict = field(default_factory=dict)
    color_table: imaging.ColorTable | None = None
    filter: imaging.Filter | None = None
    post_convolution: tuple = IDENTITY
    post_convolution_color_table: imaging.ColorTable | None = None
    matrix: np.ndarray | None = None
    post_color_matrix: tuple = IDENTITY
    post_color_matrix_color_table: imaging.ColorTable | None = None
    clamp_stages: bool = True
    floats: bool = False  # the colours end in a float buffer, so a stage that has had no work does not clamp

    def map(self, name):
        entries = np.asarray(self.maps.get(name, [0]), np.float64)
        if name == "S_TO_S":
            return np.round(entries)
        return entries if name == "I_TO_I" else np.clip(entries, 0, 1)

    def shifted(self, indices):
        return np.floor(np.ldexp(np.asarray(indices, np.float64), self.shift) + self.offset).astype(np.int64)

    def mapped(self, name, indices):
        entries = self.map(name)
        return entries[indices % len(entries)]

    def indices(self, indices, format):
        """Whole colour or stencil indices, not yet masked."""
        name, enabled = ("S_TO_S", self.map_stencil) if format == "STENCIL_INDEX" else ("I_TO_I", self.map_color)
        indices = self.shifted(indices)
        return np.floor(self.mapped(name, indices)).astype(np.int64) if enabled else indices

    def depths(self, depths):
        return scale_and_bias(depths, *self.depth).clamp()

    def colors_of_indices(self, indices, dimensions=2):
        colors = stack([Bounds.around(self.mapped(f"I_TO_{c}", self.shifted(indices))) for c in "RGBA"])
        return self.imaging(colors, dimensions)

    def colors(self, colors, dimensions=2):
        """The colours that reach the histogram, and after it the final clamp."""
        colors = self.adjust(colors, self.color)
        if self.map_color:
            tables = [Bounds.around(self.map(f"{c}_TO_{c}")) for c in "RGBA"]
            colors = stack([look_up(colors[..., c], table) for c, table in enumerate(tables)])
        return self.imaging(colors, dimensions)

    def adjust(self, colors, scale_bias, has_worked=False):
        colors = scale_and_bias(colors, *scale_bias)
        is_idle = self.floats and scale_bias == IDENTITY and not has_worked
        return colors.clamp() if self.clamp_stages and not is_idle else colors

    def imaging(self, colors, dimensions):
        if self.color_table:
            colors = self.color_table.apply(colors)
        if self.filter and self.filter.target.endswith(f"{dimensions}D"):
            colors = self.adjust(self.filter.apply(colors), self.post_convolution, has_worked=True)
        if self.post_convolution_color_table:
            colors = self.post_convolution_color_table.apply(colors)
        if self.matrix is not None:
            colors = imaging.color_matrix(colors, self.matrix)
        colors = self.adjust(colors, self.post_color_matrix, has_worked=self.matrix is not None)
        if self.post_color_matrix_color_table:
            colors = self.post_color_matrix_color_table.apply(colors)
        return colors
