"""python -m softgl._precompile FOLDER [TARGET ...]: compile every kernel into the copy of the package in FOLDER."""

import sys
from pathlib import Path

from softgl._precompile.bundling import build

if __name__ == "__main__":
    build(Path(sys.argv[1]), sys.argv[2:])
