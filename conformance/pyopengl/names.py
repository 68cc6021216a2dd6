"""Pickle what `import *` gives for each module listed in the file MODULES: `python names.py NAMES MODULES`."""

import contextlib
import pickle
import sys
from pathlib import Path

from OpenGL import GLUT


def exported(module):
    """Each name, with its value if that is a number."""
    names = {}
    exec(f"from {module} import *", names)
    return {name: int(value) if isinstance(value, int) else None for name, value in names.items() if name[0] != "_"}


def main(path, modules):
    found = {}
    for module in Path(modules).read_text().split():
        with contextlib.suppress(Exception):
            found[module] = exported(module)
    Path(path).write_bytes(pickle.dumps(found))
    GLUT.glutInit()
    GLUT.glutCreateWindow(b"names")
    GLUT.glutSwapBuffers()


if __name__ == "__main__":
    main(*sys.argv[1:])
