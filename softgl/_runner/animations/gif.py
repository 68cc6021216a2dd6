"""GIF. Pillow keeps every frame that it is given, so it gets them two at a time and the results are joined."""

import io
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from softgl._runner.animations.reel import Reel, Shot, look_alike

# Milliseconds: the unit of a delay, the shortest that viewers honour, and the longest that 16 bits hold.
_UNIT, _SHORTEST, _LONGEST = 10, 20, 655_350
_IMAGE, _TRAILER = b",", b";"
# A delay, then one transparent pixel with a table of two colours.
_PAUSE = b"!\xf9\4\1%b\0\0" + b",\0\0\0\0\1\0\1\0\x80" + bytes(6) + b"\2\2\x44\1\0"


def write(reel: Reel, path: Path) -> None:
    shots = reel.shots(reel.durations(_UNIT, _SHORTEST, _LONGEST), _LONGEST, _quantize)
    with path.open("wb") as file:
        file.writelines(_pieces(shots))
        file.write(_TRAILER)


def _pieces(shots: Iterator[Shot]) -> Iterator[bytes]:
    previous, is_begun = next(shots), False
    for shot in shots:
        if look_alike(previous.image, shot.image):
            yield b"" if is_begun else _encode(previous)
            yield _PAUSE % (shot.duration // _UNIT).to_bytes(2, "little")
        else:
            data = _encode(previous, shot)
            yield data[_last_frame(data) :] if is_begun else data
        previous, is_begun = shot, True
    if not is_begun:
        yield _encode(previous)


def _quantize(image: Image.Image) -> Image.Image:
    return image.convert("P", palette=Image.Palette.ADAPTIVE)


def _encode(*shots: Shot) -> bytes:
    """A file without its trailer. A second image is given as its difference from the first."""
    file, (first, *rest) = io.BytesIO(), [shot.image for shot in shots]
    duration = [shot.duration for shot in shots] if rest else shots[0].duration
    first.save(file, "GIF", save_all=True, append_images=rest, duration=duration, loop=0)
    return file.getvalue().removesuffix(_TRAILER)


def _last_frame(data: bytes) -> int:
    """Where the extension starts that gives the last image its delay."""
    starts, at = [], 13 + _table_size(data[10])
    while at < len(data):
        starts.append(at)
        at += 11 + _table_size(data[at + 9]) if data.startswith(_IMAGE, at) else 2
        while data[at]:
            at += 1 + data[at]
        at += 1
    return starts[-2]


def _table_size(flags: int) -> int:
    return 3 << (flags & 7) + 1 if flags & 0x80 else 0
