"""The frames of an animation, in a temporary file."""

import zlib
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from PIL import Image


class Shot(NamedTuple):
    image: Image.Image
    duration: int
    """In milliseconds."""


class Reel:
    """Every frame is cut or padded to the size of the first."""

    def __init__(self, size: tuple[int, int], fps: float, folder: Path) -> None:
        self.size, self.fps = size, fps
        self._file = TemporaryFile(dir=folder)  # noqa: SIM115 (open until the process ends)
        self._places: list[tuple[int, int]] = []
        self._last = b""

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, index: int) -> Image.Image:
        start, length = self._places[index]
        self._file.seek(start)
        return Image.frombytes("RGB", self.size, zlib.decompress(self._file.read(length)))

    def append(self, image: Image.Image) -> None:
        pixels = image.convert("RGB").crop((0, 0, *self.size)).tobytes()
        if pixels == self._last:
            self._places.append(self._places[-1])
            return
        start = self._file.seek(0, 2)
        self._places.append((start, self._file.write(zlib.compress(pixels, 1))))
        self._last = pixels

    def durations(self, unit: int, shortest: int, longest: int) -> list[int]:
        """Milliseconds. Rounding the moments and not the durations keeps the speed right over the whole animation."""
        fps = max(self.fps, 1000 / longest)
        moments = (unit * round(1000 * index / fps / unit) for index in range(len(self) + 1))
        return [min(max(end - start, shortest), longest) for start, end in pairwise(moments)]

    def shots(
        self, durations: list[int], longest: int, convert: Callable[[Image.Image], Image.Image] = lambda image: image
    ) -> Iterator[Shot]:
        """Each frame, converted, and how long it is shown. Those that look alike are one, for up to `longest`."""
        image = shown = convert(self[0])
        total = durations[0]
        for index in range(1, len(self)):
            if self._places[index] != self._places[index - 1]:
                image = convert(self[index])
            if total + durations[index] > longest or not (image is shown or look_alike(image, shown)):
                yield Shot(shown, total)
                shown, total = image, 0
            total += durations[index]
        yield Shot(shown, total)


def look_alike(one: Image.Image, other: Image.Image) -> bool:
    return one.convert("RGB").tobytes() == other.convert("RGB").tobytes()
