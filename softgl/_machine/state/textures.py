"""Texture objects, their images, and when they are complete (sections 3.8.10 to 3.8.12)."""

from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.state.fragment_variables import TEXTURE_PARAMETERS
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.formats import BASE_FORMATS, RGBA8, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.mipmaps import halved
from softgl.errors import enum_name

DIMENSIONS = {GL.TEXTURE_1D: 1, GL.TEXTURE_2D: 2, GL.TEXTURE_CUBE_MAP: 2, GL.TEXTURE_3D: 3, GL.TEXTURE_RECTANGLE: 2}
CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
_INITIAL_PARAMETERS = {name: variable.initial for name, variable in TEXTURE_PARAMETERS.items()}
_INITIAL_RECTANGLE_PARAMETERS = {
    **_INITIAL_PARAMETERS,
    **dict.fromkeys((GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R), GL.CLAMP_TO_EDGE),
    GL.TEXTURE_MIN_FILTER: GL.LINEAR,
}


class TextureImage(NamedTuple):
    texels: np.ndarray  # [z, y, x, component], border included
    internal_format: int
    base_format: int
    layout: Layout
    border: int

    @property
    def size(self) -> tuple[int, ...]:
        """Width, height and depth, border included."""
        return self.texels.shape[2::-1]

    def layer(self, z: int, box: Box | None = None) -> Image:
        image = Image.of(self.texels[z], self.layout)
        return image if box is None else image.crop(box)


NO_IMAGE = TextureImage(np.zeros((0, 0, 0, 4), np.uint8), 1, 0, RGBA8, 0)


class IncompleteError(Exception):
    """Says why a texture cannot be used."""


class Texture:
    def __init__(self, target: int, name: int = 0) -> None:
        self.target, self.name, self.dimensions = target, name, DIMENSIONS[target]
        initial = _INITIAL_RECTANGLE_PARAMETERS if target == GL.TEXTURE_RECTANGLE else _INITIAL_PARAMETERS
        self.parameters: dict[int, Any] = initial  # replaced, never changed
        self.images: dict[tuple[int, int], TextureImage] = {}  # by the target of the face, and the level
        self.derived: dict[Any, Any] = {}  # emptied whenever the texture changes

    def image(self, face: int, level: int) -> TextureImage:
        return self.images.get((face, level), NO_IMAGE)

    def _inner_size(self, image: TextureImage) -> tuple[int, ...]:
        return tuple(extent - 2 * image.border for extent in image.size[: self.dimensions])

    def _mipmap_levels(self, base: TextureImage) -> range:
        first = self.parameters[GL.TEXTURE_BASE_LEVEL]
        return range(
            first, min(first + max(self._inner_size(base)).bit_length(), self.parameters[GL.TEXTURE_MAX_LEVEL] + 1)
        )

    def store(self, face: int, level: int, image: TextureImage) -> None:
        """Set an image, and with GENERATE_MIPMAP the levels that follow from it."""
        images = {(face, level): image}
        wanted = self.parameters[GL.GENERATE_MIPMAP] and level == self.parameters[GL.TEXTURE_BASE_LEVEL]
        for smaller in self._mipmap_levels(image)[1:] if wanted and min(self._inner_size(image)) > 0 else ():
            image = images[face, smaller] = image._replace(texels=halved(image.texels, self.dimensions, image.border))
        self.images |= images
        self.derived = {}

    def set_parameters(self, values: dict[int, Any]) -> None:
        self.parameters, self.derived = self.parameters | values, {}

    def _checked(self, face: int, level: int, base: TextureImage) -> np.ndarray:
        halvings = level - self.parameters[GL.TEXTURE_BASE_LEVEL]
        image, size = self.image(face, level), tuple(max(extent >> halvings, 1) for extent in self._inner_size(base))
        where = f"level {level}" + (f" of {enum_name(face)}" if face != self.target else "")
        if min(self._inner_size(image)) <= 0:
            advice = (
                "; its minification filter needs mipmaps, so supply them or set it to GL_LINEAR" if halvings else ""
            )
            raise IncompleteError(f"{where} has no image{advice}")
        if (self._inner_size(image), image.border, image.internal_format) != (size, base.border, base.internal_format):
            raise IncompleteError(f"the size, border or internal format of {where} does not fit the base level")
        return image.texels

    def complete(self) -> CompleteTexture:
        faces = CUBE_FACES if self.target == GL.TEXTURE_CUBE_MAP else (self.target,)
        first = self.parameters[GL.TEXTURE_BASE_LEVEL]
        base = self.image(faces[0], first)
        self._checked(faces[0], first, base)
        mipmapped = self.parameters[GL.TEXTURE_MIN_FILTER] not in (GL.NEAREST, GL.LINEAR)
        numbers = self._mipmap_levels(base) if mipmapped else [first]
        if not numbers:
            raise IncompleteError("its base level is above its maximum level")
        levels = [[self._checked(face, level, base) for face in faces] for level in numbers]
        values = dict(zip("RGBA01", (*self.parameters[GL.TEXTURE_BORDER_COLOR], 0.0, 1.0), strict=True))
        border_color = tuple(values[letter] for letter in BASE_FORMATS[base.base_format].stored)
        is_depth = base.base_format == GL.DEPTH_COMPONENT
        base_format = self.parameters[GL.DEPTH_TEXTURE_MODE] if is_depth else base.base_format
        return CompleteTexture(self.dimensions, levels, base.border, base_format, border_color, self.parameters)
