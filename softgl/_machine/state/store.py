"""The state of one context, and what is derived from it."""

import collections
import functools
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.state.fragment_variables import TEXTURE_BINDINGS
from softgl._machine.state.framebuffer_objects import FramebufferObject, Renderbuffer
from softgl._machine.state.memo import Memo
from softgl._machine.state.names import ListNames, Names
from softgl._machine.state.objects import Buffer, Query
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.textures import Texture
from softgl._machine.state.variables import FRAMEBUFFER_BIT, Kind, Variable, saturated
from softgl._machine.state.vertex_variables import ArrayKind
from softgl._pipeline import packets
from softgl._pipeline.framebuffer import Framebuffer, Window
from softgl._pipeline.geometry.feedback import Feedback, Selection
from softgl._pipeline.geometry.tokens import SLOTS, Current
from softgl._pipeline.pixels.statistics import Histogram, Minmax
from softgl.errors import warn

_Result = TypeVar("_Result")

# The groups that shape how primitives are drawn. Before one changes, those that wait must be dealt with.
DRAWING = (
    GL.POINT_BIT | GL.LINE_BIT | GL.POLYGON_BIT | GL.POLYGON_STIPPLE_BIT | GL.LIGHTING_BIT | GL.FOG_BIT
    | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.VIEWPORT_BIT | GL.TRANSFORM_BIT | GL.COLOR_BUFFER_BIT
    | GL.EVAL_BIT | GL.TEXTURE_BIT | GL.SCISSOR_BIT | GL.MULTISAMPLE_BIT | FRAMEBUFFER_BIT
)  # fmt: skip

_INITIAL = {key: v.initial for key, v in VARIABLES.items() if v.slot is None and v.read is None}
_AFFECTS = {key: v.affects or 0 for key, v in VARIABLES.items()}
_OBJECTS = {key for key, v in VARIABLES.items() if v.kind is Kind.OBJECT}


def _initial_current() -> np.ndarray:
    values = np.zeros((SLOTS, 4), np.float32)
    for variable in VARIABLES.values():
        if variable.slot is not None:
            values[variable.slot, : variable.length] = variable.initial
    return values


_INITIAL_CURRENT = _initial_current()


class Waiting(Protocol):
    """The primitives that have been given but not yet drawn."""

    def seal(self) -> None:
        """Bind them to the present state."""

    def flush(self) -> None:
        """Draw them."""


class State(dict[Any, Any]):
    """Values by key. They are never changed in place, so saving one is keeping a reference to it."""

    def __init__(self, window: Window, clamp_stages: bool, batch: Waiting) -> None:
        super().__init__(_INITIAL)
        self.window, self._batch = window, batch
        self.framebuffer: Framebuffer = window  # the one that is drawn to
        self.read_framebuffer: Framebuffer = window
        self.memo = Memo()
        self.current = Current()
        self.current_values = np.ctypeslib.as_array(self.current.values)
        self.current_values[:] = _INITIAL_CURRENT
        self.matrix_stacks: dict[Any, list[tuple[float, ...]]] = collections.defaultdict(list)
        self.attribute_stack: list[Any] = []
        self.client_attribute_stack: list[Any] = []
        self.default_textures = {target: Texture(target) for target in TEXTURE_BINDINGS}
        self.proxy_textures = {target: Texture(target) for target in TEXTURE_BINDINGS}
        self.textures: Names[Texture] = Names()
        self.buffers: Names[Buffer] = Names()
        self.renderbuffers: Names[Renderbuffer] = Names()
        self.framebuffers: Names[FramebufferObject] = Names()
        self.vertex_arrays: Names[dict[Any, Any]] = Names()
        self.queries: Names[Query] = Names()
        self.lists: ListNames[Any] = ListNames()
        self.selection, self.feedback = Selection(), Feedback()
        self["histogram", GL.HISTOGRAM], self["histogram", GL.PROXY_HISTOGRAM] = Histogram(), Histogram()
        self["minmax"], self["clamp_stages"], self["raster attributes"] = Minmax(), clamp_stages, _INITIAL_CURRENT
        self._warned: list[Any] = []
        self[GL.VIEWPORT] = self[GL.SCISSOR_BOX] = tuple(window.box)
        self[GL.DRAW_BUFFER] = self[GL.READ_BUFFER] = window.draw_buffer
        self.describe_framebuffer()

    def describe_framebuffer(self) -> None:
        """Set the variables that follow from the framebuffer that is drawn to."""
        drawn = self.framebuffer
        self[GL.RGBA_MODE], self[GL.INDEX_MODE] = not drawn.index_bits, bool(drawn.index_bits)
        self[GL.DEPTH_BITS], self[GL.STENCIL_BITS] = drawn.depth_bits, drawn.stencil_bits

    def warn_once(self, cause: Any, message: str) -> None:
        if cause not in self._warned:
            warn(message)
            self._warned.append(cause)

    def touch(self, groups: int) -> None:
        """Call before changing an object that these groups' stages refer to."""
        if groups & DRAWING:
            self._batch.flush()
        self.memo.object_changed(groups)

    def set(self, key: Any, value: Any) -> None:
        group = _AFFECTS[key]
        if not group:
            self[key] = value
        elif key in _OBJECTS:
            if self[key] is not value:
                self.touch(group)
                self[key] = value
        elif self[key] != value:
            if group & DRAWING:
                self._batch.seal()
            self.memo.value_changed(group, key, value)
            self[key] = value

    def accept(self, values: dict[Any, Any]) -> None:
        """Check and convert a command's arguments by the rows of their variables, and set all of them or none."""
        for key, value in [(key, VARIABLES[key].accept(value)) for key, value in values.items()]:
            self.set(key, value)

    def value(self, variable: Variable) -> Any:
        if variable.read:
            return variable.read(self)
        if variable.slot is None:
            return self[variable.key]
        values = self.current_values[variable.slot, : variable.length].tolist()
        return tuple(values) if variable.length > 1 else bool(values[0]) if variable.kind is Kind.BOOLEAN else values[0]

    @property
    def unit(self) -> int:
        return self[GL.ACTIVE_TEXTURE] - GL.TEXTURE0

    def key_of(self, name: int) -> Any:
        """The key that a name stands for now: that of the active texture unit, if each has its own."""
        return name if name in VARIABLES else (name, self.unit)

    def array_attribute(self, kind: ArrayKind) -> int:
        return kind.attribute + (
            self[GL.CLIENT_ACTIVE_TEXTURE] - GL.TEXTURE0 if kind.attribute == packets.TEXCOORD else 0
        )

    def bound_texture(self, target: int, unit: int) -> Texture:
        name = self[TEXTURE_BINDINGS[target], unit]
        return self.textures[name] if name else self.default_textures[target]

    def raster_color(self) -> tuple[float, ...]:
        """Of this and the raster index, the one that the colour mode does not use keeps its initial value."""
        attributes = self["raster attributes"] if self[GL.RGBA_MODE] else _INITIAL_CURRENT
        return tuple(map(saturated, attributes[packets.COLOR].tolist()))

    def raster_index(self) -> float:
        return float(self["raster attributes"][packets.INDEX, 0]) if self[GL.INDEX_MODE] else 1.0

    def raster_texture_coordinates(self) -> tuple[float, ...]:
        return tuple(self["raster attributes"][packets.TEXCOORD + self.unit].tolist())


def derived(groups: int) -> Callable[[Callable[..., _Result]], Callable[..., _Result]]:
    """Remember what build(state, *arguments) gives, until one of these groups changes."""

    def decorate(build: Callable[..., _Result]) -> Callable[..., _Result]:
        @functools.wraps(build)
        def remembered(state: State, *arguments: Any) -> _Result:
            try:
                return state.memo.valid[groups][build, arguments]
            except KeyError:
                pass
            return state.memo.find(groups, (build, arguments), lambda: build(state, *arguments))

        return remembered

    return decorate
