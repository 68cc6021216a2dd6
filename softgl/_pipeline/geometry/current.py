"""What the tokens read so far have left in force: the current values, and the matrices (section 2.11.2)."""

import sys
from typing import Annotated

from softgl._jit.access import local_copy, reference_to
from softgl._jit.compiler import inline
from softgl._jit.memory import copy_bytes
from softgl._jit.structs import Array, Double, Int, Pointer, Struct, struct
from softgl._pipeline import limits
from softgl._pipeline.geometry import tokens
from softgl._pipeline.geometry.tokens import HEAD_SIZE, SLOTS, Values, packer
from softgl._pipeline.packets import COLOR

MODELVIEW, PROJECTION, COLOR_MATRIX, TEXTURE = range(4)  # the last is that of the first unit
MATRICES = TEXTURE + limits.TEXTURE_UNITS


@struct
class Matrix(Struct):
    m: Annotated[Array, Double, 16]  # column by column


@struct
class Current(Struct):
    values: Values
    matrices: Annotated[Array, Matrix, MATRICES]
    raster: Annotated[Array, Double, 2]  # the raster position, while bitmaps are moving it
    raster_values: Values  # its attributes, until Python asks for them
    stacks: Annotated[Array, Annotated[Array, Matrix, limits.MATRIX_STACK_DEPTH], MATRICES]
    saved: Annotated[Array, Values, limits.ATTRIB_STACK_DEPTH]


@struct
class MatrixOperands(Struct):
    matrix: Int
    numbers: Annotated[Array, Double, 16]


@struct
class StackOperands(Struct):
    chosen: Int  # a matrix, or a bit for each slot
    depth: Int


load_token, multiply_token = packer(tokens.LOAD, MatrixOperands), packer(tokens.MULTIPLY, MatrixOperands)
translate_token, scale_token = packer(tokens.TRANSLATE, MatrixOperands, 4), packer(tokens.SCALE, MatrixOperands, 4)
rotate_token = packer(tokens.ROTATE, MatrixOperands, 6)  # the sine, the cosine and a unit axis
push_token, pop_token = packer(tokens.PUSH, StackOperands), packer(tokens.POP, StackOperands)
save_token, restore_token = packer(tokens.SAVE_VALUES, StackOperands), packer(tokens.RESTORE_VALUES, StackOperands)
KEEP_FOR_RASTER_TOKEN = packer(tokens.KEEP_FOR_RASTER, StackOperands, 0)()
track_token = packer(tokens.TRACK_COLOR, StackOperands, 1)
_matrix_operands_at, _stack_operands_at = reference_to(MatrixOperands), reference_to(StackOperands)


def for_matrix(token: bytes, matrix: int) -> bytes:
    """A token that changes a matrix, made to name another."""
    return token[:HEAD_SIZE] + matrix.to_bytes(8, sys.byteorder) + token[HEAD_SIZE + 8 :]


@inline
def _set_column(matrix: Matrix, column: int, old: Matrix, x: float, y: float, z: float, w: float) -> None:
    m = old.m
    for row in range(4):
        matrix.m[4 * column + row] = m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row] * w


@inline
def _rotate(matrix: Matrix, old: Matrix, n: Pointer) -> None:
    s, c, x, y, z, t = n[0], n[1], n[2], n[3], n[4], 1 - n[1]
    _set_column(matrix, 0, old, x * x * t + c, y * x * t + z * s, z * x * t - y * s, 0.0)
    _set_column(matrix, 1, old, x * y * t - z * s, y * y * t + c, z * y * t + x * s, 0.0)
    _set_column(matrix, 2, old, x * z * t + y * s, y * z * t - x * s, z * z * t + c, 0.0)


@inline
def _change_matrix(tag: int, matrix: Matrix, n: Pointer) -> None:
    old = local_copy(matrix)
    if tag == tokens.LOAD:
        copy_bytes(matrix, n, 16 * 8)
    elif tag == tokens.MULTIPLY:
        for k in range(4):
            _set_column(matrix, k, old, n[4 * k], n[4 * k + 1], n[4 * k + 2], n[4 * k + 3])
    elif tag == tokens.TRANSLATE:
        _set_column(matrix, 3, old, n[0], n[1], n[2], 1.0)
    elif tag == tokens.SCALE:
        for i in range(12):
            matrix.m[i] = old.m[i] * n[i >> 2]
    else:
        _rotate(matrix, old, n)


@inline
def change_current(current: Current, tag: int, operands: int) -> None:
    """For the tags from LOAD to KEEP_FOR_RASTER."""
    if tag < tokens.PUSH:
        given = _matrix_operands_at(operands)
        return _change_matrix(tag, current.matrices[given.matrix], given.numbers + 0)
    u = _stack_operands_at(operands)
    if tag == tokens.PUSH:
        copy_bytes(current.stacks[u.chosen][u.depth], current.matrices[u.chosen], 16 * 8)
    elif tag == tokens.POP:
        copy_bytes(current.matrices[u.chosen], current.stacks[u.chosen][u.depth], 16 * 8)
    elif tag == tokens.SAVE_VALUES or tag == tokens.KEEP_FOR_RASTER:
        copy_bytes(
            current.saved[u.depth] if tag == tokens.SAVE_VALUES else current.raster_values, current.values, 16 * SLOTS
        )
    else:
        for slot in range(SLOTS):
            if u.chosen >> slot & 1:
                source = (
                    current.values.slots[COLOR] if tag == tokens.TRACK_COLOR else current.saved[u.depth].slots[slot]
                )
                copy_bytes(current.values.slots[slot], source, 16)
