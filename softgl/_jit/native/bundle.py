"""The machine code that was compiled when the package was built.

It is finished code that calls nothing of numba's, so it serves whichever Python, numba and llvmlite are installed. It
is used only on a CPU of its level, and only while every module that went into it is byte for byte what it was.
"""

import functools
import hashlib
import json
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from softgl._jit.native.targets import BOUNDS_CHECKED, Target, usable

PACKAGE = Path(__file__).parents[2]
FOLDER = "_jit/compiled"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


def _checksum_of(source: str) -> str | None:
    try:
        return _checksum((PACKAGE / source).read_bytes())
    except OSError:
        return None


def write(package: Path, code: Mapping[Target, Mapping[str, bytes]], modules: Iterable[Any]) -> None:
    """Put object files, by target and name, into a copy of the package. `modules` are those that shaped them."""
    folder, places = package / FOLDER, {}
    folder.mkdir(parents=True, exist_ok=True)
    for target, pieces in code.items():
        with open(folder / f"{target}.bin", "wb") as file:
            places[str(target)] = {
                name: (file.tell(), file.write(piece), _checksum(piece)) for name, piece in sorted(pieces.items())
            }
    paths = {module.__name__: Path(module.__file__).relative_to(PACKAGE).as_posix() for module in modules}
    sources = {name: (path, _checksum_of(path)) for name, path in sorted(paths.items())}
    (folder / "index.json").write_text(json.dumps({"sources": sources, "places": places}))


def _read_index() -> dict[str, Any]:
    try:
        return json.loads((PACKAGE / FOLDER / "index.json").read_bytes())
    except (OSError, ValueError):
        return {"sources": {}, "places": {}}


_index = _read_index()  # now, so that an upgrade under a running process cannot pair new code with old modules


def _confirm(modules: Iterable[str]) -> None:
    """A module that is not yet imported may still change, and is looked at again once it is."""
    for module in modules:
        path, checksum = _index["sources"][module]
        if _checksum_of(path) != checksum:
            _index["places"].clear()
        if module in sys.modules:
            del _index["sources"][module]


@functools.cache
def _best_target() -> str | None:
    best = next((str(target) for target in usable() if str(target) in _index["places"]), None)
    _confirm(list(_index["sources"]) if best else ())
    return best


def find(name: str) -> bytes | None:
    if BOUNDS_CHECKED or not _index["places"] or not (target := _best_target()):
        return None
    _confirm([module for module in _index["sources"] if module in sys.modules])
    try:
        start, size, checksum = _index["places"][target][name]
        with open(PACKAGE / FOLDER / f"{target}.bin", "rb") as file:
            file.seek(start)
            piece = file.read(size)
    except (KeyError, OSError):
        return None
    return piece if _checksum(piece) == checksum else None
