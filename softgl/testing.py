"""Checking pictures in tests. Importing this module does not import numba."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

import softgl
from softgl._binding.saving import save_atomically

__all__ = ["ScriptError", "assert_matches", "render_script"]

# The pytest plugin sets this for --softgl-update.
_updating = False


class ScriptError(Exception):
    """A script failed under `render_script`. The message holds what it wrote to stderr."""


def assert_matches(
    actual: "softgl.GLContext | Image.Image",
    expected: str | os.PathLike[str],
    *,
    tolerance: int = 0,
    outliers: float = 0.0,
) -> None:
    """Fail unless a context's picture, or an image, matches the PNG file `expected`.

    A pixel differs if a channel is off by more than `tolerance` levels of 255, and the fraction `outliers` of the
    pixels may differ. A failure writes `<name>.actual.png` and `<name>.diff.png` beside the expected file.
    """
    __tracebackhide__ = True
    image = actual if isinstance(actual, Image.Image) else actual.to_image()
    path = Path(expected)
    actual_path, diff_path = path.with_suffix(".actual.png"), path.with_suffix(".diff.png")
    actual_path.unlink(missing_ok=True)
    diff_path.unlink(missing_ok=True)
    fault, diff = _compare(image, path, tolerance, outliers)
    if not fault:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    if _updating:
        save_atomically(image, path)
        return
    save_atomically(image, actual_path)
    if diff:
        save_atomically(diff, diff_path)
    written = f"{actual_path} and {diff_path}" if diff else actual_path
    raise AssertionError(f"{path}: {fault}. See {written}. To accept the picture, run pytest --softgl-update.")


def render_script(
    path: str | os.PathLike[str],
    frames: int = 1,
    *,
    args: Sequence[str | os.PathLike[str]] = (),
    skip: int = 0,
    size: tuple[int, int] | None = None,
    fps: float | None = None,
    keys: str | None = None,
    mouse: str | None = None,
    multisample: bool = False,
    timeout: float | None = 60,
    cwd: str | os.PathLike[str] | None = None,
) -> list[Image.Image]:
    """Run a script with `softgl run` in a new process, and return its frames: fewer than asked if it ends early."""
    options = dict(frames=frames, skip=skip, fps=fps, keys=keys, mouse=mouse, timeout=timeout)
    options["size"] = size and "{}x{}".format(*size)
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    flags += ["--multisample"] if multisample else []
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "softgl", "run", f"--output={Path(folder, 'frame.png')}", *flags]
        result = subprocess.run(
            [*command, os.path.abspath(path), *args], cwd=cwd, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
        errors = result.stderr.decode(errors="replace")
        if result.returncode:
            raise ScriptError(f"{os.fspath(path)} failed with status {result.returncode}:\n{errors}")
        sys.stderr.write(errors)
        return [_load(file) for file in sorted(Path(folder).iterdir())]


def _load(path: Path) -> Image.Image:
    with Image.open(path) as image:
        return image.copy()


def _compare(image: Image.Image, path: Path, tolerance: int, outliers: float) -> tuple[str, Image.Image | None]:
    """What is wrong, if anything, and a picture of it."""
    if not path.exists():
        return "there is no such file", None
    expected = _load(path)
    if expected.size != image.size:
        return "the size is {}x{}, not {}x{}".format(*image.size, *expected.size), None
    error = np.abs(_levels(image) - _levels(expected)).max(axis=2)
    differs = error > tolerance
    if differs.mean() <= outliers:
        return "", None
    dimmed = (_levels(expected)[..., :3] / 4).astype(np.uint8)
    dimmed[differs] = 255, 0, 255
    fault = f"{differs.sum()} of {differs.size} pixels differ by more than {tolerance}, the worst by {error.max():g}"
    return fault, Image.fromarray(dimmed)


def _levels(image: Image.Image) -> np.ndarray:
    """RGBA from 0 to 255. Pillow's own conversion would clip the 16 bits of a depth picture."""
    if image.mode.startswith("I"):
        grey = np.asarray(image) / 257
        return np.dstack([grey, grey, grey, np.full_like(grey, 255)])
    return np.asarray(image.convert("RGBA"), float)
