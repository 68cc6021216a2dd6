"""The names of objects."""

from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from softgl._generated import enums as GL
from softgl._pipeline import limits
from softgl.errors import GLError, check_sizes

_Object = TypeVar("_Object")
_NAMES = 1 << 32


class DeletedName(int):
    """Still leads to its object, for a holder that outlives the deletion. It equals no name that is in use."""

    stood_for: Any
    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other


class Names(Generic[_Object]):
    """Objects of one kind. A name that has been generated stands for no object until it is first used."""

    def __init__(self) -> None:
        self._objects: dict[int, _Object | None] = {}
        self._last = 0

    def generate(self, count: int) -> list[int]:
        check_sizes(n=count)
        if count > limits.NAMES_PER_CALL:
            raise GLError(GL.OUT_OF_MEMORY, f"at most {limits.NAMES_PER_CALL} names can be made in one call")
        names: list[int] = []
        while len(names) < count:
            self._last = self._last % (_NAMES - 1) + 1
            if self._last not in self._objects:
                self._objects[self._last] = None
                names.append(self._last)
        return names

    def __contains__(self, name: int) -> bool:
        return name in self._objects

    def get(self, name: int) -> _Object | None:
        return name.stood_for if type(name) is DeletedName else self._objects.get(name)

    def __iter__(self) -> Iterator[_Object]:
        return filter(None, self._objects.values())

    def __getitem__(self, name: int) -> _Object:
        found = self._objects[name]
        assert found is not None
        return found

    def __setitem__(self, name: int, value: _Object) -> None:
        self._objects[name] = value

    def delete(self, name: int) -> _Object | None:
        return self._objects.pop(name, None)


class ListNames(Generic[_Object]):
    """Display lists. The empty ones that glGenLists makes are kept as ranges, however many they are."""

    def __init__(self) -> None:
        self.defined: dict[int, _Object] = {}
        self._ranges: list[range] = []  # in order; they hold every name in use

    def __contains__(self, name: int) -> bool:
        return name in self.defined or any(name in used for used in self._ranges)

    def _gaps(self) -> Iterator[range]:
        start = 1
        for used in self._ranges:
            yield range(start, used.start)
            start = used.stop
        yield range(start, _NAMES)

    def _use(self, names: range) -> None:
        merged: list[range] = []
        for used in sorted([*self._ranges, names], key=lambda used: used.start):
            if merged and used.start <= merged[-1].stop:
                merged[-1] = range(merged[-1].start, max(merged[-1].stop, used.stop))
            else:
                merged.append(used)
        self._ranges = merged

    def generate(self, count: int) -> int:
        """The first of so many consecutive names, or 0 if there is no such run."""
        first = next((gap.start for gap in self._gaps() if 0 < count <= gap.stop - gap.start), 0)
        if first:
            self._use(range(first, first + count))
        return first

    def define(self, name: int, contents: _Object) -> None:
        if name not in self:
            self._use(range(name, name + 1))
        self.defined[name] = contents

    def delete(self, names: range) -> None:
        for name in names if names.stop - names.start < len(self.defined) else [n for n in self.defined if n in names]:
            self.defined.pop(name, None)
        parts = (
            (range(r.start, min(r.stop, names.start)), range(max(r.start, names.stop), r.stop)) for r in self._ranges
        )
        self._ranges = [part for pair in parts for part in pair if part]
