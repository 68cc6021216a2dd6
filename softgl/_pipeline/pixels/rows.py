"""A window of rows, for stages that need pixels other than their own.

Such a stage starts a program, and pulls rows through the earlier part of the chain as it needs them. Each thread keeps
its own last few, so nothing the size of the image is ever held.
"""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from softgl._jit.compiler import inline, subroutine
from softgl._jit.lanes import LANES
from softgl._jit.memory import address_of, allocate, load, store, view
from softgl._jit.stages import Program, Step, link, run
from softgl._jit.structs import Float, Float4, Int, Pointer, Struct, struct
from softgl._jit.threads import thread_count
from softgl._pipeline.packets import SPAN, Packet, allocate_spans
from softgl._pipeline.raster.rectangles import place_in_image

_NO_ROW = -(1 << 62)


@struct
class RowWindow(Struct):
    program: Program
    spans: Annotated[Pointer, Packet]
    values: Annotated[Pointer, Float]  # [thread, slot, channel, pitch]
    rows: Annotated[Pointer, Int]  # [thread, slot]: the row that each slot holds
    slots: Int
    channels: Int
    pitch: Int
    field: Int  # where in the packet the channels lie
    left: Int  # the columns that are kept
    right: Int
    height: Int
    margin: Int  # columns of border on each side
    replicates: Int
    border: Float4


def row_window(
    steps: Sequence[Step], columns: range, height: int, slots: int = 1, margin: int = 0, **options: Any
) -> RowWindow:
    window = RowWindow(**{"field": Packet.color.offset, "channels": 4, **options})
    window.left, window.right, window.height = columns.start, columns.stop, height
    window.slots, window.margin = slots, margin
    window.pitch = (len(columns) + 2 * margin + 2 * LANES) // LANES * LANES  # the last packet may overhang
    window.point("program", link(steps))
    window.point("spans", allocate_spans())
    window.point("values", allocate((thread_count(), slots, window.channels, window.pitch), np.float32))
    window.point("rows", np.full((thread_count(), slots), _NO_ROW, np.int64))
    return window


@inline
def channel_of(p: Packet, field: int, channel: int) -> Pointer:
    return view(address_of(p) + field + channel * 4 * LANES, np.float32)


@subroutine
def _fill(window: RowWindow, values: Pointer, row: int, worker: int) -> None:
    span, width, margin = window.spans + worker * SPAN, window.right - window.left, window.margin
    field, inside = window.field, window.replicates or 0 <= row < window.height
    for start in range(0, width if inside else 0, SPAN * LANES):
        count = min(SPAN, (width - start + LANES - 1) // LANES)
        for i in range(count):
            column = window.left + start + i * LANES
            place_in_image(span[i], column, min(max(row, 0), window.height - 1), window.right, worker)
        run(window.program, span, count)
        for c in range(window.channels):
            line = values + (c * window.pitch + margin + start)
            for i in range(count):
                store(line + i * LANES, load(channel_of(span[i], field, c)))
    for c in range(window.channels):
        line = values + c * window.pitch
        for i in range(margin if inside else margin + width):
            line[i] = line[margin] if window.replicates else window.border[c]
        for i in range(margin + width, 2 * margin + width):
            line[i] = line[margin + width - 1] if window.replicates else window.border[c]


@inline
def row_values(window: RowWindow, row: int, slot: int, worker: int) -> Pointer:
    """The first channel of a row, from the start of its margin. The row takes the place of what was in the slot."""
    slot += worker * window.slots
    values = window.values + slot * window.channels * window.pitch
    if window.rows[slot] != row:
        _fill(window, values, row, worker)
        window.rows[slot] = row
    return values
