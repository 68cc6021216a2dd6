"""Dropping, 16 at a time, the elements that are out of view, face away, or fall between the samples."""

import ctypes

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.convert import bits_of, doubles, lane_index, select
from softgl._jit.lanes import ceil, maximum, minimum
from softgl._jit.memory import address_of, gather, load_groups, view
from softgl._jit.structs import Floats, Ints, Mask, Pointer
from softgl._pipeline.geometry.pieces import Plan
from softgl._pipeline.geometry.transform import UNDRAWABLE
from softgl._pipeline.geometry.vertices import VertexPacket
from softgl._pipeline.packets import TRIANGLE

_PACKET_WORDS, _OUTSIDE = ctypes.sizeof(VertexPacket) // 4, VertexPacket.outside.offset


@inline
def _places(numbers: Ints, present: Mask) -> Ints:
    """How far each vertex's lane of any field lies from the first vertex's."""
    return select(present, (numbers >> 4) * _PACKET_WORDS + (numbers & 15), 0)


@inline
def _holds_samples(a: Floats, b: Floats, c: Floats, grid: float, low: int, high: int) -> int:
    first, last = maximum(minimum(minimum(a, b), c), low), minimum(maximum(maximum(a, b), c), high)
    return bits_of(ceil(first * grid - 0.5) < ceil(last * grid - 0.5))


@inline
def _shows(plan: Plan, vertices: VertexPacket, a: Ints, b: Ints, c: Ints) -> int:
    """For triangles that need no clipping."""
    xs, ys = view(address_of(vertices.window), np.float32), view(address_of(vertices.window + 1), np.float32)
    ax, bx, cx, ay, by, cy = gather(xs, a), gather(xs, b), gather(xs, c), gather(ys, a), gather(ys, b), gather(ys, c)
    setup, style = plan.setup, plan.style
    facing = (doubles(bx - ax) * doubles(cy - ay) - doubles(cx - ax) * doubles(by - ay)) * setup.front_sign
    drawn = (bits_of(facing > 0.0) if setup.modes[0] else 0) | (bits_of(facing < 0.0) if setup.modes[1] else 0)
    across = _holds_samples(ax, bx, cx, setup.grid, style.left, style.right)
    return drawn & across & _holds_samples(ay, by, cy, setup.grid, style.bottom, style.top)


@inline
def survivors(plan: Plan, vertices: VertexPacket, elements: Pointer, count: int) -> int:
    """A bit for each of the first 16 elements that may show."""
    present = lane_index() < count
    if plan.setup.ordered:
        return bits_of(present)
    first, second, third, details = load_groups(view(address_of(elements), np.int32), 4)
    a, b, c = _places(first, present), _places(second, present), _places(third, present)
    codes = view(address_of(vertices) + _OUTSIDE, np.int32)
    of_a, of_b, of_c = gather(codes, a), gather(codes, b), gather(codes, c)
    outside = of_a | of_b | of_c
    kept = bits_of(present) & bits_of(((of_a & of_b & of_c) | (outside & UNDRAWABLE)) == 0)
    plain = kept & bits_of((((details & 255) ^ TRIANGLE) | outside) == 0) if plan.setup.fills else 0
    return kept & (~plain | _shows(plan, vertices, a, b, c)) if plain else kept
