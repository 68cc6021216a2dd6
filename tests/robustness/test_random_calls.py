import re
from pathlib import Path

import pytest

from tests.processes import run


@pytest.mark.parametrize(
    "sequences, seed, commands", [(100, 1, 250), pytest.param(500, 2, 350, marks=pytest.mark.mesa)]
)
def test_random_calls_break_nothing(sequences, seed, commands):
    code = f"import sys; sys.path.insert(0, sys.argv[1]); import random_calls; random_calls.main({sequences}, {seed})"
    report = run(code, Path(__file__).parent, NUMBA_BOUNDSCHECK=1)
    assert int(re.search(r"(\d+) commands succeeded", report)[1]) > commands


def test_bounds_checks_catch_a_stray_index_and_guard_pages_a_stray_read():
    code = """
        import os, signal
        from softgl._jit.compiler import kernel
        from softgl._jit.memory import allocate, view
        from softgl._jit.structs import Float4, Struct, address, struct

        @struct
        class Four(Struct):
            values: Float4

        @kernel
        def copy(four: Four, index: int, source: int) -> None:
            four.values[index] = view(source, np.float32)[0]

        four, buffer = Four(), allocate((4,), np.float32)
        copy(address(four), 3, address(buffer) + 12)
        try:
            copy(address(four), 4, address(buffer))
        except IndexError:
            print("index", flush=True)
        if not os.fork():
            copy(address(four), 0, address(buffer) + 16)
            os._exit(0)
        print(signal.Signals(os.WTERMSIG(os.wait()[1])).name)
    """
    assert run(code, NUMBA_BOUNDSCHECK=1).split() == ["index", "SIGSEGV"]
