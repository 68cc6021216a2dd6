"""Writing image files."""

import os
import uuid
from pathlib import Path
from typing import Any

from PIL import Image


def save_atomically(image: Image.Image, path: str | os.PathLike[str], **options: Any) -> None:
    """Save with Pillow, so that a reader sees the old file or the whole new one."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        return image.save(path, **options)
    draft = target.with_name(f".{uuid.uuid4().hex}{Path(path).suffix}")
    try:
        image.save(draft, **options)
        draft.replace(target)
    except OSError as error:
        if error.filename:
            error.filename = os.fspath(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()
