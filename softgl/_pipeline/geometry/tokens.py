"""The token stream. A command that gives geometry or moves it only appends a few bytes, which a kernel reads later.

Display lists keep their geometry in the same form, so calling one is a copy.
"""

import ctypes
import functools
from collections.abc import Callable
from struct import Struct as Format
from typing import Annotated, Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.structs import Array, Float4, Struct, struct
from softgl._pipeline.packets import ATTRIBUTES

# A tag below SLOTS sets that current value. Setting POSITION also makes a vertex.
MATERIALS = GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION, GL.SHININESS, GL.COLOR_INDEXES
AMBIENT, DIFFUSE, SPECULAR, EMISSION, SHININESS, COLOR_INDEXES = range(ATTRIBUTES, ATTRIBUTES + len(MATERIALS))
BACK_MATERIAL = len(MATERIALS)  # from a front material's slot to the back one's
SLOTS = ATTRIBUTES + 2 * len(MATERIALS)
# These are a TOKEN too: a tag and four floats.
BEGIN, END, EVALUATE_1, EVALUATE_2 = range(SLOTS, SLOTS + 4)
# These are a tag, their length in bytes, and a struct of operands.
LOAD, MULTIPLY, TRANSLATE, SCALE, ROTATE, PUSH, POP = range(SLOTS + 4, SLOTS + 11)
TRACK_COLOR, SAVE_VALUES, RESTORE_VALUES, KEEP_FOR_RASTER = range(POP + 1, POP + 5)
PLAN, DRAW, CLEAR, RASTER, BITMAP, IMAGE = range(KEEP_FOR_RASTER + 1, KEEP_FOR_RASTER + 7)
HEAD_SIZE = 8

TOKEN = Format("i4f")
TOKEN_SIZE = TOKEN.size
BEGIN_TOKENS = {mode: TOKEN.pack(BEGIN, mode, 0, 0, 0) for mode in range(GL.POINTS, GL.POLYGON + 1)}
END_TOKEN = TOKEN.pack(END, 0, 0, 0, 0)
TOKEN_DTYPE = np.dtype([("tag", "i4"), ("values", "f4", 4)])


@struct
class Values(Struct):
    slots: Annotated[Array, Float4, SLOTS]

    def as_array(self) -> np.ndarray:
        return np.frombuffer(self.slots, np.float32).reshape(SLOTS, 4)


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


def _codes(c_type: Any) -> str:
    if issubclass(c_type, ctypes.Structure):
        return "".join(_codes(field[1]) for field in c_type._fields_)
    if issubclass(c_type, ctypes.Array):
        return _codes(c_type._type_) * c_type._length_
    return "d" if c_type is ctypes.c_double else "q"


def packer(tag: int, operands: type[Struct], count: int | None = None, more: int = 0) -> Callable[..., bytes]:
    """A function from the first `count` numbers of a struct, which each take 8 bytes, to a token less `more` bytes."""
    layout = Format("=ii" + _codes(operands)[:count])
    return functools.partial(layout.pack, tag, layout.size + more)
