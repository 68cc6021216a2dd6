import ast
from pathlib import Path

import pytest

import softgl

PACKAGE = Path(softgl.__file__).parent
# From the top down. A module may import from its own part, and from parts on later lines.
LAYERS = """
    __main__ pytest_plugin
    cli testing
    headless warmup
    glut
    glu
    gl cabi __init__
    context
    binding
    commands
    machine
    client pipelines declarations
    state
    pixels
    geometry
    raster
    fragment
    packets framebuffer images
    jit errors
    enums limits registry
"""
DEPTH = {part: depth for depth, line in enumerate(LAYERS.strip().splitlines()) for part in line.split()}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "the kernel cache follows absolute imports only"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (f"{prefix}{alias.name}.".split(".") for alias in node.names):
                if name[0] == "softgl":
                    yield name[1] if name[1] in DEPTH else "__init__"


@pytest.mark.parametrize("part", sorted({path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}))
def test_each_part_imports_only_from_below(part):
    paths, name = [PACKAGE / part, *(PACKAGE / part).rglob("*.py")], part.removesuffix(".py")
    imported = {other for path in paths if path.is_file() for other in imported_parts(path)} - {name}
    assert {other for other in imported if DEPTH[other] <= DEPTH[name]} == set()
    if name in ("glu", "glut"):
        assert imported <= {"glu", "gl", "__init__"}, "these are written on the public calls"
