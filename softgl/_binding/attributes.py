"""glVertex, glColor and their kin. Programs call these by the million, so each only appends a token."""

import functools
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._binding.arguments import REFUSED, Parameter, scalar, vector
from softgl._binding.current import Target
from softgl._machine.declarations import Attribute
from softgl._pipeline.geometry.arrays import normalization
from softgl._pipeline.geometry.tokens import TOKEN, token
from softgl._pipeline.packets import POSITION
from softgl.errors import GLError

Function = Callable[..., None]
# Written out for each form, as Python passes named arguments twice as fast as *arguments.
_SOURCE = """
def make(target, slot, check, scale, bias, slow):
    calls = 0

    def entry({parameters}, /{surplus}):
        try:
            {checks}
            target.emit(pack(slot, {values}))
        except REFUSED:
            slow({parameters}{surplus}){count}

    return entry
"""
# For glVertex alone. Counting is cheaper than asking how many tokens wait.
_COUNT = """
        nonlocal calls
        if (calls := calls + 1) > 250:
            calls = 0
            target.machine.hand_on_vertices()"""
_SPREAD = "{}, = v if type(v) is tuple or type(v) is list else v.tolist() if type(v) is ndarray else None"


@functools.cache
def _maker(
    count: int, is_vector: bool, is_real: bool, formula: str, lenient: bool, is_vertex: bool
) -> Callable[..., Function]:
    """Its functions hand anything unusual to `slow`. With `lenient`, that takes surplus arguments too."""
    names = ", ".join("xyzw"[:count])
    checks = {
        "if surplus: raise TypeError": lenient,
        _SPREAD.format(names): is_vector,
        f"check({names})": not is_real,
    }
    values = [formula.format(name) for name in "xyzw"[:count]]
    source = _SOURCE.format(
        parameters="v" if is_vector else names,
        surplus=", *surplus" * lenient,
        checks="\n            ".join(line for line, wanted in checks.items() if wanted),
        count=_COUNT * is_vertex,
        values=", ".join([*values, *("0.0", "0.0", "1.0")[count - 1 :]]),
    )
    scope: dict[str, Any] = {"pack": TOKEN.pack, "REFUSED": REFUSED, "ndarray": np.ndarray}
    exec(compile(source, f"<{__name__}>", "exec"), scope)
    return scope["make"]


def _general(name: str, slot: int, scale: float, bias: float, parameters: list[Parameter], target: Target) -> Function:
    first = parameters[0]

    def entry(*given: Any) -> None:
        if len(given) != len(parameters):
            raise TypeError(f"{name} takes {len(parameters)} arguments, not {len(given)}")
        try:
            if first.pointers:
                values = vector(given[0], first, int(first.length), name)
            else:
                values = tuple(scalar(value, p, name) for value, p in zip(given, parameters, strict=True))
        except GLError as error:
            return target.machine.report(error)
        target.emit(token(slot, *(values if scale == 1 else [value * scale + bias for value in values])))

    return entry


def attribute_entry(
    name: str, declared: Attribute, parameters: list[Parameter], target: Target, otherwise: Function | None
) -> Function:
    first, slot = parameters[0], declared.slot
    count = int(first.length) if first.pointers else len(parameters)
    scale, bias = normalization(first.dtype) if declared.normalized else (1, 0)
    slow = _general(name, slot, scale, bias, parameters, target)
    flag = "bool({} + 0)" if first.pointers else "bool({})"  # a nested list is refused, and not taken for true
    formula = flag if first.code == "?" else "{} * scale + bias" if scale != 1 else "{}"
    make = _maker(count, bool(first.pointers), first.code in "fd", formula, bool(otherwise), slot == POSITION)
    return make(target, slot, struct.Struct(first.code * count).pack, scale, bias, otherwise or slow)
