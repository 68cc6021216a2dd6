"""APNG. Pillow keeps every frame that it is given, so it only compresses what changed in each, as a PNG."""

import io
import struct
import zlib
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from pathlib import Path

from PIL import Image, ImageChops

from softgl._runner.animations.reel import Reel

# Milliseconds: the shortest delay that viewers honour, and the longest that 16 bits hold.
_SHORTEST, _LONGEST = 11, 65_535
_SIGNATURE_SIZE, _HEADER_SIZE = 8, 33


def write(reel: Reel, path: Path) -> None:
    if reel.fps < 1000 / _LONGEST:  # A delay is a fraction, so whole seconds reach further.
        unit, longest = 1000, 1000 * _LONGEST
    else:
        unit, longest = 1, _LONGEST
    numbers, frames, previous = count(), 0, None
    with path.open("wb") as file:
        file.write(_png(reel[0])[:_HEADER_SIZE] + _animation_control(0))
        for image, duration in reel.shots(reel.durations(unit, _SHORTEST, longest), longest):
            file.writelines(_frame(image, previous, duration, numbers))
            frames, previous = frames + 1, image
        file.write(_chunk(b"IEND", b""))
        file.seek(_HEADER_SIZE)
        file.write(_animation_control(frames))
        if frames == 1:  # Nothing moves, so a plain PNG says it all.
            file.seek(0)
            file.truncate(file.write(_png(reel[0])))


def _animation_control(frames: int) -> bytes:
    return _chunk(b"acTL", struct.pack(">II", frames, 0))


def _frame(image: Image.Image, previous: Image.Image | None, duration: int, numbers: Iterator[int]) -> Iterator[bytes]:
    box = (ImageChops.difference(image, previous).getbbox() or (0, 0, 1, 1)) if previous else (0, 0, *image.size)
    part, delay = image.crop(box), Fraction(duration, 1000).as_integer_ratio()
    yield _chunk(b"fcTL", struct.pack(">5I2H2x", next(numbers), *part.size, *box[:2], *delay))
    for data in _image_data(_png(part)):
        yield _chunk(b"fdAT", struct.pack(">I", next(numbers)) + data) if previous else _chunk(b"IDAT", data)


def _png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def _image_data(png: bytes) -> Iterator[bytes]:
    at = _SIGNATURE_SIZE
    while at < len(png):
        length, kind = struct.unpack_from(">I4s", png, at)
        if kind == b"IDAT":
            yield png[at + 8 : at + 8 + length]
        at += length + 12


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
