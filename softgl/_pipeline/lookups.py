"""What the texture stages hand to one another inside a packet."""

from typing import Annotated

from softgl._jit.structs import Array, Floats, Floats4, Ints, Mask, Struct, struct
from softgl._pipeline import limits


@struct
class Lookup(Struct):
    primary: Floats4
    coordinates: Floats4
    x_slopes: Annotated[Array, Floats, 3]  # of the coordinates
    y_slopes: Annotated[Array, Floats, 3]
    level: Floats  # of the mipmap, counted from the base level
    face: Ints
    texels: Annotated[Array, Floats4, limits.TEXTURE_UNITS]
    linear: Mask  # the lanes that the texture is filtered for
