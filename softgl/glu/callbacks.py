"""The functions that a program gives to a tessellator or a NURBS object."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

Callback = Callable[..., Any]


class Callbacks:
    """Most come in two forms. The one that also takes the program's `data` is called if both are set."""

    def __init__(self, names: Collection[int], data_forms: Mapping[int, int]) -> None:
        self.data: Any = None
        self._functions: dict[int, Callback | None] = dict.fromkeys([*names, *data_forms.values()])
        self._data_forms = data_forms

    def set(self, which: int, function: Callback | None) -> None:
        if which not in self._functions:
            raise ValueError(f"{which!r} is not one of this object's callbacks")
        if function is not None and not callable(function):
            raise TypeError(f"a callback must be a function or None, not {type(function).__name__}")
        self._functions[which] = function

    def clear(self) -> None:
        self.data, self._functions = None, dict.fromkeys(self._functions)

    def __contains__(self, which: int) -> bool:
        return self[which] is not _ignore

    def __getitem__(self, which: int) -> Callback:
        """The function to call with the plain form's arguments. It does nothing if neither form is set."""
        with_data, plain = self._functions.get(self._data_forms.get(which, 0)), self._functions[which]
        if with_data is not None:
            return lambda *arguments: with_data(*arguments, self.data)
        return _ignore if plain is None else plain


def _ignore(*arguments: object) -> None:
    pass
