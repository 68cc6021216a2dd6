"""Any client data as a flat numpy array.

Numbers in lists, numpy arrays and array.array are converted by value. Other buffers are raw memory.
"""

import array
import contextlib
import ctypes
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from softgl.errors import short_buffer

BYTE = np.dtype("u1")
_ENDLESS: Any = ctypes.c_char * (1 << 46)
_BY_REFERENCE = type(ctypes.byref(ctypes.c_int()))
_POINTERS = _BY_REFERENCE, ctypes._Pointer, ctypes.c_void_p, ctypes.c_char_p


class Address(int):
    """A pointer from C. Its caller vouches for as much memory as the call needs."""


def is_null(data: Any) -> bool:
    return data is None or (isinstance(data, Address | ctypes.c_void_p | ctypes._Pointer) and not data)


def offset_of(data: Any) -> int:
    """A pointer argument as an offset into the buffer object that is bound."""
    if isinstance(data, _POINTERS):
        return ctypes.c_ssize_t(ctypes.cast(data, ctypes.c_void_p).value or 0).value
    if data is None or isinstance(data, int | np.integer):
        return int(data or 0)
    raise short_buffer(f"a buffer object is bound, so this needs an offset into it, not {type(data).__name__}")


def _pointed_at(pointer: Any) -> Any:
    """What a ctypes pointer points into, if it keeps that alive. Otherwise nothing can say how long it is."""
    place, kept = ctypes.cast(pointer, ctypes.c_void_p).value or 0, getattr(pointer, "_objects", None)
    owners: tuple[Any, ...] = (
        getattr(pointer, "_obj", None),
        getattr(pointer, "_arr", None),
        *(kept.values() if isinstance(kept, dict) else [kept]),
    )
    for owner in owners:
        with contextlib.suppress(TypeError, ValueError, BufferError):
            memory = np.frombuffer(owner, BYTE)
            if 0 <= place - memory.ctypes.data < len(memory):
                return memory[place - memory.ctypes.data :].data
    raise TypeError("a bare pointer has no length to check: pass the array itself, or bind a buffer object")


def _as_array(data: Any, typed: bool) -> tuple[np.ndarray, bool]:
    """The data as it is, and whether it is raw memory. With `typed`, only buffers of bytes are."""
    if isinstance(data, np.ndarray):
        return np.asarray(data), data.dtype.kind in "VS"
    if is_null(data):
        raise short_buffer("the pointer is null")
    if isinstance(data, Address):
        return np.frombuffer(_ENDLESS.from_address(data), BYTE), True
    if isinstance(data, _POINTERS):
        data = _pointed_at(data)
    elif isinstance(data, str):
        data = data.encode()
    if not isinstance(data, list | tuple | np.generic):
        with contextlib.suppress(TypeError):
            buffer = memoryview(data)
            by_value = buffer.itemsize > 1 and (typed or isinstance(data, array.array))
            if (by_value and buffer.format[-1] in "hHiIlLqQfd") or not buffer.c_contiguous:
                return np.asarray(buffer), not by_value
            return np.frombuffer(buffer, BYTE), True
    return np.asarray(data), False


def _reinterpreted(values: np.ndarray, dtype: np.dtype) -> np.ndarray:
    memory = np.ascontiguousarray(values).reshape(-1).view(BYTE)
    return memory if dtype is BYTE else memory[: len(memory) - len(memory) % dtype.itemsize].view(dtype)


def _converted(values: np.ndarray, dtype: np.dtype | None, data: Any) -> np.ndarray:
    if values.dtype.kind not in "biuf":
        if values.dtype.kind != "O" or not all(hasattr(value, "__float__") for value in values.flat):
            raise TypeError(f"{type(data).__name__} cannot be used as an array of real numbers")
        values = values.astype(np.float64)
    if dtype is None:
        dtype = values.dtype.newbyteorder("=")
    with np.errstate(all="ignore"):
        if values.dtype.kind == "f" and dtype.kind != "f" and dtype.itemsize == 4:
            values = values.astype(np.int64)  # so that what does not fit wraps, on any CPU
        return np.ascontiguousarray(values, dtype).reshape(-1)


def flat(data: Any, dtype: np.dtype, typed: bool = False) -> np.ndarray:
    """The data's own memory, where it is contiguous and of that type; or else a copy."""
    if type(data) is np.ndarray and data.dtype == dtype:
        return data.ravel()
    if type(data) is bytes:
        return np.frombuffer(data, dtype, len(data) // dtype.itemsize)
    values, raw = _as_array(data, typed)
    return _reinterpreted(values, dtype) if raw else _converted(values, dtype, data)


def raw_bytes(data: Any) -> np.ndarray:
    """For commands that name no type. Python's own numbers are taken as float32."""
    if isinstance(data, list | tuple):
        return flat(data, np.dtype("f4")).view(BYTE)
    values, raw = _as_array(data, typed=False)
    return _reinterpreted(values if raw else _converted(values, None, data), BYTE)


def first(values: np.ndarray, count: int, argument: str) -> np.ndarray:
    if len(values) < count:
        unit = "bytes" if values.dtype == BYTE else "values"
        raise short_buffer(f"{argument} holds {len(values)} {unit}, but {count} are needed")
    return values[:count]


def numbers(data: Any, dtype: np.dtype, count: int, argument: str) -> np.ndarray:
    return first(flat(data, dtype, typed=True), count, argument) if count else np.zeros(0, dtype)


def _writable(data: Any, dtype: np.dtype, typed: bool) -> tuple[np.ndarray, bool]:
    if isinstance(data, int | float | np.generic) and not isinstance(data, Address):
        raise short_buffer(f"results cannot be written to {type(data).__name__}, and no buffer object is bound")
    target, raw = _as_array(data, typed)
    if isinstance(data, tuple) or not target.flags.writeable:
        raise short_buffer(f"results cannot be written to a read-only {type(data).__name__}")
    return target, raw or (target.dtype == BYTE and dtype.itemsize > 1)


@contextlib.contextmanager
def output(
    data: Any, dtype: np.dtype, part: Callable[[np.ndarray], np.ndarray], typed: bool = False
) -> Iterator[np.ndarray]:
    """Memory to write to: `part` picks it, as a view, from the data as a flat array. The rest is left as it was."""
    target, raw = _writable(data, dtype, typed)
    if raw or target.dtype == dtype:
        memory = np.ascontiguousarray(target)
        yield part(_reinterpreted(memory, dtype))
        if not target.flags.c_contiguous:
            target[...] = memory
    else:
        values = _converted(target, dtype, data)
        yield part(values)
        written = np.zeros_like(values)
        part(written)[...] = 1
        with np.errstate(all="ignore"):
            np.copyto(target, values.reshape(target.shape), "unsafe", written.reshape(target.shape) != 0)
    if isinstance(data, list):
        data[:] = target.tolist()


def write(data: Any, values: np.ndarray, argument: str) -> None:
    with output(data, values.dtype, lambda room: first(room, len(values), argument), typed=True) as room:
        room[:] = values


def lasting_output(data: Any, dtype: np.dtype, count: int, argument: str) -> np.ndarray:
    """Memory that later commands will write to, and that therefore must be the data's own."""
    target, raw = _writable(data, dtype, typed=False)
    if isinstance(data, list) or not target.flags.c_contiguous or not (raw or target.itemsize == dtype.itemsize):
        raise short_buffer(f"{argument} must be a contiguous array of {dtype}")
    return first(_reinterpreted(target, dtype), count, argument)
