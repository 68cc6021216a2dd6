"""Points, lines and triangles without antialiasing.

Window coordinates are multiples of 1/256 below 2**15, so float64 decides every case here as fixed point would.
"""

import numpy as np

from softgl._jit.access import local_copy, take
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import (
    bits_of,
    doubles,
    floats,
    ints,
    lane_index,
    lane_value,
    repeat_bits,
    rounded_words,
    select,
)
from softgl._jit.lanes import LANES, LEAST, floor, maximum, minimum
from softgl._jit.maths import clamp
from softgl._jit.structs import Doubles, Ints
from softgl._pipeline import limits
from softgl._pipeline.packets import Primitive, Primitives
from softgl._pipeline.raster.output import Output, emit, emit_pair, pair_at, run_of, within
from softgl._pipeline.raster.scanlines import (
    emit_runs,
    emit_scanlines,
    room_for_runs,
    scanline_groups,
    scanlines,
    set_runs,
)

# The diamond-exit rule moves both ends left by epsilon and down by its square, to settle ties.
_NUDGE_X, _NUDGE_Y = 2.0**-18, 2.0**-30
_TIE = 2.0**-33


@kernel
def point(span: Primitives, out: Output) -> None:
    """Section 3.3.1: a square of whole size, centred on a pixel if that is odd and on a corner if it is even."""
    for shape in span:
        size = max(np.floor(shape.point_size + 0.5), 1.0)
        x, y = np.floor(shape.x[0] + 0.5 - size / 2), np.floor(shape.y[0] + 0.5 - size / 2)
        left, right = within(x, out.left, out.right), within(x + size, out.left, out.right)
        bottom, top = within(y, out.bottom, out.top), within(y + size, out.bottom, out.top)
        for row in range(bottom & -2, top, 2):
            rows = (row >= bottom) + 256 * (row + 1 < top)
            for column in range(left & -8, right, 8):
                emit(out, shape, column, row, run_of(left, right, column) * rows)


@inline
def _first_not_left(major: float, minor: float, direction: float) -> float:
    """Along the major axis, the first pixel whose diamond a line has not yet left when it is at this point."""
    pixel = np.floor(major)
    past_centre = major - (pixel + 0.5)
    inside = abs(past_centre) + abs(minor - (np.floor(minor) + 0.5)) < 0.5
    return pixel + direction * (not (inside | (past_centre * direction < 0)))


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
def _minor_places(majors: Ints, major: float, minor: float, slope: float, low: int, high: int) -> Ints:
    """Where a line starts across its width, at 16 places along it."""
    return ints(clamp(floor((doubles(majors) + (0.5 - major)) * slope + minor), low - limits.LINE_WIDTH, high))


@inline
def _emit_columns(out: Output, shape: Primitive, x: int, lanes: int, rows: Ints, last: int) -> None:
    """Some of 16 columns, each a line's width tall from its row. The rows run one way, up to lane `last`."""
    near, far, width = lane_value(rows, 0), lane_value(rows, last), int(shape.style.line_width)
    bottom, top = max(min(near, far), out.bottom), min(max(near, far) + width, out.top)
    style, blocks, count = local_copy(shape.style), out.blocks, out.count
    pair, limit = pair_at(shape, style, x, out.band), LEAST + width
    for y in range(bottom & -2, top, 2):
        above = (y + LEAST) - rows  # how far y is above each start, moved so as to compare as unsigned
        lower = bits_of(above < limit) & lanes * (y >= bottom)
        upper = bits_of(above + 1 < limit) & lanes * (y + 1 < top)
        on_left = repeat_bits((lower & 255) | (upper & 255) << 8, style.spread)
        on_right = repeat_bits(lower >> 8 | (upper & 0xFF00), style.spread)
        count = emit_pair(blocks, count, pair, y, on_left, on_right)
    out.count = count


@kernel
def line(span: Primitives, out: Output) -> None:
    """Sections 3.4.1 and 3.4.2: one pixel for each diamond that the line leaves, repeated to its width."""
    for shape in span:
        x_major, major, minor, slope, direction, first, count = line_course(shape)
        if not count > 0:
            continue
        low = first if direction > 0 else first - count + 1
        if x_major:
            left, right = within(low, out.left, out.right), within(low + count, out.left, out.right)
            for x in range(left & -8, right, LANES):
                rows = _minor_places(lane_index() + x, major, minor, slope, out.bottom, out.top)
                lanes = run_of(left, right, x) | run_of(left, right, x + 8) << 8
                _emit_columns(out, shape, x, lanes, rows, min(right - x, LANES) - 1)
        else:
            rows = lane_index() + out.band
            drawn = (rows >= within(low, out.bottom, out.top)) & (rows < within(low + count, out.bottom, out.top))
            starts = _minor_places(rows, major, minor, slope, out.left, out.right)
            stops = minimum(starts + int(shape.style.line_width), out.right)
            emit_scanlines(out, shape, out.band, maximum(starts, out.left), select(drawn, stops, 0), False)


@inline
def _between_edges(out: Output, shape: Primitive, winding: float, across: Doubles, up: Doubles) -> tuple[Ints, Ints]:
    xs, ys = shape.x, shape.y
    lefts, rights = ints(out.left), ints(out.right)
    for edge, end in (0, 1), (1, 2), (2, 0):
        dx, dy = xs[end] - xs[edge], ys[end] - ys[edge]
        # The first column at or past the edge. A crossing that is not at a sample is farther than _TIE from any.
        crossing = (up - ys[edge]) * (dx / dy) + ((xs[edge] + 0.5 - _TIE) - across)
        column = rounded_words(clamp(crossing, out.left, out.right))
        lefts = maximum(lefts, column & -int(dy * winding < 0))
        rights = minimum(rights, column | limits.WINDOW_SIZE * (not dy * winding > 0))
    return lefts, rights


@variants(multisampled=(False, True))
def triangle(multisampled: bool) -> Kernel:
    @kernel
    def triangle(span: Primitives, out: Output) -> None:
        """Sections 3.5.1 and 3.5.6. A sample on a left or bottom edge is inside, so neighbours share none."""
        (across, up), found, count = scanlines(multisampled), room_for_runs().runs, 0
        for shape in span:
            xs, ys = shape.x, shape.y
            winding = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0])
            low, high = max(min(ys[0], ys[1], ys[2]), out.bottom), min(max(ys[0], ys[1], ys[2]), out.top)
            start, stop, step = scanline_groups(out, low, high, multisampled)
            for y in range(start, stop if winding else start, step):
                lefts, rights = _between_edges(out, shape, winding, across, up + y)
                heights = floats(up) + y
                set_runs(found[count], out, shape, y, lefts, select((heights >= low) & (heights < high), rights, 0))
                count += found[count].stop != 0
        for runs in take(found, count):
            emit_runs(out, runs, multisampled)

    return triangle
