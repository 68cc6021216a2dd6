"""A fragment's attributes, from those of its primitive's vertices."""

from typing import Any

from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import floats
from softgl._jit.lanes import maximum
from softgl._jit.maths import saturate
from softgl._jit.stages import Unused
from softgl._jit.structs import Floats, Int, Struct, struct
from softgl._pipeline.fragment.planes import offsets_of
from softgl._pipeline.packets import COLOR, SECONDARY, Packet, Packets


@variants(multisampled=(False, True))
def weighting(multisampled: bool) -> Kernel:
    """Barycentric coordinates (equation 3.8). Clamping them keeps lanes outside the primitive from extrapolating.

    With samples, a covered pixel may have its centre outside. Clamping would then show the seams of a mesh.
    """

    @kernel
    def find_weights(span: Packets, u: Unused) -> None:
        for p in span:
            shape = p.primitive
            x, y = offsets_of(p.block, shape)
            b, c = x * shape.x_slopes[0] + y * shape.y_slopes[0], x * shape.x_slopes[1] + y * shape.y_slopes[1]
            p.weights[0], p.weights[1] = (b, c) if multisampled else (saturate(b), saturate(c))
        for p in span:  # in a loop of its own, so that the CPU can overlap several packets' divisions
            shape, b, c = p.primitive, p.weights[0], p.weights[1]
            qa, qb, qc = shape.inverse_w[0], shape.inverse_w[1], shape.inverse_w[2]
            if qa == qb and qa == qc:
                p.w = 1.0 / qa
            else:
                a = 1.0 - b - c
                w = 1.0 / ((a if multisampled else maximum(a, 0.0)) * qa + b * qb + c * qc)
                p.w, p.weights[0], p.weights[1] = w, b * qb * w, c * qc * w

    return find_weights


@inline
def corner_values(p: Packet, attribute: int, component: int) -> tuple[Any, Any, Any]:
    """The value at the first vertex, and the steps to the other two."""
    values = p.primitive.attributes[attribute - COLOR]
    return floats(values[0][component]), floats(values[1][component]), floats(values[2][component])


@inline
def interpolated(p: Packet, attribute: int, component: int) -> Floats:
    first, to_second, to_third = corner_values(p, attribute, component)
    return first + (p.weights[0] * to_second + p.weights[1] * to_third)


@struct
class Shading(Struct):
    flat: Int


@inline
def _shaded(p: Packet, attribute: int, component: int, flat: int) -> Floats:
    return corner_values(p, attribute, component)[0] if flat else interpolated(p, attribute, component)


@kernel
def shade_color(span: Packets, u: Shading) -> None:
    flat = u.flat
    for p in span:
        red, green = _shaded(p, COLOR, 0, flat), _shaded(p, COLOR, 1, flat)
        blue, alpha = _shaded(p, COLOR, 2, flat), _shaded(p, COLOR, 3, flat)
        p.color[0], p.color[1], p.color[2], p.color[3] = red, green, blue, alpha


@kernel
def clamp_color(span: Packets, u: Unused) -> None:
    """For colours that have been extrapolated."""
    for p in span:
        for c in range(4):
            p.color[c] = saturate(p.color[c])


@kernel
def add_secondary_color(span: Packets, u: Shading) -> None:
    """Colour sum (section 3.9)."""
    for p in span:
        for c in range(3):
            p.color[c] = saturate(p.color[c] + _shaded(p, SECONDARY, c, u.flat))
