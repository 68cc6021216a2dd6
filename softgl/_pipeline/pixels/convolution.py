"""Convolution (section 3.6.5). The filter is not flipped, and is centred on (width // 2, height // 2)."""

from typing import Annotated, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import kernel
from softgl._jit.convert import floats
from softgl._jit.memory import load
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float, Int, Pointer, Reference, Struct, struct
from softgl._pipeline.packets import Packets, Settings
from softgl._pipeline.pixels.internal_formats import imaging_base
from softgl._pipeline.pixels.rows import RowWindow, row_values, row_window


class Filter(NamedTuple):
    """A separable filter is two passes, a row and then a column. Others are one. Each is RGBA, [y, x, channel]."""

    internal_format: int = GL.RGBA
    passes: tuple[np.ndarray, ...] = (np.zeros((0, 0, 4), np.float32),)

    @property
    def width(self) -> int:
        return self.passes[0].shape[1]

    @property
    def height(self) -> int:
        return self.passes[-1].shape[0]


@struct
class Convolution(Struct):
    window: Annotated[Reference, RowWindow]
    weights: Annotated[Pointer, Float]
    width: Int
    height: Int
    below: Int  # rows that the filter reaches below the pixel that it makes
    filtered: Annotated[Array, Int, 4]


@kernel
def convolve(span: Packets, u: Convolution) -> None:
    pitch = u.window.pitch
    for p in span:
        red = green = blue = alpha = floats(0.0)
        slot, weight = p.row % u.height, u.weights + 0
        for j in range(u.height):
            values = row_values(u.window, p.row - u.below + j, slot, p.worker) + p.column
            slot = slot + 1 if slot + 1 < u.height else 0
            for i in range(u.width):
                red += load(values + i) * weight[0]
                green += load(values + (pitch + i)) * weight[1]
                blue += load(values + (2 * pitch + i)) * weight[2]
                alpha += load(values + (3 * pitch + i)) * weight[3]
                weight = weight + 4
            if j == u.height // 2:
                for c in range(4):
                    p.color[c] = load(values + (c * pitch + u.width // 2))
        for c in range(4):  # a component that the filter lacks passes through from the centre
            if u.filtered[c]:
                p.color[c] = (red, green, blue, alpha)[c]


def convolved_size(state: Settings, target: int, width: int, height: int) -> tuple[int, int]:
    chosen = state["filter", target]
    if state[GL.CONVOLUTION_BORDER_MODE, target] != GL.REDUCE:
        return width, height
    return max(width - chosen.width + 1, 0), max(height - chosen.height + 1, 0)


def convolution_steps(state: Settings, target: int, steps: list[Step], width: int, height: int) -> list[Step]:
    """A new start for the program, which filters the image that `steps` make."""
    chosen, mode = state["filter", target], state[GL.CONVOLUTION_BORDER_MODE, target]
    base = imaging_base(chosen.internal_format)
    filtered, border = tuple(base.affects(c) for c in range(4)), state[GL.CONVOLUTION_BORDER_COLOR, target]
    for weights in chosen.passes:
        rows, columns, _ = weights.shape
        margin, below = (0, 0) if mode == GL.REDUCE else (columns // 2, rows // 2)
        replicates = mode == GL.REPLICATE_BORDER
        window = row_window(steps, range(width), height, rows, margin, replicates=replicates, border=border)
        u = Convolution(window=window, weights=weights, width=columns, height=rows, below=below, filtered=filtered)
        steps = [Step(convolve, u)]
        if mode == GL.REDUCE:
            width, height = width - columns + 1, height - rows + 1
        # To the next pass, the border looks as this one leaves it.
        border = tuple(
            border[c] * sum(weights[..., c].ravel().tolist()) if filtered[c] else border[c] for c in range(4)
        )
    return steps
