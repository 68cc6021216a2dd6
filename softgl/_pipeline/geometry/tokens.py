"""The token stream: glVertex and its kin only append a few bytes, which a kernel reads later.

Display lists keep their geometry in the same form, so calling one is a copy.
"""

import ctypes
import functools
from struct import Struct as Format
from typing import Annotated

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.structs import Array, Double, Float, Float4, Struct, struct
from softgl._pipeline.packets import ATTRIBUTES

# A tag below SLOTS sets that current value. Setting POSITION also makes a vertex.
MATERIALS = GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION, GL.SHININESS, GL.COLOR_INDEXES
AMBIENT, DIFFUSE, SPECULAR, EMISSION, SHININESS, COLOR_INDEXES = range(ATTRIBUTES, ATTRIBUTES + len(MATERIALS))
BACK_MATERIAL = len(MATERIALS)  # from a front material's slot to the back one's
SLOTS = ATTRIBUTES + 2 * len(MATERIALS)
BEGIN, END, EVALUATE_1, EVALUATE_2, DRAW, MODELVIEW = range(SLOTS, SLOTS + 6)

TOKEN = Format("i4f")
DRAW_TOKEN = Format("=iQ8x")  # the address of a Draw
MODELVIEW_TOKEN = Format("=i16d")
BEGIN_TOKENS = {mode: TOKEN.pack(BEGIN, mode, 0, 0, 0) for mode in range(GL.POINTS, GL.POLYGON + 1)}
END_TOKEN = TOKEN.pack(END, 0, 0, 0, 0)
TOKEN_DTYPE = np.dtype([("tag", "i4"), ("values", "f4", 4)])


@struct
class Current(Struct):
    """What the tokens read so far have left in force."""

    values: Annotated[Array, Float4, SLOTS]
    projection: Annotated[Array, Double, 16]
    modelview: Annotated[Array, Float, 16]
    to_clip: Annotated[Array, Float, 16]
    normal_matrix: Annotated[Array, Annotated[Array, Float, 3], 3]  # by rows
    rescale: Float


def material_slot(face: int, name: int) -> int:
    return AMBIENT + MATERIALS.index(name) + (BACK_MATERIAL if face == GL.BACK else 0)


@functools.cache
def material_slots(face: int, name: int) -> tuple[int, ...]:
    """As material_slot, for FRONT_AND_BACK and AMBIENT_AND_DIFFUSE too."""
    faces = (GL.FRONT, GL.BACK) if face == GL.FRONT_AND_BACK else (face,)
    names = (GL.AMBIENT, GL.DIFFUSE) if name == GL.AMBIENT_AND_DIFFUSE else (name,)
    return tuple(material_slot(side, part) for side in faces for part in names)


def token(tag: int, x: float, y: float = 0.0, z: float = 0.0, w: float = 1.0) -> bytes:
    try:
        return TOKEN.pack(tag, x, y, z, w)
    except OverflowError:  # C makes such a value infinite
        return TOKEN.pack(tag, *(ctypes.c_float(value).value for value in (x, y, z, w)))
