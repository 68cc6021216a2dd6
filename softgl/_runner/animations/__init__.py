"""Animations of any length. Frames wait compressed on disk, and a writer holds two at a time."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from softgl._runner.animations import apng, gif, mp4, webp
from softgl._runner.animations.reel import Reel

Writer = Callable[[Reel, Path], None]
_WRITERS: dict[str, Writer] = {".gif": gif.write, ".webp": webp.write, ".apng": apng.write, ".mp4": mp4.write}


def writer_for(path: Path, frames: int) -> Writer | None:
    """None if the frames are to be still pictures."""
    suffix = path.suffix.lower()
    if suffix != ".mp4":
        return _WRITERS.get(suffix) if frames > 1 else None
    if not find_spec("av"):
        raise ValueError("saving .mp4 needs PyAV: pip install 'softgl[video]'")
    return _WRITERS[suffix]
