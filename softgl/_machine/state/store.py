"""The state of one context, and what is derived from it."""

import functools
import weakref
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.state.fragment_variables import TEXTURE_BINDINGS
from softgl._machine.state.framebuffer_objects import FramebufferObject, Renderbuffer
from softgl._machine.state.memo import GROUPS, MOST_KEPT, Memo, versions_of
from softgl._machine.state.names import ListNames, Names
from softgl._machine.state.objects import Buffer, Query
from softgl._machine.state.table import VARIABLES
from softgl._machine.state.textures import Texture
from softgl._machine.state.variables import (
    COORDINATES_BIT,
    FRAMEBUFFER_BIT,
    LIGHTS_BIT,
    TRACKING_BIT,
    Kind,
    Variable,
    saturated,
)
from softgl._machine.state.vertex_variables import MATRICES, ArrayKind
from softgl._pipeline import packets
from softgl._pipeline.framebuffer import Framebuffer, Window
from softgl._pipeline.geometry import current, lighting
from softgl._pipeline.geometry.current import Current
from softgl._pipeline.geometry.feedback import Feedback, Selection
from softgl._pipeline.geometry.matrices import IDENTITY, Matrix
from softgl._pipeline.geometry.tokens import SLOTS
from softgl._pipeline.pixels.statistics import Histogram, Minmax
from softgl.errors import warn

_Result = TypeVar("_Result")

# The groups that shape how primitives are drawn. Before an object of theirs changes, those that wait must be drawn.
DRAWING = (
    GL.POINT_BIT | GL.LINE_BIT | GL.POLYGON_BIT | GL.POLYGON_STIPPLE_BIT | GL.LIGHTING_BIT | GL.FOG_BIT
    | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.VIEWPORT_BIT | GL.TRANSFORM_BIT | GL.COLOR_BUFFER_BIT
    | GL.EVAL_BIT | GL.TEXTURE_BIT | GL.SCISSOR_BIT | GL.MULTISAMPLE_BIT
    | FRAMEBUFFER_BIT | LIGHTS_BIT | TRACKING_BIT | COORDINATES_BIT
)  # fmt: skip

_OF_THE_RASTER_POSITION = {*range(GL.CURRENT_RASTER_COLOR, GL.CURRENT_RASTER_POSITION + 1)}
_INITIAL = {key: v.initial for key, v in VARIABLES.items() if v.slot is None and v.read is None}
# By key: the group that it affects, and that group's place among the versions, or None for an object.
_EFFECTS = {
    key: (v.affects or 0, GROUPS.index(v.affects) if v.affects and v.kind is not Kind.OBJECT else None)
    for key, v in VARIABLES.items()
}


def _initial_current() -> np.ndarray:
    values = np.zeros((SLOTS, 4), np.float32)
    for variable in VARIABLES.values():
        if variable.slot is not None:
            values[variable.slot, : variable.length] = variable.initial
    return values


_INITIAL_CURRENT = _initial_current()


class Waiting(Protocol):
    """What has been given but not yet drawn."""

    tokens: bytearray

    def limit_tokens(self) -> None:
        """Read them if they are many."""

    def submit(self) -> None:
        """Bring the current values, the matrices and the raster position up to date."""

    def flush(self) -> None:
        """Draw it."""


class State(dict[Any, Any]):
    """Values by key. They are never changed in place, so saving one is keeping a reference to it."""

    def __init__(self, window: Window, clamp_stages: bool, batch: Waiting, share: "State | None" = None) -> None:
        super().__init__(_INITIAL)
        self.window, self._batch = window, batch
        self.framebuffer: Framebuffer = window  # the one that is drawn to
        self.read_framebuffer: Framebuffer = window
        self.memo = Memo()
        self.current = Current()
        self.current_values = self.current.values.as_array()
        self.current_values[:] = _INITIAL_CURRENT
        np.frombuffer(self.current.matrices).reshape(-1, 16)[:] = IDENTITY
        self.matrix_depths = [0] * current.MATRICES
        self.plan_is_stale = True  # whether DRAWING has changed since primitives were last given
        self.journal: dict[Any, Any] | None = None  # takes each setting, while a list is being traced
        self.originals: dict[Any, Any] = {}  # of the variables that have ever been set
        self.attribute_stack: list[Any] = []
        self.client_attribute_stack: list[Any] = []
        self.default_textures = {target: Texture(target) for target in TEXTURE_BINDINGS}
        self.proxy_textures = {target: Texture(target) for target in TEXTURE_BINDINGS}
        self.textures: Names[Texture] = share.textures if share else Names()
        self.buffers: Names[Buffer] = share.buffers if share else Names()
        self.renderbuffers: Names[Renderbuffer] = share.renderbuffers if share else Names()
        self.framebuffers: Names[FramebufferObject] = Names()
        self.vertex_arrays: Names[dict[Any, Any]] = Names()
        self.queries: Names[Query] = Names()
        self.lists: ListNames[Any] = share.lists if share else ListNames()
        self.sharers: weakref.WeakValueDictionary[int, State] = (
            share.sharers if share else weakref.WeakValueDictionary()
        )
        self.sharers[id(self)] = self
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

    def touch(self, groups: int, shared: bool = True) -> None:
        """Call before changing an object that these groups' stages refer to, and that other contexts' may."""
        if groups & DRAWING:
            self._batch.flush()
        for state in self.sharers.values() if shared and len(self.sharers) > 1 else (self,):
            state.plan_is_stale |= bool(groups & DRAWING)
            state.memo.object_changed(groups)

    def set(self, key: Any, value: Any) -> None:
        if self.journal is not None:
            self.journal[key] = value
        old = self[key]
        if old is value:
            return
        group, place = _EFFECTS[key]
        if key not in self.originals:
            self.originals[key] = old
        if place is None:
            if group:
                self.touch(group, shared=False)
            self[key] = value
        elif old != value:
            if group & DRAWING:
                self.plan_is_stale = True
                if group == TRACKING_BIT:
                    self.track_color()
            memo = self.memo
            versions = memo.versions
            version = memo.steps[place].get((versions[place], key, value)) or memo.find_step(place, self, key, value)
            versions[place], self[key] = version, value

    def accept(self, values: dict[Any, Any]) -> None:
        """Check and convert a command's arguments by the rows of their variables, and set all of them or none."""
        accepted = [(key, VARIABLES[key].accept(value)) for key, value in values.items() if self[key] != value]
        for key, value in accepted:
            self.set(key, value)

    def accept_one(self, key: Any, value: Any) -> None:
        """As `accept`. Programs set the same values over and over, and one that is in force has been checked."""
        if self[key] != value:
            self.set(key, VARIABLES[key].accept(value))

    def track_color(self) -> None:
        """Give the current colour to the materials that follow it. Lighting has no need of that until they stop."""
        if self[GL.COLOR_MATERIAL]:
            self._batch.limit_tokens()
            self._batch.tokens += current.track_token(lighting.tracked_slots(self))

    def value(self, variable: Variable) -> Any:
        if variable.key in _OF_THE_RASTER_POSITION:
            self._batch.submit()
        if variable.read:
            return variable.read(self)
        if variable.slot is None:
            return self[variable.key]
        self.track_color()
        self._batch.submit()
        values = self.current_values[variable.slot, : variable.length].tolist()
        return tuple(values) if variable.length > 1 else bool(values[0]) if variable.kind is Kind.BOOLEAN else values[0]

    def matrix_number(self, mode: int) -> int:
        return MATRICES[mode][1] + (self.unit if mode == GL.TEXTURE else 0)

    def matrix(self, mode: int) -> Matrix:
        self._batch.submit()
        return tuple(self.current.matrices[self.matrix_number(mode)].m[:])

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
        found = self.textures.get(name)  # a context that shares it may have deleted it, or made the name another's
        return found if found and found.target == target else self.default_textures[target]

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
        select = versions_of(groups)

        @functools.wraps(build)
        def remembered(state: State, *arguments: Any) -> _Result:
            memo = state.memo
            results, key = memo.results[groups], (build, arguments, select(memo.versions))
            try:
                return results[key]
            except KeyError:
                pass
            result = build(state, *arguments)
            if len(results) > MOST_KEPT:
                results.clear()
            results[key] = result
            return result

        return remembered

    return decorate
