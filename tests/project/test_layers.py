import ast
from pathlib import Path

import pytest

import softgl

PACKAGE = Path(softgl.__file__).parent
# From the top down. A module may import from its own part, and from parts on later lines.
LAYERS = """
    __main__ pytest_plugin
    cli testing
    _runner _precompile
    _hosting
    _pyopengl.stand_in
    glut
    glu _windowing
    gl cabi __init__
    context _native
    _binding
    _pyopengl.calls
    _machine.commands
    _machine.machine
    _machine.client _machine.pipelines _machine.declarations
    _machine.state
    _pipeline.pixels
    _pipeline.geometry
    _pipeline.raster
    _pipeline.fragment
    _pipeline.packets
    _pipeline.framebuffer _pipeline.lookups _pipeline.postponed
    _pipeline.surfaces
    _jit errors
    _generated _pipeline.limits _pipeline.__init__ _machine.__init__ _pyopengl.__init__
"""
DEPTH = {part: depth for depth, line in enumerate(LAYERS.strip().splitlines()) for part in line.split()}


def part_of(names):
    """The longest listed start of a dotted name, if it has one."""
    return next((part for length in (3, 2, 1) if (part := ".".join(names[:length])) in DEPTH), None)


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "imports are absolute"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (f"{prefix}{alias.name}".split(".") for alias in node.names):
                if name[0] == "softgl":
                    yield part_of(name[1:]) or "__init__"


MODULES = {path: part_of(path.relative_to(PACKAGE).with_suffix("").parts) for path in PACKAGE.rglob("*.py")}


def test_every_module_lies_in_a_layer():
    assert [path for path, part in MODULES.items() if part is None] == []


@pytest.mark.parametrize("part", DEPTH)
def test_each_part_imports_only_from_below(part):
    imported = {other for path in MODULES if MODULES[path] == part for other in imported_parts(path)} - {part}
    if part == "__init__":
        imported.remove("_hosting")  # only named for type checkers: softgl.install is imported when it is asked for
    assert {other for other in imported if DEPTH[other] <= DEPTH[part]} == set()
    if part in ("glu", "glut", "_windowing"):
        assert imported <= {"_windowing", "glu", "gl", "__init__"}, "these are written on the public calls"
