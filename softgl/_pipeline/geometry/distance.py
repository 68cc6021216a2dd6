"""What depends on a vertex's distance from the eye: fog (section 3.10) and point size (section 3.3)."""

from softgl._generated import enums as GL
from softgl._jit.compiler import kernel
from softgl._jit.convert import floats
from softgl._jit.lanes import sqrt
from softgl._jit.maths import clamp
from softgl._jit.stages import Step, Unused
from softgl._jit.structs import Float, Float4, Int, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry.vertices import Vertices
from softgl._pipeline.packets import FOG, Settings


@kernel
def fog_by_depth(span: Vertices, u: Unused) -> None:
    """The distance is taken as |z| at each vertex, as the specification allows and other GLs do."""
    for v in span:
        v.attributes[FOG][0] = abs(v.eye[2])


@struct
class PointSize(Struct):
    size: Float
    attenuates: Int
    attenuation: Float4
    smallest: Float
    largest: Float


@kernel
def _size_points(span: Vertices, u: PointSize) -> None:
    for v in span:
        size = floats(u.size)
        if u.attenuates:
            distance, k = abs(v.eye[2]), u.attenuation  # along z, as for fog
            size /= sqrt(k[0] + k[1] * distance + k[2] * distance * distance)
        v.point_size = clamp(clamp(size, u.smallest, u.largest), limits.SMOOTH_GRANULARITY, limits.POINT_SIZE)


def attenuates_points(state: Settings) -> bool:
    return state[GL.POINT_DISTANCE_ATTENUATION] != (1, 0, 0)


def point_size_step(state: Settings) -> Step:
    size = PointSize(
        size=state[GL.POINT_SIZE],
        attenuates=attenuates_points(state),
        attenuation=state[GL.POINT_DISTANCE_ATTENUATION],
        smallest=state[GL.POINT_SIZE_MIN],
        largest=state[GL.POINT_SIZE_MAX],
    )
    return Step(_size_points, size)
