"""Line and polygon stipple (sections 3.4.2 and 3.5.2)."""

from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of, doubles, floats, ints, repeat_bits
from softgl._jit.lanes import floor
from softgl._jit.maths import clamp
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Floats, Int, Struct, struct
from softgl._pipeline.fragment.planes import columns_of, offsets_of, rows_of
from softgl._pipeline.packets import EVERY_LANE, EVERY_SAMPLE, LINE, TRIANGLE, Block, Blocks, Settings
from softgl._pipeline.raster.aliased import line_course


@struct
class Stipple(Struct):
    line_pattern: Int
    line_repeat: Int
    rectangles: Int  # whether lines are drawn as such
    polygon_pattern: Annotated[Array, Int, 32]  # bit x of each row for column x


@inline
def _steps_along(block: Block, u: Stipple) -> Floats:
    shape = block.primitive
    if u.rectangles:
        (x, y), dx, dy = offsets_of(block, shape), shape.x[1] - shape.x[0], shape.y[1] - shape.y[0]
        return floor((x * dx + y * dy) / np.sqrt(dx * dx + dy * dy))
    course = line_course(shape)
    return floats(abs(doubles(columns_of(block) if course[0] else rows_of(block)) - course[5]))


@kernel
def _stipple(span: Blocks, u: Stipple) -> None:
    for block in span:
        shape, lanes = block.primitive, EVERY_LANE
        if shape.kind == TRIANGLE:
            rows, column = u.polygon_pattern + (block.y & 31), block.x & 31
            lanes = (rows[0] >> column & 255) | (rows[1] >> column & 255) << 8
        elif shape.kind == LINE and u.line_pattern != EVERY_LANE:
            steps = clamp(_steps_along(block, u), 0.0, 1e6) + (shape.stipple_count + 0.5)
            lanes = bits_of((ints(u.line_pattern) >> (ints(floor(steps / u.line_repeat)) & 15) & 1) != 0)
        block.samples &= repeat_bits(lanes, EVERY_SAMPLE)


def line_pattern(state: Settings) -> int:
    return state[GL.LINE_STIPPLE_PATTERN] if state[GL.LINE_STIPPLE] else EVERY_LANE


def stipple_steps(state: Settings, rectangles: bool) -> list[Step]:
    if line_pattern(state) == EVERY_LANE and not state[GL.POLYGON_STIPPLE]:
        return []
    rows = state["polygon stipple"] if state[GL.POLYGON_STIPPLE] else (0xFFFFFFFF,) * 32
    return [Step(_stipple, Stipple(line_pattern(state), state[GL.LINE_STIPPLE_REPEAT], rectangles, rows))]
