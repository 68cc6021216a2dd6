"""C function pointers for the commands, so that C programs can draw with softgl.

They act on the context that is current in the calling thread, and trust their pointers as any C library does. No
exception crosses into C: a GL error waits for glGetError whatever the context's error mode, and a call with no context
does nothing.
"""

from softgl._generated import registry
from softgl._native.entries import address_of

__all__ = ["get_proc_address"]


def get_proc_address(name: str | bytes) -> int | None:
    """The address of a command's C entry point, which lasts as long as the process; or None for an unknown name."""
    name = name.decode("latin-1") if isinstance(name, bytes) else name
    return address_of(registry.ALIASES.get(name, name)) if name in registry.COMMANDS else None
