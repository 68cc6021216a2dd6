"""Finding the state variable that a setter or getter names."""

from typing import Any

from softgl._machine.machine import Machine
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.variables import Answer, Variable
from softgl.errors import invalid_enum


def parameter(setter: str, name: int, owner: Any = None, argument: str = "pname") -> Variable:
    variable = VARIABLES.get(name if owner is None else (name, owner))
    if variable is None or variable.setter != setter:
        raise invalid_enum(argument, name)
    return variable


def set_variable(ctx: Machine, key: Any, value: Any) -> None:
    ctx.state.set(key, value)


def set_parameter(ctx: Machine, setter: str, name: int, given: Any, owner: Any = None) -> None:
    variable = parameter(setter, name, owner)
    ctx.state.set(variable.key, variable.accept(given))


def get_parameter(ctx: Machine, setter: str, name: int, owner: Any = None) -> Answer:
    variable = parameter(setter, name, owner)
    return variable.answer(ctx.state.value(variable))
