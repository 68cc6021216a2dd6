"""What the texture stages hand to one another inside a packet."""

from typing import Annotated

from softgl._jit.structs import Array, Float, Floats, Floats4, Int32, Ints, Struct, struct
from softgl._pipeline import limits

MAGNIFIED = -1  # a level: the base level, under a magnification filter that differs from the minification filter


@struct
class Lookup(Struct):
    """Units take turns with all but `texels` and `primary`. Each field names the module that fills it in."""

    # coordinates
    coordinates: Floats4
    x_slopes: Annotated[Array, Floats, 3]
    y_slopes: Annotated[Array, Floats, 3]
    # cube
    face: Ints
    # detail
    level: Floats  # of the mipmap, counted from the base level
    samples: Floats  # how many an anisotropic filter takes. It spreads them along `x_slopes`
    # filtering
    inside: Floats  # the weight that did not fall on the border colour
    texels: Annotated[Array, Floats4, limits.TEXTURE_UNITS]
    # combiners
    primary: Floats4
    # coordinates: how the numerators of the two corrected weights, and their denominator, change by x and by y
    x_terms: Annotated[Array, Float, 3]
    y_terms: Annotated[Array, Float, 3]
    # What the living lanes need among them
    faces: Int32  # a bit for each
    levels: Int32  # a bit for each, from MAGNIFIED on
