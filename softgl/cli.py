"""The `softgl` command."""

import argparse
import math
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. `softgl run` and `softgl exec` end the process, and so do not return."""
    parser = argparse.ArgumentParser(prog="softgl", description="Fixed-function OpenGL 1.5 with no GPU or display.")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "run a PyOpenGL program (GLUT, pygame or glfw) with no display, and save its frames"
    run_parser = commands.add_parser("run", help=summary, description=summary)
    _describe_run(run_parser)
    summary = "run a command with softgl installed in every Python process below it"
    exec_parser = commands.add_parser("exec", help=summary, description=summary)
    _describe_exec(exec_parser)
    commands.add_parser("warmup", help="compile the kernels now, so that later runs start quickly")
    options = parser.parse_args(argv)
    if options.command == "warmup":
        return _warm_up()
    return _exec(exec_parser, options) if options.command == "exec" else _run(run_parser, options)


def _describe_exec(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] command [args ...]"
    add = parser.add_argument
    add("--pyopengl", choices=["stand-in", "real"], default="stand-in", help="which `OpenGL` (default: stand-in)")
    add("argv", nargs=argparse.REMAINDER, metavar="command [args ...]", help="as in `pytest` or `python train.py`")


def _exec(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    argv = options.argv[1:] if options.argv[:1] == ["--"] else options.argv
    if not argv or not argv[0]:
        parser.error("name the command to run")

    from softgl._hosting.workers import execute

    return execute(argv, options.pyopengl)


def _describe_run(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] script.py [args ...]"
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="PATH", help="where to save (default: <script name>.png in this folder)")
    add(
        "--frames",
        type=_count(1),
        default=1,
        metavar="N",
        help="save N frames: numbered, or one .gif, .webp, .apng or .mp4",
    )
    add("--skip", type=_count(0), default=0, metavar="N", help="let N frames pass first")
    add("--size", type=_size, metavar="WxH", help="the window's size, whatever the program asks for")
    add("--fps", type=_positive, default=60.0, help="frames in a second of virtual time (default: 60)")
    add("--keys", action="append", default=[], metavar="FRAME:KEY,...", help="type keys, as in 0:w,5-20:left,30:ctrl+s")
    mouse = "use the mouse, as in 0:click@40x30,5-20:drag@10x10..90x60,25:scroll_up,30:menu=Colour/Red"
    add("--mouse", action="append", default=[], metavar="FRAME:ACTION,...", help=mouse)
    add("--multisample", action="store_true", help="give 4 samples a pixel to windows that ask for multisampling")
    add("--trace", action="store_true", help="print each GL, GLU and GLUT call")
    add("--timeout", type=_positive, metavar="SECONDS", help="fail after this much real time, compiling not counted")
    add("argv", nargs=argparse.REMAINDER, metavar="script.py [args ...]", help="the program and its own arguments")


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    argv = options.argv[1:] if options.argv[:1] == ["--"] else options.argv
    if not argv:
        parser.error("name the script to run")
    script = Path(argv[0])
    if not script.is_file():
        parser.error(f"there is no file {argv[0]!r}")

    # Imported late, so that help and usage errors do not wait for numba.
    from softgl._runner.input_script import parse_input
    from softgl._runner.recorder import Recorder
    from softgl._runner.run import Run

    try:
        events = parse_input(options.keys, options.mouse, options.skip + options.frames)
        recorder = Recorder(options.output or Path(f"{script.stem}.png"), options.frames, options.skip, options.fps)
    except ValueError as error:
        parser.error(str(error))
    Run(argv, recorder, options.fps, options.size, events, options.multisample, options.trace, options.timeout).start()


def _warm_up() -> int:
    from softgl._precompile.warmup import warm_up

    print("Compiling softgl's kernels...", flush=True)
    try:
        needed = warm_up()
    except OSError as error:
        print(f"softgl: the kernel cache cannot be written: {error}", file=sys.stderr)
        return 1
    print("The kernel cache is filled." if needed else "Every kernel came compiled with the package.")
    return 0


def _count(least: int) -> Callable[[str], int]:
    def count(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}")
        return int(text)

    return count


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"0*([1-9]\d*)[xX]0*([1-9]\d*)", text)
    if not found:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 640x480")
    return int(found[1]), int(found[2])
