"""Every piece of code that softgl can ask for, found without drawing."""

import functools
import importlib
import re
from pathlib import Path

from softgl._jit.native import code

_PACKAGE = Path(__file__).parent.parent
_DECLARATION = re.compile(rb"^ *@(kernel|variants|assembly_text)\b", re.MULTILINE)


@functools.cache
def catalogue() -> list[code.Code]:
    for path in sorted(_PACKAGE.rglob("*.py")):
        if _DECLARATION.search(path.read_bytes()):
            importlib.import_module(".".join(path.relative_to(_PACKAGE.parent).with_suffix("").parts))
    return sorted((piece for piece in code.declared() if piece.name.startswith("softgl.")), key=repr)
