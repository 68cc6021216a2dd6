"""Surfaces, as the pixel path reads and writes them."""

import functools

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline.fragment.compression import expose
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.formats import COLOR, DEPTH, DEPTH_FLOAT, RGBA8, RGBA16, RGBA_FLOAT, Layout, layout_of
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.resolve import average_samples
from softgl._pipeline.surfaces import Surface

_COLOR_LAYOUTS = {layout.dtype: layout for layout in (RGBA8, RGBA16, RGBA_FLOAT)}
# A luminance or an intensity is stored in several components, but is read as red alone. A dot is passed over.
_READ_COMPONENTS = {GL.LUMINANCE: "R...", GL.INTENSITY: "R...", GL.LUMINANCE_ALPHA: "R..A"}


@functools.cache
def _layout(kind: int, dtype: np.dtype, maximum: int) -> Layout:
    if dtype != np.uint32:
        return DEPTH_FLOAT if kind == DEPTH else _COLOR_LAYOUTS[dtype]
    format = {DEPTH: GL.DEPTH_COMPONENT, GL.STENCIL: GL.STENCIL_INDEX}.get(kind, GL.COLOR_INDEX)
    return layout_of(format, GL.UNSIGNED_INT)._replace(maximum=maximum)


def surface_layout(surface: Surface, kind: int) -> Layout:
    """A colour buffer that holds indices gives those."""
    return _layout(kind, surface.values.dtype, surface.maximum)


def sample_image(surface: Surface, kind: int, box: Box, sample: int = 0) -> Image:
    """A view of a box that lies inside the surface."""
    return Image.of(box.of(surface.values[sample]), surface_layout(surface, kind))


def is_averaged(surface: Surface) -> bool:
    """Only colours are. The first sample stands for a pixel's depth, stencil value or index."""
    return len(surface.values) > 1 and surface.values.shape[3] == 4


def resolved(surface: Surface, box: Box) -> np.ndarray:
    """One value for each pixel of a box, [y, x, component]. It is a view unless samples had to be averaged."""
    if not is_averaged(surface):
        expose(surface, box, only_first=True)
        return box.of(surface.values[0])
    colors = allocate((box.height, box.width, 4), surface.values.dtype)
    average_samples(surface, box, colors)
    return colors


def read_image(surface: Surface, kind: int, box: Box) -> Image:
    """What glReadPixels and the copying commands find in a box (section 4.3.2)."""
    layout = surface_layout(surface, kind)
    if layout.kind == COLOR and surface.base_format in _READ_COMPONENTS:
        layout = layout._replace(components=_READ_COMPONENTS[surface.base_format])
    return Image.of(resolved(surface, box), layout)
