"""Machine code on disk.

numba's own cache sees edits only to the file that defines a kernel, and numbers the variants of one function in an
index that two processes can race for. Here a file is named by a digest of all that shaped it, and never changes.
"""

import contextlib
import functools
import hashlib
import os
import re
import uuid
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(rb"^from (softgl[\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_CHECKSUM_SIZE = hashlib.sha256().digest_size


def _folders() -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "softgl")]
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [_PACKAGE / "__pycache__" / "kernels", Path(user, "softgl")]


@functools.cache
def _source(module: str) -> tuple[bytes, frozenset[str]]:
    """The digest of a module, and the names that it imports from softgl. A name that is no module has neither."""
    try:
        text = _PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py").read_bytes()
    except OSError:
        return b"", frozenset()
    imports = set()
    for origin, names in _IMPORT.findall(text):
        imports |= {origin, *(origin + b"." + name for name in re.findall(rb"\b[a-z_]+\b", names))}
    return hashlib.sha256(text).digest(), frozenset(name.decode() for name in imports)


@functools.cache
def source_digest(module: str) -> bytes:
    """A digest of a module and of every softgl module that it imports, however indirectly."""
    found, waiting = {module}, [module]
    while waiting:
        new = _source(waiting.pop())[1] - found
        found |= new
        waiting += new
    return hashlib.sha256(b"".join(_source(name)[0] for name in sorted(found))).digest()


def load(name: str) -> bytes | None:
    for folder in _folders():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
            checksum, code = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
            if checksum == hashlib.sha256(code).digest():  # LLVM would crash on a damaged file
                return code
    return None


def store(name: str, code: bytes) -> None:
    """Keep the code in the first folder that takes it, if any does."""
    for folder in _folders():
        draft = folder / f"{uuid.uuid4().hex}.tmp"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(folder / name)
            return
        except OSError:
            with contextlib.suppress(OSError):
                draft.unlink()
