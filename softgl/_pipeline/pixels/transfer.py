"""The transfer chain (section 3.6.5): the one ordered list of operations that every pixel command goes through."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.stages import Step
from softgl._pipeline.geometry.matrices import IDENTITY
from softgl._pipeline.packets import Settings
from softgl._pipeline.pixels import components, values
from softgl._pipeline.pixels.convolution import convolution_steps, convolved_size
from softgl._pipeline.pixels.formats import COLOR, DEPTH, INDEX, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import imaging_base
from softgl._pipeline.pixels.unpack import unpack_steps

# Tests set this to check that the short cuts change nothing: operations that state makes idle are then run anyway,
# pixels that need no conversion are converted anyway, and nothing is folded into tables.
FORCE_GENERAL_PATH = False


_INDEX_TO_COLOR = GL.PIXEL_MAP_I_TO_R, GL.PIXEL_MAP_I_TO_G, GL.PIXEL_MAP_I_TO_B, GL.PIXEL_MAP_I_TO_A
_COLOR_TO_COLOR = GL.PIXEL_MAP_R_TO_R, GL.PIXEL_MAP_G_TO_G, GL.PIXEL_MAP_B_TO_B, GL.PIXEL_MAP_A_TO_A
_FILTERS_BY_DIMENSIONS = {1: (GL.CONVOLUTION_1D,), 2: (GL.CONVOLUTION_2D, GL.SEPARABLE_2D), 3: ()}


def _scales_and_biases(prefix: str) -> tuple[tuple[int, ...], ...]:
    channels = "RED", "GREEN", "BLUE", "ALPHA"
    return tuple(tuple(getattr(GL, f"{prefix}{name}_{part}") for name in channels) for part in ("SCALE", "BIAS"))


FIRST, POST_CONVOLUTION, POST_COLOR_MATRIX = map(_scales_and_biases, ("", "POST_CONVOLUTION_", "POST_COLOR_MATRIX_"))


class ColorTable(NamedTuple):
    internal_format: int = GL.RGBA
    entries: np.ndarray = np.zeros((0, 4), np.float32)


class Keeps(Enum):
    """The colours that the end of the chain can hold, which decides where they are clamped."""

    UNIT = auto()  # 0 to 1. The last step clamps, and with `clamp_stages` so does each scale and bias
    FLOATS = auto()  # a float buffer. With `clamp_stages`, each scale and bias that ends some work still clamps
    ANY = auto()  # a float texture. Nothing clamps (ARB_texture_float)


@dataclass(eq=False)
class Transfer:
    """The chain for one state and one kind of pixel."""

    state: Settings
    keeps: Keeps
    in_range: bool  # whether colours are known to lie in 0..1 after the steps so far
    steps: list[Step] = field(default_factory=list)  # after the convolution, if there is one
    convolution: int = 0  # its target
    before_convolution: list[Step] = field(default_factory=list)
    statistics: list[Step] = field(default_factory=list)  # must see each pixel exactly once
    sink: bool = False
    looks_up: bool = False  # or works on indices
    mixes_channels: bool = False

    @property
    def needs_clamp(self) -> bool:
        return self.keeps is Keeps.UNIT and not self.in_range

    @property
    def idle(self) -> bool:
        return not (self.needs_clamp or self.steps or self.convolution or self.statistics or FORCE_GENERAL_PATH)

    @property
    def pointwise(self) -> bool:
        """Whether a pixel's result depends on that pixel alone, and the result is all that it leaves."""
        return not (self.convolution or self.statistics or FORCE_GENERAL_PATH)

    def size(self, width: int, height: int) -> tuple[int, int]:
        return convolved_size(self.state, self.convolution, width, height) if self.convolution else (width, height)

    def steps_from(self, image: Image) -> list[Step]:
        """The steps that unpack and transfer an image, up to the statistics. The result must not be empty."""
        steps = unpack_steps(image)
        if self.convolution:
            steps += self.before_convolution
            steps = convolution_steps(self.state, self.convolution, steps, image.width, image.height)
        return steps + self.steps

    def final_clamp(self) -> list[Step]:
        return [components.clamp_step()] if self.needs_clamp else []

    def _scale_and_bias(self, names: tuple[tuple[int, ...], ...], ends_work: bool = False) -> None:
        scale, bias = ([self.state[name] for name in part] for part in names)
        acts = scale != [1] * 4 or bias != [0] * 4
        may_clamp = self.keeps is Keeps.UNIT or (self.keeps is Keeps.FLOATS and (acts or ends_work))
        clamps = may_clamp and self.state["clamp_stages"]
        if acts or (clamps and not self.in_range) or FORCE_GENERAL_PATH:
            self.steps.append(components.scale_bias_step(scale, bias, clamps))
            self.in_range = clamps

    def _look_up(self, channels: list[np.ndarray | None]) -> None:
        self.steps.append(Step(components.look_up, components.tables_of(channels)))
        self.looks_up = True

    def _color_table(self, target: int) -> None:
        internal_format, entries = self.state["table", target]
        if self.state[target] and len(entries):
            base = imaging_base(internal_format)
            self._look_up([entries[:, c] if base.affects(c) else None for c in range(4)])

    def _convolve(self, dimensions: int) -> None:
        target = next((target for target in _FILTERS_BY_DIMENSIONS[dimensions] if self.state[target]), 0)
        if target and self.state["filter", target].width and self.state["filter", target].height:
            self.convolution, self.before_convolution, self.steps, self.in_range = target, self.steps, [], False
            self._scale_and_bias(POST_CONVOLUTION, ends_work=True)

    def _color_matrix(self) -> None:
        matrix = self.state[GL.COLOR_MATRIX]
        if matrix != IDENTITY:
            self.steps.append(Step(components.apply_color_matrix, components.ColorMatrix(matrix=matrix)))
            self.in_range, self.mixes_channels = False, True
        self._scale_and_bias(POST_COLOR_MATRIX, ends_work=self.mixes_channels)

    def _gather_statistics(self) -> None:
        histogram, minmax = self.state["histogram", GL.HISTOGRAM], self.state["minmax"]
        for enabled, statistic in (
            (self.state[GL.HISTOGRAM] and histogram.width, histogram),
            (self.state[GL.MINMAX], minmax),
        ):
            if enabled and not self.sink:
                self.statistics.append(statistic.step())
                self.sink = statistic.sink

    def _shift_and_offset(self, source: Layout) -> None:
        shift, offset = self.state[GL.INDEX_SHIFT], self.state[GL.INDEX_OFFSET]
        if shift or offset or source.dtype.kind == "f" or FORCE_GENERAL_PATH:
            scale = 2.0**shift if -64 < shift < 256 else 0.0  # farther than that, every bit is shifted out
            self.steps.append(Step(values.shift_offset_index, values.Linear(scale=scale, bias=offset)))

    def _map_index(self, switch: int, name: int) -> None:
        if self.state[switch]:
            entries = np.fmod(self.state[name], values.INDEX_MODULUS)
            self.steps.append(Step(values.map_index, values.IndexMap(entries=entries, last=len(entries) - 1)))

    def _scale_and_bias_depth(self) -> None:
        scale, bias = self.state[GL.DEPTH_SCALE], self.state[GL.DEPTH_BIAS]
        if (scale, bias) != (1, 0) or not self.in_range or FORCE_GENERAL_PATH:
            self.steps.append(Step(values.scale_bias_depth, values.Linear(scale=scale, bias=bias)))
            self.in_range = True


def index_to_color_step(state: Settings) -> Step:
    return Step(values.index_to_color, values.palette_of([state[name] for name in _INDEX_TO_COLOR]))


def plan_transfer(state: Settings, source: Layout, result: int, dimensions: int, keeps: Keeps) -> Transfer:
    """`result` is the kind of pixel wanted. `dimensions` decides which filters apply."""
    chain = Transfer(state, keeps, in_range=source.dtype.kind == "u" or source.kind not in (COLOR, DEPTH))
    if result == DEPTH:
        chain._scale_and_bias_depth()
        return chain
    if source.kind == COLOR:
        chain._scale_and_bias(FIRST)
        if state[GL.MAP_COLOR]:
            chain._look_up([state[name] for name in _COLOR_TO_COLOR])
            chain.in_range = True
    else:
        chain.looks_up = True
        chain._shift_and_offset(source)
        if result != COLOR:
            chain._map_index(
                *((GL.MAP_COLOR, GL.PIXEL_MAP_I_TO_I) if result == INDEX else (GL.MAP_STENCIL, GL.PIXEL_MAP_S_TO_S))
            )
            return chain
        chain.steps.append(index_to_color_step(state))
    chain._color_table(GL.COLOR_TABLE)
    chain._convolve(dimensions)
    chain._color_table(GL.POST_CONVOLUTION_COLOR_TABLE)
    chain._color_matrix()
    chain._color_table(GL.POST_COLOR_MATRIX_COLOR_TABLE)
    chain._gather_statistics()
    return chain
