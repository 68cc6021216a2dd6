"""Where a fragment samples a texture: coordinates, cube face and level of detail (sections 3.8.6, 3.8.8, 3.8.9)."""

from typing import Annotated

from softgl._jit.access import local_copy
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import floats, ints, mask_of, select
from softgl._jit.lanes import ceil, floor, maximum
from softgl._jit.maths import clamp, log2
from softgl._jit.stages import Unused
from softgl._jit.structs import Array, Float, Floats, Int, Mask, Struct, struct
from softgl._pipeline.fragment.interpolation import corner_values, interpolated
from softgl._pipeline.packets import Packet, Packets


@struct
class Coordinates(Struct):
    attribute: Int
    count: Int
    projective: Int
    needs_slopes: Int


@inline
def _weight_slopes(p: Packet, slopes: Array) -> tuple[Floats, Floats]:
    """How the corrected weights change along x or y, by the quotient rule."""
    a, b, c = p.primitive.inverse_w[0], p.primitive.inverse_w[1], p.primitive.inverse_w[2]
    whole = slopes[0] * (b - a) + slopes[1] * (c - a)
    return (slopes[0] * b - p.weights[0] * whole) * p.w, (slopes[1] * c - p.weights[1] * whole) * p.w


@kernel
def find_coordinates(span: Packets, u: Coordinates) -> None:
    u = local_copy(u)
    for p in span:
        scale = 1.0 / interpolated(p, u.attribute, 3) if u.projective else floats(1.0)
        for c in range(u.count):
            p.texture.coordinates[c] = interpolated(p, u.attribute, c) * scale
        if u.needs_slopes:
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
def _on_face(vector: Array, x_major: Mask, y_major: Mask, sign: Floats) -> tuple[Floats, Floats, Floats]:
    """sc, tc and |ma| of table 3.19."""
    x, y, z = vector[0], vector[1], vector[2]
    s = select(x_major, -sign * z, select(y_major, x, sign * x))
    return s, select(y_major, sign * z, -y), sign * select(x_major, x, select(y_major, y, z))


@kernel
def choose_cube_face(span: Packets, u: Unused) -> None:
    for p in span:
        x, y, z = p.texture.coordinates[0], p.texture.coordinates[1], p.texture.coordinates[2]
        x_major = (abs(x) >= abs(y)) & (abs(x) >= abs(z))
        y_major = ~x_major & (abs(y) >= abs(z))
        negative = select(x_major, x, select(y_major, y, z)) < 0.0
        p.texture.face = ints(select(x_major, 0.0, select(y_major, 2.0, 4.0)) + select(negative, 1.0, 0.0))
        sign = select(negative, -1.0, 1.0)
        s, t, major = _on_face(p.texture.coordinates, x_major, y_major, sign)
        s, t = s / major, t / major
        p.texture.coordinates[0], p.texture.coordinates[1] = 0.5 * s + 0.5, 0.5 * t + 0.5
        for slopes in p.texture.x_slopes, p.texture.y_slopes:
            ds, dt, d_major = _on_face(slopes, x_major, y_major, sign)
            slopes[0], slopes[1] = 0.5 * (ds - s * d_major) / major, 0.5 * (dt - t * d_major) / major


@struct
class Detail(Struct):
    dimensions: Int  # 0 where the level of detail makes no difference
    size: Annotated[Array, Float, 3]
    bias: Float
    lowest: Float
    highest: Float
    threshold: Float  # between magnification and minification
    last_level: Float
    blends_levels: Int
    magnify_linear: Int
    minify_linear: Int


@kernel
def choose_level(span: Packets, u: Detail) -> None:
    u = local_copy(u)
    for p in span:
        if u.dimensions == 0:
            p.texture.level, p.texture.linear = 0.0, mask_of(-u.magnify_linear)
            continue
        across, up = floats(0.0), floats(0.0)
        for c in range(u.dimensions):
            dx, dy = p.texture.x_slopes[c] * u.size[c], p.texture.y_slopes[c] * u.size[c]
            across, up = across + dx * dx, up + dy * dy
        # Kept to 1/256, so that rounding noise cannot tip a texture drawn at its own size into minification.
        detail = floor(128.0 * log2(clamp(maximum(across, up), 1e-30, 1e30)) + 0.5) * (1 / 256)
        detail = clamp(detail + u.bias, u.lowest, u.highest)
        minified = detail > u.threshold
        level = clamp(detail if u.blends_levels else ceil(detail - 0.5), 0.0, u.last_level)
        p.texture.level = select(minified, level, 0.0)
        p.texture.linear = (minified & mask_of(-u.minify_linear)) | (~minified & mask_of(-u.magnify_linear))
