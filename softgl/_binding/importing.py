"""Importing the renderer, which makes many objects and no garbage."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def uncollected() -> Iterator[None]:
    """Looking for cycles would take a third of the time. Afterwards all objects count as old, and are seldom seen."""
    if not gc.isenabled():
        yield
        return
    frozen = gc.get_freeze_count()
    try:
        gc.disable()
        yield
        if not frozen:  # else this would thaw what the program has frozen
            gc.freeze()
            gc.unfreeze()
    finally:
        gc.enable()
