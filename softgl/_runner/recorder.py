"""Saves the frames of a run, and tells the user how far it is."""

import sys
from itertools import pairwise
from pathlib import Path
from typing import TextIO

from PIL import Image

from softgl._binding.saving import save_atomically
from softgl._windowing.desktop import Picture

# By suffix: the unit of a frame's duration in milliseconds, the shortest that viewers honour, and Pillow's options.
_ANIMATIONS: dict[str, tuple[int, int, dict[str, object]]] = {
    ".gif": (10, 20, {}),
    ".webp": (1, 11, {"lossless": True}),
    ".apng": (1, 11, {}),
}


class Recorder:
    def __init__(self, path: Path, frames: int, skip: int, fps: float) -> None:
        if path.is_dir() or Image.registered_extensions().get(path.suffix.lower()) not in Image.SAVE:
            raise ValueError(f"cannot save as {str(path)!r}: name a file that ends in .png, .gif, .webp or .apng")
        self.path = path
        self.count = 0
        # Fixed now, because the script may change folder.
        self._folder = path.absolute().parent
        self._wanted, self._skip, self._fps = frames, skip, fps
        self._seen = 0
        self._animated = frames > 1 and path.suffix.lower() in _ANIMATIONS
        self._images: list[Image.Image] = []
        self._progress_showing = False

    @property
    def is_full(self) -> bool:
        return self.count >= self._wanted

    @property
    def shortfall(self) -> str:
        if not self._seen:
            return "with no frame"
        return f"with {self._seen} of {self._skip + self._wanted} frames drawn"

    def take(self, number: int, picture: Picture) -> None:
        self._seen = number + 1
        if number >= self._skip:
            if self._animated:
                self._images.append(picture())
            else:
                self._save(picture(), self._path_of(number))
            self.count += 1
        self._show_progress()

    def finish(self) -> None:
        if not self.count:
            return
        if self._animated:
            self._save_animation()
        first, last = self._path_of(self._skip), self._path_of(self._skip + self.count - 1)
        files = f"{first}" if first == last else f"{first} to {last}"
        amount = f"{self.count}" if self.is_full else f"{self.count} of {self._wanted}"
        self.say(f"saved {files}" if self._wanted == 1 else f"saved {amount} frames as {files}", sys.__stdout__)

    def say(self, message: str, stream: TextIO | None) -> None:
        if self._progress_showing:
            self._progress_showing = False
            print("\r\x1b[K", end="", file=sys.__stderr__, flush=True)
        if stream and not stream.closed:
            printable = message.encode(stream.encoding, "backslashreplace").decode(stream.encoding)
            print(f"softgl: {printable}", file=stream)

    def _path_of(self, number: int) -> Path:
        if self._animated or self._wanted == 1:
            return self.path
        digits = max(4, len(str(self._skip + self._wanted - 1)))
        return self.path.with_stem(f"{self.path.stem}_{number:0{digits}}")

    def _save(self, image: Image.Image, path: Path, **options: object) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        lossless = _ANIMATIONS.get(path.suffix.lower(), (0, 0, {}))[2]
        save_atomically(image, self._folder / path.name, **lossless, **options)

    def _save_animation(self) -> None:
        unit, shortest, _ = _ANIMATIONS[self.path.suffix.lower()]
        # Rounding the moments and not the durations keeps the speed right over the whole animation.
        moments = [unit * round(1000 * index / self._fps / unit) for index in range(self.count + 1)]
        durations = [max(end - start, shortest) for start, end in pairwise(moments)]
        first, *rest = (image.crop((0, 0, *self._images[0].size)) for image in self._images)
        duration = durations if rest else durations[0]
        self._save(first, self.path, save_all=True, append_images=rest, duration=duration, loop=0)

    def _show_progress(self) -> None:
        total, terminal = self._skip + self._wanted, sys.__stderr__
        if total > 1 and terminal and terminal.isatty():
            self._progress_showing = True
            print(f"\rsoftgl: frame {self._seen} of {total}", end="", file=terminal, flush=True)
