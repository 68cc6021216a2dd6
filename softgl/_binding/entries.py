"""The C form of each command, as a Python function."""

import dataclasses
import functools
import inspect
import struct
from collections.abc import Callable
from typing import Any

from softgl._binding.arguments import REFUSED, USUAL_DATA, Parameter, converted, scalar, signature_of, vector
from softgl._binding.attributes import attribute_entry
from softgl._binding.current import Target
from softgl._binding.quick import quick_entry
from softgl._machine import commands  # noqa: F401 (declares them)
from softgl._machine.client import data
from softgl._machine.declarations import DECLARED, Attribute, Command
from softgl._machine.state.table import VALUE_COUNTS
from softgl._machine.state.variables import Answer
from softgl.errors import GLError

Function = Callable[..., Any]
_Kind = inspect.Parameter


def _answering(command: Command, output: Parameter) -> Command:
    """A getter, made to take its output pointer."""

    def run(machine: Any, *arguments: Any) -> Any:
        values = converted(command.run(machine, *arguments[:-1]), output)
        if arguments[-1] is None:
            return values[0] if len(values) == 1 else values
        if len(values):
            data.write(arguments[-1], values, output.name)
        return arguments[-1]

    return dataclasses.replace(command, run=run)


def _with_vectors(name: str, vectors: list[Parameter], values: tuple[Any, ...]) -> tuple[Any, ...]:
    """The vectors are the last of the arguments."""
    result = values[: -len(vectors)]
    for parameter, value in zip(vectors, values[len(result) :], strict=True):
        if parameter.length.isdigit():
            numbers = vector(value, parameter, int(parameter.length), name)
            result += numbers if name.endswith("v") else (numbers,)
        else:
            result += (vector(value, parameter, VALUE_COUNTS.get(result[-1], 1), name),)
    return result


def python_signature(parameters: list[Parameter]) -> inspect.Signature:
    """The outputs that end a command may be left out."""
    required = max((i + 1 for i, parameter in enumerate(parameters) if not parameter.is_output), default=0)
    return _signature(tuple(parameter.name for parameter in parameters), required, _Kind.POSITIONAL_OR_KEYWORD)


@functools.cache
def _signature(names: tuple[str, ...], required: int, kind: Any) -> inspect.Signature:
    """They are slow to make, and many commands share one."""
    return inspect.Signature(
        [_Kind(n, kind, default=_Kind.empty if i < required else None) for i, n in enumerate(names)]
    )


def _command_entry(
    command: Command, result: Parameter, parameters: list[Parameter], target: Target, otherwise: Function | None
) -> Function:
    name, count = command.name, len(parameters)
    if command.run.__annotations__["return"] is Answer:
        command = _answering(command, parameters[-1])
    # The struct module converts the numbers that lead the arguments as C would, in one step.
    leading = next((i for i, parameter in enumerate(parameters) if parameter.pointers), count)
    layout = struct.Struct("".join(parameter.code for parameter in parameters[:leading]))
    pack, unpack = layout.pack, layout.unpack
    regular, vectors = all(p.pointers for p in parameters[leading:]), [p for p in parameters if p.is_vector]
    returns_number = bool(result.code) != bool(result.pointers)
    ends_with_output = bool(parameters) and parameters[-1].is_output
    watched = [i for i, p in enumerate(parameters) if otherwise and p.pointers and not p.is_vector]

    def convert(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
        if keywords or len(arguments) != count:
            try:
                bound = inspect.signature(public).bind(*arguments, **keywords)
            except TypeError as error:
                raise TypeError(f"{name}{inspect.signature(public)}: {error}") from None
            bound.apply_defaults()
            arguments = bound.args
        return tuple(v if p.pointers else scalar(v, p, name) for v, p in zip(arguments, parameters, strict=True))

    def entry(*arguments: Any, **keywords: Any) -> Any:
        if ends_with_output and len(arguments) == count - 1 and not keywords:
            arguments += (None,)
        try:
            if keywords or not regular or len(arguments) != count:
                values = None
            elif leading == count:
                values = unpack(pack(*arguments))
            else:
                values = unpack(pack(*arguments[:leading])) + arguments[leading:]
        except REFUSED:
            values = None
        if otherwise and (values is None or (watched and any(type(values[i]) not in USUAL_DATA for i in watched))):
            return otherwise(*arguments, **keywords)
        if otherwise and vectors and type(arguments[-1]) in (tuple, list) and len(arguments[-1]) == 3:
            return otherwise(*arguments)  # mostly a colour with no alpha, which is slow to refuse
        if values is None:
            values = convert(arguments, keywords)
        try:
            if vectors:
                try:
                    values = _with_vectors(name, vectors, values)
                except (GLError, TypeError, ValueError) as error:
                    if otherwise:
                        return otherwise(*arguments)
                    if not isinstance(error, GLError):
                        raise
                    return target.machine.report(command.blame(error, values))
            answer = target.machine.call(command, values)
        except GLError as error:
            error.baseOperation, error.cArguments = public, arguments
            raise
        return int(answer or 0) if returns_number else answer

    public = entry if result.code or result.pointers or not regular else quick_entry(command, parameters, target, entry)
    return public


def c_entry(name: str, target: Target, otherwise: Function | None = None) -> Function:
    """`otherwise`, if given, is handed each call whose arguments are out of the ordinary, before anything is done.

    Those are keywords, a wrong count, a number that the struct module refuses, a vector that cannot be read as it is,
    and any other pointer whose type is not in USUAL_DATA.
    """
    declared, (result, parameters) = DECLARED[name], signature_of(name)
    if isinstance(declared, Attribute):
        entry: Any = attribute_entry(name, declared, parameters, target, otherwise)
        names = tuple(parameter.name for parameter in parameters)
        entry.__doc__, signature = declared.doc, _signature(names, len(names), _Kind.POSITIONAL_ONLY)
    else:
        entry = _command_entry(declared, result, parameters, target, otherwise)
        entry.__doc__, signature = declared.run.__doc__, python_signature(parameters)
    entry.__name__ = entry.__qualname__ = name
    entry.__module__, entry.__signature__ = "softgl.gl", signature
    return entry
