"""The texels that a filter takes from an image, and their weights (sections 3.8.7 and 3.8.8).

Whatever a coordinate is, NaN included, every index lies inside the image.
"""

from softgl._generated import enums as GL
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, floats, floats_as_bits, ints, select
from softgl._jit.lanes import floor, minimum
from softgl._jit.maths import clamp
from softgl._jit.stages import Unused
from softgl._jit.structs import Floats, Ints
from softgl._pipeline.fragment.texture.footprints import Axis, Footprint, Footprints, Grid

Point = tuple[Floats, Floats, Floats]


@inline
def repeated(coordinate: Floats, axis: Axis) -> Floats:
    if axis.wrap == GL.REPEAT:
        return coordinate - floor(coordinate)
    if axis.wrap == GL.MIRRORED_REPEAT:
        return 1.0 - abs(coordinate - 2.0 * floor(0.5 * coordinate) - 1.0)
    return coordinate


@inline
def _clamped(coordinate: Floats, axis: Axis) -> Floats:
    if axis.wrap == GL.CLAMP_TO_BORDER:
        return clamp(coordinate, -axis.extent, 2.0 * axis.extent)
    return clamp(coordinate, 0.0, axis.extent)


@inline
def _place(coordinate: Floats, axis: Axis) -> Floats:
    """The first tap's texel is the whole part of this, and the second tap's weight is the fraction."""
    return coordinate * axis.scale - axis.reach


@inline
def _outside(place: Floats, axis: Axis) -> Ints:
    """Negative unless 0 <= place < interior. Floats that are not negative are in the order of their bits."""
    return floats_as_bits(place) | (floats_as_bits(floats(axis.interior)) - 1 - floats_as_bits(place))


@inline
def _split_weights(f: Footprint, count: int, near: Floats, far: Floats) -> None:
    for k in range(count):
        f.weights[k], f.weights[k + count] = f.weights[k] * near, f.weights[k] * far


@inline
def locate_inside(f: Footprint, grid: Grid, dimensions: int, point: Point, share: Floats) -> bool:
    """Find the taps if no lane comes near an edge, as in most packets. Otherwise leave that to locate_at_edges."""
    x, y, z = _place(point[0], grid.axes[0]), _place(point[1], grid.axes[1]), _place(point[2], grid.axes[2])
    outside = _outside(x, grid.axes[0]) | _outside(y, grid.axes[1])
    if dimensions > 2:
        outside |= _outside(z, grid.axes[2])
    if bits_of(outside < 0):
        f.interior, f.share = False, share
        f.coordinates[0], f.coordinates[1] = point[0], point[1]
        if dimensions > 2:
            f.coordinates[2] = point[2]
        return False
    index = ints(x) + grid.origin + ints(y) * grid.axes[1].stride
    if dimensions > 2:
        index += ints(z) * grid.axes[2].stride
    f.interior, f.taps[0] = True, index
    if not grid.linear:
        f.weights[0] = share
        return True
    f.weights[0], f.weights[1] = share * (1.0 - (x - floor(x))), share * (x - floor(x))
    _split_weights(f, 2, 1.0 - (y - floor(y)), y - floor(y))
    if dimensions > 2:
        _split_weights(f, 4, 1.0 - (z - floor(z)), z - floor(z))
    return True


@inline
def _tap(texel: Ints, weight: Floats, grid: Grid, axis: Axis) -> tuple[Ints, Floats]:
    """An offset from the origin, and a weight. A tap that stands for the border colour weighs nothing."""
    last, border = axis.size - 1, 0
    if axis.wrap == GL.REPEAT:
        return select(texel < 0, last, select(texel > last, 0, texel)) * axis.stride, weight
    if axis.wrap == GL.CLAMP or axis.wrap == GL.CLAMP_TO_BORDER:
        border = grid.border
        if not border:
            weight = select(clamp(texel, 0, last) == texel, weight, 0.0)
    return clamp(texel, -border, last + border) * axis.stride, weight


@inline
def _locate_along(f: Footprint, grid: Grid, n: int) -> None:
    axis = grid.axes[n]
    place = _place(_clamped(f.coordinates[n], axis), axis)
    texel, fraction = ints(floor(place)), place - floor(place)
    if not grid.linear:
        texel = texel if axis.wrap == GL.CLAMP_TO_BORDER else minimum(texel, axis.size - 1)
        offset, f.weights[0] = _tap(texel, f.weights[0], grid, axis)
        f.taps[0] += offset
        return
    near, near_weight = _tap(texel, 1.0 - fraction, grid, axis)
    far, far_weight = _tap(texel + 1, fraction, grid, axis)
    _split_weights(f, 1 << n, near_weight, far_weight)
    for k in range(1 << n):
        f.taps[k], f.taps[k + (1 << n)] = f.taps[k] + near, f.taps[k] + far


@variants(dimensions=(2, 3))
def locate_at_edges(dimensions: int) -> Kernel:
    @kernel
    def locate_at_edges(span: Footprints, u: Unused) -> None:
        for f in span:
            if not f.interior:
                grid = f.grid
                f.taps[0], f.weights[0] = grid.origin, f.share
                _locate_along(f, grid, 0)
                _locate_along(f, grid, 1)
                if dimensions > 2:
                    _locate_along(f, grid, 2)

    return locate_at_edges


@inline
def offset_of_tap(grid: Grid, k: int) -> int:
    """From the first tap of an interior footprint."""
    return (k & 1) + (k >> 1 & 1) * grid.axes[1].stride + (k >> 2) * grid.axes[2].stride
