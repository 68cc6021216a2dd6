"""The state machine that runs commands: Begin and End, errors, and recording into display lists."""

import contextlib
import copy
import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.declarations import IMMEDIATE, SPLIT, Command
from softgl._machine.state.store import State
from softgl._pipeline.framebuffer import Framebuffer, Window
from softgl._pipeline.geometry.batch import Batch
from softgl._pipeline.packets import COLOR
from softgl.errors import GLError, ShortBufferError, invalid_operation

_MOST_TOKEN_BYTES = 1 << 15  # few, so that other threads can draw while the program is still giving primitives


class Node(NamedTuple):
    """An entry of a display list."""

    command: Command
    action: Callable[[], None]
    arguments: tuple[Any, ...] = ()  # for messages


class Recorder:
    """A list being compiled. Vertex commands know nothing of it: it cuts their tokens from the end of the stream."""

    def __init__(self, name: int, executes: bool) -> None:
        self.name, self.executes = name, executes
        self.entries: list[Node | bytes] = []
        self.mark = 0  # where the tokens start that it has not yet seen

    @contextlib.contextmanager
    def paused(self, tokens: bytearray) -> Iterator[None]:
        if len(tokens) > self.mark:
            self.entries.append(bytes(tokens[self.mark :]))
            if not self.executes:
                del tokens[self.mark :]
        try:
            yield
        finally:
            self.mark = len(tokens)


def _fail(error: GLError) -> None:
    raise copy.copy(error)  # each run adds its own call to the message


class Machine:
    backlog: Callable[[], None] | None = None  # runs the calls from C that wait, which come before anything else
    on_finish: Callable[[], None] | None = None  # after glFlush and glFinish

    def __init__(self, framebuffer: Window, raises: bool, clamp_stages: bool) -> None:
        self.framebuffer: Framebuffer = framebuffer  # the one that is drawn to
        self.raises = raises
        self.state = State(framebuffer, clamp_stages, self)
        self.batch = Batch(self.state.current)
        self.tokens = self.batch.tokens
        self.in_begin = False
        self.recorder: Recorder | None = None
        self.running_lists: list[int] = []
        self.refused_calls = 0  # of lists nested too deeply, since the outermost was called
        self.error = GL.NO_ERROR
        self.writes = 0  # pixel commands and clears so far

    def call(self, command: Command, arguments: tuple[Any, ...]) -> Any:
        if self.backlog:
            self.backlog()
        try:
            if self.recorder is not None:
                return self._record(self.recorder, command, arguments)
            self.admit(command)
            result = command.run(self, *arguments)
            return result and result() if command.timing is SPLIT else result
        except GLError as error:
            return self.report(command.blame(error, arguments))
        except MemoryError:
            return self.report(command.blame(GLError(GL.OUT_OF_MEMORY, "there is not enough memory"), arguments))

    def admit(self, command: Command) -> None:
        if self.in_begin and not command.in_begin:
            raise invalid_operation("not allowed between glBegin and glEnd")
        if not command.batched:
            self.flush()

    def report(self, error: GLError) -> None:
        if self.raises:
            raise error.with_traceback(None) from None
        self.error = self.error or error.err

    def _record(self, recorder: Recorder, command: Command, arguments: tuple[Any, ...]) -> Any:
        action: Any = functools.partial(command.run, self, *arguments)
        if command.timing is SPLIT:
            try:
                action = action()
            except ShortBufferError:
                raise
            except GLError as error:
                action = functools.partial(_fail, error.with_traceback(None))
            if action is None:
                return None
        with recorder.paused(self.tokens):
            if command.timing is not IMMEDIATE:
                shown = tuple(value if isinstance(value, int | float) else ... for value in arguments)
                recorder.entries.append(Node(command, action, shown))
                if not recorder.executes:
                    return None
            self.admit(command)
            return action()

    def prepare_primitives(self) -> None:
        """Call before adding the tokens of whole or opening primitives."""
        if len(self.tokens) > _MOST_TOKEN_BYTES:
            self.batch.submit()
        self.batch.prepare(pipelines.geometry_plan(self.state), self.state[GL.MODELVIEW_MATRIX])

    def seal(self) -> None:
        """Bind the primitives that wait to the present state, and bring the current values up to date."""
        self.batch.seal()
        if self.state[GL.COLOR_MATERIAL]:
            self.state.current_values[pipelines.tracked_slots(self.state)] = self.state.current_values[COLOR]

    def flush(self) -> None:
        self.seal()
        self.batch.draw()

    def outside_commands(self) -> contextlib.AbstractContextManager[None]:
        """For work that may flush but is no command, and so must not take tokens that belong to a list."""
        if self.backlog:
            self.backlog()
        return self.recorder.paused(self.tokens) if self.recorder else contextlib.nullcontext()

    def settle(self) -> None:
        with self.outside_commands():
            self.flush()

    def close(self) -> None:
        """Let go of everything now: lists and state refer back to here, so it would wait for the collector."""
        self.state.window.release()
        self.state.clear()
        vars(self.state).clear()
        vars(self).clear()
