"""Spreading the catalogue over all cores."""

import functools
import gc
import importlib
import itertools
import multiprocessing
import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from softgl._jit.native.code import Code
from softgl._precompile.catalogue import catalogue

_Result = TypeVar("_Result")
_LARGEST_BATCH = 8


def _batches(pieces: Sequence[Code]) -> list[list[str]]:
    """Those of one module go together, since a process translates each helper only once."""
    batches = []
    for _, group in itertools.groupby(pieces, lambda piece: piece.function.__module__):
        names = [piece.name for piece in group]
        batches += [names[start : start + _LARGEST_BATCH] for start in range(0, len(names), _LARGEST_BATCH)]
    return batches


def _do(work: Callable[[Code], Any], names: list[str]) -> dict[str, Any]:
    pieces = {piece.name: piece for piece in catalogue()}
    gc.disable()  # looking for cycles among the compiler's objects takes a tenth of its time, so look once a batch
    try:
        return {name: work(pieces[name]) for name in names}
    finally:
        gc.collect(0)
        gc.enable()


def in_parallel(work: Callable[[Code], _Result], pieces: Sequence[Code]) -> dict[str, _Result]:
    """The result for each piece, by name."""
    batches = _batches(pieces)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    task = functools.partial(_do, work)
    pool = _pool(min(cores, len(batches), 61))  # Windows allows no more
    try:
        return {name: result for done in (pool.map if pool else map)(task, batches) for name, result in done.items()}
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _pool(workers: int) -> ProcessPoolExecutor | None:
    if workers < 2 or multiprocessing.current_process().daemon:
        return None
    importlib.import_module("softgl._jit.backend.linking")  # once, for all that are forked
    try:
        return ProcessPoolExecutor(workers, multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn"))
    except (OSError, NotImplementedError):  # a system without semaphores
        return None
