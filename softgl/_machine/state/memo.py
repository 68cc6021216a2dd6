"""Remembering what has been derived from state, so that neither a draw nor a return to an earlier state rebuilds it."""

import collections
from collections.abc import Callable
from typing import Any

_MOST_KEPT = 256  # for each set of groups


class Memo:
    """Results are filed by the attribute groups that they depend on."""

    def __init__(self) -> None:
        self.valid: dict[int, dict[Any, Any]] = collections.defaultdict(dict)
        self._earlier: dict[int, dict[Any, Any]] = collections.defaultdict(dict)
        self._settings: dict[int, dict[Any, Any]] = collections.defaultdict(dict)  # every variable ever set

    def value_changed(self, group: int, key: Any, value: Any) -> None:
        self._settings[group][key] = value
        for groups, results in self.valid.items():
            if groups & group:
                results.clear()

    def object_changed(self, changed: int) -> None:
        """Earlier results may refer to what the object was, so they go too."""
        for groups, results in self.valid.items():
            if groups & changed:
                results.clear()
                self._earlier[groups].clear()

    def find(self, groups: int, key: Any, build: Callable[[], Any]) -> Any:
        # Settings only ever gain keys, at their end, so their values alone tell one state from another.
        circumstances = key, *[tuple(values.values()) for group, values in self._settings.items() if group & groups]
        earlier = self._earlier[groups]
        result = earlier.get(circumstances, earlier)
        if result is earlier:
            result = build()
            if len(earlier) == _MOST_KEPT:
                earlier.clear()
            earlier[circumstances] = result
        self.valid[groups][key] = result
        return result
