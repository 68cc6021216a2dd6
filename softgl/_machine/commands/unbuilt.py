"""The commands of the registry that no module declares yet."""

from typing import Any

from softgl._generated import registry
from softgl._machine.declarations import DECLARED, command
from softgl._machine.machine import Machine
from softgl.errors import invalid_operation


def unbuilt(ctx: Machine, *arguments: Any) -> None:
    """Fail, as this command is not built."""
    raise invalid_operation("this command is not built")


for _name in registry.COMMANDS.keys() - registry.ALIASES.keys() - DECLARED.keys():
    command(_name)(unbuilt)
