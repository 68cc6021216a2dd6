"""The state machine that runs commands: Begin and End, errors, and recording into display lists."""

import contextlib
import copy
import ctypes
import functools
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._generated import enums as GL
from softgl._jit.structs import address
from softgl._machine import pipelines
from softgl._machine.declarations import IMMEDIATE, SPLIT, Command
from softgl._machine.state.store import State
from softgl._pipeline.framebuffer import Framebuffer, Window
from softgl._pipeline.geometry.batch import NO_TOKENS, Batch
from softgl._pipeline.geometry.stamp_tokens import raster_token
from softgl._pipeline.packets import Style
from softgl._pipeline.raster import postponing
from softgl.errors import GLError, ShortBufferError, invalid_operation

MOST_TOKEN_BYTES = 1 << 14  # few, so that other threads can draw while the program is still giving primitives
_MOST_TRACED_BYTES = 1 << 23
_RASTER_POSITION = GL.CURRENT_RASTER_POSITION


class Node(NamedTuple):
    """An entry of a display list. It names no machine, as contexts may share lists."""

    command: Command
    run: Callable[..., None]  # takes the machine, and then the arguments
    arguments: tuple[Any, ...]
    shown: tuple[Any, ...] = ()  # for messages


class Recorder:
    """A list being compiled. Vertex commands know nothing of it: it cuts their tokens from the end of the stream."""

    def __init__(self, name: int, executes: bool, tokens: bytearray) -> None:
        self.name, self.executes, self._tokens = name, executes, tokens
        self.entries: list[Node | bytes] = []
        self._mark = NO_TOKENS  # where the tokens start that it has not yet seen

    def __enter__(self) -> None:
        """Pause. If an interrupt keeps it from resuming, it takes no tokens until it has paused again."""
        tokens, mark, self._mark = self._tokens, self._mark, sys.maxsize
        if len(tokens) > mark:
            self.entries.append(bytes(tokens[mark:]))
            if not self.executes:
                del tokens[mark:]

    def __exit__(self, *exception: object) -> None:
        self._mark = len(self._tokens)


def _fail(ctx: "Machine", error: GLError) -> None:
    raise copy.copy(error)  # each run adds its own call to the message


class Machine:
    on_finish: Callable[[], None] | None = None  # after glFlush and glFinish

    def __init__(self, framebuffer: Window, raises: bool, clamp_stages: bool, share: "Machine | None" = None) -> None:
        self.framebuffer: Framebuffer = framebuffer  # the one that is drawn to
        self.raises = raises
        self.state: State = State(framebuffer, clamp_stages, self, share.state if share else None)
        self.batch = Batch(self.state.current)
        self.tokens = self.batch.tokens
        self.in_begin = False
        self.recorder: Recorder | None = None
        self.running_lists: list[int] = []
        self.refused_calls = 0  # of lists nested too deeply, since the outermost was called
        self.error = GL.NO_ERROR
        self.writes = 0  # pixel commands so far
        self.backlog: Callable[[], None] | None = None  # runs the calls from C that wait, before anything else
        self.borrows_buffers = False  # whether draws that wait will read buffer objects
        self.is_traceable = False  # whether the lists being traced have run only commands that allow it
        self._most_tokens = MOST_TOKEN_BYTES
        self._raster_values = ctypes.addressof(self.state.current.raster_values)
        self._plan: pipelines.Plan | None = None
        self._raster: tuple[Any, ...] | None = None  # the style, attributes and position last given to stamps

    def call(self, command: Command, arguments: tuple[Any, ...]) -> Any:
        if self.backlog:
            self.backlog()
        try:
            if self.recorder is not None:
                return self._record(self.recorder, command, arguments)
            self.admit(command)
            result = command.run(self, *arguments)
            return result and result() if command.timing is SPLIT else result
        except (GLError, MemoryError) as error:
            return self.fail(command, arguments, error)

    def fail(self, command: Command, arguments: tuple[Any, ...], error: GLError | MemoryError) -> None:
        cause = error if isinstance(error, GLError) else GLError(GL.OUT_OF_MEMORY, "there is not enough memory")
        self.report(command.blame(cause, arguments))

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
                action = functools.partial(_fail, self, error.with_traceback(None))
            if action is None:
                return None
        with recorder:
            if command.timing is not IMMEDIATE:
                shown = tuple(value if isinstance(value, int | float) else ... for value in arguments)
                recorder.entries.append(Node(command, action.func, action.args[1:], shown))
                if not recorder.executes:
                    return None
            self.admit(command)
            return action()

    def limit_tokens(self) -> None:
        if len(self.tokens) > self._most_tokens:
            self.batch.keep_busy()

    def hand_on_vertices(self) -> None:
        """Now and then inside Begin and End, so that other threads draw a long run while it is still being given."""
        if self.recorder is None and not self.backlog:
            self.limit_tokens()

    def prepare_primitives(self) -> None:
        """Call before adding the tokens of whole or opening primitives."""
        if len(self.tokens) > self._most_tokens:  # as limit_tokens, less the call
            self.batch.keep_busy()
        if self.state.plan_is_stale:
            plan = pipelines.geometry_plan(self.state)
            if plan is not self._plan:
                self.batch.kept.append((self._plan, plan))
                self._plan = None
                self.tokens += plan.token
            self._plan, self.state.plan_is_stale = plan, False

    def forget_plan(self) -> None:
        """The next primitives will name theirs again."""
        self.batch.kept.append(self._plan)
        self.state.plan_is_stale, self._plan = True, None

    def trace(self, run: Callable[[], None]) -> dict[Any, Any]:
        """Return each variable that run() sets. Tokens are left unread meanwhile, unless they are very many."""
        settings: dict[Any, Any] = {}
        try:
            self.is_traceable, self.state.journal, self._most_tokens = True, settings, _MOST_TRACED_BYTES
            run()
        finally:
            self.state.journal, self._most_tokens = None, MOST_TOKEN_BYTES
        return settings

    def prepare_stamps(self, style: tuple[Style, int]) -> None:
        """Call before adding the tokens of bitmaps or images. The kernels then move the raster position."""
        self.limit_tokens()
        state, given = self.state, self._raster
        position, attributes = state[_RASTER_POSITION], state["raster attributes"]
        if given and given[2] is position:
            if given[0] is style and given[1] is attributes:
                return
            self.submit()
            position, attributes = state[_RASTER_POSITION], state["raster attributes"]
        place = self._raster_values if attributes is None else address(attributes)
        point = place, position[2], state[GL.CURRENT_RASTER_DISTANCE], state[GL.INDEX_MODE]
        self.batch.kept.append((given, attributes, style))
        self.tokens += raster_token(ctypes.addressof(style[0]), style[1], *point, position[0], position[1])
        self._raster = style, attributes, position

    def submit(self) -> None:
        """Bring the current values, the matrices and the raster position up to date."""
        state = self.state
        self.batch.submit()
        if given := self._raster:
            self.batch.kept.append(given)
            if state[_RASTER_POSITION] is given[2]:
                state.set(_RASTER_POSITION, (*state.current.raster, *given[2][2:]))
            self._raster = None
        if state["raster attributes"] is None:  # glWindowPos left them with the kernels
            state["raster attributes"] = state.current.raster_values.as_array().copy()

    def settle_raster_position(self) -> None:
        if self._raster or self.state["raster attributes"] is None:
            self.submit()

    def flush(self) -> None:
        self.settle_raster_position()
        self.batch.finish()
        for framebuffer in self.framebuffer, self.state.read_framebuffer:
            if framebuffer.postponing:
                postponing.finish(framebuffer.postponing)
        self.borrows_buffers = False

    def outside_commands(self) -> contextlib.AbstractContextManager[None]:
        """For work that may flush but is no command, and so must not take tokens that belong to a list."""
        if self.backlog:
            self.backlog()
        return self.recorder or contextlib.nullcontext()

    def settle(self) -> None:
        with self.outside_commands():
            self.flush()

    def close(self) -> None:
        """Let go of everything now: lists and state refer back to here, so it would wait for the collector."""
        self.batch.abandon()
        del self.state.sharers[id(self.state)]
        self.state.window.release()
        self.state.clear()
        vars(self.state).clear()
        vars(self).clear()
