"""A footprint is one image's part in the texture values of one packet.

A lookup is a sum over them: one for a plain filter, two for a blend of mipmap levels, more where the lanes differ in
level or face. A lane that has no use for an image gives it no weight. Footprints go through stages of their own, which
locate, fetch and weigh the texels, and which know nothing of mipmaps, cubes or anisotropy.
"""

from typing import Annotated

from softgl._jit.structs import Array, Byte, Float, Floats, Int, Int32, Ints, Reference, Span, Struct, struct
from softgl._pipeline.packets import Packet


@struct
class Axis(Struct):
    extent: Float  # the coordinate of the far edge
    scale: Float  # texels for each unit of the coordinate
    reach: Float  # of the filter: half a texel if it is linear, or none
    interior: Float  # the first texel from which the filter would cross the far edge
    size: Int32  # without the border
    stride: Int32  # in texels
    wrap: Int32


@struct
class Grid(Struct):
    """The shape of one level's images, and how they are wrapped and filtered."""

    axes: Annotated[Array, Axis, 3]
    origin: Int32  # the index of the first texel inside the border
    border: Int32  # 1 where the image's own border takes the place of the border colour
    linear: Int32
    taps: Int32  # how many the filter has


@struct
class Footprint(Struct):
    """A linear filter has a tap at each corner of a box. Bit n of a tap's number is set on the far side of axis n."""

    weights: Annotated[Array, Floats, 8]
    taps: Annotated[Array, Ints, 8]  # the index of each texel
    coordinates: Annotated[Array, Floats, 3]  # with `share`, what locates the taps of one that is not interior
    share: Floats
    packet: Annotated[Reference, Packet]
    grid: Annotated[Reference, Grid]
    image: Int  # its address
    interior: Byte  # no tap is wrapped, so only the first has its index written out
    first: Byte  # of its packet's footprints
    last: Byte


Footprints = Annotated[Span, Footprint]
