"""Texture objects, their images, and when they are complete (sections 3.8.10 to 3.8.12)."""

from typing import Any

from softgl._generated import enums as GL
from softgl._machine.state.fragment_variables import TEXTURE_PARAMETERS
from softgl._machine.state.storage import NO_IMAGE, Storage
from softgl._machine.state.variables import saturated
from softgl._pipeline import limits
from softgl._pipeline.fragment.texture.complete import CompleteTexture
from softgl._pipeline.pixels.internal_formats import BASE_FORMATS
from softgl._pipeline.pixels.mipmaps import halved
from softgl.errors import enum_name

DIMENSIONS = {
    GL.TEXTURE_1D: 1,
    GL.TEXTURE_2D: 2,
    GL.TEXTURE_CUBE_MAP: 2,
    GL.TEXTURE_3D: 3,
    GL.TEXTURE_RECTANGLE: 2,
    GL.TEXTURE_2D_MULTISAMPLE: 2,
    GL.TEXTURE_2D_MULTISAMPLE_ARRAY: 3,
}
CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
_INITIAL_PARAMETERS = {name: variable.initial for name, variable in TEXTURE_PARAMETERS.items()}
_INITIAL_RECTANGLE_PARAMETERS = {
    **_INITIAL_PARAMETERS,
    **dict.fromkeys((GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R), GL.CLAMP_TO_EDGE),
    GL.TEXTURE_MIN_FILTER: GL.LINEAR,
}


class IncompleteError(Exception):
    """Says why a texture cannot be used."""


class Texture:
    def __init__(self, target: int, name: int = 0) -> None:
        self.target, self.name, self.dimensions = target, name, DIMENSIONS[target]
        initial = _INITIAL_RECTANGLE_PARAMETERS if target == GL.TEXTURE_RECTANGLE else _INITIAL_PARAMETERS
        self.parameters: dict[int, Any] = initial  # replaced, never changed
        self.images: dict[tuple[int, int], Storage] = {}  # by the target of the face, and the level
        self.derived: dict[Any, Any] = {}  # emptied whenever the texture changes

    def image(self, face: int, level: int) -> Storage:
        return self.images.get((face, level), NO_IMAGE)

    def _inner_size(self, image: Storage) -> tuple[int, ...]:
        return tuple(extent - 2 * image.border for extent in image.size[: self.dimensions])

    def _mipmap_levels(self, base: Storage) -> range:
        first = self.parameters[GL.TEXTURE_BASE_LEVEL]
        return range(
            first, min(first + max(self._inner_size(base)).bit_length(), self.parameters[GL.TEXTURE_MAX_LEVEL] + 1)
        )

    def mipmaps(self, face: int, image: Storage) -> dict[tuple[int, int], Storage]:
        """The levels that follow from an image at the base level. Their stencil values, if any, are zero."""
        images, format = {}, image.format
        has_levels = self.target != GL.TEXTURE_RECTANGLE and min(self._inner_size(image)) > 0
        image.expose()
        for level in self._mipmap_levels(image)[1:] if has_levels else ():
            texels = halved(image.texels, self.dimensions, image.border, format.is_srgb)
            image = images[face, level] = Storage(image.internal_format, format, texels.shape[2::-1], image.border)
            image.allocated().planes[format.layouts[0].kind] = texels
        return images

    def store(self, images: dict[tuple[int, int], Storage]) -> None:
        self.images |= images
        self.derived = {}

    def set_parameters(self, values: dict[int, Any]) -> None:
        self.parameters, self.derived = self.parameters | values, {}

    def _checked(self, face: int, level: int, base: Storage) -> Storage:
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
        return image

    def base_images(self) -> dict[int, Storage]:
        """By face."""
        faces = CUBE_FACES if self.target == GL.TEXTURE_CUBE_MAP else (self.target,)
        first = self.parameters[GL.TEXTURE_BASE_LEVEL]
        return {face: self._checked(face, first, self.image(faces[0], first)) for face in faces}

    def border_color(self) -> tuple[float, ...]:
        """Only a texture of float colours leaves it unclamped."""
        face = CUBE_FACES[0] if self.target == GL.TEXTURE_CUBE_MAP else self.target
        format, color = (
            self.image(face, self.parameters[GL.TEXTURE_BASE_LEVEL]).format,
            self.parameters[GL.TEXTURE_BORDER_COLOR],
        )
        return color if format.is_float and format.is_color else tuple(map(saturated, color))

    def complete(self, seamless: bool = False) -> CompleteTexture:
        bases, parameters = self.base_images(), self.parameters
        base = next(iter(bases.values()))
        mipmapped = parameters[GL.TEXTURE_MIN_FILTER] not in (GL.NEAREST, GL.LINEAR)
        numbers = self._mipmap_levels(base) if mipmapped else [parameters[GL.TEXTURE_BASE_LEVEL]]
        if not numbers:
            raise IncompleteError("its base level is above its maximum level")
        border = dict(zip("RGBA01", (*self.border_color(), 0.0, 1.0), strict=True))
        levels = [[self._checked(face, level, base) for face in bases] for level in numbers]
        return CompleteTexture(
            self.dimensions,
            [[image.texels for image in faces] for faces in levels],
            base.border,
            base.format.base if base.format.is_color else parameters[GL.DEPTH_TEXTURE_MODE],
            tuple(border[letter] for letter in BASE_FORMATS[base.format.base].stored),
            parameters,
            rectangle=self.target == GL.TEXTURE_RECTANGLE,
            srgb=base.format.is_srgb,
            seamless=seamless and self.target == GL.TEXTURE_CUBE_MAP,
            anisotropy=min(parameters[GL.TEXTURE_MAX_ANISOTROPY], limits.TEXTURE_ANISOTROPY),
            ledgers=[ledger for faces in levels for image in faces if (ledger := image.ledger)],
        )
