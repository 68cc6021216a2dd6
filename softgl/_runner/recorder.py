"""Saves the frames of a run, and tells the user how far it is."""

import sys
from pathlib import Path
from typing import TextIO

from PIL import Image

from softgl._binding.saving import replacing, save_atomically
from softgl._runner.animations import Reel, writer_for
from softgl._windowing.desktop import Picture


def _pillow_saves(suffix: str) -> bool:
    """Asking Pillow makes it import all its plugins, which a short run would notice."""
    return suffix == ".png" or Image.registered_extensions().get(suffix) in Image.SAVE


class Recorder:
    def __init__(self, path: Path, frames: int, skip: int, fps: float) -> None:
        self._writer = writer_for(path, frames)
        if path.is_dir() or not (self._writer or _pillow_saves(path.suffix.lower())):
            raise ValueError(f"cannot save as {str(path)!r}: name a file that ends in .png, .gif, .webp, .apng or .mp4")
        self.path = path
        self.count = 0
        # Fixed now, because the script may change folder.
        self._folder = path.absolute().parent
        self._wanted, self._skip, self._fps = frames, skip, fps
        self._seen = 0
        self._reel: Reel | None = None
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
            self._keep(picture(), number)
            self.count += 1
        self._show_progress()

    def finish(self) -> None:
        if not self.count:
            return
        if self._writer and self._reel:
            with replacing(self._folder / self.path.name) as draft:
                self._writer(self._reel, draft)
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
        if self._writer or self._wanted == 1:
            return self.path
        digits = max(4, len(str(self._skip + self._wanted - 1)))
        return self.path.with_stem(f"{self.path.stem}_{number:0{digits}}")

    def _keep(self, image: Image.Image, number: int) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        if not self._writer:
            options = {"lossless": True} if self.path.suffix.lower() == ".webp" else {}
            save_atomically(image, self._folder / self._path_of(number).name, **options)
            return
        if self._reel is None:
            self._reel = Reel(image.size, self._fps, self._folder)
        self._reel.append(image)

    def _show_progress(self) -> None:
        total, terminal = self._skip + self._wanted, sys.__stderr__
        if total > 1 and terminal and terminal.isatty():
            self._progress_showing = True
            print(f"\rsoftgl: frame {self._seen} of {total}", end="", file=terminal, flush=True)
