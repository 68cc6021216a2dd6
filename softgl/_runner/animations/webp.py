"""Lossless WebP. libwebp compresses each frame as it comes, so Pillow is given an image that reads them on demand."""

from pathlib import Path

from PIL import Image

from softgl._runner.animations.reel import Reel

# Milliseconds: the shortest duration that viewers honour, and the longest that 24 bits hold.
_SHORTEST, _LONGEST = 11, (1 << 24) - 1


class _Frames(Image.Image):
    def __init__(self, reel: Reel) -> None:
        super().__init__()
        self._reel, self.n_frames = reel, len(reel)
        self.seek(0)

    def seek(self, frame: int) -> None:
        image = self._reel[frame]
        self.im, self._mode, self._size, self._frame = image.im, image.mode, image.size, frame

    def tell(self) -> int:
        return self._frame


def write(reel: Reel, path: Path) -> None:
    durations = reel.durations(1, _SHORTEST, _LONGEST)
    _Frames(reel).save(path, "WEBP", save_all=True, lossless=True, duration=durations, loop=0)
