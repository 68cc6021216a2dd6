"""Remembering what has been derived from state, so that neither a draw nor a return to an earlier state rebuilds it.

Each group of variables has a version number, which is the same whenever its values are. Results are filed under the
versions of the groups that they depend on.
"""

import collections
import itertools
import operator
from collections.abc import Callable
from typing import Any

from softgl._machine.state.table import VARIABLES

GROUPS = sorted({variable.affects for variable in VARIABLES.values() if variable.affects})
MOST_KEPT = 1 << 11  # versions of a group, or results for a set of groups


def versions_of(groups: int) -> Callable[[list[int]], Any]:
    places = [place for place, group in enumerate(GROUPS) if group & groups]
    return operator.itemgetter(*places) if places else len


class Memo:
    def __init__(self) -> None:
        self.versions = [0] * len(GROUPS)
        self.results: dict[int, dict[Any, Any]] = collections.defaultdict(dict)  # by their groups
        self.steps: list[dict[tuple[int, Any, Any], int]] = [{} for _ in GROUPS]  # (version, key, value): the next
        self._known: list[dict[tuple[Any, ...], int]] = [{} for _ in GROUPS]
        self._keys: list[dict[Any, None]] = [{} for _ in GROUPS]  # of the variables that have ever been set
        self._affected: dict[tuple[int, int], list[dict[Any, Any]]] = {}
        self._numbers = itertools.count(1)

    def find_step(self, place: int, state: dict[Any, Any], key: Any, value: Any) -> int:
        """The version that setting a variable leads to, the first time that it is set so from the present one."""
        steps, known, keys = self.steps[place], self._known[place], self._keys[place]
        if len(steps) > MOST_KEPT:
            steps.clear()
            known.clear()
        keys[key] = None  # they only ever gain one, at their end, so the values alone tell one version from another
        values = tuple([value if other == key else state[other] for other in keys])
        version = steps[self.versions[place], key, value] = known.setdefault(values, next(self._numbers))
        return version

    def object_changed(self, changed: int) -> None:
        """Earlier results may refer to what the object was."""
        key = changed, len(self.results)  # which only grows
        if key not in self._affected:
            self._affected[key] = [results for groups, results in list(self.results.items()) if groups & changed]
        for results in self._affected[key]:
            results.clear()
