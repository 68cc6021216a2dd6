"""Small scenes that the same code draws on softgl and on Mesa's llvmpipe. Each takes the `gl` module to use."""

from conformance.scenes import (
    fragments,
    lighting,
    offscreen,
    polygons,
    strokes,
    texture_environments,
    texture_sampling,
    vertices,
)
from conformance.scenes.kit import SCENES, SIZE, picture

__all__ = [
    "SCENES",
    "SIZE",
    "fragments",
    "lighting",
    "offscreen",
    "picture",
    "polygons",
    "strokes",
    "texture_environments",
    "texture_sampling",
    "vertices",
]
