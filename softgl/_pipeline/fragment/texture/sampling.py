"""Which images a packet samples, and with what shares: mipmapping (section 3.8.8), cube faces and anisotropy."""

from typing import Annotated

from softgl._jit.access import local_copy, on_stack
from softgl._jit.compiler import Kernel, inline, kernel, subroutine, variants
from softgl._jit.convert import bits_of, floats, ints, select
from softgl._jit.lanes import greatest, maximum, minimum
from softgl._jit.maths import saturate
from softgl._jit.scattered import lowest_bit
from softgl._jit.stages import Program, run
from softgl._jit.structs import Array, Floats, Int, Pointer, Struct, struct
from softgl._pipeline.fragment.texture.cube import Seam
from softgl._pipeline.fragment.texture.footprints import Footprint, Grid
from softgl._pipeline.fragment.texture.wrapping import Point, locate_inside, repeated
from softgl._pipeline.lookups import MAGNIFIED
from softgl._pipeline.packets import SPAN, Packet, Packets

CUBE, SEAMLESS_CUBE = 4, 5  # targets, beside 2 and 3 for so many dimensions. A 1D texture is 2D, with one row


@struct
class Sampler(Struct):
    images: Annotated[Pointer, Int]  # their addresses, by level and face
    grids: Annotated[Pointer, Grid]  # by level, from MAGNIFIED on
    seams: Annotated[Pointer, Seam]
    program: Program  # for the footprints


@struct
class Queue(Struct):
    """Footprints wait here to go through their stages a span at a time."""

    footprints: Annotated[Array, Footprint, SPAN]
    count: Int
    starts_packet: Int


_new_queue = on_stack(Queue)


@inline
def _add(queue: Queue, u: Sampler, p: Packet, grid: Grid, image: int) -> Footprint:
    count = queue.count
    if count == SPAN:
        run(u.program, queue.footprints, count)
        count = 0
    f = queue.footprints[count]
    f.packet, f.grid, f.image, f.first, f.last = p, grid, image, queue.starts_packet, False
    queue.count, queue.starts_packet = count + 1, False
    return f


@subroutine
def _cross_seams(queue: Queue, u: Sampler, f: Footprint, images: Pointer, face: int) -> None:
    """ARB_seamless_cube_map. Taps off a face weigh nothing, so its neighbours, laid flat beside it, supply them.

    Beyond a corner there is no texel, and the other three divide its weight.
    """
    p, grid, s, t = f.packet, f.grid, f.coordinates[0], f.coordinates[1]
    off_s = saturate((abs(s - 0.5) - 0.5) * grid.axes[0].scale + 0.5)
    off_t = saturate((abs(t - 0.5) - 0.5) * grid.axes[1].scale + 0.5)
    f.share = share = f.share / (1.0 - off_s * off_t)
    for edge in range(4):
        off, beyond_centre = (off_s, s - 0.5) if edge < 2 else (off_t, t - 0.5)
        if bits_of(share * off * (beyond_centre if edge & 1 else -beyond_centre) > 0.0):
            seam = u.seams[4 * face + edge]
            f = _add(queue, u, p, grid, images[seam.face])
            f.interior, f.share = False, share
            f.coordinates[0] = s * seam.s[0] + t * seam.s[1] + seam.s[2]
            f.coordinates[1] = s * seam.t[0] + t * seam.t[1] + seam.t[2]


@inline
def _add_images(
    queue: Queue, u: Sampler, p: Packet, target: int, has_levels: bool, point: Point, weight: Floats
) -> None:
    """A footprint on each level and face that some lane needs."""
    is_cube, axes = target >= CUBE, u.grids[0].axes
    dimensions = 2 if is_cube else target
    point = repeated(point[0], axes[0]), repeated(point[1], axes[1]), repeated(point[2], axes[2])
    levels = p.texture.levels if has_levels else 1
    while levels:
        level, levels = lowest_bit(levels) + MAGNIFIED, levels & (levels - 1)
        share = weight * maximum(1.0 - abs(p.texture.level - level), 0.0) if has_levels else weight
        grid, images = u.grids[level - MAGNIFIED], u.images + max(level, 0) * (6 if is_cube else 1)
        faces = p.texture.faces if is_cube else 1
        while faces:
            face, faces = lowest_bit(faces), faces & (faces - 1)
            f = _add(queue, u, p, grid, images[face])
            on_face = select(p.texture.face == face, share, 0.0) if is_cube else share
            if not locate_inside(f, grid, dimensions, point, on_face) and target == SEAMLESS_CUBE and grid.linear:
                _cross_seams(queue, u, f, images, face)


@inline
def _add_samples(queue: Queue, u: Sampler, p: Packet, target: int) -> None:
    """An anisotropic filter is the mean of plain ones, spaced evenly along the pixel's longer side."""
    lookup, samples = p.texture, p.texture.samples
    weight, spacing = 1.0 / samples, 1.0 / (samples + 1.0)
    for i in range(greatest(select(p.mask, ints(samples), 1))):
        along = minimum(samples, i + 1) * spacing - 0.5
        s, t = lookup.coordinates[0] + along * lookup.x_slopes[0], lookup.coordinates[1] + along * lookup.x_slopes[1]
        if target >= CUBE:
            s, t = saturate(s), saturate(t)
        _add_images(queue, u, p, target, True, (s, t, t), select(samples > i, weight, 0.0))


@variants(
    target=(2, 3, CUBE, SEAMLESS_CUBE),
    has_levels=(False, True),
    anisotropic=(False, True),
    where=lambda target, has_levels, anisotropic: not anisotropic or (has_levels and target != 3),
)
def sample(target: int, has_levels: bool, anisotropic: bool) -> Kernel:
    @kernel
    def sample(span: Packets, u: Sampler) -> None:
        u, queue = local_copy(u), _new_queue()
        queue.count = 0
        for p in span:
            if not bits_of(p.mask):
                continue
            queue.starts_packet = True
            if anisotropic:
                _add_samples(queue, u, p, target)
            else:
                s, t, r = p.texture.coordinates[0], p.texture.coordinates[1], p.texture.coordinates[2]
                _add_images(queue, u, p, target, has_levels, (s, t, r), floats(1.0))
            queue.footprints[queue.count - 1].last = True
        run(u.program, queue.footprints, queue.count)

    return sample
