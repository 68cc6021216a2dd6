"""Points, lines and triangles without antialiasing.

Window coordinates are multiples of 1/256 below 2**15, so float64 decides every case here as fixed point would.
"""

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, doubles, floats, ints, lane_index, lane_value
from softgl._jit.lanes import LANES, ceil, floor, maximum, minimum
from softgl._jit.maths import clamp, first_lanes
from softgl._pipeline.packets import Primitive
from softgl._pipeline.raster.output import Output, emit, within
from softgl._pipeline.raster.stipple import line_stipple, polygon_stipple

# The diamond-exit rule moves both ends left by epsilon and down by its square, to settle ties.
_NUDGE_X, _NUDGE_Y = 2.0**-18, 2.0**-30
_TIE = 2.0**-33


@inline
def point(out: Output, shape: Primitive) -> None:
    """Section 3.3.1: a square of whole size, centred on a pixel if that is odd and on a corner if it is even."""
    size = max(np.floor(shape.point_size + 0.5), 1.0)
    x, y = np.floor(shape.x[0] + 0.5 - size / 2), np.floor(shape.y[0] + 0.5 - size / 2)
    left, right = within(x, out.left, out.right), within(x + size, out.left, out.right)
    for row in range(within(y, out.bottom, out.top), within(y + size, out.bottom, out.top)):
        for column in range(left, right, LANES):
            emit(out, shape, column, row, first_lanes(right - column))


@inline
def _first_not_left(major: float, minor: float, direction: float) -> float:
    """Along the major axis, the first pixel whose diamond a line has not yet left when it is at this point."""
    pixel = np.floor(major)
    past_centre = major - (pixel + 0.5)
    inside = abs(past_centre) + abs(minor - (np.floor(minor) + 0.5)) < 0.5
    return pixel if inside or past_centre * direction < 0 else pixel + direction


@inline
def line_course(shape: Primitive) -> tuple[bool, float, float, float, float, float, float]:
    """Whether x is the major axis; the start (major, minor); the slope; the direction; the first pixel; the count."""
    x_major, width = abs(shape.x[1] - shape.x[0]) >= abs(shape.y[1] - shape.y[0]), shape.style.line_width
    ax, ay, bx, by = shape.x[0] - _NUDGE_X, shape.y[0] - _NUDGE_Y, shape.x[1] - _NUDGE_X, shape.y[1] - _NUDGE_Y
    major, minor, end_major, end_minor = (ax, ay, bx, by) if x_major else (ay, ax, by, bx)
    minor, end_minor = minor - (width - 1) / 2, end_minor - (width - 1) / 2
    direction = 1.0 if end_major >= major else -1.0
    first = _first_not_left(major, minor, direction)
    count = (_first_not_left(end_major, end_minor, direction) - first) * direction
    return x_major, major, minor, (end_minor - minor) / (end_major - major), direction, first, count


@inline
def line(out: Output, shape: Primitive) -> None:
    """Sections 3.4.1 and 3.4.2: one pixel for each diamond that the line leaves, repeated to its width."""
    width = shape.style.line_width
    x_major, major, minor, slope, direction, first, count = line_course(shape)
    if not count > 0:
        return
    low = first if direction > 0 else first - count + 1
    if not x_major:
        for y in range(within(low, out.bottom, out.top), within(low + count, out.bottom, out.top)):
            start = np.floor(minor + (y + 0.5 - major) * slope)
            right = within(start + width, out.left, out.right)
            drawn = line_stipple(shape, floats(abs(y - first)))
            for x in range(within(start, out.left, out.right), right, LANES):
                emit(out, shape, x, y, drawn & first_lanes(right - x))
        return
    right = within(low + count, out.left, out.right)
    for x in range(within(low, out.left, out.right), right, LANES):
        columns = doubles(lane_index() + x)
        rows = floor((columns + (0.5 - major)) * slope + minor)
        near, far = lane_value(rows, 0), lane_value(rows, min(right - x, LANES) - 1)
        drawn = first_lanes(right - x) & line_stipple(shape, floats(abs(columns - first)))
        bottom, top = min(near, far), max(near, far) + width
        for y in range(within(bottom, out.bottom, out.top), within(top, out.bottom, out.top)):
            mask = drawn & (rows <= y) & (rows > y - width)
            if bits_of(mask):
                emit(out, shape, x, y, mask)


@inline
def triangle(out: Output, shape: Primitive, bottom: int, top: int) -> None:
    """Section 3.5.1, for 16 rows at a time. A centre on a left or bottom edge is inside, so neighbours share none."""
    xs, ys = shape.x, shape.y
    winding = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0])
    for first_row in range(bottom, top if winding else bottom, LANES):
        centres = doubles(lane_index() + first_row) + 0.5
        left, right = doubles(out.left), doubles(out.right)
        for edge in range(3):
            dx, dy = xs[(edge + 1) % 3] - xs[edge], ys[(edge + 1) % 3] - ys[edge]
            # The first column at or past the edge. One that is not a whole number is farther than _TIE from any.
            crossing = ceil((centres - ys[edge]) * (dx / dy) + (xs[edge] - 0.5 - _TIE))
            left = maximum(crossing, left) if dy * winding < 0 else left
            right = minimum(crossing, right) if dy * winding > 0 else right
        lefts, rights = ints(minimum(left, out.right)), ints(clamp(right, out.left, out.right))
        for row in range(min(LANES, top - first_row)):
            y, stop = first_row + row, lane_value(rights, row)
            for x in range(lane_value(lefts, row), stop, LANES):
                emit(out, shape, x, y, first_lanes(stop - x) & polygon_stipple(shape, x, y))
