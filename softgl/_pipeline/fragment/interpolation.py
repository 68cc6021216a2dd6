"""A fragment's attributes, from those of its primitive's vertices."""

from typing import Any

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import doubles, floats, lane_index, rounded_words
from softgl._jit.lanes import maximum
from softgl._jit.maths import saturate
from softgl._jit.stages import Unused
from softgl._jit.structs import Double, Floats, Int, Struct, struct
from softgl._pipeline.packets import COLOR, SECONDARY, Packet, Packets


@inline
def _offsets(p: Packet) -> tuple[float, float]:
    """From the first vertex to the centre of the first lane."""
    return p.x + 0.5 - p.primitive.x[0], p.y + 0.5 - p.primitive.y[0]


@struct
class DepthScale(Struct):
    maximum: Double


@kernel
def interpolate_depth(span: Packets, u: DepthScale) -> None:
    for p in span:
        dx, dy = _offsets(p)
        shape = p.primitive
        depth = (doubles(lane_index()) + dx) * shape.depth_slopes[0] + (shape.depth + dy * shape.depth_slopes[1])
        p.depth = rounded_words(saturate(depth) * u.maximum)


@kernel
def find_weights(span: Packets, u: Unused) -> None:
    """Barycentric coordinates (equation 3.8). Clamping them keeps lanes outside the primitive from extrapolating."""
    for p in span:
        dx, dy = _offsets(p)
        shape, x = p.primitive, floats(lane_index()) + dx
        b = saturate(x * shape.x_slopes[0] + dy * shape.y_slopes[0])
        c = saturate(x * shape.x_slopes[1] + dy * shape.y_slopes[1])
        qa, qb, qc = shape.inverse_w[0], shape.inverse_w[1], shape.inverse_w[2]
        if qa == qb and qa == qc:
            p.w, p.weights[0], p.weights[1] = 1.0 / qa, b, c
        else:
            w = 1.0 / (maximum(1.0 - b - c, 0.0) * qa + b * qb + c * qc)
            p.w, p.weights[0], p.weights[1] = w, b * qb * w, c * qc * w


@inline
def corner_values(p: Packet, attribute: int, component: int) -> tuple[Any, Any, Any]:
    """The value at the first vertex, and the steps to the other two: a constant so stays exactly constant."""
    corners = p.primitive.vertices
    first = floats(corners[0].attributes[attribute][component])
    return (
        first,
        floats(corners[1].attributes[attribute][component]) - first,
        floats(corners[2].attributes[attribute][component]) - first,
    )


@inline
def interpolated(p: Packet, attribute: int, component: int) -> Floats:
    first, to_second, to_third = corner_values(p, attribute, component)
    return first + (p.weights[0] * to_second + p.weights[1] * to_third)


@struct
class Shading(Struct):
    flat: Int


@inline
def _shaded(p: Packet, attribute: int, component: int, flat: int) -> Floats:
    if flat:
        return floats(p.primitive.provoking.attributes[attribute + p.primitive.side][component])
    return interpolated(p, attribute + p.primitive.side, component)


@kernel
def shade_color(span: Packets, u: Shading) -> None:
    flat = u.flat
    for p in span:
        red, green = _shaded(p, COLOR, 0, flat), _shaded(p, COLOR, 1, flat)
        blue, alpha = _shaded(p, COLOR, 2, flat), _shaded(p, COLOR, 3, flat)
        p.color[0], p.color[1], p.color[2], p.color[3] = red, green, blue, alpha


@kernel
def add_secondary_color(span: Packets, u: Shading) -> None:
    """Colour sum (section 3.9)."""
    for p in span:
        for c in range(3):
            p.color[c] = saturate(p.color[c] + _shaded(p, SECONDARY, c, u.flat))
