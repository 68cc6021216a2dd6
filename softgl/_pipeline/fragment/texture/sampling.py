"""Which images a packet samples, and with what shares: mipmapping (section 3.8.8), cube faces and anisotropy."""

from typing import Annotated

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, floats, ints, select
from softgl._jit.lanes import greatest, maximum
from softgl._jit.maths import saturate
from softgl._jit.stages import Program, run
from softgl._jit.structs import Array, Floats, Int, Pointer, Struct, struct
from softgl._jit.texels import lowest_bit, on_stack
from softgl._pipeline.fragment.texture.cube import Seam
from softgl._pipeline.fragment.texture.footprints import Footprint, Grid
from softgl._pipeline.lookups import MAGNIFIED
from softgl._pipeline.packets import SPAN, Packet, Packets

FLAT, CUBE, SEAMLESS_CUBE = range(3)


@struct
class Sampler(Struct):
    images: Annotated[Pointer, Int]  # their addresses, by level and face
    grids: Annotated[Pointer, Grid]  # by level, from MAGNIFIED on
    seams: Annotated[Pointer, Seam]
    program: Program  # for the footprints
    has_levels: Int


@struct
class Queue(Struct):
    footprints: Annotated[Array, Footprint, SPAN]
    count: Int
    starts_packet: Int


_new_queue = on_stack(Queue)


@inline
def _add(queue: Queue, u: Sampler, p: Packet, grid: Grid, image: int, share: Floats) -> Footprint:
    count = queue.count
    if count == SPAN:
        run(u.program, queue.footprints, count)
        count = 0
    f = queue.footprints[count]
    f.weights[0], f.coordinates, f.packet, f.grid, f.image = share, p.texture.coordinates + 0, p, grid, image
    f.first, f.last = queue.starts_packet, False
    queue.count, queue.starts_packet = count + 1, False
    return f


@inline
def _move(f: Footprint, along: Floats, shape: int) -> None:
    lookup = f.packet.texture
    for c in range(3):
        moved = lookup.coordinates[c] + along * lookup.x_slopes[c]
        f.moved[c] = moved if shape == FLAT else saturate(moved)
    f.coordinates = f.moved + 0


@inline
def _cross_seams(queue: Queue, u: Sampler, f: Footprint, images: Pointer, face: int) -> None:
    """ARB_seamless_cube_map. Taps off a face weigh nothing, so its neighbours, laid flat beside it, supply them.

    Beyond a corner there is no texel, and the other three divide its weight.
    """
    p, grid, s, t, share = f.packet, f.grid, f.coordinates[0], f.coordinates[1], f.weights[0]
    size = grid.axes[0].scale
    off_s = saturate((abs(s - 0.5) - 0.5) * size + 0.5)
    off_t = saturate((abs(t - 0.5) - 0.5) * size + 0.5)
    if not bits_of(share * (off_s + off_t) > 0.0):
        return
    f.weights[0] = share = share / (1.0 - off_s * off_t)
    for edge in range(4):
        off, beyond_centre = (off_s, s - 0.5) if edge < 2 else (off_t, t - 0.5)
        if bits_of(share * off * (beyond_centre if edge & 1 else -beyond_centre) > 0.0):
            seam = u.seams[4 * face + edge]
            f = _add(queue, u, p, grid, images[seam.face], share)
            f.moved[0] = s * seam.s[0] + t * seam.s[1] + seam.s[2]
            f.moved[1] = s * seam.t[0] + t * seam.t[1] + seam.t[2]
            f.coordinates = f.moved + 0


@inline
def _add_images(queue: Queue, u: Sampler, p: Packet, shape: int, weight: Floats, moved: bool, along: Floats) -> None:
    levels = p.texture.levels if u.has_levels else 1
    while levels:
        level, levels = lowest_bit(levels) + MAGNIFIED, levels & (levels - 1)
        share = weight * maximum(1.0 - abs(p.texture.level - level), 0.0) if u.has_levels else weight
        grid, images = u.grids[level - MAGNIFIED], u.images + max(level, 0) * (1 if shape == FLAT else 6)
        faces = 1 if shape == FLAT else p.texture.faces
        while faces:
            face, faces = lowest_bit(faces), faces & (faces - 1)
            on_face = share if shape == FLAT else select(p.texture.face == face, share, 0.0)
            f = _add(queue, u, p, grid, images[face], on_face)
            if moved:
                _move(f, along, shape)
            if shape == SEAMLESS_CUBE and grid.linear:
                _cross_seams(queue, u, f, images, face)


@variants(shape=(FLAT, CUBE, SEAMLESS_CUBE), anisotropic=(False, True))
def sample(shape: int, anisotropic: bool) -> Kernel:
    @kernel
    def sample(span: Packets, u: Sampler) -> None:
        u, queue = local_copy(u), _new_queue()
        queue.count = 0
        for p in span:
            if not bits_of(p.mask):
                continue
            queue.starts_packet = True
            samples = p.texture.samples if anisotropic else floats(1.0)
            for i in range(greatest(select(p.mask, ints(samples), 1)) if anisotropic else 1):
                weight, along = select(samples > i, 1.0 / samples, 0.0), (i + 1) / (samples + 1.0) - 0.5
                _add_images(queue, u, p, shape, weight, anisotropic, along)
            queue.footprints[queue.count - 1].last = True
        run(u.program, queue.footprints, queue.count)

    return sample
