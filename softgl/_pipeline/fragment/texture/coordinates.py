"""A fragment's texture coordinates, and how they change from one pixel to the next (sections 3.5.1 and 3.8.8)."""

from typing import Any

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import floats, lane_value
from softgl._jit.structs import Array, Floats, Int, Struct, struct
from softgl._pipeline.fragment.interpolation import corner_values, interpolated
from softgl._pipeline.packets import Packet, Packets


@struct
class Coordinates(Struct):
    attribute: Int
    projective: Int


@inline
def _q_is_one(p: Packet, attribute: int) -> bool:
    first, to_second, to_third = corner_values(p, attribute, 3)
    return (lane_value(first, 0) == 1.0) & (lane_value(to_second, 0) == 0.0) & (lane_value(to_third, 0) == 0.0)


@inline
def _prepare_slopes(p: Packet, slopes: Array, terms: Array) -> None:
    a, b, c = p.primitive.inverse_w[0], p.primitive.inverse_w[1], p.primitive.inverse_w[2]
    terms[0], terms[1], terms[2] = slopes[0] * b, slopes[1] * c, slopes[0] * (b - a) + slopes[1] * (c - a)


@inline
def _weight_slopes(p: Packet, terms: Array) -> tuple[Floats, Floats]:
    """How the corrected weights change along x or y, by the quotient rule."""
    return (terms[0] - p.weights[0] * terms[2]) * p.w, (terms[1] - p.weights[1] * terms[2]) * p.w


@inline
def _find(p: Packet, u: Coordinates, c: int, scale: Floats, slopes: bool, weight_slopes: Any) -> None:
    coordinate = interpolated(p, u.attribute, c) * scale
    if slopes:
        (bx, cx), (by, cy) = weight_slopes
        _, to_b, to_c = corner_values(p, u.attribute, c)
        if u.projective:
            _, q_to_b, q_to_c = corner_values(p, u.attribute, 3)
            to_b, to_c = to_b - coordinate * q_to_b, to_c - coordinate * q_to_c
        p.texture.x_slopes[c] = (bx * to_b + cx * to_c) * scale
        p.texture.y_slopes[c] = (by * to_b + cy * to_c) * scale
    p.texture.coordinates[c] = coordinate


@inline
def _find_all(p: Packet, u: Coordinates, count: int, scale: Floats, slopes: bool) -> None:
    weight_slopes = _weight_slopes(p, p.texture.x_terms), _weight_slopes(p, p.texture.y_terms)
    _find(p, u, 0, scale, slopes, weight_slopes)
    _find(p, u, 1, scale, slopes, weight_slopes)
    if count > 2:
        _find(p, u, 2, scale, slopes, weight_slopes)
    if count > 3:
        _find(p, u, 3, scale, False, weight_slopes)


@variants(count=(2, 3, 4), slopes=(False, True))
def find_coordinates(count: int, slopes: bool) -> Kernel:
    """The first `count` of s, t, r and q."""

    @kernel
    def find_coordinates(span: Packets, u: Coordinates) -> None:
        u = local_copy(u)
        if slopes:
            for p in span:
                _prepare_slopes(p, p.primitive.x_slopes, p.texture.x_terms)
                _prepare_slopes(p, p.primitive.y_slopes, p.texture.y_terms)
        for p in span:
            if u.projective and not _q_is_one(p, u.attribute):
                _find_all(p, u, count, 1.0 / interpolated(p, u.attribute, 3), slopes)
            else:
                _find_all(p, u, count, floats(1.0), slopes)

    return find_coordinates
