"""A fragment's texture coordinates, and how they change from one pixel to the next (sections 3.5.1 and 3.8.8)."""

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import floats, lane_value
from softgl._jit.structs import Array, Floats, Int, Struct, struct
from softgl._pipeline.fragment.interpolation import corner_values, interpolated
from softgl._pipeline.packets import Packet, Packets


@struct
class Coordinates(Struct):
    attribute: Int
    count: Int
    projective: Int


@inline
def _q_is_one(p: Packet, attribute: int) -> bool:
    first, to_second, to_third = corner_values(p, attribute, 3)
    return (lane_value(first, 0) == 1.0) & (lane_value(to_second, 0) == 0.0) & (lane_value(to_third, 0) == 0.0)


@inline
def _weight_slopes(p: Packet, slopes: Array) -> tuple[Floats, Floats]:
    """How the corrected weights change along x or y, by the quotient rule."""
    a, b, c = p.primitive.inverse_w[0], p.primitive.inverse_w[1], p.primitive.inverse_w[2]
    whole = slopes[0] * (b - a) + slopes[1] * (c - a)
    return (slopes[0] * b - p.weights[0] * whole) * p.w, (slopes[1] * c - p.weights[1] * whole) * p.w


@inline
def _find_slopes(p: Packet, u: Coordinates, scale: Floats) -> None:
    bx, cx = _weight_slopes(p, p.primitive.x_slopes)
    by, cy = _weight_slopes(p, p.primitive.y_slopes)
    _, q_to_b, q_to_c = corner_values(p, u.attribute, 3)
    for c in range(u.count):
        _, to_b, to_c = corner_values(p, u.attribute, c)
        if u.projective:
            to_b, to_c = to_b - p.texture.coordinates[c] * q_to_b, to_c - p.texture.coordinates[c] * q_to_c
        p.texture.x_slopes[c] = (bx * to_b + cx * to_c) * scale
        p.texture.y_slopes[c] = (by * to_b + cy * to_c) * scale


@inline
def _find(p: Packet, u: Coordinates, scale: Floats, slopes: bool) -> None:
    for c in range(u.count):
        p.texture.coordinates[c] = interpolated(p, u.attribute, c) * scale
    if slopes:
        _find_slopes(p, u, scale)


@variants(slopes=(False, True))
def find_coordinates(slopes: bool) -> Kernel:
    @kernel
    def find_coordinates(span: Packets, u: Coordinates) -> None:
        u = local_copy(u)
        for p in span:
            if u.projective and not _q_is_one(p, u.attribute):
                _find(p, u, 1.0 / interpolated(p, u.attribute, 3), slopes)
            else:
                _find(p, u, floats(1.0), slopes)

    return find_coordinates
