"""The viewport, matrices, clipping planes and texture coordinate generation (sections 2.11 and 2.12)."""

import math
from typing import Any

from softgl._generated import enums as GL
from softgl._machine.commands.parameters import get_parameter, parameter
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import MOST_TOKEN_BYTES, Machine
from softgl._machine.state.variables import Answer, Kind, saturated
from softgl._machine.state.vertex_variables import CLIP_PLANES, MATRICES
from softgl._pipeline import limits
from softgl._pipeline.geometry import current, matrices
from softgl._pipeline.geometry.current import MODELVIEW
from softgl._pipeline.geometry.matrices import Matrix, Vector
from softgl._pipeline.geometry.texgen import COORDINATES
from softgl.errors import GLError, check_enum, check_sizes, invalid_value

_MATRIX_NAMES = {mode: getattr(GL, f"{prefix}_MATRIX") for mode, (prefix, *_) in MATRICES.items()}


@command("glViewport", batched=True)
def viewport(ctx: Machine, x: int, y: int, width: int, height: int) -> None:
    """Set the rectangle of the window that the view volume is mapped onto."""
    check_sizes(width=width, height=height)
    ctx.state.set(GL.VIEWPORT, (x, y, min(width, limits.WINDOW_SIZE), min(height, limits.WINDOW_SIZE)))


@command("glDepthRange", batched=True)
def depth_range(ctx: Machine, n: float, f: float) -> None:
    """Set the window depths, from 0 to 1, of the near and far planes."""
    ctx.state.set(GL.DEPTH_RANGE, (saturated(n), saturated(f)))


@command("glClipControl", batched=True)
def clip_control(ctx: Machine, origin: int, depth: int) -> None:
    """Choose GL_LOWER_LEFT or GL_UPPER_LEFT as the origin, and GL_NEGATIVE_ONE_TO_ONE or GL_ZERO_TO_ONE for depth."""
    ctx.state.accept({GL.CLIP_ORIGIN: origin, GL.CLIP_DEPTH_MODE: depth})


@command("glMatrixMode", batched=True)
def matrix_mode(ctx: Machine, mode: int) -> None:
    """Choose the matrix that later commands change: GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE or GL_COLOR."""
    check_enum("mode", mode, MATRICES)
    ctx.state.set(GL.MATRIX_MODE, mode)


def _change_matrix(ctx: Machine, token: bytes) -> None:
    """For a token that names the modelview. The kernels keep the matrices, and the state those that shape stages."""
    state, tokens = ctx.state, ctx.tokens
    mode = state[GL.MATRIX_MODE]
    if len(tokens) > MOST_TOKEN_BYTES:
        ctx.limit_tokens()
    if mode == GL.MODELVIEW:
        tokens += token
        return
    tokens += current.for_matrix(token, state.matrix_number(mode))
    if MATRICES[mode][2]:
        state.set(state.key_of(_MATRIX_NAMES[mode]), state.matrix(mode))


@command("glLoadMatrix{f,d}", batched=True)
def load_matrix(ctx: Machine, m: Matrix) -> None:
    """Replace the current matrix with 16 values, given column by column."""
    _change_matrix(ctx, current.load_token(MODELVIEW, *m))


@command("glLoadTransposeMatrix{f,d}", batched=True)
def load_transpose_matrix(ctx: Machine, m: Matrix) -> None:
    """Replace the current matrix with 16 values, given row by row."""
    load_matrix(ctx, matrices.transposed(m))


@command("glLoadIdentity", batched=True)
def load_identity(ctx: Machine) -> None:
    """Replace the current matrix with the identity."""
    load_matrix(ctx, matrices.IDENTITY)


@command("glMultMatrix{f,d}", batched=True)
def mult_matrix(ctx: Machine, m: Matrix) -> None:
    """Multiply the current matrix, on the right, by 16 values given column by column."""
    _change_matrix(ctx, current.multiply_token(MODELVIEW, *m))


@command("glMultTransposeMatrix{f,d}", batched=True)
def mult_transpose_matrix(ctx: Machine, m: Matrix) -> None:
    """Multiply the current matrix, on the right, by 16 values given row by row."""
    mult_matrix(ctx, matrices.transposed(m))


@command("glTranslate{f,d}", batched=True)
def translate(ctx: Machine, x: float, y: float, z: float) -> None:
    """Multiply the current matrix by a translation."""
    _change_matrix(ctx, current.translate_token(MODELVIEW, x, y, z))


@command("glScale{f,d}", batched=True)
def scale(ctx: Machine, x: float, y: float, z: float) -> None:
    """Multiply the current matrix by a scaling."""
    _change_matrix(ctx, current.scale_token(MODELVIEW, x, y, z))


@command("glRotate{f,d}", batched=True)
def rotate(ctx: Machine, angle: float, x: float, y: float, z: float) -> None:
    """Multiply the current matrix by a turn of `angle` degrees, anticlockwise, about an axis."""
    if length := math.hypot(x, y, z):
        sine, cosine = matrices.sine_and_cosine(angle)
        _change_matrix(ctx, current.rotate_token(MODELVIEW, sine, cosine, x / length, y / length, z / length))


def _extents(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Vector:
    if left == right or bottom == top or near == far:
        raise invalid_value("left and right, bottom and top, and zNear and zFar must each differ")
    return right - left, top - bottom, far - near


@command("glOrtho", batched=True)
def ortho(ctx: Machine, left: float, right: float, bottom: float, top: float, near: float, far: float) -> None:
    """Multiply the current matrix by a parallel projection of this box."""
    x, y, z = _extents(left, right, bottom, top, near, far)
    offset = -(right + left) / x, -(top + bottom) / y, -(far + near) / z
    mult_matrix(ctx, (2 / x, 0, 0, 0, 0, 2 / y, 0, 0, 0, 0, -2 / z, 0, *offset, 1))


@command("glFrustum", batched=True)
def frustum(ctx: Machine, left: float, right: float, bottom: float, top: float, near: float, far: float) -> None:
    """Multiply the current matrix by a perspective projection through this rectangle on the near plane."""
    if near <= 0 or far <= 0:
        raise invalid_value("zNear and zFar must be more than 0")
    x, y, z = _extents(left, right, bottom, top, near, far)
    skew = (right + left) / x, (top + bottom) / y, -(far + near) / z
    mult_matrix(ctx, (2 * near / x, 0, 0, 0, 0, 2 * near / y, 0, 0, *skew, -1, 0, 0, -2 * far * near / z, 0))


@command("glPushMatrix", batched=True)
def push_matrix(ctx: Machine) -> None:
    """Save a copy of the current matrix on its stack."""
    state = ctx.state
    mode = state[GL.MATRIX_MODE]
    number = MODELVIEW if mode == GL.MODELVIEW else state.matrix_number(mode)
    depth = state.matrix_depths[number]
    if depth + 1 >= limits.MATRIX_STACK_DEPTH:
        raise GLError(GL.STACK_OVERFLOW, f"the matrix stack is full, at {limits.MATRIX_STACK_DEPTH}")
    ctx.tokens += current.push_token(number, depth)
    state.matrix_depths[number] = depth + 1


@command("glPopMatrix", batched=True)
def pop_matrix(ctx: Machine) -> None:
    """Restore the matrix that glPushMatrix last saved."""
    state = ctx.state
    mode = state[GL.MATRIX_MODE]
    number = MODELVIEW if mode == GL.MODELVIEW else state.matrix_number(mode)
    depth = state.matrix_depths[number]
    if not depth:
        raise GLError(GL.STACK_UNDERFLOW, "no matrix has been pushed in this matrix mode")
    _change_matrix(ctx, current.pop_token(MODELVIEW, depth - 1))
    state.matrix_depths[number] = depth - 1


@command("glClipPlane", batched=True)
def clip_plane(ctx: Machine, plane: int, equation: Vector) -> None:
    """Set a clipping plane, in the present object coordinates. Points where the equation is negative are cut."""
    check_enum("plane", plane, CLIP_PLANES)
    ctx.state.set(("equation", plane), matrices.plane_in_eye_coordinates(equation, ctx.state.matrix(GL.MODELVIEW)))


@command("glGetClipPlane", IMMEDIATE, batched=True)
def get_clip_plane(ctx: Machine, plane: int) -> Answer:
    """Return a clipping plane's equation, in eye coordinates."""
    check_enum("plane", plane, CLIP_PLANES)
    return Answer(Kind.REAL, ctx.state["equation", plane])


@command("glTexGen{i,f,d}{,v}", batched=True)
def tex_gen(ctx: Machine, coord: int, pname: int, given: Any) -> None:
    """Set how a texture coordinate of the active unit is generated: its mode, or its object or eye plane."""
    check_enum("coord", coord, COORDINATES)
    variable = parameter("glTexGen", pname, (ctx.state.unit, coord))
    value = variable.accept(given)
    if pname == GL.EYE_PLANE:
        value = matrices.plane_in_eye_coordinates(value, ctx.state.matrix(GL.MODELVIEW))
    ctx.state.set(variable.key, value)


@command("glGetTexGen{i,f,d}v", IMMEDIATE, batched=True)
def get_tex_gen(ctx: Machine, coord: int, pname: int) -> Answer:
    """Return what glTexGen set. An eye plane is in eye coordinates."""
    check_enum("coord", coord, COORDINATES)
    return get_parameter(ctx, "glTexGen", pname, (ctx.state.unit, coord))
