"""The short way into a command that takes numbers, and perhaps a list of them. Programs call these for every object.

Python passes named arguments twice as fast as *arguments, so the function is written out for each count of them.
"""

import functools
import struct
from collections.abc import Callable
from typing import Any

from softgl._binding.arguments import REFUSED, Parameter
from softgl._binding.current import Target
from softgl._machine.declarations import SPLIT, Command
from softgl._machine.state.table import VALUE_COUNTS
from softgl.errors import GLError

Function = Callable[..., Any]
_MISSING = object()
_SOURCE = """
def make(target, command, general, pack, unpack, vector_layouts):
    run, outside_only, flushes, splits = command.run, not command.in_begin, not command.batched, command.timing is SPLIT

    def entry({parameters} *surplus, **keywords):
        machine = target.machine
        if surplus or keywords or machine.recorder or machine.backlog or (machine.in_begin and outside_only):
            return general(*present({given}), *surplus, **keywords)
        try:
            {convert}
        except REFUSED:
            return general(*present({given}))
        try:
            if flushes:
                machine.flush()
            rest = run(machine, {converted})
            if splits and rest:
                rest()
        except (GLError, MemoryError) as error:
            fail(machine, command, ({converted}), error, entry, ({given}))

    return entry
"""
_CONVERT_VECTOR = """
            if type(v) is not tuple and type(v) is not list:
                raise TypeError
            layout = vector_layouts.get({name}) or vector_layouts[None]
            w = layout.unpack(layout.pack(*v))"""


def _present(*arguments: Any) -> list[Any]:
    return [argument for argument in arguments if argument is not _MISSING]


def _fail(machine: Any, command: Command, values: tuple[Any, ...], error: Any, *call: Any) -> None:
    try:
        machine.fail(command, values, error)
    except GLError as reported:
        reported.baseOperation, reported.cArguments = call
        raise


@functools.cache
def _maker(count: int, has_vector: bool) -> Function:
    numbers, results = ("".join(f"{letter}{i}, " for i in range(count)) for letter in "ab")
    given, convert = numbers + "v, " * has_vector, f"{results} = unpack(pack({numbers}))" if count else "pass"
    source = _SOURCE.format(
        parameters=given.replace(",", "=MISSING,") + "/," * bool(given),
        given=given,
        convert=convert + _CONVERT_VECTOR.format(name=f"b{count - 1}" if count else None) * has_vector,
        converted=results + "w, " * has_vector,
    )
    names = {"MISSING": _MISSING, "REFUSED": REFUSED, "SPLIT": SPLIT, "GLError": GLError}
    names |= {"present": _present, "fail": _fail}
    exec(compile(source, f"<{__name__}>", "exec"), names)
    return names["make"]  # type: ignore[return-value]


@functools.cache
def _vector_layouts(code: str, length: str) -> dict[int | None, struct.Struct]:
    """By the `pname` that comes before the vector."""
    if length.isdigit():
        return {None: struct.Struct(length + code)}
    return {None: struct.Struct(code)} | {name: struct.Struct(f"{count}{code}") for name, count in VALUE_COUNTS.items()}


def quick_entry(command: Command, parameters: list[Parameter], target: Target, general: Function) -> Function:
    """For a command with no result. `general` takes every call that is at all unusual, and every other command."""
    numbers = [parameter for parameter in parameters if not parameter.pointers]
    vectors = parameters[len(numbers) :]
    if len(vectors) > 1 or not all(
        v.is_vector and not (v.length.isdigit() and command.name[-1] == "v") for v in vectors
    ):
        return general
    layout = struct.Struct("".join(parameter.code for parameter in numbers))
    layouts = _vector_layouts(vectors[0].code, vectors[0].length) if vectors else None
    return _maker(len(numbers), bool(vectors))(target, command, general, layout.pack, layout.unpack, layouts)
