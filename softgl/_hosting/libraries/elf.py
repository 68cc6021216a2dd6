"""Gives addresses in this process to the dynamic loader, with no compiler or linker.

Such a library holds no code, only absolute symbols, which glibc 2.28 and later leave unrelocated. Once it is loaded,
dlsym finds them, and a dlopen or DT_NEEDED of its soname finds it without looking on disk.
"""

import contextlib
import ctypes
import itertools
import os
import struct
import sys
import tempfile
from collections.abc import Iterator, Mapping

LIMIT = "C code can find softgl only on 64-bit Linux with glibc 2.28 or later"
_HEADER, _SEGMENT = struct.Struct("=16sH2sIQQQI6H"), struct.Struct("=II6Q")
_SYMBOL, _TAG = struct.Struct("=IBBHQQ"), struct.Struct("=QQ")
_SHARED_OBJECT, _GLOBAL_FUNCTION, _ABSOLUTE, _READ_WRITE = 3, 0x12, 0xFFF1, 6
_LOAD, _DYNAMIC, _STACK = 1, 2, 0x6474E551
_NEEDED, _HASH, _STRINGS, _SYMBOLS, _STRINGS_SIZE, _SYMBOL_SIZE, _SONAME = 1, 4, 5, 6, 10, 11, 14
_LARGEST_PAGE = 1 << 16
_loaded = itertools.count()


def can_load() -> bool:
    try:
        library, version = (os.confstr("CS_GNU_LIBC_VERSION") or "").split()
    except (AttributeError, OSError, ValueError):
        return False
    return library == "glibc" and tuple(map(int, version.split(".")[:2])) >= (2, 28) and sys.maxsize > 1 << 32


def _hash(name: bytes) -> int:
    """The System V ABI's."""
    value = 0
    for byte in name:
        value = (value << 4) + byte
        value = (value ^ (value >> 24 & 0xF0)) & 0xFFFFFFF
    return value


def _hash_table(names: list[bytes]) -> bytes:
    """Every later look-up of any symbol passes through here, so the chains are kept short."""
    buckets, chains = [0] * (len(names) | 1), [0]
    for index, name in enumerate(names, 1):
        bucket = _hash(name) % len(buckets)
        chains.append(buckets[bucket])
        buckets[bucket] = index
    return struct.pack(f"={2 + len(buckets) + len(chains)}I", len(buckets), len(chains), *buckets, *chains)


def _header() -> bytes:
    """The byte order, the machine and its flags are those of the running program."""
    with open("/proc/self/exe" if os.path.exists("/proc/self/exe") else sys.executable, "rb") as program:
        identity, _, machine, version, _, _, _, flags, *_ = _HEADER.unpack(program.read(_HEADER.size))
    sizes = _HEADER.size, _SEGMENT.size, 3, 0, 0, 0
    return _HEADER.pack(identity, _SHARED_OBJECT, machine, version, 0, _HEADER.size, 0, flags, *sizes)


def _image(soname: str, addresses: Mapping[str, int], needs: str) -> bytes:
    names = [name.encode() for name in addresses]
    texts = [b"", soname.encode(), needs.encode(), *names]
    _, soname_at, needs_at, *names_at = itertools.accumulate((len(text) + 1 for text in texts[:-1]), initial=0)
    strings, hashes = b"\0".join(texts) + b"\0", _hash_table(names)
    symbols = bytes(_SYMBOL.size) + b"".join(
        _SYMBOL.pack(at, _GLOBAL_FUNCTION, 0, _ABSOLUTE, address, 0)
        for at, address in zip(names_at, addresses.values(), strict=True)
    )
    tags_at, tags_size = _HEADER.size + 3 * _SEGMENT.size, 8 * _TAG.size
    sizes = tags_at, tags_size, len(symbols), len(hashes), len(strings)
    _, symbols_at, hashes_at, strings_at, end = itertools.accumulate(sizes)
    tags = {_SONAME: soname_at, _SYMBOLS: symbols_at, _SYMBOL_SIZE: _SYMBOL.size, _HASH: hashes_at}
    tags |= {_STRINGS: strings_at, _STRINGS_SIZE: len(strings)} | ({_NEEDED: needs_at} if needs else {})
    segments = (_LOAD, 0, end, _LARGEST_PAGE), (_DYNAMIC, tags_at, tags_size, 8), (_STACK, 0, 0, 16)
    table = b"".join(_SEGMENT.pack(kind, _READ_WRITE, at, at, at, n, n, align) for kind, at, n, align in segments)
    dynamic = b"".join(itertools.starmap(_TAG.pack, tags.items())).ljust(tags_size, b"\0")
    return _header() + table + dynamic + symbols + hashes + strings


@contextlib.contextmanager
def _file(name: str) -> Iterator[str]:
    """A path that no other library has had: the loader would take it for that one."""
    if hasattr(os, "memfd_create") and os.path.isdir("/proc/self/fd"):
        with open(os.memfd_create(name), "rb") as file:
            yield f"/proc/self/fd/./{'./' * next(_loaded)}{file.fileno()}"
    else:
        with tempfile.TemporaryDirectory(prefix="softgl") as folder:
            yield os.path.join(folder, name)


def load(soname: str, addresses: Mapping[str, int], needs: str = "") -> None:
    """A library's symbols are also found through each one that `needs` it."""
    with _file(soname) as path:
        with open(path, "wb") as file:
            file.write(_image(soname, addresses, needs))
        ctypes.CDLL(path, ctypes.RTLD_GLOBAL)
