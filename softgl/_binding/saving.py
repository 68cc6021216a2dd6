"""Writing files, so that a reader sees the old one or the whole new one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from PIL import Image


def save_atomically(image: Image.Image, path: str | os.PathLike[str], **options: Any) -> None:
    with replacing(path) as draft:
        image.save(draft, **options)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a path to write to. If no error follows, what was written takes the place of the file's contents."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        yield Path(path)
        return
    draft = target.with_name(f".{os.urandom(16).hex()}{Path(path).suffix}")
    try:
        draft.touch(0o600 if target.exists() else 0o666)
        yield draft
        _put_in_place(draft, target)
    except OSError as error:
        if error.filename:
            error.filename = os.fspath(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _put_in_place(draft: Path, target: Path) -> None:
    """Keep a file's mode, owner and access list. Only writing into it keeps its other names."""
    with suppress(FileNotFoundError):
        old = target.stat()
        if old.st_nlink > 1 and os.access(target, os.W_OK):
            shutil.copyfile(draft, target)
            return
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)) if hasattr(os, "chown") else ():
            with suppress(OSError):
                os.chown(draft, owner, group)
        with suppress(OSError):  # some file systems have no modes
            shutil.copystat(target, draft)
            os.utime(draft)
    draft.replace(target)
