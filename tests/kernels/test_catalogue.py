"""The build can miss no kernel. pyproject.toml also makes it an error for any test to ask for an undeclared variant."""

import ast
import dis
from pathlib import Path

import pytest

import softgl
from softgl._jit.compiler import kernel, variants
from softgl._jit.native import code, fingerprints
from softgl._precompile.catalogue import catalogue
from tests.processes import run

ROOT = Path(softgl.__file__).parent.parent


def declarations():
    """The name of each function at a module's top that is, or contains, a kernel."""
    for path in (ROOT / "softgl").rglob("*.py"):
        source, module = path.read_text(), ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for statement in ast.parse(source).body if "import" in source and "kernel" in source else ():
            for node in ast.walk(statement):
                makers = [node.func] if isinstance(node, ast.Call) else getattr(node, "decorator_list", [])
                if not module.endswith(("_jit.compiler", "_jit.threads")) and {"kernel", "Kernel"} & set(
                    map(ast.unparse, makers)
                ):
                    yield f"{module}.{getattr(statement, 'name', statement.lineno)}"


def test_every_kernel_in_the_source_is_in_the_catalogue():
    written = set(declarations())
    assert len(written) > 30 and written <= {piece.name.partition("(")[0] for piece in catalogue()}


def test_each_has_a_name_of_its_own_and_the_same_key_in_every_process():
    assert len({piece.name for piece in catalogue()}) == len(catalogue())
    code = "from softgl._precompile.catalogue import catalogue; print(*[p.fingerprint() for p in catalogue()[::-1]])"
    assert run(code).split()[::-1] == [piece.fingerprint() for piece in catalogue()]


def test_keys_follow_the_globals_that_this_python_reads():
    many = compile(f"lambda: ({', '.join(f'name{n}.attribute{n}' for n in range(200))})", "", "eval").co_consts[0]
    for function in (many, *(piece.function.__code__ for piece in catalogue()[::20])):
        read = [step.argval for step in dis.get_instructions(function) if step.opname == "LOAD_GLOBAL"]
        assert fingerprints.globals_read(function) == read


def test_a_factory_declares_its_variants_and_warns_of_any_other(monkeypatch):
    monkeypatch.setattr(code, "declarations", [])

    @variants(size=(1, 2), signed=(False, True), where=lambda size, signed: size > 1 or not signed)
    def factory(size, signed):
        @kernel
        def variant(worker: int) -> None:
            print(size, signed)

        return variant

    assert [piece.name.partition("(")[2] for piece in code.declared()] == ["1, False)", "2, False)", "2, True)"]
    assert factory(2, 1) is code.declared()[2]
    with pytest.warns(RuntimeWarning, match="undeclared kernel"):
        factory(1, True)


def test_a_system_without_semaphores_compiles_in_one_process():
    code = """
        import os, sys
        sys.modules["multiprocessing.synchronize"] = None  # importing it then fails, as it does there
        from softgl._precompile.catalogue import catalogue
        from softgl._precompile.workers import in_parallel
        done = in_parallel(lambda piece: os.getpid(), catalogue())
        print(done == {piece.name: os.getpid() for piece in catalogue()})
    """
    assert run(code) == "True"
