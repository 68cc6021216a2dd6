"""glVertex, glColor and their kin. Programs call these by the million, so each only appends a token."""

import struct
from collections.abc import Callable
from typing import Any

from softgl._binding.arguments import REFUSED, Parameter, scalar, vector
from softgl._binding.current import Target
from softgl._machine.declarations import Attribute
from softgl._pipeline.geometry.arrays import normalization
from softgl._pipeline.geometry.tokens import TOKEN, token
from softgl.errors import GLError


def _direct(count: int, slot: int, target: Target, slow: Callable[..., None]) -> Callable[..., None] | None:
    """For real numbers, which need no conversion but the struct module's. Named arguments are faster than *args."""
    pack = TOKEN.pack

    def two(x: Any, y: Any, /, *surplus: Any) -> None:
        if surplus:
            return slow(x, y, *surplus)
        try:
            target.emit(pack(slot, x, y, 0.0, 1.0))
        except REFUSED:
            slow(x, y)

    def three(x: Any, y: Any, z: Any, /, *surplus: Any) -> None:
        if surplus:
            return slow(x, y, z, *surplus)
        try:
            target.emit(pack(slot, x, y, z, 1.0))
        except REFUSED:
            slow(x, y, z)

    def four(x: Any, y: Any, z: Any, w: Any, /, *surplus: Any) -> None:
        if surplus:
            return slow(x, y, z, w, *surplus)
        try:
            target.emit(pack(slot, x, y, z, w))
        except REFUSED:
            slow(x, y, z, w)

    return two if count == 2 else three if count == 3 else four if count == 4 else None


def _from_numbers(
    name: str,
    declared: Attribute,
    parameters: list[Parameter],
    target: Target,
    otherwise: Callable[..., None] | None = None,
) -> Callable[..., None]:
    layout, slot = struct.Struct("".join(parameter.code for parameter in parameters)), declared.slot
    scale, bias = normalization(parameters[0].dtype) if declared.normalized else (1, 0)

    def entry(*values: Any) -> None:
        try:
            values = layout.unpack(layout.pack(*values))
        except REFUSED:
            if otherwise:
                return otherwise(*values)
            if len(values) != len(parameters):
                raise TypeError(f"{name} takes {len(parameters)} arguments, not {len(values)}") from None
            values = tuple(scalar(value, parameter, name) for value, parameter in zip(values, parameters, strict=True))
        target.emit(token(slot, *(values if scale == 1 else [value * scale + bias for value in values])))

    return (parameters[0].code in "fd" and _direct(len(parameters), slot, target, entry)) or entry


def attribute_entry(
    name: str, declared: Attribute, parameters: list[Parameter], target: Target, otherwise: Callable[..., None] | None
) -> Callable[..., None]:
    if not parameters[0].pointers:
        return _from_numbers(name, declared, parameters, target, otherwise)
    parameter, count = parameters[0], int(parameters[0].length)
    spread = _from_numbers(
        name,
        declared,
        [parameter._replace(pointers=0)] * count,
        target,
        otherwise and (lambda *values: otherwise(values)),
    )

    def entry(v: Any, /, *surplus: Any) -> None:
        if surplus:
            if otherwise:
                return otherwise(v, *surplus)
            raise TypeError(f"{name} takes 1 argument, not {1 + len(surplus)}")
        if (type(v) is tuple or type(v) is list) and len(v) == count:
            return spread(*v)
        try:
            spread(*vector(v, parameter, count, name))
        except (GLError, TypeError, ValueError) as error:
            if otherwise:
                return otherwise(v)
            if not isinstance(error, GLError):
                raise
            target.machine.report(error)

    return entry
