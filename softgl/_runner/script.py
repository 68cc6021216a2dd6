"""Runs a file as `python file` would, and reports its errors in its own terms."""

import builtins
import os
import sys
import threading
import traceback
import types
from importlib.machinery import SourceFileLoader

import softgl
from softgl._pyopengl.stand_in import unavailable
from softgl.errors import Error

_PACKAGE = os.path.dirname(softgl.__file__) + os.sep
INTERRUPTED = 130


def folder_of(script: str) -> str:
    return os.path.dirname(os.path.realpath(script))


def execute(argv: list[str]) -> int | None:
    """Run argv[0] as `__main__`. Return its exit status, or None if it ran to its last line."""
    try:
        _run_as_main(argv)
    except SystemExit as request:
        if request.code is None or isinstance(request.code, int):
            return request.code or 0
        print(request.code, file=sys.stderr)
        return 1
    except BaseException as error:
        _report(error)
        return INTERRUPTED if isinstance(error, KeyboardInterrupt) else 1
    return None


def stack_of(thread: threading.Thread) -> str:
    """Where the script is in a thread."""
    frame = sys._current_frames().get(thread.ident or 0)
    stack = traceback.extract_stack(frame) if frame else []
    start = next((i for i, entry in enumerate(stack) if entry.name == _run_as_main.__name__), 0)
    return "".join(traceback.format_list([entry for entry in stack[start:] if not _is_ours(entry)]))


def _run_as_main(argv: list[str]) -> None:
    path = os.path.abspath(argv[0])
    loader = SourceFileLoader("__main__", path)
    module = sys.modules["__main__"] = types.ModuleType("__main__")
    vars(module).update(__file__=path, __cached__=None, __loader__=loader, __builtins__=builtins)
    sys.argv = list(argv)
    if not sys.flags.safe_path:
        sys.path[0] = folder_of(path)
    # Given bytes, the compiler itself deals with a BOM, a coding line and line ends.
    exec(compile(loader.get_data(path), path, "exec", dont_inherit=True), vars(module))


def _report(error: BaseException) -> None:
    report = traceback.TracebackException.from_exception(error)
    stack = report.stack
    # softgl's frames below the script's last are kept only where they may show a fault of softgl's own.
    is_misuse = isinstance(error, Error | SyntaxError | ImportError)
    last = len(stack) if is_misuse else max((i for i, entry in enumerate(stack) if not _is_ours(entry)), default=0)
    stack[:last] = [entry for entry in stack[:last] if not _is_ours(entry)]
    sys.stdout.flush()
    sys.stderr.writelines(report.format())
    if hint := unavailable.explain(error):
        print(f"softgl: {hint}", file=sys.stderr)


def _is_ours(entry: traceback.FrameSummary) -> bool:
    return entry.filename.startswith((_PACKAGE, "<softgl.", "<frozen importlib"))
