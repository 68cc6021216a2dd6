"""The objects that C knows by opaque pointers."""

import itertools
from typing import TypeVar

_Object = TypeVar("_Object")
_numbers = itertools.count(0x1000, 16)  # never used twice, so a stale or misplaced handle finds nothing


def new_handle() -> int:
    return next(_numbers)


class Handles(dict[int, _Object]):
    def add(self, value: _Object) -> int:
        self[handle := new_handle()] = value
        return handle
