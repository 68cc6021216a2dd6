"""Machine code on disk.

numba's own cache sees edits only to the file that defines a kernel, and needs numba to be imported. Here each
installation of softgl has a folder with one slot for each kernel and target, so new code replaces what it outdates. A
slot's code is used only under the key that it was stored with, and may be borrowed by other installations.
"""

import contextlib
import functools
import hashlib
import os
import platform
import re
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from time import monotonic, sleep, time

from softgl._jit.native.fingerprints import digest, toolchain

_PACKAGE = Path(__file__).resolve().parents[2]
_INSTALLATION = digest(str(_PACKAGE), sys.prefix)[:16]
_OWNER = "owner"  # a file that names the machine, the package, the environment and the toolchain, one to a line
_CHECKSUM_SIZE = hashlib.sha256().digest_size
_LONGEST_WAIT = 60.0  # seconds, for another process that may have been suspended
_MONTH = 30 * 24 * 3600.0


def roots() -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "softgl")]
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [_PACKAGE / "__pycache__" / "kernels", Path(user, "softgl")]


def _listing(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError:
        return []


def _checksum(key: str, code: bytes) -> bytes:
    return hashlib.sha256(key.encode() + code).digest()


def _read(path: Path, key: str) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    code = stored[_CHECKSUM_SIZE:]
    return code if stored[:_CHECKSUM_SIZE] == _checksum(key, code) else None  # LLVM would crash on a damaged file


def _write(path: Path, content: bytes) -> None:
    draft = path.with_name(f"{os.urandom(8).hex()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        _remove(draft)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def load(slot: str, key: str) -> bytes | None:
    for root in roots():
        if code := _read(root / _INSTALLATION / slot, key):
            return code
    for folder in (folder for root in roots() for folder in _listing(root) if _is_installation(folder)):
        if code := _read(folder / slot, key):
            with contextlib.suppress(OSError):
                store(slot, key, code)
            return code
    return None


def _own_folder(root: Path) -> Path:
    """Made if need be, and emptied if an earlier compiler filled it."""
    folder, owner = root / _INSTALLATION, [platform.node(), str(_PACKAGE), sys.prefix, toolchain()]
    folder.mkdir(parents=True, exist_ok=True)
    before = _owner_of(folder)
    if before[1:] != owner[1:]:
        for path in _listing(folder) if before else ():
            _remove(path)
        _write(folder / _OWNER, os.fsencode("\n".join(owner)))
    return folder


def _owner_of(folder: Path) -> list[str]:
    try:
        return os.fsdecode((folder / _OWNER).read_bytes()).split("\n")
    except OSError:
        return []


def writable_folder() -> Path:
    """This installation's, under the first root that can be written. Raises OSError if none can."""
    *preferred, last = roots()
    for root in preferred:
        with contextlib.suppress(OSError):
            if os.access(folder := _own_folder(root), os.W_OK):
                return folder
    return _own_folder(last)


def store(slot: str, key: str, code: bytes) -> None:
    _write(writable_folder() / slot, _checksum(key, code) + code)


def _is_installation(path: Path) -> bool:
    return bool(re.fullmatch(r"[0-9a-f]{16}", path.name))


def _is_old(path: Path) -> bool:
    try:
        status = path.stat()
    except OSError:
        return False
    return time() - max(status.st_atime, status.st_mtime) > _MONTH


def _is_abandoned(folder: Path) -> bool:
    """Whether its installation is gone. Another machine's cannot be seen, so there only disuse tells."""
    owner = _owner_of(folder)
    if len(owner) == 4 and all(map(os.path.isdir, owner[1:3])):
        return False
    return owner[:1] == [platform.node()] or all(_is_old(p) for p in _listing(folder) or [folder] if p.name != _OWNER)


@functools.cache
def drop_abandoned() -> None:
    for path in (path for root in roots() for path in _listing(root)):
        if _is_installation(path) and _is_abandoned(path):
            for inner in _listing(path):
                _remove(inner)
            with contextlib.suppress(OSError):
                path.rmdir()
        elif re.fullmatch(r"\w+_[0-9a-f]{24}", path.name) and _is_old(path):  # as softgl 0.1 names them
            _remove(path)


def drop_all_but(kernels: Collection[str]) -> None:
    """Of this installation's slots, keep those of these kernels. A slot is named kernel.target."""
    for path in (path for root in roots() for path in _listing(root / _INSTALLATION)):
        if path.name != _OWNER and path.suffix != ".tmp" and path.stem not in kernels:
            _remove(path)


@contextlib.contextmanager
def turn_to_compile(key: str) -> Iterator[None]:
    """Wait while another process compiles this very code. Where files cannot be locked, both simply do."""
    with contextlib.ExitStack() as stack:
        for root in roots():
            with contextlib.suppress(OSError):
                root.mkdir(parents=True, exist_ok=True)
                _lock_byte(stack.enter_context(open(root / "lock", "ab")).fileno(), int(key[:7], 16))
                break
        yield


def _lock_byte(file: int, byte: int) -> None:
    if sys.platform == "win32":
        return
    import fcntl

    deadline = monotonic() + _LONGEST_WAIT
    while monotonic() < deadline:
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
            return
        except (BlockingIOError, PermissionError):
            sleep(0.02)
